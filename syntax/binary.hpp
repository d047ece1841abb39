// John Tromp's binary λ-calculus: 00 M is λM, 01 M N is M N, and n ones and a zero are index n.
#pragma once

#include "syntax/parser.hpp"

namespace mutilde {

/// The bits are the characters 0 and 1, with any white space. A line may end one term and start
/// another. Throws InputError.
std::vector<Parsed> parse_binary(const Source& source);
/// The bits of the bytes, highest first, as far as the first term goes. Throws InputError if more
/// than its last byte and a line end follow.
std::string unpack_binary(const std::string& file, std::string_view bytes);

/// Throws InputError unless the term is closed and pure.
std::string print_binary(const Term& term);
/// Eight bits to a byte, with zeros at the end.
std::string pack_binary(std::string_view bits);

}  // namespace mutilde
