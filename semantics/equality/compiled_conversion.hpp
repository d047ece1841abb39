// Conversion for pure terms by name, on the compiled machine. It walks the same heads in the same
// order, but skips no part.
#pragma once

#include "semantics/compiled/engine.hpp"
#include "semantics/equality/conversion.hpp"

namespace mutilde {

class CompiledConversion {
 public:
  /// Null unless the terms are pure, and small enough to compile.
  static std::unique_ptr<CompiledConversion> of(
      const Both<Term>& terms, compiled::Collection collection = compiled::Collection::WhenFull);
  CompiledConversion(const compiled::Core& core, compiled::Collection collection);

  /// Goes on from where it stopped.
  Verdict advance(Fuel effort);

  [[nodiscard]] std::uint64_t heads() const { return heads_; }
  /// Whether a recursion has already made a large tree, which may well be endless.
  [[nodiscard]] bool seems_endless() const { return recurs_ && heads_ > 1000; }
  [[nodiscard]] Difference difference() const { return trail_.difference(); }
  [[nodiscard]] std::size_t bytes() const { return engine_.bytes(); }

 private:
  bool evaluate(const Allowance& allowance);
  bool descend();
  bool queue_parts();

  /// It keeps the two sides and the variable that they are applied to; and then, for each pair of
  /// parts that waits, those, its choice and its depth.
  compiled::Engine engine_;
  std::size_t side_ = 0;  ///< The one that is running.
  bool is_running_ = false;
  bool is_applying_ = false;
  std::size_t padding_ =
      0;  ///< How many more variables two heads get, to even out their arguments.
  bool is_padded_ = false;
  bool recurs_;
  std::size_t variables_;
  Trail trail_;
  std::uint64_t heads_ = 0;
};

}  // namespace mutilde
