#include "scheme/syntax/expander.hpp"

#include <algorithm>

#include "base/stack.hpp"
#include "base/text.hpp"
#include "scheme/syntax/link.hpp"

namespace mutilde::scheme {
namespace {

// What is refused, and why. The macros of particular Schemes would otherwise pass for calls.
const char* refusal(std::string_view name) {
  static const auto causes = [] {
    constexpr auto kGroups = std::to_array<std::pair<const char*, const char*>>(
        {{"syntax-case define-macro defmacro define-syntax-rule er-macro-transformer "
          "sc-macro-transformer rsc-macro-transformer",
          "macros are defined with define-syntax and syntax-rules"},
         {"define-structure define-struct struct", "records are defined with define-record-type"},
         {"dynamic-wind parameterize make-parameter fluid-let with-input-from-file "
          "with-output-to-file",
          "mutilde has no dynamic extent"},
         {"with-exception-handler guard raise-continuable error-object? error-object-message "
          "error-object-irritants file-error? read-error? call/ec call-with-escape-continuation",
          "mutilde has no exception handlers; call/cc is its one means of control"},
         {"define-library include include-ci cond-expand load eval use-modules define-module "
          "require",
          "a program is one text"},
         {"define* lambda* named-lambda define-public receive and-let* match match-lambda while "
          "cut cute cons-stream let/cc let/ec",
          "it is no syntax of R7RS"}});
    std::unordered_map<std::string, const char*> all;
    for (const auto& [names, cause] : kGroups) {
      for (const std::string& word : split(names, ' ')) all[word] = cause;
    }
    return all;
  }();
  const auto found = causes.find(std::string(name));
  return found == causes.end() ? nullptr : found->second;
}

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
      {"syntax-rules", "...", &Expander::misplaced},
      {"define-syntax", "...", &Expander::misplaced},
      {"define", "...", &Expander::misplaced},
      {"define-values", "...", &Expander::misplaced},
      {"define-record-type", "...", &Expander::misplaced},
      {"import", "...", &Expander::misplaced},
      {"unquote", "...", &Expander::misplaced},
      {"unquote-splicing", "...", &Expander::misplaced},
      {"else", "...", &Expander::misplaced},
      {"=>", "...", &Expander::misplaced}};
  return table;
}

std::vector<std::string> Expander::keyword_names() { return texts_of(keywords(), &Keyword::name); }

bool Expander::is_keyword(std::string_view word) {
  return std::ranges::find(keywords(), word, &Keyword::name) != keywords().end() ||
         refusal(word) != nullptr;
}

Expander::Block::~Block() {
  for (; expander_.bound_.size() > start_; expander_.bound_.pop_back())
    expander_.locals_.find(expander_.bound_.back())->second.pop_back();
}

Term Expander::Block::bind(const Syntax& name, std::shared_ptr<const Macro> macro) {
  if (!name.is_symbol()) expander_.fail(name, "expected a name");
  const Name word = name.datum->name;
  const Name written = without_aliases(word);
  if (!own_.insert(word).second)
    expander_.fail(name, format("'{}' is bound twice", written.text()));
  Term local = macro ? Term() : expander_.program_.binders.fresh_variable(written);
  expander_.locals_[word].push_back({scope_, local, std::move(macro)});
  expander_.bound_.push_back(word);
  return local;
}

void Expander::fail(const Syntax& at, const std::string& cause) const {
  program_.sources.back().first->fail(at.offset, cause);
}
std::uint32_t Expander::place(const Syntax& at) const {
  return program_.sources.back().second + at.offset;
}

// A global hides a keyword from its definition on. It hides a procedure also inside the lambdas
// before that, which are run later; but not in its own value, as in (define car (traced car)).
std::string_view Expander::standard(const Syntax& word, bool as_keyword) const {
  if (!word.is_symbol()) return {};
  const Meaning meaning = meaning_of(word.datum->name);
  const Name name = meaning.global;
  if (meaning.variable || meaning.macro || program_.defined.contains(name)) return {};
  if (const auto global = upcoming_.find(name);
      global != upcoming_.end() && (global->second < position_ ||
                                    (lambdas_ > 0 && (!as_keyword || global->second == position_))))
    return {};
  if (const auto alias = program_.renamed.find(name); alias != program_.renamed.end())
    return alias->second.text();
  const std::string_view text = name.text();
  for (const std::string& prefix : program_.prefixes) {
    if (text.starts_with(prefix)) return text.substr(prefix.size());
  }
  return text.starts_with('%') && scope_ == Scope::User ? std::string_view() : text;
}

std::string_view Expander::head_of(const Syntax& form) const {
  return form.is_pair() ? standard(form.car()) : std::string_view();
}

std::vector<Syntax> Expander::proper(const Syntax& list, const char* wanted, std::size_t least,
                                     std::size_t most) const {
  std::vector<Syntax> items = list.items();
  if (!is_constant(tail_of(list.datum), Type::Null) || items.size() < least || items.size() > most)
    fail(list, format("expected {}", wanted));
  return items;
}

// A macro may define several things at the one place of its use.
Syntax Expander::hidden_name(const char* stem, const Syntax& at) {
  const std::size_t earlier = hidden_[place(at)]++;
  return {symbol(format("%{}-{}{}", stem, place(at), earlier == 0 ? "" : format("-{}", earlier))),
          at.offset};
}

void Expander::refuse_if_unsupported(const Syntax& name) const {
  const std::string_view meant = standard(name, false);
  if (const char* cause = refusal(meant))
    fail(name, format("{} is not supported: {}", meant, cause));
}

Term Expander::variable(const Syntax& name, std::size_t operands) {
  const Meaning meaning = meaning_of(name.datum->name);
  if (meaning.variable) return meaning.variable;
  refuse_if_unsupported(name);
  const Name word = without_aliases(name.datum->name);
  const std::string_view meant = standard(name, false);
  if (meaning.macro || is_keyword(meant))
    fail(name, format("'{}' is a keyword, and has no value", word.text()));
  Term found = primitive(meant, operands);
  return found ? found : free_variable(word);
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
  Terms terms;
  for (const Syntax& form : forms) terms.push_back(expression(form));
  if (terms.empty()) return unspecified();
  for (; terms.size() > 1; terms.pop_back())
    terms[terms.size() - 2] = sequence(terms[terms.size() - 2], terms.back());
  return terms[0];
}

void Expander::gather(const Syntax& form, Block* block,
                      const std::function<Term(const Syntax&)>& declare, std::vector<Item>& items) {
  if (stack_low()) return deeper([&] { gather(form, block, declare, items); });
  const std::size_t first = items.size();
  if (block == nullptr) position_ = first;
  const std::string_view head = head_of(form);
  if (const std::optional<Syntax> result = expanded(form)) {
    ++nesting_;
    gather(*result, block, declare, items);
    --nesting_;
  } else if (head == "define-syntax") {
    define_syntax(form, block);
  } else if (head == "begin") {
    for (const Syntax& part : proper(form.cdr(), "(begin FORM ...)"))
      gather(part, block, declare, items);
  } else if (head == "define-values") {
    gather_values(proper(form, "(define-values (NAME ...) VALUES)", 3, 3), declare, items);
  } else if (head == "define-record-type") {
    gather_record(
        proper(form, "(define-record-type NAME (MAKE FIELD ...) TEST (FIELD GET [SET]) ...)", 4),
        declare, items);
  } else if (head == "define") {
    const char* shape = "(define NAME VALUE) or (define (NAME PARAMETER ...) BODY ...)";
    const bool has_parameters = form.cdr().is_pair() && form.cdr().car().is_pair();
    const std::vector<Syntax> parts = proper(form, shape, 3, has_parameters ? SIZE_MAX : 3);
    items.push_back(
        {declare(has_parameters ? parts[1].car() : parts[1]), [this, parts, has_parameters] {
           if (!has_parameters) return expression(parts[2]);
           return abstraction(parts[1].cdr(),
                              [&](const Terms&) { return body(Parts(parts).subspan(2)); });
         }});
  } else {
    items.push_back({{}, [this, form] { return expression(form); }});
  }
  for (std::size_t at = items.size(); at-- > first && items[at].nesting < nesting_;)
    items[at].nesting = nesting_;
}

// The values go into a list, from which each name takes its own.
void Expander::gather_values(Parts parts, const std::function<Term(const Syntax&)>& declare,
                             std::vector<Item>& items) {
  std::vector<Syntax> names = parts[1].items();
  if (const Term& rest = tail_of(parts[1].datum); !is_constant(rest, Type::Null))
    names.push_back({rest, parts[1].offset});
  const Term all = declare(hidden_name("values", parts[1]));
  items.push_back({all, [this, formals = parts[1], values = parts[2]] {
                     const Term listing = abstraction(formals, [](const Terms& locals) {
                       return call(primitive("list"), locals);
                     });
                     return call_primitive("call-with-values",
                                           {procedure({{}, expression(values)}), listing},
                                           place(values));
                   }});
  for (std::int64_t index = 0; const Syntax& name : names)
    items.push_back({declare(name), [all, at = index++] {
                       return call_primitive("list-ref", {all, integer(at)});
                     }});
}

// What a macro has put off until now is still inside its expansion.
Term Expander::expansion_of(const Item& item) {
  const std::size_t outer = std::exchange(nesting_, item.nesting);
  Term term = item.term();
  nesting_ = outer;
  return term;
}

Term Expander::body(Parts forms) {
  Block block(*this);
  std::vector<Item> items;
  for (const Syntax& form : forms)
    gather(form, &block, [&](const Syntax& name) { return block.bind(name); }, items);
  if (items.empty() || items.back().target) fail(forms.back(), "a body must end in an expression");
  std::vector<Binding> bindings;
  for (const Item& item : items) bindings.push_back({item.target, expansion_of(item)});
  Term rest = bindings.back().value;
  for (bindings.pop_back(); !bindings.empty() && !bindings.back().local; bindings.pop_back())
    rest = sequence(bindings.back().value, rest);
  return bind_recursively(bindings, rest);
}

Term Expander::abstraction(const Syntax& formals, const std::function<Term(const Terms&)>& inside) {
  Block block(*this);
  Abstraction parts;
  for (const Syntax& name : formals.items()) parts.parameters.push_back(block.bind(name));
  if (const Term& rest = tail_of(formals.datum); !is_constant(rest, Type::Null)) {
    parts.parameters.push_back(block.bind({rest, formals.offset}));
    parts.convention = Convention::Rest;
  }
  ++lambdas_;
  parts.body = inside(parts.parameters);
  --lambdas_;
  return procedure(parts);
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
  if (target->is(Kind::Primitive))
    fail(parts[1], format("'{}' is imported, and cannot be assigned; define it instead",
                          without_aliases(parts[1].datum->name).text()));
  return call_primitive("%set!", {target, expression(parts[2])}, place(parts[0]));
}

Term Expander::misplaced(Parts parts) {
  const std::string_view word = standard(parts[0]);
  const char* where =
      word.starts_with("define") ? "at the top level or in a body" : "in a clause of cond or case";
  if (word == "syntax-rules") where = "in the definition of a macro";
  if (word.starts_with("unquote")) where = "inside a quasiquotation";
  fail(parts[0], format("{} belongs {}", word, word == "import" ? "at the top level" : where));
}

// All the standard names are there in any case, so only new names for them matter.
void Expander::take_import(const Syntax& set) {
  if (stack_low()) return deeper([&] { take_import(set); });
  const std::vector<Syntax> parts = proper(set, "a library, such as (scheme base)", 1);
  const std::string& head = parts[0].datum->name.text();
  if (parts.size() < 2 || !parts[1].is_pair()) {
    if (head != "scheme") fail(set, "only the standard libraries, (scheme …), can be imported");
    return;
  }
  take_import(parts[1]);
  if (head == "prefix" && parts.size() == 3 && parts[2].is_symbol()) {
    program_.prefixes.push_back(parts[2].datum->name.text());
  } else if (head == "rename") {
    for (const Syntax& change : Parts(parts).subspan(2)) {
      const std::vector<Syntax> names = proper(change, "(OLD NEW)", 2, 2);
      if (!names[0].is_symbol() || !names[1].is_symbol()) fail(change, "expected (OLD NEW)");
      program_.renamed[names[1].datum->name] = Name(standard(names[0]));
    }
  } else if (head != "only" && head != "except") {
    fail(set, "expected only, except, prefix or rename");
  }
}

void Expander::add_forms(const std::vector<Syntax>& data) {
  std::vector<Item> items;
  std::unordered_map<Name, std::uint32_t> places;
  const auto declare = [&](const Syntax& name) {
    if (!name.is_symbol()) fail(name, "expected a name");
    const Name word = without_aliases(name.datum->name);
    places.emplace(word, place(name));
    if (scope_ == Scope::User) upcoming_.emplace(word, items.size());
    if (global_macro(word)) keywords_[word].emplace_back(items.size(), nullptr);
    return free_variable(word);
  };
  for (const Syntax& form : data) {
    position_ = items.size();
    if (head_of(form) != "import") {
      gather(form, nullptr, declare, items);
      continue;
    }
    for (const Syntax& set : proper(form.cdr(), "(import LIBRARY ...)")) take_import(set);
  }
  const std::size_t first = program_.forms.size();
  for (position_ = 0; position_ < items.size(); ++position_) {
    const Item& item = items[position_];
    program_.forms.push_back({item.target ? item.target->name : Name(), expansion_of(item),
                              item.target ? places[item.target->name] : 0});
  }
  // Until it is defined, a standard name has its standard meaning.
  for (const Name name : scope_ == Scope::User
                             ? needed_early(std::span(program_.forms).subspan(first))
                             : std::set<Name>()) {
    if (const Term meaning = primitive(name.text());
        meaning && !program_.defined.contains(name) && !primitive_of(meaning).is_hidden())
      program_.forms.insert(program_.forms.begin() + static_cast<std::ptrdiff_t>(first),
                            {name, meaning});
  }
  for (const auto& [name, history] : keywords_) program_.macros[name] = history.back().second;
  for (const auto& global : upcoming_) program_.defined.insert(global.first);
}

}  // namespace mutilde::scheme
