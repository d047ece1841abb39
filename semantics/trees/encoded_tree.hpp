// The whole tree of a closed term, if it is small, written out in a few bytes.
//
// Terms with the same encoding have the same tree, and so are equal. Nothing follows if two
// encodings differ, since a tree and its η-expansion are written differently.
#pragma once

#include <optional>

#include "semantics/trees/heads.hpp"

namespace mutilde {

/// The heads in prefix order, and then zeros. No encoding is the start of another.
///
///     by name    x M₁ … Mₙ κ is  x n κ M₁ … Mₙ,  and ⊤ is one byte
///     by value   x V K is  call x V K,  k V is  return k V,  and a part that is unknown is  leaf x
using EncodedTree = std::array<std::uint8_t, 48>;

class TreeEncoder {
 public:
  /// The machine must outlive this.
  TreeEncoder(Machine& machine, const Heads& heads);

  /// Nothing if the tree is too large, or a head takes more than a few steps.
  std::optional<EncodedTree> encode(const Term& code);

 private:
  bool write(std::size_t byte);
  bool write_head(State state, std::size_t depth);
  bool write_spine(const State& head, std::size_t depth);
  bool write_part(Choice choice, const Ref& part, std::size_t depth);
  bool write_atom(const Ref& atom);

  Machine& machine_;
  /// For each depth, the unknowns that its parts run on. A part meets only those of the depths
  /// above it, so they serve again and again. The number of an unknown is its byte.
  std::vector<Probe> probes_;
  bool spines_ = false;  ///< Whether the heads are those by name, whose parts take no value.
  EncodedTree encoding_{};
  std::size_t length_ = 0;
};

}  // namespace mutilde
