// The β-normal form of a pure term, by the compiled machine.
#pragma once

#include <memory>

#include "semantics/compiled/engine.hpp"
#include "semantics/normalise/prefix_buffer.hpp"

namespace mutilde::compiled {

class Normaliser {
 public:
  /// Null unless the term is pure, and small enough to compile. It writes down so many nodes, and
  /// only counts the others.
  static std::unique_ptr<Normaliser> of(const Term& term, std::uint64_t most_written,
                                        Collection collection = Collection::WhenFull);
  Normaliser(const Core& core, std::uint64_t most_written, Collection collection);

  /// Goes on from where it stopped. Returns false if the effort is spent, or there are more nodes
  /// than that, before the end.
  bool advance(Fuel effort, std::uint64_t most_counted);

  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] std::size_t bytes() const { return engine_.bytes(); }
  /// No term unless it was all written down.
  [[nodiscard]] Term term() const { return size_ <= most_written_ ? buffer_.term() : Term(); }

 private:
  void start_next();

  Engine engine_;
  Datum opened_ = 0;  ///< The next value, if it needs no run.
  std::uint64_t most_written_;
  std::uint64_t size_ = 0;
  PrefixBuffer buffer_;
};

}  // namespace mutilde::compiled
