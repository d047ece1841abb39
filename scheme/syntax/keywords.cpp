// What a symbol means where it stands, and the forms that bind keywords (R7RS, section 4.3).
#include <algorithm>

#include "base/text.hpp"
#include "scheme/syntax/expander.hpp"
#include "scheme/syntax/layout.hpp"

namespace mutilde::scheme {
namespace {

/// Reading costs no fuel, so these end an expansion that goes on for ever or explodes.
constexpr std::size_t kDeepestExpansion = 20'000;
constexpr std::uint64_t kMostExpandedNodes = 10'000'000;

}  // namespace

Expander::Meaning Expander::meaning_of(Name name) const {
  for (std::size_t scope = SIZE_MAX;;) {
    if (const auto known = locals_.find(name); known != locals_.end()) {
      const auto local = std::find_if(known->second.rbegin(), known->second.rend(),
                                      [&](const Local& one) { return one.scope <= scope; });
      if (local != known->second.rend()) return {local->variable, local->macro};
    }
    const std::optional<Alias> alias = Alias::in(name);
    if (!alias) return {{}, global_macro(name), name};
    name = alias->original;
    scope = std::min(scope, alias->scope);
  }
}

// A global is a macro from its `define-syntax` on, until it is defined again.
std::shared_ptr<const Macro> Expander::global_macro(Name name) const {
  if (const auto history = keywords_.find(name); history != keywords_.end()) {
    const auto latest = std::find_if(history->second.rbegin(), history->second.rend(),
                                     [&](const auto& entry) { return entry.first <= position_; });
    if (latest != history->second.rend()) return latest->second;
  }
  const auto earlier = program_.macros.find(name);
  return earlier != program_.macros.end() ? earlier->second : nullptr;
}

std::optional<Syntax> Expander::expanded(const Syntax& form) {
  const std::shared_ptr<const Macro> macro =
      form.is_pair() && form.car().is_symbol() ? meaning_of(form.car().datum->name).macro : nullptr;
  if (!macro) return std::nullopt;
  const std::string& name = without_aliases(form.car().datum->name).text();
  try {
    Syntax result = macro->expand(form, ++program_.expansions, [&](Name literal, Name used) {
      return meaning_of(literal) == meaning_of(used);
    });
    expanded_nodes_ += result.datum->size;
    if (nesting_ > kDeepestExpansion || expanded_nodes_ > kMostExpandedNodes)
      fail(form, format("the expansion of the macro '{}' does not end, or is too large", name));
    return result;
  } catch (const BadSyntax& bad) {
    fail({{}, bad.offset}, format("in the macro '{}', {}", name, bad.cause));
  }
}

std::shared_ptr<const Macro> Expander::transformer(const Syntax& form, std::size_t scope) {
  if (head_of(form) != "syntax-rules") {
    if (form.is_pair() && form.car().is_symbol()) refuse_if_unsupported(form.car());
    fail(form, "expected (syntax-rules ...), the one kind of macro that mutilde has");
  }
  try {
    return std::make_shared<const Macro>(proper(form, "(syntax-rules ...)"), scope,
                                         [&](Name name) { return !meaning_of(name).global; });
  } catch (const BadSyntax& bad) {
    fail({{}, bad.offset}, bad.cause);
  }
}

void Expander::define_syntax(const Syntax& form, Block* block) {
  const std::vector<Syntax> parts = proper(form, "(define-syntax NAME (syntax-rules ...))", 3, 3);
  if (!parts[1].is_symbol()) fail(parts[1], "expected a name");
  std::shared_ptr<const Macro> macro = transformer(parts[2], block != nullptr ? scopes_ : 0);
  if (block != nullptr)
    block->bind(parts[1], std::move(macro));
  else
    keywords_[without_aliases(parts[1].datum->name)].emplace_back(position_, std::move(macro));
}

Term Expander::let_syntax(Parts parts) {
  const std::size_t scope = scopes_ + (standard(parts[0]) == "letrec-syntax" ? 1 : 0);
  const std::vector<Syntax> bindings = proper(parts[1], "a list of bindings");
  std::vector<std::shared_ptr<const Macro>> macros;
  for (const Syntax& binding : bindings)
    macros.push_back(
        transformer(proper(binding, "a binding, (NAME (syntax-rules ...))", 2, 2)[1], scope));
  Block block(*this);
  for (std::size_t at = 0; at < bindings.size(); ++at) block.bind(bindings[at].car(), macros[at]);
  return body(parts.subspan(2));
}

Term Expander::syntax_error(Parts parts) {
  fail(parts[0], joined(texts_of(parts.subspan(1),
                                 [](const Syntax& part) {
                                   return write_datum(part.stripped(), Audience::Person, 200);
                                 }),
                        " "));
}

}  // namespace mutilde::scheme
