#include "scheme/definition/library.hpp"

#include <algorithm>
#include <set>

#include "scheme/syntax/expander.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::scheme {
namespace {

// A local name of a letrec stands for a procedure of the text itself.
bool calls_what_it_is_given(const Term& definition) {
  std::unordered_set<Term> own;
  bool calls = false;
  for_each_node(Binders().open(definition), [&](const Term& part) {
    if (part->is(Kind::Letrec)) {
      for (const Term& name : recursion_of(part).names) own.insert(name);
    }
    calls = calls || (part->is(Kind::Call) && row_called(part) == nullptr &&
                      !own.contains(part->function()));
    return true;
  });
  return calls;
}

bool compares_with_plain_constant(const Term& node) {
  const auto is_plain = [](const Term& operand) {
    return operand->is(Kind::Constant) && is_among(type_of(*operand), kPlainTypes);
  };
  return is_call_to(node, Action::Identify) &&
         std::ranges::any_of(items_of(node->operands()), is_plain);
}

struct Library {
  struct Entry {
    Term definition{};
    Traits traits{};
    bool is_recursive = false;
  };

  Library() : entries(primitives().size()) {
    Program program;
    const auto source = std::make_shared<const Source>("<library>", library_text());
    program.sources.emplace_back(source, 1);
    std::vector<Syntax> data = read_data(*source);
    std::erase_if(data, [](const Syntax& form) { return form.car().datum == symbol("section"); });
    Expander(program, Expander::Scope::Library).add_forms(data);
    std::vector<std::set<std::size_t>> uses(entries.size());
    auto form = program.forms.begin();
    for (std::size_t row = 0; row < entries.size(); ++row) {
      entries[row].traits = primitives()[row].traits;
      if (primitives()[row].is(Action::Defined))
        read(row, program.binders.close(form++->term), uses[row]);
    }
    for (std::size_t row = 0; row < entries.size(); ++row) follow(row, uses);
  }

  void read(std::size_t row, const Term& definition, std::set<std::size_t>& uses) {
    entries[row].definition = definition;
    entries[row].traits.calls = calls_what_it_is_given(definition);
    const std::function<bool(const Term&)> visit = [&](const Term& part) {
      if (part->is(Kind::Primitive)) uses.insert(part->number);
      if (part->is(Kind::Procedure) && part->number != 0) entries[row].traits.allocates = true;
      if (!compares_with_plain_constant(part)) return true;
      for_each_node(part->operands(), visit);
      return false;
    };
    for_each_node(definition, visit);
  }

  void follow(std::size_t row, const std::vector<std::set<std::size_t>>& uses) {
    std::set<std::size_t> reached = uses[row];
    for (std::vector<std::size_t> pending(reached.begin(), reached.end()); !pending.empty();) {
      const std::size_t next = pending.back();
      pending.pop_back();
      entries[row].traits |= entries[next].traits;
      for (const std::size_t other : uses[next]) {
        if (reached.insert(other).second) pending.push_back(other);
      }
    }
    entries[row].is_recursive = reached.contains(row);
  }

  std::vector<Entry> entries;
};

const Library::Entry& entry_of(std::size_t row) {
  static const Library& library = *[] {
    const Budget free_of_charge(Limits::none());
    return new Library();  // Never freed, to keep the exit short.
  }();
  return library.entries[row];
}

}  // namespace

// A list that starts with `section` says something of the definitions after it.
void add_definitions(std::vector<Primitive>& rows) {
  Primitive heading{.name = "", .least = 0, .most = 0, .action = Action::Defined};
  for (const Syntax& form : read_data(Source("<library>", library_text()))) {
    const Terms parts = items_of(form.datum);
    if (parts[0] == symbol("section")) {
      const auto says = [&](const char* word) {
        return std::ranges::count(parts, symbol(word)) > 0;
      };
      heading.library = parts[1]->name.text();
      heading.operands.assign(says("on-numbers") ? 1 : 0, types(Type::Integer, Type::Inexact));
      heading.is_in_cps = says("in-cps");
      continue;
    }
    Primitive& row = rows.emplace_back(heading);
    row.name = parts[1]->car()->name.text();
    row.least = items_of(parts[1]).size() - 1;
    row.most = is_constant(tail_of(parts[1]), Type::Null) ? row.least : Primitive::kAny;
  }
}

Term as_defined(const Term& primitive) {
  const Primitive& row = primitive_of(primitive);
  if (row.is(Action::Defined)) return primitive;
  return row.if_finite.empty() ? Term() : scheme::primitive(row.if_finite);
}

const Term& definition_of(const Term& primitive) { return entry_of(primitive->number).definition; }

bool is_recursive(const Term& primitive) { return entry_of(primitive->number).is_recursive; }

const Traits& traits_of(const Primitive& row) {
  return row.is(Action::Defined)
             ? entry_of(static_cast<std::size_t>(&row - primitives().data())).traits
             : row.traits;
}

bool add_own_traits(const Term& node, Traits& traits) {
  if (node->is(Kind::Primitive)) traits |= traits_of(primitive_of(node));
  if (node->is(Kind::Mu) && occurs(node->body(), 0)) traits.captures = true;
  if (is_constant(node, Type::Inexact)) traits.approximates = true;
  return !compares_with_plain_constant(node);
}

Traits traits_in(const Term& term) {
  Traits traits;
  for (Terms pending{term}; !pending.empty();) {
    const Term next = std::move(pending.back());
    pending.pop_back();
    for_each_node(next, [&](const Term& part) {
      if (add_own_traits(part, traits)) return part->has(HasData | HasControl);
      pending.push_back(part->operands());
      return false;
    });
  }
  return traits;
}

}  // namespace mutilde::scheme
