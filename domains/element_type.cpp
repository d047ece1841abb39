#include "domains/element_type.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/stack.hpp"
#include "base/text.hpp"

namespace mutilde::intersection {
namespace {

// What the function gives at the step's argument because of its other steps.
Element inherited(const Element& function, const Step& step) {
  Element known;
  for (const Step& other : function.steps()) {
    if (&other != &step && below(other.argument, step.argument)) known = join(known, other.result);
  }
  return known;
}

// The computation that returns one of the values, whatever the responses are.
Element returning(const std::vector<Element>& values, const Responses& responses) {
  std::vector<Step> steps;
  for (Prime prime = 0; prime < responses.primes(); ++prime) {
    std::vector<Step> accepted;
    for (const Element& value : values) accepted.push_back({value, responses.prime(prime)});
    steps.push_back({Element::function(std::move(accepted)), responses.prime(prime)});
  }
  return Element::function(std::move(steps));
}

class Describer {
 public:
  Describer(const Domain& tower, Table& table)
      : tower_(tower), responses_(tower.responses), table_(table) {}

  Id of(const Element& element, Carrier carrier) {
    if (stack_low()) return deeper([&] { return of(element, carrier); });
    auto& known = known_[static_cast<std::size_t>(carrier)];
    if (const auto found = known.find(element); found != known.end()) return found->second;
    const Id id = describe(element, carrier);
    return known[element] = id;
  }

 private:
  Id atom(Prime prime) { return table_.atom(responses_.name_of(prime)); }
  Id all(const std::vector<Id>& members) {
    return table_.all(Form::Intersection, members, table_.omega());
  }
  Id answering(Id type, Prime prime) {
    return responses_.primes() == 1 ? type : table_.make({Form::Answer, {type, atom(prime)}});
  }

  // One member for each step and each prime that the step is needed for.
  template <class Member>
  std::vector<Id> members(const Element& function, Member member) {
    std::vector<Id> found;
    for (const Step& step : function.steps()) {
      for (const Prime prime : responses_.greatest_in(
               step.result, responses_.primes() == 1 ? Element() : inherited(function, step)))
        found.push_back(member(step.argument, prime));
    }
    return found;
  }

  Id describe(const Element& element, Carrier carrier) {
    std::vector<Id> parts;
    if (carrier == Carrier::R) {
      for (const Prime prime : responses_.greatest_in(element)) parts.push_back(atom(prime));
      return all(parts);
    }
    if (carrier == Carrier::W) {
      for (const Step& step : element.steps())
        parts.push_back(table_.arrow(of(step.argument, Carrier::W), of(step.result, Carrier::C)));
      return all(parts);
    }
    if (tower_.by_value()) return carrier == Carrier::C ? computation(element) : accepting(element);
    if (carrier == Carrier::C)
      return all(members(element, [&](const Element& list, Prime prime) {
        return chain(Form::Arrow, list, atom(prime));
      }));
    return chain(Form::Product, element, table_.omega());
  }

  Id chain(Form form, const Element& list, Id end) {
    for (auto item = list.items().rbegin(); item != list.items().rend(); ++item)
      end = table_.make({form, {of(*item, Carrier::C), end}});
    return end;
  }

  Id accepting(const Element& continuation) {
    return table_.all(
        Form::Union,
        members(continuation, [&](const Element& value,
                                  Prime prime) { return answering(of(value, Carrier::W), prime); }),
        table_.make({Form::Bottom}));
  }

  Id computation(const Element& element) {
    if (element.least()) return table_.make({Form::Bottom});
    std::vector<Element> values;
    for (const Step& step : element.steps()[0].argument.steps()) values.push_back(step.argument);
    if (!values.empty() && element.steps().size() <= responses_.primes() &&
        returning(values, responses_) == element) {
      std::vector<Id> cases;
      for (const Element& value : values) cases.push_back(of(value, Carrier::W));
      return table_.all(Form::Union, cases, 0);
    }
    return all(members(element, [&](const Element& continuation, Prime prime) {
      return continuation.least()
                 ? atom(prime)
                 : answering(table_.make({Form::Returning, {of(continuation, Carrier::K)}}), prime);
    }));
  }

  Domain tower_;
  const Responses& responses_;
  Table& table_;
  std::array<std::unordered_map<Element, Id>, 4> known_;
};

class Interpreter {
 public:
  Interpreter(const Read& type, const Domain& tower)
      : type_(type), tower_(tower), responses_(tower.responses) {}

  Element of(Id id, Carrier carrier) {
    if (stack_low()) return deeper([&] { return of(id, carrier); });
    if (const auto found = known_.find({id, carrier}); found != known_.end()) return found->second;
    Element element = interpret(id, carrier);
    return known_[{id, carrier}] = element;
  }

 private:
  [[nodiscard]] const Part& part(Id id) const { return type_.table[id]; }

  [[nodiscard]] Element response(Id id) const {
    const std::string& name = part(id).name;
    const bool is_mark = name.size() > 1 && name[0] == 'p' &&
                         name.find_first_not_of("0123456789", 1) == std::string::npos;
    if (part(id).form == Form::Atom &&
        (name == "top" || name == "⊤" ||
         ((name == "o" || is_mark) && responses_.order == nullptr && responses_.primes() == 1)))
      return responses_.top();
    for (Prime prime = 0; part(id).form == Form::Atom && prime < responses_.primes(); ++prime) {
      if (responses_.name_of(prime) == name) return responses_.prime(prime);
    }
    const std::string last = responses_.name_of(responses_.primes() - 1);
    type_.fail(id, format("expected w, or an atom of {}: {}", responses_.name(),
                          responses_.primes() == 1 ? last : responses_.name_of(0) + " to " + last));
  }

  Element combined(Id id, Carrier carrier, Element (*combine)(const Element&, const Element&)) {
    Element whole = of(part(id).parts[0], carrier);
    for (const Id member : part(id).parts) whole = combine(whole, of(member, carrier));
    return whole;
  }

  Element interpret(Id id, Carrier carrier) {
    const auto& [form, parts, name] = part(id);
    if (form == Form::Bottom) return {};
    if (carrier == Carrier::K)
      return tower_.by_value() ? accepting(id, responses_.top()) : arguments(id);
    if (carrier == Carrier::C && tower_.by_value()) return computation(id);
    if (form == Form::Omega) return {};
    if (form == Form::Intersection) return combined(id, carrier, join);
    if (carrier == Carrier::R) return response(id);
    if (carrier == Carrier::W) {
      if (form != Form::Arrow)
        type_.fail(id, "expected the type of a value: w, an arrow, or an intersection of arrows");
      return Element::step(of(parts[0], Carrier::W), of(parts[1], Carrier::C));
    }
    if (form == Form::Union) return combined(id, carrier, meet);
    if (form != Form::Arrow && form != Form::Answer) return Element::step({}, response(id));
    std::vector<Step> steps = of(parts[form == Form::Arrow ? 1 : 0], Carrier::C).steps();
    for (Step& step : steps) {
      if (form == Form::Answer) {
        step.result = of(parts[1], Carrier::R);
        continue;
      }
      std::vector<Element> items{of(parts[0], Carrier::C)};
      items.insert(items.end(), step.argument.items().begin(), step.argument.items().end());
      spend(items.size());
      step.argument = Element::list(std::move(items));
    }
    return Element::function(std::move(steps));
  }

  Element arguments(Id id) {
    std::vector<Element> items;
    for (; part(id).form == Form::Product; id = part(id).parts[1])
      items.push_back(of(part(id).parts[0], Carrier::C));
    items.push_back(of(id, Carrier::C));
    return Element::list(std::move(items));
  }

  // A member without a response of its own has the given one.
  Element accepting(Id id, const Element& given) {
    if (stack_low()) return deeper([&] { return accepting(id, given); });
    const auto& [form, parts, name] = part(id);
    if (form == Form::Answer)
      return Element::step(of(parts[0], Carrier::W), of(parts[1], Carrier::R));
    if (form != Form::Union && form != Form::Returning)
      return form == Form::Bottom ? Element() : Element::step(of(id, Carrier::W), given);
    Element whole;
    for (const Id member : parts) whole = join(whole, accepting(member, given));
    return whole;
  }

  [[nodiscard]] bool is_value(Id id) const {
    if (stack_low()) return deeper([&] { return is_value(id); });
    spend(1);
    const Form form = part(id).form;
    return form == Form::Omega || form == Form::Arrow ||
           (form == Form::Intersection &&
            std::ranges::all_of(part(id).parts, [&](Id member) { return is_value(member); }));
  }

  Element computation(Id id) {
    const auto& [form, parts, name] = part(id);
    if (form == Form::Atom) return Element::step({}, response(id));
    if (form == Form::Intersection && !is_value(id)) return combined(id, Carrier::C, join);
    if (form == Form::Union &&
        !std::ranges::all_of(parts, [&](Id member) { return is_value(member); }))
      return combined(id, Carrier::C, meet);
    std::vector<Step> steps;
    for (Prime prime = 0; prime < responses_.primes(); ++prime) {
      if (form != Form::Answer || reaches(of(parts[1], Carrier::R), prime))
        steps.push_back({accepting(form == Form::Answer ? parts[0] : id, responses_.prime(prime)),
                         responses_.prime(prime)});
    }
    return Element::function(std::move(steps));
  }

  const Read& type_;
  Domain tower_;
  const Responses& responses_;
  std::map<std::pair<Id, Carrier>, Element> known_;
};

}  // namespace

Id type_of(const Element& element, const Domain& domain, Table& table) {
  return Describer(domain, table).of(element, domain.carrier);
}

Element element_of(const Read& type, const Domain& domain) {
  return Interpreter(type, domain).of(type.root, domain.carrier);
}

}  // namespace mutilde::intersection
