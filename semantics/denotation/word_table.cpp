#include "semantics/denotation/word_table.hpp"

#include "semantics/divergence/divergence.hpp"

namespace mutilde {
namespace {
constexpr int kMostQuestions = 64;
}  // namespace

WordTabulator::WordTabulator(Machine& machine, const Points& points)
    : machine_(machine), atoms_(points), point_(atoms_.point()) {
  for (std::size_t factor = 0; factor < points.factors().size(); ++factor) {
    const Lattice& lattice = *points.factors()[factor];
    std::vector<Truth>& columns = inputs_.emplace_back(lattice.primes().size());
    for (std::uint64_t point = 0; point < points.count(); ++point) {
      for_each_bit(lattice.table(points.component(points.position(point), factor)),
                   [&](std::size_t prime) { columns[prime] |= Word{1} << point; });
    }
  }
}

std::optional<Word> WordTabulator::tabulate(const Term& code) {
  const std::uint64_t count = atoms_.points().count();
  questions_left_ = kMostQuestions;
  Word table = 0;
  for (Prime prime = 0; prime < atoms_.points().domain().responses.primes(); ++prime) {
    const Truth answer = ask(machine_.start(code, point_), prime);
    table |= (answer & (kEverywhere >> (64 - count))) << (prime * count);
  }
  return questions_left_ >= 0 ? std::optional(table) : std::nullopt;
}

WordTabulator::Truth WordTabulator::ask(State state, Prime prime) {
  const Halt halt =
      --questions_left_ >= 0 ? machine_.run_to_head(state, kFirstEffort) : Halt::Suspended;
  if (halt != Halt::Suspended) return Answers(*this, machine_, atoms_).at_head(halt, state, prime);
  questions_left_ = -1;
  return kNowhere;
}

}  // namespace mutilde
