// Reads whole texts: a term, a `.lam` file, and the prelude.
#include "syntax/parser.hpp"

namespace mutilde {
namespace {

Parsed parse_to_end(Tokens& tokens, const Definitions& definitions) {
  Parsed parsed = parse_term(tokens, definitions);
  tokens.expect(Symbol::End, "the end of the term");
  return parsed;
}

std::optional<std::vector<Parsed>> parse_lines(Tokens& tokens, const Definitions& definitions) {
  const std::size_t total = tokens.limit;
  std::vector<Parsed> terms;
  try {
    while (tokens.position < total) {
      std::size_t length = 1;
      const auto column = [&](const Token& token) {
        return tokens.source.place(token.begin).column;
      };
      for (const std::size_t margin = column(tokens.peek()); !tokens.at(Symbol::End, length);
           ++length) {
        if (tokens.peek(length).starts_line && column(tokens.peek(length)) <= margin) break;
      }
      tokens.limit = tokens.position + length;
      terms.push_back(parse_to_end(tokens, definitions));
      tokens.limit = total;
    }
  } catch (const InputError&) {
    tokens.limit = total;
    return std::nullopt;
  }
  return terms;
}

}  // namespace

Parsed parse_whole(const Source& source, const Definitions& definitions, Names names) {
  Tokens tokens(source, Dialect::Term, names);
  return parse_to_end(tokens, definitions);
}

std::vector<Parsed> parse_lam_file(const Source& source, const Definitions& definitions,
                                   Names names) {
  Tokens tokens(source, Dialect::Lam, names);
  if (auto lines = parse_lines(tokens, definitions); lines && !lines->empty())
    return std::move(*lines);
  tokens.position = 0;
  std::vector<Parsed> one;
  one.push_back(parse_to_end(tokens, definitions));
  return one;
}

Term read_term(std::string_view text) {
  return parse_whole(Source("<term>", text), prelude()).term;
}

const Definitions& prelude() {
  static const Definitions& definitions = *[] {
    const Budget free_of_charge(Limits::none());
    const Source source("<prelude>", prelude_text());
    Tokens tokens(source, Dialect::Script);
    auto read = std::make_unique<Definitions>();
    while (!tokens.at(Symbol::End)) {
      const Name name = tokens.expect(Symbol::Name, "a name").name;
      tokens.expect(Symbol::Equals, "'='");
      read->define(name, parse_term(tokens, *read).term);
      tokens.expect(Symbol::Semicolon, "';'");
    }
    return read.release();  // Never freed, to keep the exit short.
  }();
  return definitions;
}

}  // namespace mutilde
