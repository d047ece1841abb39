// Templates for random programs, which between them use each form and each primitive.
//
// I, B, L, Y, C, T, W and X are an integer, a boolean, a list of integers, a symbol, a character, a
// string, a new vector of three integers, and any datum. F is a procedure on an integer.
#pragma once

#include <string>
#include <vector>

namespace mutilde {

/// Each gives a datum, whatever its parts are. The first call in it is of the primitive that it is
/// there for, if it is there for one.
const std::vector<std::string>& uses_of_everything();
/// The same for what a proof leaves to the outside, or does not follow.
std::vector<std::string> uses_beyond_the_kernel();

}  // namespace mutilde
