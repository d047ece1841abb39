#include "cli/statement.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace mutilde::cli {
namespace {

class StatementParser {
 public:
  StatementParser(Tokens& tokens, std::shared_ptr<const Source> source, const Workspace& workspace,
                  Manner manner)
      : tokens_(tokens), source_(std::move(source)), workspace_(workspace), manner_(manner) {}

  Statement read() {
    const std::size_t begin = tokens_.peek().begin;
    Statement statement{begin, 0, content()};
    statement.end = tokens_.previous().end;
    const bool optional = std::holds_alternative<Declaration>(statement.content) ||
                          (manner_ == Manner::Interactive && tokens_.at(Symbol::End));
    if (!tokens_.accept(Symbol::Semicolon) && !optional)
      tokens_.fail_expecting("';' to end the statement");
    return statement;
  }

 private:
  decltype(Statement::content) content() {
    if (tokens_.at(Symbol::Name) && tokens_.at(Symbol::Equals, 1)) {
      const Token name = tokens_.next();
      tokens_.next();
      return Definition{name, term()};
    }
    if (accept_word("import"))
      return Import{
          tokens_.expect(Symbol::String, "the name of a file, in double quotes").name.text()};
    if (accept_word("set")) return setting();
    if (accept_word("assert")) return assertion();
    if (accept_word("calculus")) return Declaration{declaration()};
    const Token first = tokens_.peek();
    if (const Command* command =
            tokens_.at(Symbol::Name) ? find_command(first.name.text()) : nullptr;
        command != nullptr && command->run != nullptr) {
      tokens_.next();
      return use(*command);
    }
    const std::string hint = tokens_.at(Symbol::Name) && first.name.text().size() > 3 &&
                                     !workspace_.definitions.contains(first.name)
                                 ? suggestion(first.name.text(), statement_words())
                                 : "";
    if (!hint.empty())
      source_->fail(first.begin, format("unknown command '{}'{}", first.name.text(), hint));
    if (manner_ == Manner::Script)
      tokens_.fail_expecting("a definition, a command, assert, set, import or calculus");
    return use(*find_command("normalize"));
  }

  bool accept_word(std::string_view word) {
    return tokens_.at_word(word) && tokens_.accept(Symbol::Name);
  }
  [[nodiscard]] bool at_end_of_operands() const {
    return tokens_.at(Symbol::With) || tokens_.at(Symbol::Semicolon) || tokens_.at(Symbol::End);
  }

  Input term() {
    return {source_, std::make_shared<const Parsed>(parse_term(tokens_, workspace_.definitions))};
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
    if (!tokens_.accept(Symbol::With)) return options;
    std::string last;
    do {
      const std::size_t offset = tokens_.peek().begin;
      const std::string name = word("an option");
      const bool known = std::ranges::count(allowed, name) > 0;
      const std::string text = value();
      at_place(offset, [&] {
        require_settable(name);
        if (known)
          options.add(last = name, text);
        else if (last == "rules" && text.empty())
          options.add(last, name);
        else
          throw InputError(
              format("{} has no option '{}'{}", owner, name, suggestion(name, allowed)));
      });
    } while (tokens_.accept(Symbol::Comma));
    return options;
  }

  Use use(const Command& command) {
    Use use{&command};
    const bool given = !at_end_of_operands();
    if (command.operands == Operands::OptionalLaw && given)
      use.law = parse_law(tokens_, workspace_.definitions);
    if (command.operands == Operands::Sort)
      use.words.push_back(tokens_.expect(Symbol::Name, "K, C or W").name.text());
    while (command.operands == Operands::OptionalTerm && tokens_.at(Symbol::String))
      use.words.push_back(tokens_.next().name.text());
    if (command.operands == Operands::OptionalTerm ? !at_end_of_operands()
                                                   : command.most_terms() > 0)
      use.terms.push_back(term());
    if (command.most_terms() == 2) {
      tokens_.expect(Symbol::Comma, "',' and the second term");
      use.terms.push_back(term());
    }
    use.options = options(command.name, command.options());
    return use;
  }

  Assertion assertion() {
    Input left = term();
    const Symbol relation = tokens_.peek().symbol;
    if (relation != Symbol::Same && relation != Symbol::Differs && relation != Symbol::Below &&
        relation != Symbol::Reduces)
      tokens_.fail_expecting("==, !=, <= or ->>");
    tokens_.next();
    std::vector<Input> terms{std::move(left), term()};
    return {relation, std::move(terms), options("assert", assertion_options())};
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
      rules.emplace_back(std::move(rule),
                         parse_law(tokens_, workspace_.definitions, Symbol::Rewrites));
      if (!tokens_.at(Symbol::CloseBrace)) tokens_.expect(Symbol::Semicolon, "';' to end the rule");
    }
    return declare_calculus(name, base, rules);
  }

  Tokens& tokens_;
  std::shared_ptr<const Source> source_;
  const Workspace& workspace_;
  Manner manner_;
};

}  // namespace

Statement parse_statement(Tokens& tokens, const std::shared_ptr<const Source>& source,
                          const Workspace& workspace, Manner manner) {
  return StatementParser(tokens, source, workspace, manner).read();
}

std::vector<std::string> statement_words() {
  std::vector<std::string> words{"assert", "calculus", "import", "set"};
  for (const Command& command : all_commands()) {
    if (command.run != nullptr) words.emplace_back(command.name);
  }
  return words;
}

std::vector<std::string> assertion_options() {
  return split("model calculus eta rules strategy steps nodes json ascii full fuel memory timeout",
               ' ');
}

}  // namespace mutilde::cli
