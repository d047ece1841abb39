// What the commands compute. `render/` writes it out.
#pragma once

#include <variant>

#include "calculi/explicit_terms.hpp"
#include "calculi/patterns.hpp"
#include "calculi/types.hpp"
#include "checks/cps_check.hpp"
#include "checks/law.hpp"
#include "checks/step_checker.hpp"
#include "commands/workspace.hpp"
#include "domains/counting.hpp"
#include "domains/order.hpp"
#include "scheme/cps/check.hpp"
#include "scheme/search/judgement.hpp"
#include "semantics/equality/separation.hpp"
#include "semantics/trees/tree.hpp"
#include "semantics/typing/derivation.hpp"
#include "semantics/typing/principal.hpp"

namespace mutilde::commands {

inline Exit exit_for(Verdict verdict) {
  return std::array{Exit::Done, Exit::Refuted, Exit::Undecided}[static_cast<std::size_t>(verdict)];
}

inline Exit opposite(Exit exit) {
  if (exit == Exit::Undecided) return exit;
  return exit == Exit::Done ? Exit::Refuted : Exit::Done;
}

struct Explanation {
  std::vector<typing::Derivation> derivations;
  Environment environment;
  std::string obstacle{};
};

/// A denotation in one environment.
struct Denoted {
  const Model& model;
  Domain domain;  ///< Where it lies: a response, a computation or a value.
  Rank rank;
  const Environment& environment;
  bool truncated;
  bool summary;  ///< The elements are left out.
  bool first;    ///< Of the environments.
  Exit exit = Exit::Done;
  Bounds<Element> bounds{};
  std::optional<std::array<std::uint64_t, 3>>
      counts{};  ///< The points, and those that answer at least and at most.
  const Bounds<Table>* tables = nullptr;
  Term subject{};
  bool only_type = false;
  bool is_blind = false;  ///< The rank cuts off part of what the term does.
  std::optional<Explanation> explanation{};
};

/// Whether a term has a type.
struct Ascribed {
  Exit exit;
  const Model& model;
  const Environment* environment = nullptr;
  Domain tower{};
  std::shared_ptr<intersection::Table> table = std::make_shared<intersection::Table>();
  intersection::Id type = 0;
  std::optional<intersection::Id> lacking{};  ///< A part of the type that it has not.
  std::string obstacle{};
  std::optional<Explanation> explanation{};
};

/// A denotation as a type, with the start of its Kleene chain if that was asked for.
struct Chained {
  Exit exit;
  const Model& model;
  Rank rank;
  Domain tower{};
  std::string constants{};  ///< With data.
  bool only_type = false;
  std::shared_ptr<intersection::Table> table = std::make_shared<intersection::Table>();
  intersection::Id limit = 0;
  std::vector<intersection::Id> types{};
  std::vector<Element> elements{};  ///< Without data.
  std::optional<std::size_t> settles{};
  std::string obstacle{};
};

struct Principal {
  Exit exit;
  const Model& model;
  PrincipalType type;
};

/// One rank of a domain, inside the next.
struct Embedded {
  const Model& model;
  Domain domain;
  Rank rank;
  const Lattice& lower;
  const Lattice& upper;
  Exit exit = Exit::Done;
};

struct Sized {
  Exit exit;
  const Model& model;
  Domain domain;
  Rank rank;
  Size size;
  std::optional<OrderSummary> order;
  const Lattice* elements;  ///< If they are to be listed.
};

struct Grown {
  std::vector<TreeNode> nodes;
  Exit exit = std::ranges::count(nodes, TreeNode::Form::Unknown, &TreeNode::form) > 0
                  ? Exit::Undecided
                  : Exit::Done;
};

/// A difference in the forms that were asked for. Each is missing if there is none.
struct Demonstration {
  std::optional<Language> language{};
  std::optional<std::string> program{};
  bool wants_context = false;
  std::optional<Separation> separation{};
  std::optional<symbolic::Separation> with_data{};
};

struct Compared {
  enum class Question : std::uint8_t { Equal, Below, Law, Assertion };
  Exit exit;
  Question question;
  const Model& model;
  Both<Term> terms;  ///< For a law, an instance.
  Comparison comparison;
  const std::vector<Input>& typed;
  const Law* law = nullptr;
  const Rule* rule = nullptr;
  Demonstration demonstration{};
  Shapes shapes{};  ///< Of the instance of a law.
  std::vector<Proof> cases{};
};

inline const char* word_for(Exit exit,
                            Compared::Question question = Compared::Question::Assertion) {
  constexpr std::array<std::array<const char*, 2>, 4> kWords{
      {{"equal", "distinct"}, {"below", "not-below"}, {"valid", "refuted"}, {"holds", "fails"}}};
  return exit == Exit::Undecided
             ? "unknown"
             : kWords[static_cast<std::size_t>(question)][exit == Exit::Done ? 0 : 1];
}

/// An assertion that one term reduces to another.
struct Reached {
  Exit exit;
  std::string reason;
};

/// A stored verdict, checked again.
struct Verified {
  Exit exit;
  std::string verdict;
  const Model& model;
  std::string reason;
};

/// The same questions in a model with data.
struct Judged {
  Exit exit;
  Compared::Question question;
  const Model& model;
  symbolic::Judgement judgement;
  const std::vector<Input>& typed;
  Both<Term> terms;
  std::string signature;  ///< As it was typed, if it was.
  symbolic::Outside outside;
  std::vector<std::string> mentioned{};  ///< The assumptions that the text names.
  bool is_empty = false;                 ///< They are equal only in that both always go wrong.
  Demonstration demonstration{};
};

/// The run of a program with data.
struct Evaluated {
  Exit exit;
  std::string output;
  std::string value{};  ///< As Scheme.
  std::uint64_t size = 0;
  bool is_shown = true;  ///< Not the unspecified value after output or a definition.
  std::string why{};     ///< It went wrong, or could not go on.
  std::optional<Place> place{};
  std::size_t printed = 0;  ///< So much of the output has been shown already,
  bool is_in_line = false;  ///< and that ended with a prompt.
};

/// Whole lines, or a prompt, of a program that is still running. They have no JSON of their own.
struct Printed {
  std::string lines;
  Exit exit = Exit::Done;
};

struct Normalised {
  Term result;  ///< None if it was only counted.
  std::uint64_t size;
  Exit exit = Exit::Done;
};

struct Decoded {
  Exit exit;
  Decoding decoding;
  std::optional<std::uint64_t> value;
};

/// A translation into CPS: a term, or the code in a language.
struct Converted {
  Exit exit = Exit::Done;
  Term result{};
  std::optional<Language> language{};
  std::string code{};
  std::optional<std::vector<Attestation>> checks{};
  std::optional<Coverage> procedures{};  ///< Of a Scheme program.

  /// Some check must hold, and none fail.
  void attest(std::vector<Attestation> made) {
    const auto some = [&](Verdict verdict) {
      return std::ranges::count(made, verdict, &Attestation::verdict) > 0;
    };
    if (!some(Verdict::Holds)) exit = Exit::Undecided;
    if (some(Verdict::Fails)) exit = Exit::Refuted;
    checks = std::move(made);
  }
};

/// A term in another calculus, or its bits.
struct Translated {
  Term result{};
  bool de_bruijn = false;
  std::string bits{};
  bool in_file = false;
  Exit exit = Exit::Done;
};

/// The steps of a strategy or a machine, or one development.
struct Reduced {
  enum class By : std::uint8_t { Strategy, Machine, Development };
  /// What a rule led to. The first has no rule.
  struct Stage {
    std::string rule;
    Term term{};
    std::optional<Path> redex{};
    std::optional<Measure> measure{};
    std::string
        state{};  ///< Of a machine, with the numbers of its `parts` between kHoles, and kMapsTo.
    std::vector<Term> parts{};
  };
  static constexpr char kHole = '\4';
  static constexpr char kMapsTo = '\5';

  By by;
  std::string setting;  ///< The calculus or the machine.
  Term start;
  Term result{};  ///< None if a limit was reached and it is too large.
  Exit exit = Exit::Done;
  std::uint64_t steps = 0;
  bool normal = true;
  std::optional<LimitReached> limit{};
  std::optional<Measure> measure{};
  std::vector<Stage> trace{};
};

/// Every single step out of a term.
struct Offered {
  const Calculus& calculus;
  Term start;  ///< Its names are used.
  Term term;
  std::vector<Reduct> steps;
  Exit exit = Exit::Done;
};

struct Explored {
  Exit exit;
  const Calculus& calculus;
  const ReductionGraph& graph;
};

struct Checked {
  std::string calculus;
  const Model* model;
  std::string property;
  Rank rank{};
  Report report{};
  /// For a sweep: a JSON object that tells it from any other, and which part of it this is.
  std::string sweep{};
  std::uint64_t shard = 1;
  std::uint64_t shards = 1;
  const GraphCheck* graph = nullptr;  ///< For one term.
  Demonstration demonstration{};      ///< Of the smallest violation.
  Exit exit = Exit::Done;
};

struct Typed {
  Exit exit;
  Term term;
  Typing typing;
  bool derivation;
};

/// All the calculi, or one with the names of its rules that are not in force.
struct Listed {
  std::vector<const Calculus*> calculi;
  std::optional<std::vector<std::string>> others{};
  Exit exit = Exit::Done;
};

using Result =
    std::variant<Denoted, Ascribed, Chained, Principal, Embedded, Sized, Grown, Compared, Judged,
                 Evaluated, Printed, Reached, Verified, Normalised, Decoded, Converted, Translated,
                 Reduced, Offered, Explored, Checked, Typed, Listed>;

}  // namespace mutilde::commands
