#include "syntax/parser.hpp"

#include <algorithm>
#include <charconv>

#include "base/text.hpp"
#include "syntax/de_bruijn.hpp"
#include "syntax/warnings.hpp"

namespace mutilde {
namespace {

constexpr std::uint64_t kLargestNumeral = 10'000'000;

// Rare forms are kept out of line, since the frames of `term` and `atom` are paid for at each
// level.
class Parser {
 public:
  Parser(Tokens& tokens, const Definitions& definitions)
      : tokens_(tokens), definitions_(definitions) {}

  Parsed read_term(const std::vector<Name>& outer) {
    for (const Name name : outer) bind_variable({name, 0, UINT32_MAX, false});
    return finish(tokens_.peek().begin, &Parser::term);
  }
  Parsed read_pattern() {
    metavariables_allowed_ = true;
    return finish(tokens_.peek().begin, at_context() ? &Parser::context : &Parser::term);
  }

 private:
  struct Binding {
    std::unordered_map<Name, std::uint32_t>* space;
    Name name;
    std::uint32_t hidden;  // The level, plus one, of the binder that this one hides.
    std::uint32_t record;  // For a variable, its place in `bound_`.
  };

  struct Use {
    Term term;
    std::uint32_t token = 0;  // The latest.
  };

  Parsed finish(std::size_t begin, Term (Parser::*read)()) {
    result_.begin = begin;
    result_.term = (this->*read)();
    result_.end = tokens_.previous().end;
    for (Warning& warning : warnings_for(tokens_, definitions_, result_.mentions, bound_))
      result_.warnings.push_back(std::move(warning));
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
    scope_.push_back({&space, name,
                      std::exchange(space[name], static_cast<std::uint32_t>(scope_.size() + 1)),
                      static_cast<std::uint32_t>(bound_.size())});
  }
  [[gnu::noinline]] void bind_variable(const BoundName& variable) {
    bind(variables_, variable.name);
    bound_.push_back(variable);
  }
  [[nodiscard]] std::uint32_t position() const {
    return static_cast<std::uint32_t>(tokens_.position);
  }
  void warn(const Token& token, std::string cause) {
    if (result_.warnings.size() < 4)
      result_.warnings.push_back({std::move(cause), tokens_.source.place(token.begin)});
  }
  [[gnu::noinline]] Name unbind() {
    const Binding binding = scope_.back();
    scope_.pop_back();
    (*binding.space)[binding.name] = binding.hidden;
    if (binding.space == &variables_) bound_[binding.record].end = position();
    return binding.name;
  }
  Term lookup(const std::unordered_map<Name, std::uint32_t>& space, Kind kind, Name name) const {
    const auto found = space.find(name);
    if (found == space.end() || found->second == 0) return {};
    return bound(kind, static_cast<std::uint32_t>(scope_.size()) - found->second);
  }

  BoundName variable_binder(bool by_lambda = false) {
    const std::uint32_t token = position();
    return {tokens_.expect(Symbol::Name, "a variable to bind").name, token, UINT32_MAX, by_lambda};
  }
  [[gnu::noinline]] void bind_covariable() {
    const Token& token = tokens_.expect(Symbol::Name, "a covariable to bind");
    if (token.name == top_level()) fail(token, "'tp' is the top level, and cannot be bound");
    bind(covariables_, token.name);
  }
  // Books leave out the dot before another binder or a bracket.
  void binder_end() {
    const bool bracket = tokens_.at(Symbol::Open) || tokens_.at(Symbol::OpenSquare);
    if (tokens_.at(Symbol::Lambda) || tokens_.at(Symbol::Mu) || (bracket && tokens_.peek().letters))
      return;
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
    if (tokens_.at(Symbol::OpenBrace)) return placed(start, parse_de_bruijn(tokens_));
    Term function;
    do {
      if (tokens_.at(Symbol::Name) && tokens_.peek().letters && read_letters(start, function))
        continue;
      Term part = at_binder() ? term() : atom();
      function =
          function ? placed(start, app(std::move(function), std::move(part))) : std::move(part);
    } while (at_atom() || at_binder());
    return function;
  }

  // Applies the function to each letter of the word at the cursor, unless that is one name: one
  // that a let binds, or a defined one whose letters are not all bound.
  [[gnu::noinline]] bool read_letters(const Token& start, Term& function) {
    const Token& word = tokens_.peek();
    const std::vector<Name> letters = letters_of(word.name);
    const auto is_bound = [&](Name name) {
      return static_cast<bool>(lookup(variables_, Kind::Variable, name));
    };
    if (word.quoted || is_bound(word.name) ||
        (definitions_.contains(word.name) && !std::ranges::all_of(letters, is_bound)))
      return false;
    tokens_.next();
    for (const Name letter : letters) {
      Term part = variable_use(word, letter);
      function =
          function ? placed(start, app(std::move(function), std::move(part))) : std::move(part);
    }
    return true;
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

  // Binds the name at the cursor, or each of its letters, and returns how many.
  [[gnu::noinline]] std::size_t bind_word() {
    const Token& word = tokens_.peek();
    BoundName variable = variable_binder(true);
    if (!word.letters || word.quoted) {
      bind_variable(variable);
      return 1;
    }
    const std::vector<Name> letters = letters_of(word.name);
    if (std::unordered_set(letters.begin(), letters.end()).size() < letters.size() &&
        word.name.text().find('_') == std::string::npos)
      warn(word, format("with {@letters}, this binds each letter of '{}', and one of them twice; a "
                        "longer name goes in backquotes",
                        word.name.text()));
    for (const Name letter : letters) {
      variable.name = letter;
      bind_variable(variable);
    }
    return letters.size();
  }

  // In `λ 1 1`, a .lam file binds the name 1.
  [[gnu::noinline]] void doubt_index() {
    const Token& name = tokens_.peek();
    const bool digits = name.name.text().find_first_not_of("0123456789") == std::string::npos;
    if (tokens_.at(Symbol::Name) && digits && !name.quoted && result_.warnings.empty() &&
        (name.begin > tokens_.previous().end || tokens_.at(Symbol::Close, 1) ||
         tokens_.at(Symbol::End, 1) || tokens_.peek(1).name == name.name))
      warn(name, format("this λ binds the name '{}'; de Bruijn indices are written in braces, and "
                        "count from 1: {{λ λ 2 1}}",
                        name.name.text()));
  }

  [[gnu::noinline]] Term abstraction() {
    std::size_t count = 0;
    while (tokens_.at(Symbol::Name, count)) ++count;
    const bool dotless =
        lam() && !tokens_.at(Symbol::Dot, count) && !tokens_.at(Symbol::Arrow, count);
    if (dotless) doubt_index();
    std::size_t words = dotless ? 1 : std::max<std::size_t>(count, 1);
    for (count = 0; words > 0; --words) count += bind_word();
    if (!dotless) binder_end();
    Term body = term();
    for (; count > 0; --count) body = lambda(unbind(), std::move(body));
    return body;
  }

  [[gnu::noinline]] Term let_bindings() {
    const Token& start = tokens_.previous();
    std::vector<Term> values;
    do {
      BoundName variable = variable_binder();
      tokens_.expect(Symbol::Equals, "'=' after the name in a let");
      const std::uint32_t first = position();
      values.push_back(lam() ? possibly_recursive(variable) : term());
      if (!lam()) doubt_recursion(variable.name, first, values.back());
      variable.token = position();
      bind_variable(variable);
    } while (tokens_.accept(Symbol::Semicolon) && tokens_.at(Symbol::Name) &&
             tokens_.at(Symbol::Equals, 1));
    if (!tokens_.at(Symbol::In) &&
        (tokens_.at(Symbol::End) || tokens_.previous().symbol == Symbol::Semicolon))
      fail(start,
           "this let has no 'in'; a definition is written without let, as in `id = \\x. x;`");
    tokens_.expect(Symbol::In, "'in' to end the let");
    Term body = term();
    for (; !values.empty(); values.pop_back()) {
      body = lam() ? app(lambda(unbind(), std::move(body)), values.back())
                   : let(unbind(), values.back(), std::move(body));
    }
    return body;
  }

  // A function that mentions the name that it is being given, which no binder outside has.
  [[gnu::noinline]] void doubt_recursion(Name name, std::uint32_t first, const Term& value) {
    const auto use = uses_.find(name);
    if (value->is(Kind::Lambda) && use != uses_.end() && use->second.token >= first)
      warn(tokens_[use->second.token],
           format("a let is not recursive, so this '{0}' is not the one that is being bound; write "
                  "`rec {0} = …;` in a script, or use Y or Z",
                  name.text()));
  }

  [[gnu::noinline]] Term possibly_recursive(const BoundName& variable) {
    bind_variable(variable);
    Term value = term();
    unbind();
    if (!occurs(value, 0)) return shift(value, -1);
    return app(prelude().at(Name("Y")), lambda(variable.name, std::move(value)));
  }

  Term atom() {
    if (!at_atom() || at_context_metavariable())
      tokens_.fail_expecting(at_context() ? "a term (a context stands after '|')" : "a term");
    const Token& token = tokens_.next();
    switch (token.symbol) {
      case Symbol::Name: return variable_use(token, token.name);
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

  [[gnu::noinline]] Term number(const Token& token) {
    const std::string& digits = token.name.text();
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (end != digits.data() + digits.size()) fail(token, "a name cannot start with a digit");
    if (digits.size() > 3 && digits[0] == '0' &&
        digits.find_first_not_of("01") == std::string::npos)
      warn(token, "this is read as a decimal numeral; binary λ-calculus is read from a .blc file");
    if (error != std::errc() || value > kLargestNumeral) {
      throw LimitReached(
          Limit::Size,
          format("the numeral {} has as many applications; the largest that is expanded is {}",
                 digits.substr(0, 60), grouped(kLargestNumeral)));
    }
    return numeral(value);
  }

  // The token is the one before the cursor.
  [[gnu::noinline]] Term variable_use(const Token& token, Name name) {
    if (Term local = lookup(variables_, Kind::Variable, name)) {
      bound_[scope_[scope_.size() - 1 - local->number].record].used = true;
      return local;
    }
    Use& use = uses_[name];
    use.token = position() - 1;
    if (!use.term) {
      const Term* defined = definitions_.find(name);
      use.term = defined != nullptr ? *defined : free_variable(name);
      result_.mentions.push_back({name, use.token, token.begin, defined != nullptr});
    }
    return placed(token, use.term);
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
      bind_variable(variable_binder());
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
  std::unordered_map<Name, Use> uses_;  ///< Of the names that are not bound.
  MeteredVector<Binding> scope_;
  MeteredVector<BoundName> bound_;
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

Parsed parse_term(Tokens& tokens, const Definitions& definitions, const std::vector<Name>& outer) {
  return Parser(tokens, definitions).read_term(outer);
}

Parsed parse_pattern(Tokens& tokens, const Definitions& definitions) {
  return Parser(tokens, definitions).read_pattern();
}

}  // namespace mutilde
