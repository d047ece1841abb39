#include "semantics/normalise/normal_form.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "semantics/compiled/head_start.hpp"
#include "semantics/compiled/normaliser.hpp"
#include "semantics/machine/machine.hpp"
#include "semantics/normalise/normal_size.hpp"
#include "semantics/normalise/prefix_buffer.hpp"

namespace mutilde {
namespace {

constexpr std::uint64_t kLargestBuilt = 100'000'000;

// Each unknown carries the number of its binder, and a free one carries 0.
class ReadBack {
 public:
  explicit ReadBack(const Evaluator& evaluator) : machine_(evaluator.create()) {}

  bool read(const Term& term, Fuel steps) {
    const Allowance allowance(steps);
    Ref own = term->is(Kind::Command) ? Ref() : fresh(a_);
    pending_.push_back({machine_->start(term, own), std::move(own), Place::Start});
    while (!pending_.empty()) {
      Task task = std::move(pending_.back());
      pending_.pop_back();
      last_result_ = task.place == Place::AfterCall ? task.state.focus : Ref();
      // In growing slices, since WebAssembly gets optimised code only on entry.
      Halt halt = Halt::Suspended;
      for (Fuel slice = 1U << 20U; halt == Halt::Suspended && !allowance.spent();
           slice += slice / 2)
        halt = machine_->run(task.state, std::min(slice, allowance.left()));
      if (halt == Halt::Suspended) return false;
      if (machine_->evaluator.passing == Passing::ByName)
        write_by_name(halt, task);
      else
        write_by_value(halt, task);
    }
    return true;
  }

  PrefixBuffer buffer;

 private:
  enum class Place : std::uint8_t { Start, AfterCall };
  struct Task {
    State state;
    Ref own;  ///< The continuation of the term that is being written; none for a command.
    Place place;
  };

  Ref fresh(Name hint) { return new_unknown({}, buffer.new_binder(hint)); }
  void write_name(Kind sort, const Ref& unknown) {
    buffer.name(sort, unknown->number(), unknown->name());
  }

  // Opens a term whose result goes to `target`.
  void write_destination(const Task& task, const Ref& target) {
    if (target == task.own) {
      if (task.place == Place::Start) buffer.catch_at(task.own->number());
      return;
    }
    if (task.own)
      buffer.mu(task.place == Place::Start ? task.own->number() : buffer.new_binder(a_));
    buffer.command();
    write_name(Kind::Covariable, target);
  }

  void write_value(const Ref& value) {
    if (value->is_atom()) return write_name(Kind::Variable, value);
    const Ref x = fresh(value->code()->name);
    const Ref own = fresh(a_);
    buffer.lambda(x->number());
    pending_.push_back({machine_->call(value, x, own), own, Place::Start});
  }

  void write_by_name(Halt halt, const Task& task) {
    const auto before = static_cast<std::ptrdiff_t>(pending_.size());
    Ref rest = task.state.stack;
    for (; rest->is(Tag::Push); rest = rest->second) {
      const Ref own = fresh(a_);
      pending_.push_back({{rest->first, own}, own, Place::Start});
    }
    std::reverse(pending_.begin() + before, pending_.end());
    write_destination(task, rest);
    if (halt == Halt::Call) buffer.applications(pending_.size() - static_cast<std::size_t>(before));
    write_value(task.state.focus);
  }

  void write_by_value(Halt halt, const Task& task) {
    const auto& [focus, stack] = task.state;
    const Ref& rest = halt == Halt::Return ? stack : stack->second;
    const Ref& value = halt == Halt::Return ? focus : stack->first;
    const bool ends = rest->is(Tag::Unknown);
    // The result of the last call may stand in its one use if nothing is written between them.
    if (task.place == Place::AfterCall && (!ends || rest == task.own) &&
        (focus == last_result_ || value == last_result_)) {
      buffer.used_at_once(last_result_->number());
    }
    if (ends) {
      write_destination(task, rest);
    } else {
      // A command that starts with a call needs some covariable to stand under; tp will do.
      const Ref own = task.own ? task.own : machine_->meaning(Kind::FreeCo, top_level());
      write_destination(task, own);
      Ref result = fresh(rest->is(Tag::Bind) ? rest->code()->name : v_);
      buffer.let(result->number());
      pending_.push_back({{std::move(result), rest}, own, Place::AfterCall});
    }
    if (halt == Halt::Call) {
      buffer.applications(1);
      write_name(Kind::Variable, focus);
    }
    write_value(value);
  }

  std::unique_ptr<Machine> machine_;
  MeteredVector<Task> pending_;
  Ref last_result_;
  Name a_{"a"};
  Name v_{"v"};
};

bool is_pure_by_name(const Term& term, const Model& model) {
  return model.passing == Passing::ByName && !term->has(HasControl);
}

PrefixBuffer read_back(const Term& term, const Model& model) {
  model.require_normal_form(term);
  ReadBack reader(model.evaluator());
  reader.read(term, kEndlessFuel);
  return std::move(reader.buffer);
}

void require_buildable(std::uint64_t size) {
  if (size > kLargestBuilt)
    throw LimitReached(
        Limit::Size,
        format("the normal form has {} nodes, too many to build; {@summary} only counts them",
               grouped(size)));
}

// A short run is not worth compiling. The counter also takes a repeated branch only once, which is
// the one way to the size of a huge tree. `written` gets the normal form, if that comes for free.
std::uint64_t pure_size(const Term& term, Term* written) {
  constexpr std::uint64_t kLargestWritten = 4'000'000;
  const Fuel short_run = 130'000 + compiled::steps_before_compiling(term);
  if (const std::optional<std::uint64_t> size = beta_normal_size(term, short_run)) return *size;
  const auto normaliser = compiled::Normaliser::of(term, written != nullptr ? kLargestWritten : 0);
  // In slices, since WebAssembly gets optimised code only on entry.
  while (normaliser && normaliser->size() <= kLargestBuilt) {
    if (!normaliser->advance(1U << 20U, kLargestBuilt)) continue;
    if (written != nullptr) *written = normaliser->term();
    return normaliser->size();
  }
  const Budget afresh(current_limits());
  return beta_normal_size(term).value();
}

}  // namespace

Term normal_form(const Term& term, const Model& model) {
  if (is_pure_by_name(term, model)) {
    Term written;
    require_buildable(pure_size(term, &written));
    if (written) return written;
  }
  const PrefixBuffer buffer = read_back(term, model);
  require_buildable(buffer.size());
  return buffer.term();
}

std::uint64_t normal_form_size(const Term& term, const Model& model) {
  return is_pure_by_name(term, model) ? pure_size(term, nullptr) : read_back(term, model).size();
}

Term small_normal_form(const Term& term, Fuel steps) {
  ReadBack reader(kByName);
  return reader.read(term, steps) ? reader.buffer.term() : Term();
}

}  // namespace mutilde
