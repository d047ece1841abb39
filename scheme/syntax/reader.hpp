// Reads the data of R7RS Scheme, as lists of Cons nodes and constants.
#pragma once

#include "base/source.hpp"
#include "scheme/syntax/forms.hpp"

namespace mutilde::scheme {

/// A datum with its offset in the source. Inside it, the `number` of each pair is the offset of its
/// car.
struct Syntax {
  Term datum;
  std::uint32_t offset = 0;

  [[nodiscard]] bool is_symbol() const { return is_constant(datum, Type::Symbol); }
  [[nodiscard]] bool is_pair() const { return datum->is(Kind::Cons); }
  [[nodiscard]] Syntax car() const { return {datum->car(), datum->number}; }
  [[nodiscard]] Syntax cdr() const {
    return {datum->cdr(), datum->cdr()->is(Kind::Cons) ? datum->cdr()->number : offset};
  }
  /// Up to the last pair.
  [[nodiscard]] std::vector<Syntax> items() const;
  /// A new datum without offsets, and with each symbol as it was written.
  [[nodiscard]] Term stripped() const;
};

/// All the data between the offsets, to each of which `base` is added. A line `#lang NAME`, or a
/// header that stands for one, is read as the list of those two symbols. Throws InputError.
std::vector<Syntax> read_data(const Source& source, std::size_t begin = 0,
                              std::size_t end = SIZE_MAX, std::uint32_t base = 0);
/// Where the datum that starts here ends.
std::size_t end_of_datum(const Source& source, std::size_t begin);

}  // namespace mutilde::scheme
