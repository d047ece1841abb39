#include "checks/glance.hpp"

#include "calculi/explicit_terms.hpp"
#include "cps/stop.hpp"

namespace mutilde {
namespace {

constexpr std::uint32_t kLargest = 64;
constexpr std::size_t kMostRemembered = 8192;  // Few enough to stay in the processor's cache.

// The binder of an index tells its sort.
std::uint8_t* spell(const Node* node, std::uint8_t* out) {
  while (node->first) {
    *out++ = static_cast<std::uint8_t>(node->kind);
    if (node->second) out = spell(node->first.get(), out);
    node = node->second ? node->second.get() : node->first.get();
  }
  *out = static_cast<std::uint8_t>(kKinds + node->number);
  return out + 1;
}

}  // namespace

Glancer::Glancer(const Points& points)
    : model_(points.domain().model),
      machine_(Machine::create(engine_for(model_))),
      outliner_(*machine_),
      tabulator_(*machine_, points) {}

std::optional<Glance> Glancer::at(const Term& term) {
  if (term->size > kLargest || term->has(HasFree) || term->command) return std::nullopt;
  if (term->has(HasExplicit)) return at(as_lambda_mu(term));
  const Term clauses = model_ == Model::ByNameStop ? as_evaluated(term, model_) : Term();
  const Term& code = clauses ? clauses : term;
  const std::optional<Outline> outline = outliner_.outline(code);
  const std::optional<Word> table = outline ? tabulator_.tabulate(code) : std::nullopt;
  if (!table) return std::nullopt;
  return Glance{*outline, *table};
}

std::optional<Glance> Glancer::recall(const Term& term) {
  Spelling spelling{};
  if (term->size > spelling.size() || term->has(HasFree | HasExplicit)) return at(term);
  spell(term.get(), spelling.data());
  // The memory grows with the misses, so that a short check does not pay for it.
  if (misses_ >= 4 * recent_.size() && recent_.size() < kMostRemembered)
    recent_.assign(std::max<std::size_t>(4 * recent_.size(), 32), {});
  Memory& memory = recent_[term->hash & (recent_.size() - 1)];
  if (memory.term != spelling) {
    memory = {spelling, at(term)};
    ++misses_;
  }
  return memory.glance;
}

}  // namespace mutilde
