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

// What is refused, and why. The macros of particular Schemes would otherwise pass for calls.
const char* refusal(std::string_view name) {
  static const auto causes = [] {
    constexpr auto kGroups = std::to_array<std::pair<const char*, const char*>>(
        {{"syntax-case define-macro defmacro er-macro-transformer sc-macro-transformer "
          "rsc-macro-transformer",
          "macros are defined with define-syntax and syntax-rules"},
         {"define-structure define-struct struct load require provide module module+ use-modules "
          "sllgen:make-define-datatypes",
          "here; it belongs at the top level"},
         {"with-input-from-file with-output-to-file", "mutilde has no file ports"},
         {"eval", "a program is not changed while it runs"},
         {"include-ci", "use include, and start that file with #!fold-case"},
         {"define* lambda* define-public define-module while", "it is Guile's"},
         {"cut cute and-let*", "it is of an SRFI that mutilde lacks"},
         {"define/contract define/match match-lambda match-define match-let for/hash for/vector",
          "it is Racket's, and beyond a first course"}});
    std::unordered_map<std::string, const char*> all;
    for (const auto& [names, cause] : kGroups) {
      for (const std::string& word : split(names, ' ')) all[word] = cause;
    }
    return all;
  }();
  if (name.starts_with("#:")) return "Racket's keyword arguments are beyond a first course";
  const auto found = causes.find(std::string(name));
  return found == causes.end() ? nullptr : found->second;
}

bool is_only_for_courses(std::string_view name) {
  if (refusal(name) != nullptr || name == "export" || name == "library") return true;
  if (const Shorthand* shorthand = shorthand_for(name)) return !shorthand->is_standard;
  const Term row = primitive(name);
  return row && primitive_of(row).library.empty();
}

}  // namespace

Meaning Expander::meaning_of(Name name) const {
  for (std::size_t scope = SIZE_MAX;;) {
    if (const auto known = locals_.find(name); known != locals_.end()) {
      const auto local = std::find_if(known->second.rbegin(), known->second.rend(),
                                      [&](const Local& one) { return one.scope <= scope; });
      if (local != known->second.rend()) return {local->variable, local->macro};
    }
    const std::optional<Alias> alias = Alias::in(name);
    if (!alias) return meaning_in(0, name);
    if (alias->scope == kLibraryScope) return {{}, {}, alias->original, kLibraryScope};
    if (alias->scope > kLibraryScope)
      return meaning_in(alias->scope - kLibraryScope, alias->original);
    name = alias->original;
    scope = std::min(scope, alias->scope);
  }
}

// A definition hides an import.
Meaning Expander::meaning_in(std::size_t module, Name name) const {
  const Module& top = program_.modules[module];
  if (const auto own = top.defined.find(name); own != top.defined.end()) return own->second;
  Meaning global{{}, module == 0 ? global_macro(name) : nullptr, name};
  const auto imported = top.imported.find(name);
  const bool is_defined =
      module == 0 && (global.macro || upcoming_.contains(name) || program_.defined.contains(name));
  if (imported != top.imported.end() && !is_defined) return imported->second;
  if (module != 0) global.unbound_in = module;
  return global;
}

// A global hides a keyword from its definition on. It hides a procedure also inside the lambdas
// before that, which are run later; but not in its own value, as in (define car (traced car)).
std::string_view Expander::standard(const Syntax& word, bool as_keyword) const {
  if (!word.is_symbol()) return {};
  const Meaning meaning = meaning_of(word.datum->name);
  std::string_view text = meaning.global.text();
  if (meaning.variable || meaning.macro) return {};
  if (scope_ == Scope::Library || meaning.unbound_in == kLibraryScope) return text;
  if (const auto global = upcoming_.find(meaning.global); !meaning.unbound_in) {
    if (program_.defined.contains(meaning.global) ||
        (global != upcoming_.end() &&
         (global->second < position_ ||
          (lambdas_ > 0 && (!as_keyword || global->second == position_)))))
      return {};
  }
  const Module& top = program_.modules[meaning.unbound_in.value_or(0)];
  for (const std::string& prefix : top.prefixes) {
    if (text.starts_with(prefix)) text.remove_prefix(prefix.size());
  }
  if (text.starts_with('%') || (!top.dialect.has_course_names && is_only_for_courses(text)))
    return {};
  if (top.dialect.prefix.empty()) return text;
  const std::string own = format("{}{}", top.dialect.prefix, text);
  return primitive(own) || shorthand_for(own) != nullptr ? std::string_view(Name(own).text())
                                                         : text;
}

std::string_view Expander::head_of(const Syntax& form) const {
  return form.is_pair() ? standard(form.car()) : std::string_view();
}

void Expander::refuse_if_unsupported(const Syntax& name) const {
  const std::string_view meant = standard(name, false);
  if (const char* cause = refusal(meant))
    fail(name, format("{} is not supported{} {}", meant,
                      std::string_view(cause).starts_with("here") ? "" : ":", cause));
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
  if (!form.is_pair() || !form.car().is_symbol()) return std::nullopt;
  std::shared_ptr<const Macro> macro = meaning_of(form.car().datum->name).macro;
  if (const Shorthand* shorthand = macro ? nullptr : shorthand_for(standard(form.car(), false)))
    macro = shorthand->macro;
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
  else if (const std::size_t module = module_of(parts[1].datum->name); module != 0)
    program_.modules[module].defined[without_aliases(parts[1].datum->name)] = {{},
                                                                               std::move(macro)};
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
