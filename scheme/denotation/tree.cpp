#include "scheme/denotation/tree.hpp"

#include "base/text.hpp"
#include "scheme/kernel/operations.hpp"
#include "scheme/search/prover.hpp"
#include "scheme/syntax/writer.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;
using Form = Halt::Form;

class Grower {
 public:
  Grower(const Term& term, const Signature& signature)
      : scout_({{term, term}, false, &signature}, {}, no_solver_) {
    for (const auto& [name, unknown] : scout_.rules.free_names) name_as(unknown, name.text());
    start = {unknowns_.continuation(signature), replace_free(term, [&](const Node& name) {
               return name.is(Kind::Free) ? scout_.rules.free_names[name.name] : Term();
             })};
  }

  // `prefix` says how the node is reached.
  std::size_t grow(const State& state, Knowledge knowledge, const Term& own_return,
                   const std::string& prefix, std::size_t depth) {
    if (stack_low())
      return deeper([&] { return grow(state, knowledge, own_return, prefix, depth); });
    const std::size_t index = nodes.size();
    nodes.push_back({.prefix = prefix});
    if (depth-- == 0) return index;
    Inquiry inquiry(unknowns_, knowledge);
    const std::optional<Halt> halt = run(state, inquiry, nodes[index]);
    if (!halt) return index;
    spell_cells(knowledge);
    const auto child = [&](const State& next, const Knowledge& known, const Term& returns,
                           const std::string& label) {
      const std::size_t grown = grow(next, known, returns, label, depth);
      nodes[index].children.push_back(grown);
      nodes[index].form = TreeNode::Form::Head;
    };
    nodes[index].form = TreeNode::Form::Leaf;
    if (halt->is(Form::Asks)) {
      nodes[index].head = "if " + question(halt->question);
      for (const bool yes : {true, false})
        child(halt->state, answered(knowledge, halt->question, yes), own_return,
              yes ? "then " : "else ");
      return index;
    }
    if (halt->is(Form::Wrong)) {
      nodes[index].head = format("(error {})", write_datum(constant(Type::String, halt->why)));
      return index;
    }
    std::vector<Term> procedures;
    const Term value = with_placeholders(inquiry.resolved(halt->value), procedures);
    knowledge.current = {};
    if (halt->is(Form::Calls)) ++knowledge.epoch;
    const Term shown =
        halt->is(Form::Calls) ? call_primitive("apply", {halt->callee, value}) : value;
    nodes[index].head = text(halt->is(Form::Calls) && is_constant(tail_of(value), Type::Null)
                                 ? call(halt->callee, items_of(value))
                                 : shown);
    if (halt->is(Form::Returns) && halt->state.base != own_return)
      nodes[index].head = format("(return-{} {})", number_of(halt->state.base), nodes[index].head);
    const Signature& signature = halt->is(Form::Returns) && !halt->value->is(Kind::Cons)
                                     ? *unknowns_[halt->state.base].signature
                                     : Signature::any();
    for (const Term& procedure : procedures) {
      const auto [head, next] = opened(procedure, signature);
      if (halt->is(Form::Returns) && halt->state.base == own_return &&
          inquiry.resolved(halt->value) == procedure)
        nodes[index].head = head;
      child(State::of(next), knowledge, next->context(),
            nodes[index].head == head ? "" : head + ": ");
    }
    if (halt->is(Form::Calls)) {
      const Signature& callee =
          halt->callee->is(Kind::Free)
              ? unknowns_.restricted(*unknowns_[halt->callee].signature, Type::Procedure)
              : Signature::any();
      const Term result = unknowns_.supplied(
          callee.is_arrow() ? callee.parts.back() : Signature::any(), {unknowns_.setting.any}, {},
          halt->callee->is(Kind::Free) ? kAllTypes : types_given_by(primitive_of(halt->callee)));
      child(halt->state.with(result), knowledge, own_return, name_as(result, fresh("r")) + " => ");
    }
    return index;
  }

  State start;
  std::vector<TreeNode> nodes;

 private:
  // Nothing, once the node says that it diverges or was cut short.
  std::optional<Halt> run(const State& state, Inquiry& inquiry, TreeNode& node) {
    Halt halt = advance(state, inquiry);
    bool endless = false;
    try {
      for (std::size_t calls = 64; halt.is(Form::Recurs) && !endless; calls *= 2) {
        halt = advance(halt.state, inquiry, calls, true);
        endless = calls == 1024 && halt.is(Form::Recurs) &&
                  is_endless(scout_, halt.state, inquiry.knowledge, 1'000'000);
      }
    } catch (const LimitReached& limit) {
      halt = {.form = Form::Undecided, .why = limit.what()};
    }
    if (!endless && !halt.is(Form::Diverges) && !halt.is(Form::Undecided)) return halt;
    node.form = halt.is(Form::Undecided) ? TreeNode::Form::Unknown : TreeNode::Form::Bottom;
    node.reason = halt.is(Form::Undecided) ? halt.why : "a call leads to itself";
    return std::nullopt;
  }

  [[nodiscard]] std::size_t number_of(const Term& base) const {
    return returns_.contains(base) ? returns_.at(base) : 0;
  }

  std::string fresh(const std::string& stem) {
    std::string name = stem;
    for (std::size_t suffix = 1; !taken_.insert(name).second; ++suffix)
      name = stem + std::to_string(suffix);
    return name;
  }

  // The parts of a pair are named by the way to them.
  std::string name_as(const Term& value, const std::string& name) {
    taken_.insert(name);
    spell(value, free_variable(Name(name)));
    return name;
  }
  void spell(const Term& value, const Term& expression) {
    if (value->is(Kind::Free)) spellings_[value->number] = expression;
    for (unsigned part = 0; value->is(Kind::Cons) && part < 2; ++part)
      spell(value->child(part), call_primitive(part == 0 ? "car" : "cdr", {expression}));
  }

  // What was read in an object, or given by a pure function, is named by the call.
  void spell_cells(const Knowledge& knowledge) {
    for (const Term& cells : {knowledge.lasting, knowledge.current}) {
      const Terms latest_first = items_of(cells);
      for (auto link = latest_first.rbegin(); link != latest_first.rend(); ++link) {
        const Cell cell = Cell::in(prepended(*link, {}));
        spell(cell.value, spelled(reading_of(cell)));
      }
    }
  }
  Term reading_of(const Cell& cell) {
    const Type type = first_of(unknowns_.types_of(cell.object));
    if (type == Type::Procedure) return call(cell.object, items_of(cell.index->first));
    if (cell.index == length_index()) return call_primitive("vector-length", {cell.object});
    if (type == Type::Vector) return call_primitive("vector-ref", {cell.object, cell.index});
    const auto row = std::ranges::find_if(primitives(), [&](const Primitive& one) {
      return one.is(Action::Select) && one.object == type && one.field == cell.index->number;
    });
    return call_primitive(row->name, {cell.object});
  }

  Knowledge answered(Knowledge knowledge, const Question& asked, bool yes) {
    Inquiry inquiry(unknowns_, knowledge);
    inquiry.answer(asked, yes);
    if (!unknowns_[asked.about].definition) spell(inquiry.value(asked.about), spelled(asked.about));
    return knowledge;
  }

  Term spelled(const Term& term) {
    return replace_free(term, [&](const Node& name) -> Term {
      if (name.number == 0) return {};
      const Term& definition = unknowns_[Term(&name)].definition;
      if (definition && !spellings_.contains(name.number)) {
        const Term expression = spelled(definition);
        spellings_[name.number] = expression->size < 60 ? expression : free_variable(Name("..."));
      }
      return spellings_[name.number];
    });
  }
  std::string text(const Term& term) { return write_term(spelled(term), {.longest = 2000}); }

  std::string question(const Question& asked) {
    if (unknowns_[asked.about].definition) return text(asked.about);
    for (const Primitive& row : primitives()) {
      if (row.op == Op::Test && row.tested == asked.types)
        return text(call_primitive(row.name, {asked.about}));
    }
    const auto type = static_cast<Type>(std::countr_zero(asked.types));
    if (is_among(type, kSingletons))
      return text(call_primitive("eq?", {asked.about, constant(type)}));
    const std::string kind = kTypeNames[static_cast<std::size_t>(type)];
    return format("({}? {})", kind, text(asked.about));
  }

  static Term with_placeholders(const Term& value, Terms& procedures) {
    return replace(value, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
      if (!part->is(Kind::Procedure) && !part->is(Kind::Fix))
        return part->is(Kind::Cons) ? Term() : part;
      procedures.push_back(part);
      return free_variable(Name("_"));
    });
  }

  // Its heading, and its body on new unknowns.
  std::pair<std::string, Term> opened(const Term& procedure, const Signature& signature) {
    static const Signature any_list{Signature::Form::List, {Signature::any()}};
    const Abstraction parts =
        abstraction_of(procedure->is(Kind::Fix) ? unfolded(procedure) : procedure);
    const bool fits = signature.is_arrow() &&
                      signature.parts.size() == parts.parameters.size() + 1 &&
                      parts.convention == Convention::Fixed;
    Terms values;
    Terms names;
    for (const Term& parameter : parts.parameters) {
      const Signature& own = fits ? signature.parts[values.size()] : Signature::any();
      values.push_back(unknowns_.supplied(
          parts.convention == Convention::Rest && &parameter == &parts.parameters.back() ? any_list
                                                                                         : own,
          {unknowns_.setting.any & ~types(Type::Values, Type::Box), 1}, {}));
      names.push_back(symbol(name_as(values.back(), fresh(parameter->name.text()))));
    }
    const Term formals = parts.convention == Convention::Rest
                             ? list(std::span(names).first(names.size() - 1), names.back())
                             : list(names);
    const Term outside = unknowns_.continuation(fits ? signature.parts.back() : Signature::any());
    const std::size_t number = returns_.size();
    returns_[outside] = number + 1;
    return {format("(lambda {} ...)", write_datum(formals)),
            named(outside, instantiate_all(parts.body, values))};
  }

  smt::Session no_solver_{nullptr, 0};
  Scout scout_;
  Unknowns& unknowns_ = scout_.rules.unknowns;
  std::unordered_set<std::string> taken_;
  std::unordered_map<std::uint32_t, Term> spellings_;
  std::unordered_map<Term, std::size_t>
      returns_;  ///< Each procedure's place in the order of the tree; 0 for the program.
};

}  // namespace

std::vector<TreeNode> tree_of(const Term& term, const Signature& signature, std::size_t depth) {
  Grower grower(term, signature);
  grower.grow(grower.start, {}, grower.start.base, "", depth);
  return std::move(grower.nodes);
}

}  // namespace mutilde::symbolic
