#include "semantics/equality/boehm_path.hpp"

#include <algorithm>
#include <unordered_set>

#include "base/stack.hpp"
#include "base/text.hpp"
#include "semantics/equality/retrace.hpp"

namespace mutilde {
namespace {

// By name: the atom at the end of a stack, and the number of components before it.
std::pair<const Cell*, std::size_t> end_of(const Cell* stack) {
  std::size_t length = 0;
  for (; stack->second; stack = stack->second.get()) ++length;
  return {stack, length};
}

}  // namespace

BoehmPath::BoehmPath(const Query& query, const Difference& difference, bool abridged)
    : query_(query),
      lists_(query.model.tower().is_list()),
      machine_(query.model.evaluator().create()),
      root_(new_unknown()) {
  std::size_t depth = 0;
  const auto add_stop = [&](const Both<Head>& heads, Choice choice, const Probe& probe) {
    const Head& answering = heads[heads[0].reached() ? 0 : 1];
    const Ref head = heads[0].is_top() || heads[1].is_top() ? Ref() : answering.atom();
    if (abridged) drop_repeat();
    stops_.push_back({head, answering.halt, choice, probe.value, probe.continuation,
                      lists_ ? answering.state.stack : Ref(), depth++});
  };
  const Both<Head> heads = retrace(*machine_, query.model.heads(),
                                   {machine_->start(query.programs[0].code, root_),
                                    machine_->start(query.programs[1].code, root_)},
                                   difference, add_stop);
  add_stop(heads, 0, {});
  explain(heads, difference);
  // With few marks, a last head that is also on the way would answer there too. So the path goes on
  // along the same side, to a head that is new.
  std::unordered_set<const Cell*> met;
  for (std::uint32_t at = 0; at + 1 < length(); ++at) met.insert(stops_[at].head.get());
  Head last = heads[heads[0].reached() ? 0 : 1];
  for (const Allowance allowance(64 * Fuel{depth});
       depth > kLongest && met.contains(stops_.back().head.get()) && !allowance.spent();) {
    std::vector<std::pair<Choice, Ref>> parts;
    const Ref rest = query.model.heads().open(last, parts);
    if (!lists_ && rest && last.halt == Halt::Call) parts.emplace_back(kContinuationPart, rest);
    if (parts.empty()) break;
    const Probe probe = query.model.heads().probe(parts.back().first, parts.back().second);
    Head next{.state = probe.on(parts.back().second)};
    next.halt = machine_->run_to_head(next.state, allowance.left());
    if (!next.reached()) break;
    stops_.back().choice = parts.back().first;
    stops_.back().value = probe.value;
    stops_.back().continuation = probe.continuation;
    last = std::move(next);
    add_stop({last, last}, 0, {});
  }
  for (std::uint32_t at = 0; at < length(); ++at) {
    if (stops_[at].head) depths_[stops_[at].head.get()].push_back(at);
  }
}

// The short periods, of the heads and of the marks, all divide the length of a stretch.
void BoehmPath::drop_repeat() {
  constexpr std::ptrdiff_t kStretch = 4620;
  if (length() < 4 * kStretch || length() % kStretch != 0) return;
  const auto repeat = stops_.end() - 2 * kStretch;
  const auto is_alike = [](const Stop& one, const Stop& other) {
    return one.head == other.head && one.choice == other.choice;
  };
  if (!std::equal(repeat - kStretch, repeat + kStretch, repeat, is_alike)) return;
  repeat[-1].value = repeat[kStretch - 1].value;
  repeat[-1].continuation = repeat[kStretch - 1].continuation;
  stops_.erase(repeat, repeat + kStretch);
}

std::string BoehmPath::origin_of(const Ref& atom) {
  const auto position_in = [&](const Ref& continuation) {
    std::size_t position = 1;
    for (const Cell* rest = continuation.get(); lists_ && rest != nullptr && rest->first;
         rest = rest->second.get(), ++position) {
      if (rest->first == atom) return position;
    }
    return std::size_t{0};
  };
  if (position_in(root_) != 0)
    return format("the {} argument of the term", ordinal(position_in(root_)));
  for (const Stop& stop : stops_) {
    if (position_in(stop.continuation) != 0)
      return format("the {} argument of the part at depth {}",
                    ordinal(position_in(stop.continuation)), grouped(stop.depth + 1));
    if (stop.value == atom)
      return format(stop.continuation ? "the argument of the function at depth {}"
                                      : "the result of the call at depth {}",
                    grouped(stop.depth + 1));
  }
  for (const Program& program : query_.programs) {
    for (const Name name : program.free.covariables) {
      if (const std::size_t position = position_in(machine_->meaning(Kind::FreeCo, name)))
        return format("the {} argument in {}", ordinal(position), name.text());
    }
  }
  return "an argument";
}

std::string BoehmPath::name_of(const Ref& atom) {
  if (atom == root_) return "the caller";
  if (const auto found = names_.find(atom.get()); found != names_.end()) return found->second;
  std::string name = atom->name().text();
  const bool is_free = !name.empty() && (machine_->meaning(Kind::Free, atom->name()) == atom ||
                                         machine_->meaning(Kind::FreeCo, atom->name()) == atom);
  const auto taken = [&] {
    const auto frees = [&](const Program& program) {
      return std::ranges::count(program.free.variables, Name(name)) > 0;
    };
    return std::ranges::any_of(query_.programs, frees) ||
           std::ranges::any_of(names_, [&](const auto& entry) { return entry.second == name; });
  };
  if (name.empty()) name = "u";
  while (!is_free && taken()) name += '\'';
  if (!is_free) introductions_.push_back(format("{} is {}", name, origin_of(atom)));
  return names_[atom.get()] = name;
}

void BoehmPath::explain(const Both<Head>& ends, const Difference& difference) {
  constexpr std::size_t kMostPlaces = 3;
  const auto receiver = [&](const Ref& continuation) -> std::string {
    if (continuation == root_ || continuation->name()) return name_of(continuation);
    const auto made = std::ranges::find(stops_, continuation, &Stop::continuation);
    return format("the caller of the function at depth {}",
                  grouped((made == stops_.end() ? difference.path.size() : made->depth) + 1));
  };
  const auto place = [&](const Stop& stop) {
    return query_.model.heads().place(stop.halt, stop.choice) + " " +
           (stop.halt == Halt::Call ? name_of(stop.head) : receiver(stop.head));
  };
  std::vector<std::string> places;
  auto next = stops_.begin();
  for (const auto last = stops_.end() - 1; next != last && places.size() < kMostPlaces;) {
    const Stop& stop = *next;
    next = std::find_if(next, last, [&](const Stop& other) {
      return other.head != stop.head || other.choice != stop.choice;
    });
    const std::size_t times = next->depth - stop.depth;
    places.push_back(place(stop) + (times > 1 ? format(" ({} times over)", grouped(times)) : ""));
  }
  if (next->depth < difference.path.size())
    places.push_back(counted(difference.path.size() - next->depth, "head") + " further on");
  const auto deed = [&](std::size_t side) -> std::string {
    const Head& head = ends[side];
    if (const auto& proof = difference.divergence[side])
      return "diverges (" + in_words(*proof) + ")";
    if (head.is_top()) return "stops with the greatest response";
    if (head.halt == Halt::Return) return "returns to " + receiver(head.atom());
    return "calls " + name_of(head.atom());
  };
  const std::string left = deed(0);
  places.push_back(format("the left {} and the right {}", left, deed(1)));
  explanation_ = joined(places, ", ") +
                 (introductions_.empty() ? "" : "; " + joined(introductions_, ", and "));
}

Element BoehmPath::mark(std::uint32_t depth) const {
  const std::uint32_t turn = marking_.by_position ? 0 : depth % marking_.period;
  return marking_.responses.prime(marking_.reversed ? marking_.period - 1 - turn : turn);
}

// An unknown is the head only below the place where it was made, so this recursion ends.
Element BoehmPath::element_of(const Ref& unknown) {
  if (stack_low()) return deeper([&] { return element_of(unknown); });
  const auto heads = depths_.find(unknown.get());
  if (heads == depths_.end()) return {};
  if (const auto known = elements_.find(unknown.get()); known != elements_.end())
    return known->second;
  std::vector<Step> steps;
  std::unordered_set<std::uint64_t> seen;
  for (const std::uint32_t depth : heads->second) {
    Step step = step_at(depth);
    if (seen.insert(mix(step.argument.hash(), step.result.hash())).second)
      steps.push_back(std::move(step));
  }
  return elements_[unknown.get()] = Element::function(std::move(steps));
}

Element BoehmPath::continuation_of(const Ref& unknown, std::uint32_t depth) {
  if (!lists_) return element_of(unknown);
  const Cell* end = end_of(unknown.get()).first;
  if (marking_.by_position) tags_[end] = depth % marking_.period;
  std::vector<Element> items;
  for (const Cell* rest = unknown.get(); rest != end; rest = rest->second.get())
    items.push_back(element_of(rest->first));
  if (marking_.by_position) {
    items.resize(items.size() + depth % marking_.period);
    items.push_back(Element::step({}, mark(0)));
  }
  return Element::list(std::move(items));
}

Step BoehmPath::step_at(std::uint32_t depth) {
  const Stop& stop = stops_[depth];
  Element part;  // The least that the part on the path must be.
  if (depth + 1 < length()) {
    part = mark(depth + 1);
    if (stop.continuation)
      part = Element::step(continuation_of(stop.continuation, depth + 1), part);
    if (stop.value) part = Element::step(element_of(stop.value), part);
  }
  if (!lists_) {
    if (stop.halt == Halt::Return) return {part, mark(depth)};
    return stop.choice == kValuePart ? Step{part, Element::step({}, mark(depth))}
                                     : Step{{}, Element::step(part, mark(depth))};
  }
  std::vector<Element> items(stop.choice);
  items.push_back(part);
  if (marking_.by_position) {
    const auto [end, length] = end_of(stop.stack.get());
    if (const auto tag = tags_.find(end); tag != tags_.end()) {
      items.resize(std::max(items.size(), length + tag->second + 1));
      items[length + tag->second] = Element::step({}, mark(0));
    }
  }
  return {Element::list(std::move(items)), mark(depth)};
}

Witness BoehmPath::point(const Marking& marking) {
  marking_ = marking;
  elements_.clear();
  tags_.clear();
  for (std::uint32_t depth = 0; marking.by_position && depth + 1 < length(); ++depth) {
    tags_[end_of(stops_[depth].continuation.get()).first] = (depth + 1) % marking.period;
  }
  Witness witness{.tower = query_.model.tower(marking.responses), .explanation = explanation_};
  if (!query_.programs[0].is_command) witness.continuation = continuation_of(root_, 0);
  for (const Program& program : query_.programs) {
    for (const Name name : program.free.covariables)
      witness.environment.covariables[name] =
          continuation_of(machine_->meaning(Kind::FreeCo, name), 0);
    for (const Name name : program.free.variables)
      witness.environment.variables[name] = element_of(machine_->meaning(Kind::Free, name));
  }
  return witness;
}

}  // namespace mutilde
