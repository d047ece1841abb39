// The principal intersection type of a term, read off its tree of heads.
//
// Each use of a name adds a member to the intersection that it must have, and each value or list of
// arguments that is sent to a continuation adds one to that continuation's union.
#pragma once

#include "domains/type.hpp"
#include "semantics/models/model.hpp"

namespace mutilde {

struct PrincipalType {
  std::shared_ptr<intersection::Table> table = std::make_shared<intersection::Table>();
  std::optional<intersection::Id> type{};  ///< None for a command.
  std::vector<std::pair<Name, intersection::Id>> variables{};
  std::vector<std::pair<Name, intersection::Id>> covariables{};
  std::size_t depth = 0;   ///< Of the heads that were reached.
  bool is_cut = false;     ///< The tree goes on, so this is the type of an approximant.
  std::string obstacle{};  ///< Why a part was taken for ⊥ without a proof.
};

/// Without a depth, a finite tree is taken whole, and any other to `kUsualDepth`.
PrincipalType principal_type(const Term& term, const Model& model,
                             std::optional<std::size_t> depth = {});
inline constexpr std::size_t kUsualDepth = 6;

/// Whether the term does something that needs a higher rank to be seen.
bool goes_beyond(const Term& term, const Model& model, Rank rank);

}  // namespace mutilde
