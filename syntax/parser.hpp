// Reads terms, commands, laws and `.lam` files.
#pragma once

#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "syntax/definitions.hpp"
#include "syntax/lexer.hpp"
#include "syntax/traverse.hpp"

namespace mutilde {

struct Warning {
  std::string cause;
  Place place;
};

/// The first use of a name that the term does not bind.
struct Mention {
  Name name;
  std::uint32_t token;
  std::uint32_t offset;
  bool defined;
};

/// A term with the places of its parts.
struct Parsed {
  Term term;
  std::size_t begin = 0;
  std::size_t end = 0;
  MeteredVector<std::pair<const Node*, std::uint32_t>> offsets{};
  std::vector<Warning> warnings{};
  std::vector<Mention> mentions{};

  /// Where the part at this path was written, or the name of the definition that holds it.
  [[nodiscard]] std::size_t offset_of(const Path& path) const;
};

/// Reads one term or command, and stops at the first token that cannot continue it.
/// The `outer` names are bound around it, the last innermost.
Parsed parse_term(Tokens& tokens, const Definitions& definitions,
                  const std::vector<Name>& outer = {});
/// The same, for a side of a law or rule: metavariables are allowed, and so are contexts.
Parsed parse_pattern(Tokens& tokens, const Definitions& definitions);

/// The whole source is one term.
Parsed parse_whole(const Source& source, const Definitions& definitions,
                   Names names = Names::Words);
/// One term for each line, with the lines that are indented under it, if each of these is a term;
/// and otherwise one term.
std::vector<Parsed> parse_lam_file(const Source& source, const Definitions& definitions,
                                   Names names = Names::Words);

const Definitions& prelude();
std::string_view prelude_text();
/// Reads a term with the prelude.
Term read_term(std::string_view text);

}  // namespace mutilde
