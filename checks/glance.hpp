// A quick look at the meaning of a small closed term, which settles nearly every step of a sweep.
#pragma once

#include "semantics/outline.hpp"
#include "semantics/word_table.hpp"

namespace mutilde {

/// Terms with the same glance are equal, by their trees, and their tables confirm it. The two come
/// from separate runs.
struct Glance {
  Outline outline;
  Word table;
  bool operator==(const Glance&) const = default;
};

/// A glance depends on the term alone, so results do not depend on what was seen before.
class Glancer {
 public:
  /// More fuel than a glance can take.
  static constexpr Fuel kEffort = 100'000;

  /// The tables on these points must fit in a word. The points must outlive this.
  explicit Glancer(const Points& points);

  /// Nothing if the term is open, or its tree is not small.
  std::optional<Glance> at(const Term& term);
  /// The same, for terms that are likely to come again: many redexes have the same small reduct.
  std::optional<Glance> recall(const Term& term);

 private:
  /// A closed term, with a byte for each node in prefix order. Keeping the term itself would keep
  /// its nodes, all over the memory.
  using Spelling = std::array<std::uint8_t, 24>;
  struct Memory {
    Spelling term{};
    std::optional<Glance> glance{};
  };

  Model model_;
  std::unique_ptr<Machine> machine_;
  Outliner outliner_;
  WordTabulator tabulator_;
  MeteredVector<Memory> recent_;
  std::size_t misses_ = 0;
};

}  // namespace mutilde
