#include "semantics/trees/encoded_tree.hpp"

#include "semantics/divergence/divergence.hpp"

namespace mutilde {
namespace {

enum Mark : std::uint8_t { Call, Return, Leaf };
constexpr std::uint32_t kDeepest = 15;
constexpr std::uint32_t kMostArguments = 16;
constexpr std::size_t kTop = 0;

}  // namespace

// A continuation and its first component share a number, as do the two unknowns of a probe by
// value. The place in the encoding tells the sort.
TreeEncoder::TreeEncoder(Machine& machine, const Heads& heads) : machine_(machine) {
  for (std::uint32_t number = 1; probes_.size() < kDeepest;) {
    const Probe& probe = probes_.emplace_back(heads.probe(kValuePart, new_unknown()));
    spines_ = !probe.value;
    const std::uint32_t places = spines_ ? kMostArguments : 1;
    Ref rest = probe.continuation;
    for (std::uint32_t place = 0; place < places; ++place, ++number) {
      rest->relabel(Tag::Unknown, number);
      (probe.value ? probe.value : machine.pop(rest))->relabel(Tag::Unknown, number);
    }
  }
}

std::optional<EncodedTree> TreeEncoder::encode(const Term& code) {
  encoding_ = {};
  length_ = 0;
  if (!write_head(machine_.start(code, probes_[0].continuation), 0)) return std::nullopt;
  return encoding_;
}

bool TreeEncoder::write(std::size_t byte) {
  if (length_ == encoding_.size() || byte > UINT8_MAX) return false;
  encoding_[length_++] = static_cast<std::uint8_t>(byte);
  return true;
}

bool TreeEncoder::write_head(State state, std::size_t depth) {
  const Halt halt = machine_.run_to_head(state, kFirstEffort);
  if (halt == Halt::Suspended) return false;
  if (spines_) return write_spine(state, depth);
  const auto& [focus, stack] = state;
  if (halt == Halt::Return)
    return write(Return) && write_atom(stack) && write_part(kValuePart, focus, depth + 1);
  return write(Call) && write_atom(focus) && write_part(kValuePart, stack->first, depth + 1) &&
         write_part(kContinuationPart, stack->second, depth + 1);
}

bool TreeEncoder::write_spine(const State& head, std::size_t depth) {
  if (head.focus->is(Tag::Top)) return write(kTop);
  Choice arguments = 0;
  const Ref* end = &head.stack;
  for (; !(*end)->is_atom(); end = &(*end)->second) ++arguments;
  if (!write_atom(head.focus) || !write(arguments) || !write_atom(*end)) return false;
  const Cell* stack = head.stack.get();
  for (Choice argument = 0; argument < arguments; ++argument, stack = stack->second.get()) {
    if (!write_part(argument, stack->first, depth + 1)) return false;
  }
  return true;
}

bool TreeEncoder::write_part(Choice choice, const Ref& part, std::size_t depth) {
  if (!spines_ && part->is_atom()) return write(Leaf) && write_atom(part);
  if (depth == kDeepest) return false;
  const Probe& probe = probes_[depth];
  return write_head(
      !spines_ && choice == kContinuationPart ? State{probe.value, part} : probe.on(part), depth);
}

// Unknowns beyond those that were prepared have no number.
bool TreeEncoder::write_atom(const Ref& atom) {
  return atom->is(Tag::Top) ? write(kTop) : atom->number() != 0 && write(atom->number());
}

}  // namespace mutilde
