#include "scheme/syntax/expander.hpp"

#include <algorithm>

#include "base/stack.hpp"
#include "base/text.hpp"
#include "scheme/syntax/link.hpp"

namespace mutilde::scheme {
namespace {

// The least and the greatest number of parts.
std::pair<std::size_t, std::size_t> counts_in(std::string_view shape) {
  std::pair<std::size_t, std::size_t> counts{1, 1};
  std::size_t depth = 0;
  for (std::size_t at = 0; at < shape.size(); ++at) {
    const bool starts = depth == 0 && (at == 0 || shape[at - 1] == ' ');
    if (starts && shape[at] == '.') return {counts.first, SIZE_MAX};
    if (starts) counts = {counts.first + (shape[at] == '[' ? 0 : 1), counts.second + 1};
    depth = depth + (shape[at] == '(' ? 1 : 0) - (shape[at] == ')' ? 1 : 0);
  }
  return counts;
}

}  // namespace

const std::vector<Expander::Keyword>& Expander::keywords() {
  static const std::vector<Keyword> table{
      {"quote", "DATUM", &Expander::quote},
      {"quasiquote", "TEMPLATE", &Expander::quasiquote},
      {"lambda", "(NAME ...) BODY ...", &Expander::lambda},
      {"λ", "(NAME ...) BODY ...", &Expander::lambda},
      {"case-lambda", "[CLAUSE] ...", &Expander::case_lambda},
      {"if", "TEST THEN [ELSE]", &Expander::if_form},
      {"set!", "NAME VALUE", &Expander::set},
      {"begin", "EXPRESSION ...", &Expander::begin},
      {"let", "((NAME VALUE) ...) BODY ...", &Expander::let},
      {"let*", "((NAME VALUE) ...) BODY ...", &Expander::let_star},
      {"letrec", "((NAME VALUE) ...) BODY ...", &Expander::letrec},
      {"letrec*", "((NAME VALUE) ...) BODY ...", &Expander::letrec},
      {"let-values", "(((NAME ...) VALUES) ...) BODY ...", &Expander::let_values},
      {"let*-values", "(((NAME ...) VALUES) ...) BODY ...", &Expander::let_values},
      {"do", "((NAME START STEP) ...) (TEST RESULT ...) [COMMAND] ...", &Expander::do_loop},
      {"cond", "(TEST EXPRESSION ...) ...", &Expander::cond},
      {"case", "KEY ((DATUM ...) EXPRESSION ...) ...", &Expander::case_form},
      {"and", "[TEST] ...", &Expander::and_form},
      {"or", "[TEST] ...", &Expander::or_form},
      {"when", "TEST EXPRESSION ...", &Expander::when},
      {"unless", "TEST EXPRESSION ...", &Expander::when},
      {"delay", "EXPRESSION", &Expander::delay},
      {"delay-force", "EXPRESSION", &Expander::delay},
      {"let-syntax", "((NAME RULES) ...) BODY ...", &Expander::let_syntax},
      {"letrec-syntax", "((NAME RULES) ...) BODY ...", &Expander::let_syntax},
      {"syntax-error", "MESSAGE [DATUM] ...", &Expander::syntax_error},
      {"cond-expand", "(FEATURE EXPRESSION ...) ...", &Expander::cond_expand},
      {"syntax-rules", "...", &Expander::misplaced},
      {"define-syntax", "...", &Expander::misplaced},
      {"define", "...", &Expander::misplaced},
      {"define-values", "...", &Expander::misplaced},
      {"define-record-type", "...", &Expander::misplaced},
      {"import", "...", &Expander::misplaced},
      {"define-library", "...", &Expander::misplaced},
      {"include", "...", &Expander::misplaced},
      {"unquote", "...", &Expander::misplaced},
      {"unquote-splicing", "...", &Expander::misplaced},
      {"else", "...", &Expander::misplaced},
      {"=>", "...", &Expander::misplaced}};
  return table;
}

std::vector<std::string> Expander::keyword_names() { return texts_of(keywords(), &Keyword::name); }

bool Expander::is_keyword(std::string_view word) {
  return std::ranges::find(keywords(), word, &Keyword::name) != keywords().end();
}

Expander::Block::~Block() {
  for (; expander_.bound_.size() > start_; expander_.bound_.pop_back())
    expander_.locals_.find(expander_.bound_.back())->second.pop_back();
}

Term Expander::Block::bind(const Syntax& name, std::shared_ptr<const Macro> macro) {
  if (!name.is_symbol()) expander_.fail(name, "expected a name");
  const Name word = name.datum->name;
  const Name written = without_aliases(word);
  if (written.text().starts_with("#:")) expander_.refuse_if_unsupported(name);
  if (!own_.insert(word).second)
    expander_.fail(name, format("'{}' is bound twice", written.text()));
  Term local = macro ? Term() : expander_.program_.binders.fresh_variable(written);
  expander_.locals_[word].push_back({scope_, local, std::move(macro)});
  expander_.bound_.push_back(word);
  return local;
}

void Expander::fail(const Syntax& at, const std::string& cause) const {
  throw InputError(cause, program_.place(at.offset));
}

std::vector<Syntax> Expander::proper(const Syntax& list, const char* wanted, std::size_t least,
                                     std::size_t most) const {
  std::vector<Syntax> items = list.items();
  if (!is_constant(tail_of(list.datum), Type::Null) || items.size() < least || items.size() > most)
    fail(list, format("expected {}", wanted));
  return items;
}

Term Expander::variable(const Syntax& name, std::size_t operands) {
  const Meaning meaning = meaning_of(name.datum->name);
  if (meaning.variable) return meaning.variable;
  refuse_if_unsupported(name);
  const Name word = without_aliases(name.datum->name);
  const std::string_view meant = standard(name, false);
  const Shorthand* shorthand = shorthand_for(meant);
  if (meaning.macro || is_keyword(meant) || (shorthand != nullptr && shorthand->macro))
    fail(name, format("'{}' is a keyword, and has no value", word.text()));
  if (shorthand != nullptr) {
    const Syntax synonym = in_module({shorthand->synonym.datum, name.offset}, kLibraryScope);
    return synonym.is_symbol() ? variable(synonym, operands) : expression(synonym);
  }
  if (Term found = primitive(meant, operands)) return found;
  // The main program's name of that spelling is not the one that a module lacks.
  const std::size_t module = meaning.unbound_in.value_or(0);
  return free_variable(module == 0 || module == kLibraryScope
                           ? word
                           : Name(format("{}::{}", program_.modules[module].stem, word.text())));
}

Term Expander::expression(const Syntax& form) {
  if (stack_low()) return deeper([&] { return expression(form); });
  if (form.is_symbol()) return variable(form);
  if (is_constant(form.datum, Type::Null))
    fail(form, "() is no expression; the empty list is written '()");
  if (!form.is_pair()) return form.stripped();
  if (const std::optional<Syntax> result = expanded(form)) {
    ++nesting_;
    Term term = expression(*result);
    --nesting_;
    return term;
  }
  const std::vector<Syntax> parts = proper(form, "an expression, which has no dot");
  if (const auto keyword = std::ranges::find(keywords(), head_of(form), &Keyword::name);
      keyword != keywords().end()) {
    const auto [least, most] = counts_in(keyword->shape);
    if (parts.size() < least || parts.size() > most)
      fail(form, format("expected ({} {})", keyword->name, keyword->shape));
    return (this->*keyword->expand)(parts);
  }
  Term function =
      parts[0].is_symbol() ? variable(parts[0], parts.size() - 1) : expression(parts[0]);
  Terms operands;
  for (const Syntax& operand : Parts(parts).subspan(1)) operands.push_back(expression(operand));
  return call(std::move(function), operands, place(form));
}

Term Expander::expressions(Parts forms) {
  const auto defines = [&](const Syntax& form) { return head_of(form).starts_with("define"); };
  if (forms.size() > 1 && std::ranges::any_of(forms, defines)) return body(forms);
  Terms terms;
  for (const Syntax& form : forms) terms.push_back(expression(form));
  if (terms.empty()) return unspecified();
  for (; terms.size() > 1; terms.pop_back())
    terms[terms.size() - 2] = sequence(terms[terms.size() - 2], terms.back());
  return terms[0];
}

// From the first that may be left out on, the parameters are taken from the list of the rest.
Term Expander::abstraction(const Syntax& formals, const std::function<Term(const Terms&)>& inside) {
  Block block(*this);
  Abstraction parts;
  Syntax rest = formals;
  for (; rest.is_pair() && !rest.car().is_pair() && rest.car().stripped() != symbol("#!optional");
       rest = rest.cdr())
    parts.parameters.push_back(block.bind(rest.car()));
  if (!is_constant(rest.datum, Type::Null)) {
    parts.parameters.push_back(rest.is_pair() ? temporary("options")
                                              : block.bind({rest.datum, formals.offset}));
    parts.convention = Convention::Rest;
  }
  ++lambdas_;
  const auto whole = [&] { return inside(parts.parameters); };
  parts.body = rest.is_pair() ? with_options(rest.car().is_pair() ? rest : rest.cdr(),
                                             parts.parameters.back(), whole)
                              : whole();
  --lambdas_;
  return procedure(parts);
}

// Racket writes [NAME DEFAULT]. In MIT Scheme, a name after #!optional has the default object.
Term Expander::with_options(const Syntax& formals, const Term& rest,
                            const std::function<Term()>& inside) {
  if (stack_low()) return deeper([&] { return with_options(formals, rest, inside); });
  const Term has_more = call_primitive("pair?", {rest});
  if (is_constant(formals.datum, Type::Null))
    return conditional(
        has_more, call_primitive("error", {constant(Type::String, "too many arguments:"), rest}),
        inside());
  Block block(*this);
  if (!formals.is_pair()) {
    const Term local = block.bind(formals);
    return let_local(local, rest, inside());
  }
  const Syntax option = formals.car();
  const Term fallback = option.is_pair()
                            ? expression(proper(option, "a name, or [NAME DEFAULT]", 2, 2)[1])
                            : symbol("#!default");
  const Term local = block.bind(option.is_pair() ? option.car() : option);
  const Term others = temporary("options");
  return let_local(local, conditional(has_more, call_primitive("car", {rest}), fallback),
                   let_local(others, conditional(has_more, call_primitive("cdr", {rest}), rest),
                             with_options(formals.cdr(), others, inside)));
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): it is a row of the table.
Term Expander::quote(Parts parts) { return parts[1].stripped(); }

Term Expander::lambda(Parts parts) {
  return abstraction(parts[1], [&](const Terms&) { return body(parts.subspan(2)); });
}

Term Expander::if_form(Parts parts) {
  Term test = expression(parts[1]);
  Term consequent = expression(parts[2]);
  return conditional(std::move(test), std::move(consequent), expressions(parts.subspan(3)));
}

Term Expander::set(Parts parts) {
  if (!parts[1].is_symbol()) fail(parts[1], "expected a name");
  const Term target = variable(parts[1]);
  if (!target->is_variable())
    fail(parts[1], format("'{}' is imported, and cannot be assigned; define it instead",
                          without_aliases(parts[1].datum->name).text()));
  return call_primitive("%set!", {target, expression(parts[2])}, place(parts[0]));
}

Term Expander::misplaced(Parts parts) {
  const std::string_view word = standard(parts[0]);
  const char* where = "in a clause of cond or case";
  if (word.starts_with("define") || word == "include") where = "at the top level or in a body";
  if (word == "import" || word == "define-library") where = "at the top level";
  if (word == "syntax-rules") where = "in the definition of a macro";
  if (word.starts_with("unquote")) where = "inside a quasiquotation";
  fail(parts[0], format("{} belongs {}", word, where));
}

}  // namespace mutilde::scheme
