#include "calculi/types.hpp"

#include <map>

#include "base/error.hpp"
#include "syntax/scope_names.hpp"

namespace mutilde {
namespace {

constexpr std::uint32_t kLargestDerived = 1000;
constexpr std::uint32_t kLargestType = 10'000'000;

// Types under unification, as a union-find forest.
class Unifier {
 public:
  using Id = std::uint32_t;

  Id fresh() { return arrow(0, 0); }
  Id arrow(Id from, Id to) {
    spend(4);
    nodes_.push_back({static_cast<Id>(nodes_.size()), from, to});
    return nodes_.back().parent;
  }

  /// The two sides of a function type, which a variable is made into.
  std::pair<Id, Id> sides(Id type) {
    type = find(type);
    if (nodes_[type].from == 0) {
      const Id from = fresh();
      nodes_[type] = {type, from, fresh()};
    }
    return {nodes_[type].from, nodes_[type].to};
  }

  /// On failure, `clash` is a variable and a larger type that holds it.
  bool unify(Id left, Id right) {
    if (stack_low()) return deeper([&] { return unify(left, right); });
    left = find(left);
    right = find(right);
    if (left == right) return true;
    if (nodes_[left].from != 0) std::swap(left, right);
    if (nodes_[left].from == 0) {
      ++search_;
      clash = {left, right};
      if (holds(right, left)) return false;
    } else if (!unify(nodes_[left].from, nodes_[right].from) ||
               !unify(nodes_[left].to, nodes_[right].to)) {
      return false;
    }
    nodes_[find(left)].parent = find(right);
    return true;
  }

  /// Variables are named A, B, … in the order in which they are first read.
  Term read(Id type) {
    if (stack_low()) return deeper([&] { return read(type); });
    type = find(type);
    if (nodes_[type].shape) return nodes_[type].shape;
    if (nodes_[type].from != 0) {
      Term from = read(nodes_[type].from);
      return nodes_[type].shape = app(std::move(from), read(nodes_[type].to));
    }
    const std::size_t number = named_++;
    return nodes_[type].shape =
               free_variable(Name(static_cast<char>('A' + number % 26) +
                                  (number < 26 ? "" : std::to_string(number / 26))));
  }

  std::pair<Id, Id> clash;

 private:
  struct Entry {
    Id parent;
    Id from;  ///< 0 in a variable.
    Id to;
    std::uint32_t visited = 0;
    Term shape{};
  };

  Id find(Id type) {
    while (nodes_[type].parent != type)
      type = nodes_[type].parent = nodes_[nodes_[type].parent].parent;
    return type;
  }

  bool holds(Id type, Id variable) {
    if (stack_low()) return deeper([&] { return holds(type, variable); });
    spend(2);
    type = find(type);
    if (nodes_[type].from == 0 || std::exchange(nodes_[type].visited, search_) == search_)
      return type == variable;
    return holds(nodes_[type].from, variable) || holds(nodes_[type].to, variable);
  }

  MeteredVector<Entry> nodes_{Entry{}};
  std::uint32_t search_ = 0;
  std::size_t named_ = 0;
};

class Inference {
 public:
  using Id = Unifier::Id;
  Inference(const Term& root, Derivation derivation)
      : root_(root),
        keep_(derivation == Derivation::Keep),
        names_(root, ScopeNames::Letters::Any) {}

  Typing run() {
    const std::optional<Id> type = infer(root_);
    if (!type)
      return {
          TypeError{path_, {types_.read(types_.clash.first)}, {types_.read(types_.clash.second)}},
          {}};
    std::size_t next = 0;
    if (!keep_) found_ = {*type};
    return {std::nullopt, judge(root_, next)};
  }

 private:
  // The type of a term, or of the hole of a context; 0 for a command.
  std::optional<Id> infer(const Term& term) {
    if (stack_low()) return deeper([&] { return infer(term); });
    const std::size_t slot = found_.size();
    if (keep_) found_.resize(slot + (term->is_binder() ? 2 : 1));
    Id bound_type = 0;
    std::array<Id, 2> parts{};
    for (std::uint8_t position = 0; position < 2 && term->child(position); ++position) {
      if (term->binds(position))
        scope_.push_back(bound_type = term->is(Kind::Let) ? parts[0] : types_.fresh());
      path_.push_back(position);
      const std::optional<Id> part = infer(term->child(position));
      if (!part) return std::nullopt;
      parts[position] = *part;
      path_.pop_back();
      if (term->binds(position)) scope_.pop_back();
    }
    const std::optional<Id> type = conclude(*term, bound_type, parts);
    if (keep_ && type) found_[slot] = *type;
    if (keep_ && term->is_binder()) found_[slot + 1] = bound_type;
    return type;
  }

  std::optional<Id> conclude(const Node& node, Id bound_type, std::array<Id, 2> parts) {
    switch (node.kind) {
      case Kind::Variable:
      case Kind::Covariable: return scope_[scope_.size() - 1 - node.number];
      case Kind::Lambda: return types_.arrow(bound_type, parts[0]);
      case Kind::Apply: {
        const auto [from, to] = types_.sides(parts[0]);
        return types_.unify(from, parts[1]) ? std::optional(to) : std::nullopt;
      }
      case Kind::Let: return parts[1];
      case Kind::Mu:
      case Kind::MuTilde: return bound_type;
      case Kind::Stack: return types_.arrow(parts[0], parts[1]);
      case Kind::Command:
        return types_.unify(parts[0], parts[1]) ? std::optional<Id>(0) : std::nullopt;
      case Kind::Free:
      case Kind::FreeCo:
      case Kind::Local:
      case Kind::LocalCo: {
        Id& type = free_[node.is(Kind::Free) ? 0 : 1][node.name];
        return type = type == 0 ? types_.fresh() : type;
      }
      case MUTILDE_OUTSIDE_CORE: break;
    }
    unexpected(node.kind);
  }

  static const char* rule_for(const Node& node) {
    static const std::map<Kind, const char*> rules{
        {Kind::Lambda, "->I"},  {Kind::Apply, "->E"}, {Kind::Let, "let"},    {Kind::Mu, "mu"},
        {Kind::MuTilde, "mu~"}, {Kind::Stack, "->L"}, {Kind::Command, "cut"}};
    return node.first ? rules.at(node.kind) : "ax";
  }

  // Reads off the solution. `found_` has each node's type in prefix order, and a binder's after it.
  Judgement judge(const Term& term, std::size_t& next) {
    if (stack_low()) return deeper([&] { return judge(term, next); });
    Judgement judgement{rule_for(*term)};
    if (const Id type = found_[next++]; type != 0) judgement.type = {types_.read(type)};
    judgement.subject =
        replace_loose(term, [&](const Term& name, std::uint32_t index, std::uint32_t /*depth*/) {
          return make(name->is(Kind::Variable) ? Kind::Free : Kind::FreeCo, {}, {},
                      names_.of_index(index));
        });
    for (const std::size_t sort : {0U, 1U}) {
      for (const auto& [name, type] : free_[sort])
        (sort == 0 ? judgement.variables : judgement.covariables)
            .emplace_back(name, Type{types_.read(type)});
    }
    if (!keep_) return judgement;
    const Id bound_type = term->is_binder() ? found_[next++] : 0;
    auto& assumed = free_[term->is(Kind::Mu) ? 1 : 0];
    for (unsigned position = 0; position < 2 && term->child(position); ++position) {
      const auto outer = assumed;
      if (term->binds(position)) assumed[names_.enter(*term)] = bound_type;
      judgement.premises.push_back(judge(term->child(position), next));
      if (term->binds(position)) names_.leave();
      assumed = outer;
    }
    return judgement;
  }

  Term root_;
  bool keep_;
  ScopeNames names_;
  Unifier types_;
  MeteredVector<Id> scope_;
  std::array<std::map<Name, Id>, 2> free_;
  Path path_;
  std::vector<Id> found_;
};

void write(const Node* shape, Alphabet alphabet, std::string& text) {
  if (stack_low()) return deeper([&] { write(shape, alphabet, text); });
  for (; shape->is(Kind::Apply); shape = shape->argument().get()) {
    const bool bracket = shape->function()->is(Kind::Apply);
    if (bracket) text += '(';
    write(shape->function().get(), alphabet, text);
    if (bracket) text += ')';
    text += spelled(alphabet, " -> ", " → ", "\\to ");
  }
  text += alphabet == Alphabet::Latex ? latex_name(shape->name.text()) : shape->name.text();
}

}  // namespace

std::string print(const Type& type, Alphabet alphabet) {
  if (!type.shape) return spelled(alphabet, "_|_", "⊥", "\\bot");
  if (type.shape->size > kLargestType)
    throw LimitReached(Limit::Size, "the type has more than 10,000,000 nodes, too many to print");
  std::string text;
  write(type.shape.get(), alphabet, text);
  return text;
}

Typing infer_type(const Term& term, Derivation derivation) {
  if (derivation == Derivation::Keep && term->size > kLargestDerived) {
    throw LimitReached(
        Limit::Size, "a derivation is shown for a term of at most 1,000 nodes, and this one has " +
                         std::to_string(term->size));
  }
  return Inference(term, derivation).run();
}

}  // namespace mutilde
