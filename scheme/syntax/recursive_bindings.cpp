// `letrec*`: which definitions need each other.
#include <algorithm>

#include "scheme/syntax/link.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::scheme {
namespace {

// Tarjan's algorithm. Each component comes after those that it needs, with its members in order.
class Components {
 public:
  explicit Components(const std::vector<std::vector<std::size_t>>& needs)
      : needs_(needs), low_(needs.size()) {}

  std::size_t visit(std::size_t node) {
    if (stack_low()) return deeper([&] { return visit(node); });
    if (low_[node] != 0) return low_[node];
    open_.push_back(node);
    const std::size_t depth = low_[node] = open_.size();
    for (const std::size_t other : needs_[node]) low_[node] = std::min(visit(other), low_[node]);
    if (low_[node] < depth) return low_[node];
    auto& members =
        found.emplace_back(open_.begin() + static_cast<std::ptrdiff_t>(depth - 1), open_.end());
    open_.resize(depth - 1);
    std::ranges::sort(members);
    for (const std::size_t member : members) low_[member] = SIZE_MAX;
    return SIZE_MAX;
  }

  std::vector<std::vector<std::size_t>> found;

 private:
  const std::vector<std::vector<std::size_t>>& needs_;
  std::vector<std::size_t> low_;
  std::vector<std::size_t> open_;
};

bool is_procedure(const Binding& binding) {
  return binding.local && binding.value->is(Kind::Procedure);
}

Term bind_component(const std::vector<Binding>& members, bool recursive, Term body) {
  Recursion group;
  for (auto member = members.rbegin(); member != members.rend(); ++member) {
    if (is_procedure(*member)) continue;
    if (!member->local)
      body = sequence(member->value, body);
    else if (recursive)
      body = sequence(call_primitive("%set!", {member->local, member->value}), body);
    else
      body = let_local(member->local, member->value, body);
  }
  for (const Binding& member : members) {
    if (!is_procedure(member)) continue;
    group.names.push_back(member.local);
    group.procedures.push_back(member.value);
  }
  group.body = std::move(body);
  body = letrec(group);
  for (const Binding& member : members) {
    if (recursive && member.local && !is_procedure(member))
      body = let_local(member.local, unspecified(), body);
  }
  return body;
}

}  // namespace

Term bind_recursively(const std::vector<Binding>& bindings, Term body) {
  if (bindings.size() == 1 && is_procedure(bindings[0]))
    return bind_component(bindings, true, std::move(body));
  std::unordered_map<std::uint32_t, std::size_t> positions;
  for (std::size_t at = 0; at < bindings.size(); ++at) {
    if (bindings[at].local) positions[bindings[at].local->number] = at;
  }
  std::vector<std::vector<std::size_t>> needs(bindings.size());
  for (std::size_t at = 0, earlier = SIZE_MAX; at < bindings.size(); ++at) {
    if (!is_procedure(bindings[at]) && earlier != SIZE_MAX) needs[at].push_back(earlier);
    if (!is_procedure(bindings[at])) earlier = at;
    for_each_node(bindings[at].value, [&](const Term& part) {
      spend(1);
      if (part->is(Kind::Local) && positions.contains(part->number))
        needs[at].push_back(positions[part->number]);
      return true;
    });
  }
  Components components(needs);
  for (const bool procedures : {true, false}) {
    for (std::size_t at = 0; at < bindings.size(); ++at) {
      if (is_procedure(bindings[at]) == procedures) components.visit(at);
    }
  }
  for (auto component = components.found.rbegin(); component != components.found.rend();
       ++component) {
    std::vector<Binding> members;
    for (const std::size_t member : *component) members.push_back(bindings[member]);
    const std::size_t first = component->front();
    body =
        bind_component(members, members.size() > 1 || std::ranges::count(needs[first], first) > 0,
                       std::move(body));
  }
  return body;
}

}  // namespace mutilde::scheme
