#include "semantics/compiled/normaliser.hpp"

namespace mutilde::compiled {

std::unique_ptr<Normaliser> Normaliser::of(const Term& term, std::uint64_t most_written,
                                           Collection collection) {
  const Core core = is_pure(term) ? core_of({term}) : Core();
  return core.roots.empty() ? nullptr
                            : std::make_unique<Normaliser>(core, most_written, collection);
}

Normaliser::Normaliser(const Core& core, std::uint64_t most_written, Collection collection)
    : engine_(core, collection), most_written_(most_written) {
  start_next();
}

void Normaliser::start_next() {
  opened_ = engine_.open(engine_.kept.back());
  if (opened_ == 0) engine_.start(engine_.kept.back());
  engine_.kept.pop_back();
}

// The variables after the free ones have the numbers of their binders in the buffer.
bool Normaliser::advance(Fuel effort, std::uint64_t most_counted) {
  const Allowance allowance(effort);
  const std::vector<Name>& free = engine_.free_names();
  while (size_ <= most_counted) {
    Datum value = opened_ != 0 ? std::exchange(opened_, 0) : engine_.run(allowance);
    if (value == 0) return false;
    const bool writes = ++size_ <= most_written_;
    if (shape_of(value).kind == Shape::Kind::Function) {
      const PrefixBuffer::Binder binder = writes ? buffer_.new_binder(shape_of(value).name) : 1;
      if (writes) buffer_.lambda(binder);
      engine_.kept.push_back(value);
      const Datum variable = engine_.new_variable(free.size() + binder);
      engine_.start(engine_.kept.back(), variable);
      engine_.kept.pop_back();
      continue;
    }
    std::size_t count = 0;
    for (; &shape_of(value) == &kApplication; value = fields_of(value)[0], ++count)
      engine_.kept.push_back(fields_of(value)[1]);
    size_ += count;
    spend(1 + count);
    if (writes) {
      const std::size_t number = *fields_of(value) / 2;
      buffer_.applications(count);
      if (number < free.size())
        buffer_.name(Kind::Variable, 0, free[number]);
      else
        buffer_.name(Kind::Variable, static_cast<PrefixBuffer::Binder>(number - free.size()), {});
    }
    if (engine_.kept.empty()) return true;
    start_next();
    if (allowance.spent()) return false;
  }
  return false;
}

}  // namespace mutilde::compiled
