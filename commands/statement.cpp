#include "commands/statement.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "commands/commented_options.hpp"
#include "syntax/hints.hpp"
#include "syntax/recursion.hpp"

namespace mutilde::commands {
namespace {

class StatementParser {
 public:
  StatementParser(Tokens& tokens, std::shared_ptr<const Source> source, const Workspace& workspace,
                  Manner manner)
      : tokens_(tokens), source_(std::move(source)), workspace_(workspace), manner_(manner) {}

  Statement read() {
    const std::size_t begin = tokens_.peek().begin;
    try {
      Statement statement{begin, 0, content()};
      statement.end = tokens_.previous().end;
      const bool optional =
          std::holds_alternative<Declaration>(statement.content) ||
          (tokens_.position == first_ + 1 && tokens_[first_].symbol == Symbol::Foreign) ||
          ((manner_ == Manner::Interactive || workspace_.host->both_forms) &&
           tokens_.at(Symbol::End));
      if (!tokens_.accept(Symbol::Semicolon) && !optional)
        tokens_.fail_expecting("';' to end the statement");
      if (!options_in_comment_) keep(commented_options_in(tokens_, begin, next_offset()));
      statement.warnings = std::move(warnings_);
      return statement;
    } catch (const InputError&) {
      blame_earlier_fault(begin);
      throw;
    }
  }

 private:
  [[nodiscard]] std::size_t next_offset() const {
    return tokens_.at(Symbol::End) ? SIZE_MAX : tokens_.peek().begin;
  }
  void keep(const std::vector<Warning>& warnings) {
    warnings_.insert(warnings_.end(), warnings.begin(), warnings.end());
  }

  // A statement that lacks its ';' fails only somewhere in the next one.
  void blame_earlier_fault(std::size_t begin) {
    if (const auto comments = commented_options_in(tokens_, begin, next_offset());
        !comments.empty() && manner_ == Manner::Script)
      throw InputError(comments[0].cause, comments[0].place);
    const std::size_t name = tokens_.position - 1;
    if (next_statement_ == 0 && tokens_.at(Symbol::Equals) && name > first_ + 1 &&
        tokens_[name].symbol == Symbol::Name &&
        (tokens_[name].starts_line || tokens_[first_ + 1].symbol == Symbol::Equals))
      next_statement_ = name;
    if (next_statement_ != 0) {
      source_->fail(tokens_[next_statement_ - 1].end,
                    format("expected ';' to end the statement, before '{}' starts the next",
                           tokens_[next_statement_].name.text()));
    }
  }

  // The name of a command at the start of a line has become an argument of the term before it.
  void doubt_end(const Parsed& parsed) {
    for (const Mention& mention : parsed.mentions) {
      const Token& token = tokens_[mention.token];
      if (mention.defined || !token.starts_line || mention.token == first_ || next_statement_ != 0)
        continue;
      const Place place = source_->place(token.begin);
      if (place.column > source_->place(tokens_[first_].begin).column ||
          std::ranges::count(statement_words(), token.name.text()) == 0)
        continue;
      next_statement_ = mention.token;
      warnings_.push_back(
          {format("'{}' is a free variable of the statement above; is a ';' missing?",
                  token.name.text()),
           place});
    }
  }

  // The names stand after `rec`, and after each ',' up to the ';' that ends no binding of a let.
  Definition recursive_definitions() {
    std::vector<Name> names{tokens_.peek().name};
    for (std::size_t ahead = 0, lets = 0;
         !tokens_.at(Symbol::End, ahead) && (lets > 0 || !tokens_.at(Symbol::Semicolon, ahead));
         ++ahead) {
      if (tokens_.at(Symbol::Let, ahead)) ++lets;
      if (tokens_.at(Symbol::In, ahead) && lets > 0) --lets;
      if (tokens_.at(Symbol::Comma, ahead)) names.push_back(tokens_.peek(ahead + 1).name);
    }
    std::vector<std::pair<Token, Parsed>> parts;
    std::vector<Term> bodies;
    std::unordered_set<Name> seen;
    while (parts.size() < names.size()) {
      if (!parts.empty()) tokens_.expect(Symbol::Comma, "',' or ';' after the definition");
      const Token name = tokens_.expect(Symbol::Name, "a name to define");
      if (!seen.insert(name.name).second)
        source_->fail(name.begin, format("'{}' is defined twice", name.name.text()));
      tokens_.expect(Symbol::Equals, "'=' after the name");
      const Parsed& body = parts.emplace_back(name, parse(names)).second;
      if (body.term->sort() != Sort::Term || body.term->has(HasExplicit))
        source_->fail(body.begin,
                      "a recursive definition is a term, and has no explicit substitution");
      bodies.push_back(body.term);
    }
    Definition definition;
    for (Term& solution : solve_recursion(names, bodies)) {
      auto& [name, parsed] = parts[definition.names.size()];
      parsed.term = std::move(solution);
      definition.names.emplace_back(
          name, Input{source_, std::make_shared<const Parsed>(std::move(parsed))});
    }
    return definition;
  }

  decltype(Statement::content) content() {
    if (tokens_.at(Symbol::Foreign)) {
      // A definition is not read twice, since a script may have thousands.
      const bool defines = source_->text().compare(tokens_.peek().begin, 8, U"(define ") == 0;
      if (defines) tokens_.next();
      const Input input = defines ? Input() : term();
      if (!input.program || !input.program->has_value()) return SchemeText{};
      return manner_ == Manner::Script
                 ? Use{find_command("normalize"), {workspace_, {}, {input}}, true}
                 : bare(input);
    }
    if (tokens_.at(Symbol::Name) && tokens_.at(Symbol::Equals, 1)) {
      const Token name = tokens_.next();
      tokens_.next();
      return Definition{{{name, term()}}};
    }
    if (tokens_.at(Symbol::Name, 1) &&
        (manner_ == Manner::Script || tokens_.at(Symbol::Equals, 2)) && accept_word("rec"))
      return recursive_definitions();
    if (accept_word("import"))
      return Import{
          tokens_.expect(Symbol::String, "the name of a file, in double quotes").name.text()};
    if (accept_word("set")) return setting();
    if (accept_word("assert")) return assertion(term());
    if (accept_word("calculus")) return Declaration{declaration()};
    const Token first = tokens_.peek();
    if (const Command* command =
            tokens_.at(Symbol::Name) ? find_command(first.name.text()) : nullptr;
        command != nullptr && command->run != nullptr) {
      tokens_.next();
      return use(*command);
    }
    const std::string hint = tokens_.at(Symbol::Name) && first.name.text().size() > 3 &&
                                     !first.letters && !workspace_.definitions.contains(first.name)
                                 ? suggestion(first.name.text(), statement_words())
                                 : "";
    if (!hint.empty())
      source_->fail(first.begin, format("unknown command '{}'{}", first.name.text(), hint));
    if (manner_ == Manner::Script) {
      // What goes wrong after the names tells more, as with `id := …` or `id x = …`.
      if (tokens_.at(Symbol::Let)) term();
      while (tokens_.at(Symbol::Name)) tokens_.next();
      if (hint_at(tokens_).empty() || tokens_.position == first_) {
        tokens_.position = first_;
        tokens_.fail_expecting("a definition, a command, assert, set, import or calculus");
      }
      tokens_.fail_expecting("'=' after the name of a definition");
    }
    return bare(term());
  }

  Use bare(const Input& input) {
    if (at_relation()) return assertion(input);
    const Command* normalize = find_command("normalize");
    return {normalize, {workspace_, options("normalize", normalize->options), {input}}, true};
  }

  bool accept_word(std::string_view word) {
    return tokens_.at_word(word) && tokens_.accept(Symbol::Name);
  }
  [[nodiscard]] bool at_end_of_operands() const {
    return tokens_.at(Symbol::With) || tokens_.at(Symbol::Semicolon) || tokens_.at(Symbol::End);
  }

  Parsed parse(const std::vector<Name>& outer = {}) {
    Parsed parsed = parse_term(tokens_, workspace_.definitions, outer);
    keep(parsed.warnings);
    doubt_end(parsed);
    return parsed;
  }
  Input term() {
    if (!tokens_.accept(Symbol::Foreign)) return {source_, std::make_shared<const Parsed>(parse())};
    return workspace_.scheme_input(source_, tokens_.previous().begin, tokens_.previous().end);
  }
  Law law(Symbol sign) {
    Law read = parse_law(tokens_, workspace_.definitions, sign);
    keep(read.warnings);
    return read;
  }

  // Runs the check, and gives any complaint the place at this offset.
  template <class Check>
  void at_place(std::size_t offset, Check check) const {
    try {
      check();
    } catch (const InputError& error) {
      source_->fail(offset, error.what());
    }
  }

  // Tokens with no space between them, such as lambda-mu or let.1, or a quoted text.
  std::string word(std::string_view wanted) {
    if (tokens_.at(Symbol::String)) return tokens_.next().name.text();
    const auto stops = [&] {
      return tokens_.at(Symbol::End) || tokens_.at(Symbol::Semicolon) ||
             tokens_.at(Symbol::Comma) || tokens_.at(Symbol::Colon) ||
             tokens_.at(Symbol::OpenBrace);
    };
    if (stops()) tokens_.fail_expecting(wanted);
    const std::size_t begin = tokens_.next().begin;
    while (!stops() && tokens_.peek().begin == tokens_.previous().end) tokens_.next();
    return source_->slice(begin, tokens_.previous().end);
  }

  // The text up to the next ';', or the next ',' outside brackets.
  std::string value() {
    if (tokens_.at(Symbol::String)) return tokens_.next().name.text();
    const std::size_t begin = tokens_.peek().begin;
    std::size_t end = begin;
    for (std::size_t depth = 0; !tokens_.at(Symbol::End) && !tokens_.at(Symbol::Semicolon) &&
                                (depth > 0 || !tokens_.at(Symbol::Comma));
         end = tokens_.next().end) {
      if (tokens_.at(Symbol::OpenSquare) || tokens_.at(Symbol::OpenBrace)) ++depth;
      if ((tokens_.at(Symbol::CloseSquare) || tokens_.at(Symbol::CloseBrace)) && depth > 0) --depth;
    }
    return source_->slice(begin, end);
  }

  Setting setting() {
    const std::size_t offset = tokens_.peek().begin;
    Setting setting{word("the name of an option"), value()};
    while (setting.name == "rules" && tokens_.accept(Symbol::Comma)) setting.value += "," + value();
    at_place(offset, [&] {
      require_settable(setting.name);
      Options().add(setting.name, setting.value);
      if (setting.name == "calculus") find_calculus(setting.value, workspace_.calculi);
    });
    return setting;
  }

  static void require_settable(const std::string& name) {
    if (std::ranges::count(split("load no-prelude file lam", ' '), name) > 0)
      throw InputError(format("'{}' is an option of the command line only", name));
  }

  Options options(std::string_view owner, const std::vector<std::string>& allowed) {
    Options options;
    std::string last;
    const auto add = [&](const std::string& name, const std::string& text) {
      require_settable(name);
      if (name == "letters") throw InputError("write `set letters on;` before the statement");
      if (std::ranges::count(allowed, name) > 0)
        options.add(last = name, text);
      else if (last == "rules" && text.empty())
        options.add(last, name);
      else
        throw InputError(format("{} has no option '{}'{}", owner, name, suggestion(name, allowed)));
    };
    for (bool more = tokens_.accept(Symbol::With); more; more = tokens_.accept(Symbol::Comma)) {
      const std::size_t offset = tokens_.peek().begin;
      const std::string name = word("an option");
      const std::string text = value();
      at_place(offset, [&] { add(name, text); });
    }
    const bool at_end = tokens_.at(Symbol::End, tokens_.at(Symbol::Semicolon) ? 1 : 0);
    if (manner_ == Manner::Interactive && at_end && !tokens_.dashed_words.empty()) {
      options_in_comment_ = true;
      last.clear();
      at_place(tokens_.dashed_words.back(), [&] {
        for (const auto& [name, text] :
             read_commented_options(*source_, tokens_.dashed_words.back()))
          add(name, text);
      });
    }
    return options;
  }

  Use use(const Command& command) {
    Request use{workspace_, {}};
    const bool given = !at_end_of_operands();
    if (command.operands == Operands::OptionalLaw && given) use.law = law(Symbol::Equals);
    if (command.operands == Operands::Sort)
      use.words.push_back(tokens_.expect(Symbol::Name, "K, C, W or R").name.text());
    if (command.operands == Operands::File)
      use.words.push_back(
          tokens_.expect(Symbol::String, "the name of a file, in double quotes").name.text());
    while (command.operands == Operands::OptionalTerm && tokens_.at(Symbol::String))
      use.words.push_back(tokens_.next().name.text());
    if (command.operands == Operands::OptionalTerm ? !at_end_of_operands()
                                                   : command.most_terms() > 0)
      use.terms.push_back(term());
    if (command.most_terms() == 2) {
      tokens_.expect(Symbol::Comma, "',' and the second term");
      use.terms.push_back(term());
    }
    use.options = options(command.name, command.options);
    return {&command, std::move(use)};
  }

  [[nodiscard]] bool at_relation() const {
    return tokens_.at(Symbol::Same) || tokens_.at(Symbol::Differs) || tokens_.at(Symbol::Below) ||
           tokens_.at(Symbol::Reduces);
  }

  Use assertion(Input left) {
    if (!at_relation()) tokens_.fail_expecting("==, !=, <= or ->>");
    const Symbol relation = tokens_.next().symbol;
    std::vector<Input> terms{std::move(left), term()};
    return {
        nullptr,
        {workspace_, options("assert", assertion_options()), std::move(terms), {}, {}, relation}};
  }

  Calculus declaration() {
    const std::string name = word("a name for the calculus");
    const Calculus* base = nullptr;
    if (accept_word("extends")) {
      const std::size_t offset = tokens_.peek().begin;
      const std::string base_name = word("the calculus to extend");
      at_place(offset, [&] { base = &find_calculus(base_name, workspace_.calculi); });
      if (base->grammar.allows(HasExplicit))
        source_->fail(offset, base_name + " has no laws, so it cannot be extended");
    }
    tokens_.expect(Symbol::OpenBrace, "'{' and the rules");
    std::vector<std::pair<std::string, Law>> rules;
    while (!tokens_.accept(Symbol::CloseBrace)) {
      if (!accept_word("rule")) tokens_.fail_expecting("'rule' or '}'");
      std::string rule = word("a name for the rule");
      tokens_.expect(Symbol::Colon, "':' after the name of the rule");
      rules.emplace_back(std::move(rule), law(Symbol::Rewrites));
      if (!tokens_.at(Symbol::CloseBrace)) tokens_.expect(Symbol::Semicolon, "';' to end the rule");
    }
    return declare_calculus(name, base, rules);
  }

  Tokens& tokens_;
  std::shared_ptr<const Source> source_;
  const Workspace& workspace_;
  Manner manner_;
  std::size_t first_ = tokens_.position;
  std::size_t next_statement_ = 0;  ///< A token within this statement that seems to start another.
  bool options_in_comment_ = false;
  std::vector<Warning> warnings_;
};

}  // namespace

Statement parse_statement(Tokens& tokens, const std::shared_ptr<const Source>& source,
                          const Workspace& workspace, Manner manner) {
  return StatementParser(tokens, source, workspace, manner).read();
}

std::vector<std::string> statement_words() {
  std::vector<std::string> words{"assert", "calculus", "import", "rec", "set"};
  for (const Command& command : all_commands()) {
    if (command.run != nullptr) words.emplace_back(command.name);
  }
  return words;
}

const std::vector<std::string>& assertion_options() {
  static const std::vector<std::string> names = split(
      "model scheme signature aliasing no-jumps given calculus eta rules strategy steps nodes json "
      "ascii full fuel memory timeout",
      ' ');
  return names;
}

}  // namespace mutilde::commands
