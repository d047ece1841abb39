#include "semantics/machine/unload.hpp"

#include "base/stack.hpp"

namespace mutilde {

Name canonical_name(Kind sort, std::size_t number) {
  thread_local std::vector<Name> known[2];
  std::vector<Name>& names = known[sort == Kind::Free ? 0 : 1];
  while (names.size() <= number)
    names.emplace_back((sort == Kind::Free ? "x" : "k") + std::to_string(names.size()));
  return names[number];
}

// The cell is kept, so that its address is not used again.
template <class Read>
Term Unloader::remembered(const void* key, Kind sort, const Ref& keep, Read read) {
  if (stack_low()) return deeper([&] { return remembered(key, sort, keep, read); });
  const auto kept = [&] {
    spend(12);
    return std::pair(keep, read());
  };
  return read_(address(key), static_cast<std::uint64_t>(sort), kept).second;
}

Term Unloader::atom(const Ref& cell, Kind sort) {
  if (cell->is(Tag::Top)) return make(sort, {}, {}, sort == Kind::Free ? top_name() : stop_name());
  atoms_.push_back(cell);
  return make(sort, {}, {}, canonical_name(sort, atoms_.size()));
}

// What a scope holds has no loose index, so it goes under binders as it is.
Term Unloader::code(const Node* node, const Cell* scope, std::uint32_t depth) {
  if (stack_low()) return deeper([&] { return code(node, scope, depth); });
  if (node == nullptr || (node->loose <= depth && !node->has(HasFree))) return Term(node);
  if (!node->first) {
    const Ref cell = node->is_index() ? lookup(scope, node->number - depth)
                                      : machine_.meaning(node->kind, node->name);
    return node->sort() == Sort::Term ? term(cell) : context(cell);
  }
  const auto copy = [&] {
    Term first = code(node->first.get(), scope, depth + (node->binds(0) ? 1 : 0));
    Term second = code(node->second.get(), scope, depth + (node->binds(1) ? 1 : 0));
    return rebuild(Term(node), std::move(first), std::move(second));
  };
  return node->loose == 0 && node->size > 64 ? remembered(node, Kind::Lambda, {}, copy) : copy();
}

Term Unloader::term(const Ref& cell) {
  return remembered(cell.get(), Kind::Free, cell, [&] {
    if (cell->is(Tag::Closure)) return code(cell->code(), cell->first.get(), 0);
    if (cell->is(Tag::Applied)) {
      Term result = code(cell->code()->first.get(), cell->first.get(), 0);
      for (const Node* rest = cell->code()->second.get(); rest->is(Kind::Stack);
           rest = rest->rest().get()) {
        result = app(std::move(result), code(rest->argument().get(), cell->first.get(), 0));
      }
      return result;
    }
    if (!cell->first) return atom(cell, Kind::Free);
    Term first = term(cell->first);
    return make(Kind::Pair, std::move(first), term(cell->second));
  });
}

Term Unloader::context(const Ref& cell) {
  return remembered(cell.get(), Kind::FreeCo, cell, [&] {
    static const Name argument("v");
    if (cell->is(Tag::Bind)) {
      if (!cell->second) return code(cell->code(), cell->first.get(), 0);
      Term body = code(cell->code()->second.get(), cell->first.get(), 1);
      return mu_tilde(cell->code()->name, command(std::move(body), context(cell->second)));
    }
    if (!cell->second) return atom(cell, Kind::FreeCo);
    Term first =
        cell->is(Tag::Operand) ? code(cell->code(), cell->first.get(), 0) : term(cell->first);
    if (!cell->is(Tag::Call)) return push(std::move(first), context(cell->second));
    return mu_tilde(argument, command(std::move(first), push(variable(0), context(cell->second))));
  });
}

// An application in focus is spread onto the stack, so that M N on k and M on N :: k read alike.
Term Unloader::state(const State& state) {
  Term focus = term(state.focus);
  if (!machine_.evaluator.passing) {
    for (const Cell* rest = state.stack.get(); rest != nullptr; rest = rest->second.get())
      focus = app(std::move(focus), term(rest->first));
    return focus;
  }
  Term rest = state.stack ? context(state.stack) : focus->second;
  if (!state.stack) focus = focus->first;
  for (; focus->is(Kind::Apply); focus = focus->function())
    rest = push(focus->argument(), std::move(rest));
  return command(std::move(focus), std::move(rest));
}

}  // namespace mutilde
