// Reads terms, commands, laws and `.lam` files.
#pragma once

#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "syntax/lexer.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {

/// Names that stand for terms. The parser puts the term in the place of the name.
using Definitions = std::unordered_map<Name, Term>;

struct Warning {
  std::string cause;
  Place place;
};

/// A term with the places of its parts.
struct Parsed {
  Term term;
  std::size_t begin = 0;
  std::size_t end = 0;
  MeteredVector<std::pair<const Node*, std::uint32_t>> offsets{};
  std::vector<Warning> warnings{};

  /// Where the part at this path was written, or the name of the definition that holds it.
  [[nodiscard]] std::size_t offset_of(const Path& path) const;
};

/// Reads one term or command, and stops at the first token that cannot continue it.
Parsed parse_term(Tokens& tokens, const Definitions& definitions);
/// The same, for a side of a law or rule: metavariables are allowed, and so are contexts.
Parsed parse_pattern(Tokens& tokens, const Definitions& definitions);

/// The whole source is one term.
Parsed parse_whole(const Source& source, const Definitions& definitions);
/// One term for each line if every line is a term, and otherwise one term.
std::vector<Parsed> parse_lam_file(const Source& source, const Definitions& definitions);

const Definitions& prelude();
std::string_view prelude_text();
/// Reads a term with the prelude.
Term read_term(std::string_view text);

}  // namespace mutilde
