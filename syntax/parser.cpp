#include "syntax/parser.hpp"

#include <algorithm>
#include <charconv>

#include "base/text.hpp"
#include "syntax/de_bruijn.hpp"

namespace mutilde {
namespace {

constexpr std::uint64_t kLargestNumeral = 10'000'000;

// Rare forms are kept out of line, since the frames of `term` and `atom` are paid for at each
// level.
class Parser {
 public:
  Parser(Tokens& tokens, const Definitions& definitions)
      : tokens_(tokens), definitions_(definitions) {}

  Parsed read_term() { return finish(tokens_.peek().begin, &Parser::term); }
  Parsed read_pattern() {
    metavariables_allowed_ = true;
    return finish(tokens_.peek().begin, at_context() ? &Parser::context : &Parser::term);
  }

 private:
  struct Binding {
    std::unordered_map<Name, std::uint32_t>* space;
    Name name;
    std::uint32_t hidden;  // The level, plus one, of the binder that this one hides.
  };

  Parsed finish(std::size_t begin, Term (Parser::*read)()) {
    result_.begin = begin;
    result_.term = (this->*read)();
    result_.end = tokens_.previous().end;
    return std::move(result_);
  }

  [[nodiscard]] bool lam() const { return tokens_.dialect == Dialect::Lam; }
  [[noreturn]] void fail(const Token& token, const std::string& cause) const {
    tokens_.source.fail(token.begin, cause);
  }

  [[gnu::noinline]] Term placed(const Token& start, Term term) {
    if (term->first || term->is(Kind::Meta)) result_.offsets.emplace_back(term.get(), start.begin);
    return term;
  }

  [[gnu::noinline]] void bind(std::unordered_map<Name, std::uint32_t>& space, Name name) {
    scope_.push_back(
        {&space, name, std::exchange(space[name], static_cast<std::uint32_t>(scope_.size() + 1))});
  }
  [[gnu::noinline]] Name unbind() {
    const Binding binding = scope_.back();
    scope_.pop_back();
    (*binding.space)[binding.name] = binding.hidden;
    return binding.name;
  }
  Term lookup(const std::unordered_map<Name, std::uint32_t>& space, Kind kind, Name name) const {
    const auto found = space.find(name);
    if (found == space.end() || found->second == 0) return {};
    return bound(kind, static_cast<std::uint32_t>(scope_.size()) - found->second);
  }

  Name variable_binder() { return tokens_.expect(Symbol::Name, "a variable to bind").name; }
  [[gnu::noinline]] void bind_covariable() {
    const Token& token = tokens_.expect(Symbol::Name, "a covariable to bind");
    if (token.name == top_level()) fail(token, "'tp' is the top level, and cannot be bound");
    bind(covariables_, token.name);
  }
  void binder_end() {
    if (!tokens_.accept(Symbol::Arrow)) tokens_.expect(Symbol::Dot, "'.' after the bound name");
  }

  [[nodiscard]] bool at_binder() const {
    switch (tokens_.peek().symbol) {
      case Symbol::Lambda:
      case Symbol::Let: return true;
      case Symbol::Mu:
      case Symbol::Catch:
      case Symbol::Throw:
      case Symbol::OpenSquare: return !lam();
      default: return false;
    }
  }
  [[nodiscard]] bool at_atom() const {
    switch (tokens_.peek().symbol) {
      case Symbol::Name:
      case Symbol::Number:
      case Symbol::Meta:
      case Symbol::Open: return true;
      case Symbol::OpenAngle: return !lam();
      default: return false;
    }
  }
  [[nodiscard]] bool at_context_metavariable() const {
    return tokens_.at(Symbol::Meta) &&
           std::string_view("EK").find(tokens_.peek().name.text()[0]) != std::string_view::npos;
  }
  [[nodiscard]] bool at_context() const {
    return tokens_.at(Symbol::MuTilde) || at_context_metavariable();
  }

  Term term() {
    if (stack_low()) return deeper([&] { return term(); });
    const Token& start = tokens_.peek();
    if (at_binder()) return placed(start, binder());
    if (tokens_.at(Symbol::OpenBrace) && !lam()) return placed(start, parse_de_bruijn(tokens_));
    Term function = atom();
    while (at_atom() || at_binder()) {
      Term argument = at_atom() ? atom() : term();
      function = placed(start, app(std::move(function), std::move(argument)));
    }
    return function;
  }

  [[gnu::noinline]] Term binder() {
    switch (tokens_.next().symbol) {
      case Symbol::Lambda: return abstraction();
      case Symbol::Let: return let_bindings();
      case Symbol::Mu: {
        bind_covariable();
        binder_end();
        Term body = term();
        return mu(unbind(), std::move(body));
      }
      case Symbol::Catch: {
        bind_covariable();
        Term body = term();
        return mu(unbind(), named(covariable(0), std::move(body)));
      }
      case Symbol::Throw: {
        bind(covariables_, Name());
        Term target = covariable_use();
        Term body = term();
        unbind();
        return mu(Name("_"), named(std::move(target), std::move(body)));
      }
      default: {
        Term target = covariable_use();
        tokens_.expect(Symbol::CloseSquare, "']'");
        return named(std::move(target), term());
      }
    }
  }

  [[gnu::noinline]] Term abstraction() {
    std::size_t count = 0;
    while (tokens_.at(Symbol::Name, count)) ++count;
    const bool dotless =
        lam() && !tokens_.at(Symbol::Dot, count) && !tokens_.at(Symbol::Arrow, count);
    count = dotless ? 1 : std::max<std::size_t>(count, 1);
    for (std::size_t i = 0; i < count; ++i) bind(variables_, variable_binder());
    if (!dotless) binder_end();
    Term body = term();
    for (; count > 0; --count) body = lambda(unbind(), std::move(body));
    return body;
  }

  [[gnu::noinline]] Term let_bindings() {
    std::vector<Term> values;
    do {
      const Name name = variable_binder();
      tokens_.expect(Symbol::Equals, "'=' after the name in a let");
      values.push_back(lam() ? possibly_recursive(name) : term());
      bind(variables_, name);
    } while (tokens_.accept(Symbol::Semicolon) && tokens_.at(Symbol::Name) &&
             tokens_.at(Symbol::Equals, 1));
    tokens_.expect(Symbol::In, "'in' to end the let");
    Term body = term();
    for (; !values.empty(); values.pop_back()) {
      body = lam() ? app(lambda(unbind(), std::move(body)), values.back())
                   : let(unbind(), values.back(), std::move(body));
    }
    return body;
  }

  [[gnu::noinline]] Term possibly_recursive(Name name) {
    bind(variables_, name);
    Term value = term();
    unbind();
    if (!occurs(value, 0)) return shift(value, -1);
    return app(prelude().at(Name("Y")), lambda(name, std::move(value)));
  }

  Term atom() {
    if (!at_atom() || at_context_metavariable())
      tokens_.fail_expecting(at_context() ? "a term (a context stands after '|')" : "a term");
    const Token& token = tokens_.next();
    switch (token.symbol) {
      case Symbol::Name: return variable_use(token);
      case Symbol::Number: return placed(token, number(token));
      case Symbol::Meta: return placed(token, metavariable(token));
      case Symbol::Open: {
        Term inner = term();
        tokens_.expect(Symbol::Close, "')'");
        return inner;
      }
      default: return placed(token, angle_command());
    }
  }

  [[gnu::noinline]] Term angle_command() {
    Term left = term();
    tokens_.expect(Symbol::Bar, "'|' between the term and its context");
    Term right = context();
    tokens_.expect(Symbol::CloseAngle, "'>' to end the command");
    return command(std::move(left), std::move(right));
  }

  [[gnu::noinline]] Term number(const Token& token) const {
    const std::string& digits = token.name.text();
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (end != digits.data() + digits.size()) fail(token, "a name cannot start with a digit");
    if (error != std::errc() || value > kLargestNumeral) {
      throw LimitReached(
          Limit::Size,
          format("the numeral {} has as many applications; the largest that is expanded is {}",
                 digits.substr(0, 60), grouped(kLargestNumeral)));
    }
    return numeral(value);
  }

  [[gnu::noinline]] Term variable_use(const Token& token) {
    if (Term local = lookup(variables_, Kind::Variable, token.name)) return local;
    if (const auto found = definitions_.find(token.name); found != definitions_.end())
      return placed(token, found->second);
    Term& name = free_[token.name];
    if (!name) {
      name = free_variable(token.name);
      if (free_.size() <= 32) warn_about(token);
    }
    return name;
  }

  void warn_about(const Token& free) {
    const std::string& text = free.name.text();
    std::string cause;
    if (characters(text).size() == 1) {
      for (const Binding& binding : scope_) {
        const std::string& binder = binding.name.text();
        if (binding.space != &variables_ || binder.find(text) == std::string::npos) continue;
        const std::u32string letters = characters(binder);
        if (std::all_of(letters.begin(), letters.end(), is_letter)) {
          cause = format("'{}' is free: '{}' binds one variable; put spaces between several", text,
                         binder);
        }
      }
    } else if (text.size() > 3) {
      std::vector<std::string> known;
      for (const auto& [name, term] : definitions_) known.push_back(name.text());
      std::sort(known.begin(), known.end());
      if (const std::string hint = suggestion(text, known); !hint.empty())
        cause = format("'{}' is a free variable{}", text, hint);
    }
    if (!cause.empty()) result_.warnings.push_back({cause, tokens_.source.place(free.begin)});
  }

  [[gnu::noinline]] Term covariable_use() {
    if (at_context_metavariable()) return metavariable(tokens_.next());
    const Name name = tokens_.expect(Symbol::Name, "a covariable").name;
    Term local = lookup(covariables_, Kind::Covariable, name);
    return local ? local : free_covariable(name);
  }

  // A name or a bracket is a context, and not the start of `M :: e`, if the context ends after it.
  [[nodiscard]] bool context_ends(std::size_t ahead) const {
    const Symbol symbol = tokens_.peek(ahead).symbol;
    return symbol == Symbol::CloseAngle || symbol == Symbol::CloseSquare ||
           symbol == Symbol::Close || symbol == Symbol::Comma || symbol == Symbol::Semicolon ||
           symbol == Symbol::With || symbol == Symbol::End;
  }

  Term context() {
    if (stack_low()) return deeper([&] { return context(); });
    const Token& start = tokens_.peek();
    if (at_context_metavariable() || (tokens_.at(Symbol::Name) && context_ends(1)))
      return covariable_use();
    if (tokens_.accept(Symbol::MuTilde)) {
      bind(variables_, variable_binder());
      binder_end();
      const Token& body_start = tokens_.peek();
      Term body = term();
      if (body->sort() != Sort::Command)
        fail(body_start, "the body of mu~ must be a command, such as <M | e>");
      return placed(start, mu_tilde(unbind(), std::move(body)));
    }
    if (start.partner != 0 && context_ends(start.partner - tokens_.position + 1)) {
      tokens_.next();
      Term inner = context();
      tokens_.expect(Symbol::Close, "')'");
      return inner;
    }
    if (!at_atom() && !at_binder())
      tokens_.fail_expecting("a context: a covariable, M :: e or mu~ x. c");
    Term argument = term();
    tokens_.expect(Symbol::Push, "'::' and the rest of the context");
    return placed(start, push(std::move(argument), context()));
  }

  [[gnu::noinline]] Term metavariable(const Token& token) {
    if (!metavariables_allowed_) fail(token, "a metavariable belongs in a law or a rule");
    if (std::string_view("MNVTCEKF").find(token.name.text()[0]) == std::string_view::npos) {
      fail(token,
           "a metavariable starts with ?M or ?N (term), ?V (value), ?T (other term), ?C (command), "
           "?E (covalue), ?K (context) or ?F (evaluation context)");
    }
    std::vector<Term> arguments;
    if (tokens_.peek().begin == token.end && tokens_.accept(Symbol::OpenSquare)) {
      const auto read_list = [&](Term (Parser::*read)()) {
        if (tokens_.at(Symbol::Semicolon) || tokens_.at(Symbol::CloseSquare)) return;
        do {
          const Token& start = tokens_.peek();
          arguments.push_back((this->*read)());
          if (arguments.back()->sort() == Sort::Command)
            fail(start, "a command cannot stand for a variable");
        } while (tokens_.accept(Symbol::Comma));
      };
      read_list(&Parser::term);
      if (tokens_.accept(Symbol::Semicolon)) read_list(&Parser::context);
      tokens_.expect(Symbol::CloseSquare, "']'");
    }
    Term list;
    for (; !arguments.empty(); arguments.pop_back())
      list = make(Kind::Argument, arguments.back(), std::move(list));
    return make(Kind::Meta, std::move(list), {}, token.name);
  }

  Tokens& tokens_;
  const Definitions& definitions_;
  bool metavariables_allowed_ = false;
  std::unordered_map<Name, std::uint32_t> variables_;
  std::unordered_map<Name, std::uint32_t> covariables_;
  std::unordered_map<Name, Term> free_;
  MeteredVector<Binding> scope_;
  Parsed result_;
};

}  // namespace

std::size_t Parsed::offset_of(const Path& path) const {
  std::unordered_map<const Node*, std::size_t> levels{{term.get(), 0}};
  const Node* node = term.get();
  for (const unsigned position : path) {
    node = node->child(position).get();
    levels.emplace(node, levels.size());
  }
  std::size_t offset = begin;
  std::size_t deepest = 0;
  for (const auto& [written, at] : offsets) {
    if (const auto found = levels.find(written); found != levels.end() && found->second > deepest) {
      deepest = found->second;
      offset = at;
    }
  }
  return offset;
}

Parsed parse_term(Tokens& tokens, const Definitions& definitions) {
  return Parser(tokens, definitions).read_term();
}

Parsed parse_pattern(Tokens& tokens, const Definitions& definitions) {
  return Parser(tokens, definitions).read_pattern();
}

}  // namespace mutilde
