#include "semantics/equality/compiled_conversion.hpp"

namespace mutilde {
namespace {

using compiled::Datum;
using compiled::fields_of;
using compiled::shape_of;

constexpr std::size_t kFirstWaiting = 3;
constexpr std::uint32_t kLongestDescent = 1024;

// Its head, and the number of its arguments.
std::pair<Datum, std::size_t> spine_of(Datum neutral) {
  std::size_t count = 0;
  for (; &shape_of(neutral) == &compiled::kApplication; ++count) neutral = fields_of(neutral)[0];
  return {*fields_of(neutral), count};
}

bool are_alike_and_unary(const Both<Datum>& values) {
  return &shape_of(values[0]) == &compiled::kApplication &&
         &shape_of(values[1]) == &compiled::kApplication &&
         *fields_of(values[0]) == *fields_of(values[1]) &&
         &shape_of(*fields_of(values[0])) == &compiled::kVariable;
}

}  // namespace

std::unique_ptr<CompiledConversion> CompiledConversion::of(const Both<Term>& terms,
                                                           compiled::Collection collection) {
  const compiled::Core core = std::ranges::all_of(terms, compiled::is_pure)
                                  ? compiled::core_of({terms[0], terms[1]})
                                  : compiled::Core();
  return core.roots.empty() ? nullptr : std::make_unique<CompiledConversion>(core, collection);
}

CompiledConversion::CompiledConversion(const compiled::Core& core, compiled::Collection collection)
    : engine_(core, collection), recurs_(core.recurs), variables_(engine_.free_names().size()) {
  engine_.kept.resize(kFirstWaiting, 1);
}

bool CompiledConversion::evaluate(const Allowance& allowance) {
  MeteredVector<Datum>& kept = engine_.kept;
  for (; side_ < 2; ++side_) {
    if (!is_running_ && !is_applying_ && engine_.open(kept[side_]) != 0) continue;
    if (!std::exchange(is_running_, true)) {
      if (is_applying_)
        engine_.start(std::exchange(kept[side_], 1), kept[2]);
      else
        engine_.start(std::exchange(kept[side_], 1));
    }
    const Datum value = engine_.run(allowance);
    if (value == 0) return false;
    kept[side_] = value;
    is_running_ = false;
  }
  side_ = 0;
  is_applying_ = false;
  return true;
}

// While both sides apply one variable to one argument, nothing needs to wait. Returns false if they
// do not.
bool CompiledConversion::descend() {
  Both<Datum> sides{engine_.kept[0], engine_.kept[1]};
  std::uint32_t depth = 0;
  while (depth < kLongestDescent && are_alike_and_unary(sides)) {
    ++depth;
    sides = {fields_of(sides[0])[1], fields_of(sides[1])[1]};
    if (engine_.open(sides[0]) == 0 || engine_.open(sides[1]) == 0) break;
  }
  if (depth == 0) return false;
  std::ranges::copy(sides, engine_.kept.begin());
  trail_.turn(trail_.depth(), 0, depth);
  heads_ += depth;
  spend(6 * Fuel{depth});
  return true;
}

// Returns false if the heads differ. Of two lists of arguments that differ in length, the first
// that the shorter lacks is compared with a fresh variable, and so on to one past the longer.
bool CompiledConversion::queue_parts() {
  MeteredVector<Datum>& kept = engine_.kept;
  Both<Datum> rest{kept[0], kept[1]};
  const auto [left, left_count] = spine_of(rest[0]);
  const auto [right, right_count] = spine_of(rest[1]);
  if (left != right) return false;
  const std::size_t count = std::min(left_count, right_count);
  spend(2 + left_count + right_count);
  if (left_count != right_count && !is_padded_) {
    padding_ = left_count + right_count - 2 * count + 1;
    return is_padded_ = true;
  }
  for (std::size_t extra = count; extra < left_count; ++extra) rest[0] = fields_of(rest[0])[0];
  for (std::size_t extra = count; extra < right_count; ++extra) rest[1] = fields_of(rest[1])[0];
  for (std::size_t choice = count; choice-- > 0;
       rest = {fields_of(rest[0])[0], fields_of(rest[1])[0]}) {
    for (const Datum word : {fields_of(rest[0])[1], fields_of(rest[1])[1], Datum{2 * choice + 1},
                             2 * Datum{trail_.depth()} + 1})
      kept.push_back(word);
  }
  is_padded_ = false;
  ++heads_;
  return true;
}

Verdict CompiledConversion::advance(Fuel effort) {
  const Allowance allowance(effort);
  MeteredVector<Datum>& kept = engine_.kept;
  const auto is_function = [](Datum value) {
    return shape_of(value).kind == compiled::Shape::Kind::Function;
  };
  while (!allowance.spent() && evaluate(allowance)) {
    if (descend()) continue;
    const bool takes_more = padding_ > 0 || is_function(kept[0]) || is_function(kept[1]);
    if (!takes_more && !queue_parts()) return Verdict::Fails;
    if (takes_more || padding_ > 0) {
      padding_ -= padding_ > 0 ? 1 : 0;
      kept[2] = engine_.new_variable(variables_++);
      is_applying_ = true;
      continue;
    }
    if (kept.size() == kFirstWaiting) return Verdict::Holds;
    const Datum* next = &kept[kept.size() - 4];
    trail_.turn(static_cast<std::uint32_t>(next[3] / 2), static_cast<Choice>(next[2] / 2));
    kept[0] = next[0];
    kept[1] = next[1];
    kept.erase(kept.end() - 4, kept.end());
  }
  return Verdict::Open;
}

}  // namespace mutilde
