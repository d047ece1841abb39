// The programs that sweeps of the calculus `scheme` take.
#include "base/error.hpp"
#include "scheme/definition/calculus.hpp"
#include "scheme/definition/primitives.hpp"

namespace mutilde {
namespace {

using namespace scheme;

struct Production {
  std::vector<std::uint32_t> binders;  ///< Over each part.
  std::function<Term(const Terms&)> build;
};

Term unary(const char* name, const Term& body) {
  return make(Kind::Procedure, lambda(Name(name), body));
}

const std::vector<Production>& productions() {
  static const std::vector<Production> table = [] {
    std::vector<Production> all{
        {{1}, [](const Terms& parts) { return unary("x", parts[0]); }},
        {{0, 0}, [](const Terms& parts) { return call(parts[0], {parts[1]}); }},
        {{0, 0, 0}, [](const Terms& parts) { return conditional(parts[0], parts[1], parts[2]); }},
        {{0, 1}, [](const Terms& parts) { return let(Name("y"), parts[0], parts[1]); }},
        {{1}, [](const Terms& parts) { return call_primitive("call/cc", {unary("k", parts[0])}); }},
        {{2, 1}, [](const Terms& parts) {
           return make(Kind::Letrec,
                       lambda(Name("f"), make(Kind::Argument, parts[1],
                                              make(Kind::Argument, unary("x", parts[0])))));
         }}};
    for (const auto& [name, count] : {std::pair{"+", 2U}, {"cons", 2U}, {"car", 1U}})
      all.push_back(
          {std::vector<std::uint32_t>(count),
           [function = primitive(name)](const Terms& parts) { return call(function, parts); }});
    return all;
  }();
  return table;
}

constexpr std::uint32_t kConstants = 2;
Term leaf(std::uint64_t number) {
  if (number >= kConstants) return variable(static_cast<std::uint32_t>(number - kConstants));
  return number == 0 ? integer(1) : boolean(false);
}

}  // namespace

SmallPrograms::SmallPrograms(unsigned largest) : counts_(largest + 1) {
  if (largest > 16)
    throw LimitReached(Limit::Size, "there are too many programs of more than 16 nodes to number");
  for (unsigned size = 1; size <= largest; ++size) {
    for (std::uint32_t scope = 0; scope <= 2 * (largest - size); ++scope) {
      std::uint64_t count = size == 1 ? kConstants + scope : 0;
      for (const Production& production : productions())
        count += tuples(production.binders, size - 1, scope);
      counts_[size].push_back(count);
    }
  }
}

std::uint64_t SmallPrograms::tuples(std::span<const std::uint32_t> binders, unsigned size,
                                    std::uint32_t scope) const {
  if (binders.empty()) return size == 0 ? 1 : 0;
  std::uint64_t count = 0;
  for (unsigned own = 1; own <= size; ++own)
    count += counts_[own][scope + binders[0]] * tuples(binders.subspan(1), size - own, scope);
  return count;
}

std::uint64_t SmallPrograms::count() const {
  std::uint64_t all = 0;
  for (std::size_t size = 1; size < counts_.size(); ++size) all += counts_[size][0];
  return all;
}

Term SmallPrograms::at(std::uint64_t number) const {
  unsigned size = 1;
  for (; number >= counts_[size][0]; ++size) number -= counts_[size][0];
  return at(number, size, 0);
}

Term SmallPrograms::at(std::uint64_t number, unsigned size, std::uint32_t scope) const {
  if (size-- == 1) return leaf(number);
  auto production = productions().begin();
  for (; number >= tuples(production->binders, size, scope); ++production)
    number -= tuples(production->binders, size, scope);
  Terms parts;
  for (std::span binders = production->binders; !binders.empty(); binders = binders.subspan(1)) {
    for (unsigned own = 1;; ++own) {
      const std::uint64_t first = counts_[own][scope + binders[0]];
      const std::uint64_t both = first * tuples(binders.subspan(1), size - own, scope);
      if (number < both) {
        parts.push_back(at(number % first, own, scope + binders[0]));
        number /= first;
        size -= own;
        break;
      }
      number -= both;
    }
  }
  return production->build(parts);
}

Term SmallPrograms::random(Random& random, unsigned size, std::uint32_t scope) {
  if (size <= 1) return leaf(random.below(kConstants + scope));
  const Production& production = random.pick(productions());
  Terms parts;
  for (const std::uint32_t binders : production.binders)
    parts.push_back(SmallPrograms::random(
        random, (size - 1) / static_cast<unsigned>(production.binders.size()), scope + binders));
  return production.build(parts);
}

}  // namespace mutilde
