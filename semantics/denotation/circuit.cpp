#include "semantics/denotation/circuit.hpp"

#include <algorithm>
#include <atomic>

#include "base/hash.hpp"
#include "base/parallel.hpp"

// The widest vectors of the processor are chosen when the program starts.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(MUTILDE_SANITIZED)
#define MUTILDE_VECTORISED [[gnu::target_clones("avx512f", "avx2", "default")]]
#else
#define MUTILDE_VECTORISED
#endif

namespace mutilde {
namespace {

using Gates = std::span<const Circuit::Gate>;
constexpr std::size_t kWide = 16;  // Words for each wire, when there are many points.

// One pass over the gates, whose values follow those of the `first` other wires. Returns whether
// any changed.
template <std::size_t Width, bool Watch>
[[gnu::always_inline]] inline bool pass(Gates gates, Word* values, std::size_t first) {
  std::array<Word, Width> changed{};
  Word* out = values + first * Width;
  for (const auto& [a, b, otherwise] : gates) {
    std::array<Word, Width> result{};
    for (std::size_t i = 0; i < Width; ++i)
      result[i] = (values[a * Width + i] & values[b * Width + i]) | values[otherwise * Width + i];
    if constexpr (Watch) {
      for (std::size_t i = 0; i < Width; ++i) changed[i] |= result[i] ^ out[i];
    }
    out = std::copy(result.begin(), result.end(), out);
  }
  return changed != std::array<Word, Width>{};
}

MUTILDE_VECTORISED bool wide_pass(Gates gates, Word* values, std::size_t first, bool cyclic) {
  return cyclic ? pass<kWide, true>(gates, values, first)
                : pass<kWide, false>(gates, values, first);
}

}  // namespace

/// The gates that the outputs need, renumbered so that each follows what it reads, except in
/// cycles.
struct Circuit::Program {
  MeteredVector<Gate> gates;
  MeteredVector<Wire> outputs;
  bool cyclic = false;
  bool undecided = false;
};

Circuit::Circuit(const Points& points) : points_(points) {
  for (const Lattice* factor : points.factors()) {
    first_input_.push_back(first_gate_);
    first_gate_ += static_cast<Wire>(factor->primes().size());
  }
  gates_.reserve(first_gate_ + 48);
  gates_.resize(first_gate_);
}

Wire Circuit::add(Gate gate) {
  spend(4);
  gates_.push_back(gate);
  return static_cast<Wire>(gates_.size() - 1);
}

Wire Circuit::both_or(Wire a, Wire b, Wire otherwise) {
  if (a == kFalse || b == kFalse || otherwise == kTrue) return otherwise;
  if (a == kTrue && b == kTrue) return kTrue;
  if (otherwise == kFalse && (a == kTrue || b == kTrue)) return a == kTrue ? b : a;
  return add({a, b, otherwise});
}

Wire Circuit::promise() { return add({kUndecided, kTrue, kFalse}); }

Circuit::Program Circuit::schedule(const MeteredVector<Wire>& outputs) const {
  constexpr Wire kUnseen = 0;
  constexpr Wire kOpen = 1;
  Program program;
  MeteredVector<Wire> renamed(gates_.size(), kUnseen);
  MeteredVector<Wire> path;
  program.gates.reserve(gates_.size() - first_gate_);
  for (const Wire output : outputs) {
    if (output >= first_gate_ && renamed[output] == kUnseen) path.push_back(output);
    while (!path.empty()) {
      const Wire wire = path.back();
      renamed[wire] = kOpen;
      const Gate& gate = gates_[wire];
      const auto next = std::ranges::find_if(
          gate, [&](Wire read) { return read >= first_gate_ && renamed[read] == kUnseen; });
      if (next != gate.end()) {
        path.push_back(*next);
        continue;
      }
      program.cyclic = program.cyclic ||
                       std::ranges::any_of(gate, [&](Wire read) { return renamed[read] == kOpen; });
      renamed[wire] = static_cast<Wire>(first_gate_ + program.gates.size());
      program.gates.push_back(gate);
      path.pop_back();
    }
  }
  const auto rename = [&](Wire& wire) {
    program.undecided = program.undecided || wire == kUndecided;
    if (wire >= first_gate_) wire = renamed[wire];
  };
  program.outputs = outputs;
  std::ranges::for_each(program.outputs, rename);
  for (Gate& gate : program.gates) std::ranges::for_each(gate, rename);
  return program;
}

void Circuit::evaluate(const Program& program, Word undecided, Table& table, unsigned jobs) const {
  constexpr std::size_t kTask = 32 * kWide;
  const std::size_t words = points_.words();
  const std::size_t width = words >= kWide && program.gates.size() < (1U << 20U) ? kWide : 1;
  const Limits limits = current_limits().with_fuel(kEndlessFuel);
  std::atomic<std::size_t> next_task = 0;
  const auto work = [&](unsigned /*job*/) {
    const Budget budget(limits);
    MeteredVector<Word> memory((first_gate_ + program.gates.size()) * width + 8);
    Word* values =
        memory.data() + (0 - address(memory.data())) % 64 / sizeof(Word);  // On a cache line.
    std::fill_n(values + kTrue * width, width, ~Word{0});
    std::fill_n(values + kUndecided * width, width, undecided);
    for (std::size_t task = 0; (task = next_task.fetch_add(kTask)) < words;) {
      for (std::size_t start = task; start < std::min(task + kTask, words); start += width) {
        const std::size_t length = std::min(width, words - start);
        for (std::size_t factor = 0; factor < first_input_.size(); ++factor) {
          points_.fill_columns(factor, start, length, values + first_input_[factor] * width, width);
        }
        if (program.cyclic)
          std::fill_n(values + first_gate_ * width, program.gates.size() * width, 0);
        for (bool again = true; again;) {
          spend(program.gates.size());
          again = width == 1 ? pass<1, true>(program.gates, values, first_gate_) && program.cyclic
                             : wide_pass(program.gates, values, first_gate_, program.cyclic);
        }
        for (Prime prime = 0; prime < program.outputs.size(); ++prime) {
          std::copy_n(values + program.outputs[prime] * width, length,
                      table.plane(prime).data() + start);
        }
      }
    }
  };
  if (words > 8 * kTask)
    in_parallel(jobs, work);
  else
    work(0);
  table.trim();
}

void Circuit::solve(const MeteredVector<Wire>& outputs, Table& lower, Table& upper,
                    unsigned jobs) const {
  const Program program = schedule(outputs);
  Table least(points_);
  evaluate(program, 0, least, jobs);
  if (program.undecided) {
    Table greatest(points_);
    evaluate(program, ~Word{0}, greatest, jobs);
    upper.lower_to(greatest);
  } else {
    upper.lower_to(least);
  }
  lower = std::move(least);
}

}  // namespace mutilde
