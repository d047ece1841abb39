#include "scheme/cps/translate.hpp"

#include <algorithm>

#include "scheme/cps/census.hpp"
#include "scheme/syntax/link.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::scheme {
namespace {

// Danvy and Filinski's translation in one pass. The naive styles put back its administrative
// redexes.
class Translator {
 public:
  /// Without a manner, nothing is serious, and so only the order is made explicit.
  Translator(const Program& source, std::optional<Manner> manner,
             bool (*is_direct)(const Primitive&))
      : census_(source, is_direct, manner && manner->keeps_records),
        manner_(manner),
        target_(source),
        converts_values_(manner && census_.seals && is_direct == is_first_order &&
                         !manner->plain_values) {
    target_.forms.clear();
    target_.is_in_cps = manner.has_value();
    std::vector<Form> own;
    std::vector<Form> records;
    std::unordered_set<Name> done;
    for (const Form& form : source.forms) {
      if (reenters(form)) census_.assigned.insert(free_variable(form.name));
    }
    for (const Form& form : source.forms) {
      const bool is_new = done.insert(form.name).second;
      if (census_.is_kept(form)) {
        records.push_back(form);
        if (&form < source.forms.data() + source.loaded) --target_.loaded;
        continue;
      }
      if (!reenters(form)) {
        own.push_back({form.name, direct(form.term)});
        continue;
      }
      if (is_new) own.push_back({form.name, boolean(false)});
      own.push_back({{}, direct(call_primitive("%set!", {free_variable(form.name), form.term}))});
    }
    while (target_.forms.size() < pending_.size()) {
      const Form form = pending_[target_.forms.size()];
      census_.add(form.term);
      target_.forms.push_back({form.name, direct(form.term)});
      target_.defined.insert(form.name);
    }
    // These come first, since a host may make macros of their procedures.
    target_.forms.insert(target_.forms.begin(), records.begin(), records.end());
    target_.loaded += target_.forms.size();
    target_.forms.insert(target_.forms.end(), own.begin(), own.end());
  }

  Translated result() && { return {std::move(target_), std::move(receivers_)}; }

 private:
  /// A variable of the target; or the rest of the translation, which is made at most once. That
  /// takes a term without serious calls, and must evaluate it once and first.
  struct Continuation {
    Term variable{};
    std::function<Term(Term)> rest{};
    bool drops = false;  ///< It has no use for the value.
  };
  static Continuation then(std::function<Term(Term)> rest) { return {{}, std::move(rest)}; }

  // The continuation of a definition may be called again, and then it defines again.
  bool reenters(const Form& form) { return form.name && census_.captures && is_serious(form.term); }
  bool is_serious(const Term& term) { return manner_ && census_.level(term) == Level::Serious; }
  [[nodiscard]] bool continuation_first() const { return manner_->continuation_first; }
  Term fresh(const char* name) { return target_.temporary(name); }
  Term support(const std::string& name, const Term& operand) {
    return call_primitive(continuation_first() ? name + "-first" : name, {operand});
  }

  Term escape_to(const Term& k) {
    return support(manner_->plain_values ? "%plain-escape" : "%escape", k);
  }

  Term with_own_values(const Term& host_call) {
    if (!converts_values_) return host_call;
    const Term all = fresh("all");
    return call_primitive("call-with-values",
                          {procedure({{}, host_call}),
                           procedure({{all}, call_primitive("%pack", {all}), Convention::Rest})});
  }

  static Term resume(const Continuation& k, Term value) {
    if (!k.variable) return k.rest(std::move(value));
    return is_call_to(value, Action::Fail) ? value : call(k.variable, {value});
  }

  // (lambda (v) (let ((x v)) M)) is (lambda (x) M).
  Term reified(const Continuation& k) {
    if (k.variable) return k.variable;
    const Term value = fresh("v");
    const Term body = k.rest(value);
    if (k.drops && manner_->plain_values) return procedure({{value}, body, Convention::Rest});
    const bool renames = body->is(Kind::Let) && !is_sequence(body) && body->value() == value;
    receivers_.insert(renames ? body->number : value->number);
    return renames ? procedure({{local_of(body)}, body->body()}) : procedure({{value}, body});
  }

  // For a continuation that is needed more than once.
  template <class Use>
  Term with_join_point(const Continuation& k, Use use) {
    if (k.variable) return use(k);
    const Term join = fresh("join");
    Term body = use(Continuation{join});
    return let_local(join, reified(k), std::move(body));
  }

  Term direct(const Term& term) {
    const Continuation identity = then([](Term value) { return value; });
    return is_serious(term) ? translate(term, identity) : by_form(term, identity);
  }

  Term translate(const Term& term, const Continuation& k) {
    if (stack_low()) return deeper([&] { return translate(term, k); });
    if (manner_ && manner_->naive) {
      const Term own = fresh("k");
      Term computation =
          procedure({{own}, is_serious(term) ? by_form(term, {own}) : resume({own}, direct(term))});
      return call(std::move(computation), {reified(k)});
    }
    return is_serious(term) || (k.variable && !term->is(Kind::Call)) ? by_form(term, k)
                                                                     : resume(k, direct(term));
  }

  // Inside a term that stays direct, the naive styles add nothing either.
  Term part(const Term& term, bool in_serious, const Continuation& k) {
    if (stack_low()) return deeper([&] { return part(term, in_serious, k); });
    return in_serious ? translate(term, k) : resume(k, direct(term));
  }

  Term by_form(const Term& term, const Continuation& k) {
    if (stack_low()) return deeper([&] { return by_form(term, k); });
    const bool serious = is_serious(term) || k.variable;
    if (term->is(Kind::Call)) return translate_call(term, serious, k);
    if (term->is(Kind::If)) {
      return part(term->test(), serious, then([&](Term test) {
                    if (!k.variable && !is_serious(term->second))
                      return resume(k, conditional(std::move(test), direct(term->consequent()),
                                                   direct(term->alternative())));
                    return with_join_point(k, [&](const Continuation& join) {
                      Term consequent = translate(term->consequent(), join);
                      return conditional(std::move(test), std::move(consequent),
                                         translate(term->alternative(), join));
                    });
                  }));
    }
    if (term->is(Kind::Let)) {
      Continuation rest = then([&](Term value) {
        Term body = part(term->body(), serious, k);
        return is_sequence(term) && is_value(*value)
                   ? body
                   : rebuild(term, std::move(value), std::move(body));
      });
      rest.drops = is_sequence(term);
      return part(term->value(), serious, rest);
    }
    if (!term->is(Kind::Letrec)) return resume(k, value_of(term));
    Recursion group = recursion_of(term);
    for (Term& procedure : group.procedures) procedure = value_of(procedure);
    group.body = part(group.body, serious, k);
    return letrec(group);
  }

  Term value_of(const Term& value) {
    if (manner_ && census_.is_hosts(value))
      return support("%from-host", converts_values_ ? call_primitive("%packing", {value}) : value);
    if (manner_ && census_.is_direct(value) && value->is(Kind::Free)) return wrapped(value);
    if (manner_ && value->is(Kind::Primitive)) return translated_primitive(value);
    if (!value->is(Kind::Procedure)) return value;
    Abstraction parts = abstraction_of(value);
    if (!manner_) return procedure({parts.parameters, direct(parts.body), parts.convention});
    const Term k = fresh("k");
    parts.body = translate(parts.body, {k});
    if (continuation_first() || parts.convention == Convention::Fixed) {
      parts.parameters.insert(
          continuation_first() ? parts.parameters.begin() : parts.parameters.end(), k);
      return procedure(parts);
    }
    const Term all = fresh("arguments");
    const Term rest = std::exchange(parts.parameters.back(), all);
    parts.body = let_local(rest, call_primitive("%but-last", {all}),
                           let_local(k, call_primitive("%last", {all}), parts.body));
    return procedure(parts);
  }

  // A procedure of a record type, as a value.
  Term wrapped(const Term& name) {
    Term& global = primitives_[name];
    if (global) return global;
    global = free_variable(unused_name(census_.mentioned, name->name.text() + "/k"));
    census_.defined.insert(global->name);
    Terms parameters = abstraction_of(census_.kept.at(name->name)).parameters;
    for (Term& parameter : parameters) parameter = target_.binders.fresh_variable(parameter->name);
    pending_.push_back({global->name, procedure({parameters, call(name, parameters)})});
    return global;
  }

  // Its definition, or else a procedure that calls it.
  Term translated_primitive(const Term& name) {
    const Primitive& row = primitive_of(name);
    if (const Term plain = manner_->plain_values ? primitive("%plain-" + row.name +
                                                             (continuation_first() ? "-first" : ""))
                                                 : Term())
      return plain;
    Term& global = primitives_[name];
    if (global) return global;
    global = free_variable(unused_name(census_.mentioned, row.name + "/k"));
    census_.defined.insert(global->name);
    Abstraction parts;
    for (std::size_t at = 0; at < (row.least == row.most ? row.least : 1); ++at)
      parts.parameters.push_back(fresh(std::array{"x", "y", "z"}[at % 3]));
    parts.body = call(name, parts.parameters);
    if (row.is(Action::Apply)) {
      parts.parameters.push_back(fresh("rest"));
      parts.body =
          call(name, {parts.parameters[0], call_primitive("%spread", {parts.parameters[1]})});
    } else if (row.least != row.most) {
      parts.body = call_primitive("apply", {name, parts.parameters[0]});
    }
    if (row.least != row.most) parts.convention = Convention::Rest;
    pending_.push_back({global->name, row.is(Action::Defined) && !census_.is_direct(name)
                                          ? target_.binders.open(definition_of(name))
                                          : procedure(parts)});
    return global;
  }

  // Evaluates the terms from the left, and names each value that could not wait for those after it.
  // Those that are `ready` are not translated.
  Term in_order(const Terms& terms, const std::vector<bool>& ready, bool serious,
                const std::function<Term(Terms)>& finish) {
    std::vector<Level> later(terms.size() + 1, Level::Inert);
    for (std::size_t at = terms.size(); at-- > 0;)
      later[at] = std::max(later[at + 1], census_.level(terms[at]));
    Terms values;
    Continuation next;
    const auto go_on = [&] {
      const std::size_t at = values.size();
      if (at == terms.size()) return finish(std::move(values));
      return ready[at] ? next.rest(terms[at]) : part(terms[at], serious, next);
    };
    next.rest = [&](Term value) {
      const Level own = census_.level(value);
      const Level others = later[values.size() + 1];
      const bool makes_it_again =
          others == Level::Serious && census_.tells_closures_apart() && value->is(Kind::Procedure);
      const bool waits = !makes_it_again && (std::min(own, others) == Level::Inert ||
                                             std::max(own, others) == Level::Reads);
      const Term name = values.emplace_back(waits ? value : fresh("v"));
      Term rest = stack_low() ? deeper(go_on) : go_on();
      return waits ? rest : let_local(name, std::move(value), std::move(rest));
    };
    return go_on();
  }

  Term direct_call(const Term& term, const Terms& operands, bool serious, const Continuation& k) {
    const bool applies = is_call_to(term, Action::Apply);
    const std::size_t first = applies || is_call_to(term, Action::Assign) ? 1 : 0;
    const Term& callee = applies ? operands[0] : term->function();
    const Terms passed(operands.begin() + static_cast<std::ptrdiff_t>(first), operands.end());
    const bool to_host = census_.is_hosts(callee);
    std::vector<bool> ready;
    for (const Term& operand : passed) {
      const bool only_inspected =
          callee->is(Kind::Primitive) &&
          (is_call_to(term, Action::Test) || is_call_to(term, Action::Identify) ||
           is_call_to(term, Action::Print) ||
           primitive_of(callee).wants(ready.size()) != kAllTypes);
      ready.push_back(to_host ? census_.is_direct(operand)
                              : only_inspected && census_.is_hosts(operand));
    }
    return in_order(passed, ready, serious, [&](Terms values) {
      for (std::size_t at = 0; to_host && manner_ && at < values.size(); ++at) {
        if (ready[at] || !census_.may_be_procedure(passed[at])) continue;
        values[at] = support("%to-host", values[at]);
        if (converts_values_) values[at] = call_primitive("%unpacking", {values[at]});
      }
      if (manner_ && is_call_to(term, Action::Handle)) values[0] = support("%ending", values[0]);
      if (first > 0) values.insert(values.begin(), operands[0]);
      const Term whole = call(term->function(), values, term->number);
      return resume(k, to_host ? with_own_values(whole) : whole);
    });
  }

  // A continuation that is only ever called needs no procedure: each call is a jump.
  Term capture(const Term& receiver, const Continuation& k) {
    const Abstraction parts =
        receiver->is(Kind::Procedure) ? abstraction_of(receiver) : Abstraction();
    if (parts.parameters.size() != 1 || parts.convention != Convention::Fixed) {
      return translate(receiver, then([&](const Term& function) {
                         return with_join_point(k, [&](const Continuation& join) {
                           return call_with(function, {escape_to(join.variable)}, join);
                         });
                       }));
    }
    const Term& name = parts.parameters[0];
    return with_join_point(k, [&](const Continuation& join) {
      if (!census_.is_only_called(name))
        return let_local(name, escape_to(join.variable), translate(parts.body, join));
      jumps_[name->number] = join.variable;
      return translate(parts.body, join);
    });
  }

  Term call_with(Term function, Terms operands, const Continuation& k, std::uint32_t place = 0) {
    operands.insert(continuation_first() ? operands.begin() : operands.end(), reified(k));
    return call(std::move(function), operands, place);
  }

  Term translate_call(const Term& term, bool serious, const Continuation& k) {
    const Term& function = term->function();
    Terms parts = items_of(term->operands());
    const bool applies = is_call_to(term, Action::Apply) && parts.size() >= 2;
    if (census_.is_direct(applies ? parts[0] : function))
      return direct_call(term, parts, serious, k);
    if (manner_ && is_call_to(term, Action::Capture) && parts.size() == 1)
      return capture(parts[0], k);
    if (function->is(Kind::Local) && jumps_.contains(function->number))
      return translate(parts[0], {jumps_[function->number]});
    if (!applies || !manner_) parts.insert(parts.begin(), function);
    return in_order(parts, std::vector<bool>(parts.size()), serious, [&](Terms values) {
      if (!manner_) return resume(k, call(values[0], std::span(values).subspan(1), term->number));
      if (!applies)
        return call_with(values[0], {values.begin() + 1, values.end()}, k, term->number);
      if (continuation_first())
        values.insert(values.begin() + 1, reified(k));
      else
        values.back() =
            call_primitive("append", {values.back(), call_primitive("list", {reified(k)})});
      return call(function, values, term->number);
    });
  }

  Census census_;
  std::optional<Manner> manner_;
  Program target_;
  bool converts_values_;  ///< The host is a Scheme, and has several values in its own way.
  std::unordered_map<Term, Term> primitives_;
  std::unordered_set<std::uint32_t> receivers_;
  std::vector<Form> pending_;
  std::unordered_map<std::uint32_t, Term> jumps_;
};

}  // namespace

bool is_first_order(const Primitive& primitive) {
  if (primitive.is_in_cps) return true;
  const Traits& traits = traits_of(primitive);
  return !traits.calls && (!traits.seals || primitive.is_hidden());
}

Translated translated(const Program& program, Manner manner, bool (*is_direct)(const Primitive&)) {
  return Translator(with_dynamic_state(program), manner, is_direct).result();
}

Program with_order_fixed(const Program& program) {
  return Translator(program, std::nullopt, is_first_order).result().program;
}

Program with_hidden_definitions(Program program) {
  const bool handles = uses(program, [](const Primitive& row) { return row.is(Action::Handle); });
  for (Form& form : handles ? std::span(program.forms) : std::span<Form>()) {
    form.term = replace(form.term, [](const Term& part, std::uint32_t /*depth*/) {
      const bool is_it = part->is(Kind::Primitive) && primitive_of(part).is(Action::Handle);
      return is_it ? primitive("%remember-handler!") : Term();
    });
    if (!is_value(*form.term) && !form.record)
      form.term = call_primitive("%handling", {procedure({{}, form.term})});
  }
  program = with_definitions(std::move(program), [](const Term& row) {
    return primitive_of(row).is_ours() && row != primitive("%catch");
  });
  Term state;
  for (Form& form : program.forms) {
    form.term = replace(form.term, [&](const Term& part, std::uint32_t /*depth*/) {
      if (!is_call_to(part, Action::Dynamic)) return Term();
      if (!state) state = free_variable(unused_name(program.defined, "dynamic-state"));
      return state;
    });
  }
  if (!state) return program;
  program.forms.insert(
      program.forms.begin(),
      {state->name,
       call_primitive("make-vector", {integer(std::int64_t{kDynamicFields}), null()})});
  ++program.loaded;
  return program;
}

}  // namespace mutilde::scheme
