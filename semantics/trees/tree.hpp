// A term's tree of heads: by name, its Böhm tree. Cycles are back references, and ⊥ is proved.
#pragma once

#include <string>
#include <vector>

#include "semantics/models/model.hpp"
#include "syntax/term.hpp"

namespace mutilde {

struct TreeNode {
  enum class Form : std::uint8_t {
    Head,     ///< `head` with the `children` as its parts.
    Leaf,     ///< Just the unknown `head`.
    Bottom,   ///< Proved to diverge, for the `reason`.
    Back,     ///< The same as the node `target` above, with `renaming` applied.
    Cut,      ///< Below the depth that was asked for.
    Unknown,  ///< The run was cut short by a limit, the `reason`.
  };
  Form form = Form::Cut;
  std::vector<std::string> variables{};  ///< Bound here.
  std::string covariable{};              ///< Bound here, if it is used as more than the way back.
  std::vector<std::string>
      splits{};  ///< By name: outer continuations taken apart, as "k = x :: k1".
  std::string head{};
  std::string continuation{};  ///< Where the result goes, unless to the node's own continuation.
  bool after_call = false;     ///< By value: this is the continuation of its parent's call.
  std::vector<std::size_t> children{};
  std::size_t target = 0;
  std::vector<std::pair<std::string, std::string>> renaming{};
  std::size_t label = 0;  ///< From 1, if a back reference leads here.
  std::string reason{};
  std::string prefix{};  ///< With data: the answer, the result or the procedure that leads here.
};

/// The root is first, and each node precedes its children.
std::vector<TreeNode> tree_of(const Term& term, const Model& model, std::size_t depth);

}  // namespace mutilde
