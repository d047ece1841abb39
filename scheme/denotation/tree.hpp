// The tree of what a program with data does: its tests, its calls of unknowns, and its results.
#pragma once

#include "scheme/syntax/signature.hpp"
#include "semantics/trees/tree.hpp"

namespace mutilde::symbolic {

std::vector<TreeNode> tree_of(const Term& term, const scheme::Signature& signature,
                              std::size_t depth);

}  // namespace mutilde::symbolic
