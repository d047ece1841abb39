// The options, described once for the command line, for scripts, for the manual and for completion.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "base/budget.hpp"
#include "commands/catalogue.hpp"
#include "scheme/syntax/signature.hpp"
#include "syntax/lexer.hpp"

namespace mutilde::commands {

struct OptionInfo {
  std::string_view name;
  std::string_view value;  ///< Empty for a flag; with '|', the choices; "N" for a number.
  std::string_view help;
  std::uint64_t least = 0;  ///< For a number.
  std::uint64_t greatest = kEndlessFuel;
};

const std::vector<OptionInfo>& all_options();
/// Throws InputError.
const OptionInfo& find_option(std::string_view name);
/// The options that every command takes.
inline constexpr std::string_view kCommonOptions =
    "json ascii full fuel memory timeout load letters no-prelude";

class Options {
 public:
  /// Checks the value, and throws InputError. A flag takes nothing, "on" or "off".
  void add(const std::string& name, const std::string& value = {});
  /// With no check.
  void assume(const std::string& name, std::string value) { values_[name] = {std::move(value)}; }
  void erase(const std::string& name) { values_.erase(name); }
  /// Takes from the other those of the named options that are not set here.
  void inherit(const Options& other, const std::vector<std::string>& names);

  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  [[nodiscard]] bool flag(const std::string& name) const {
    return has(name) && text(name) != "off";
  }
  /// Whether it was asked of this very command, and is no setting that holds for many.
  [[nodiscard]] bool is_own(const std::string& name) const {
    return flag(name) && !inherited_.contains(name);
  }
  [[nodiscard]] const std::vector<std::string>& all(const std::string& name) const;
  [[nodiscard]] std::string text(const std::string& name, const std::string& otherwise = {}) const;
  [[nodiscard]] std::uint64_t number(const std::string& name, std::uint64_t otherwise) const;
  [[nodiscard]] std::size_t count(const std::string& name, std::size_t otherwise) const {
    return static_cast<std::size_t>(std::min<std::uint64_t>(number(name, otherwise), SIZE_MAX));
  }
  /// The position of the value among the option's choices, as an enumerator.
  template <class Enum>
  [[nodiscard]] std::optional<Enum> choice(const std::string& name) const {
    return has(name) ? std::optional(static_cast<Enum>(position(name))) : std::nullopt;
  }
  /// Throws InputError if it is given with one of the others, which have spaces between them.
  void exclude(const std::string& one, std::string_view others) const;

  [[nodiscard]] bool reads_scheme() const { return flag("scheme") || text("calculus") == "scheme"; }
  /// Throws InputError if it is one that Scheme has no meaning in.
  [[nodiscard]] const Model& model(Passing otherwise = Passing::ByName) const;
  [[nodiscard]] scheme::Signature signature() const;
  [[nodiscard]] Responses responses() const {
    return Responses::parse(text("responses", "chain:2"));
  }
  [[nodiscard]] Rank rank(Rank otherwise) const {
    return Rank{static_cast<std::uint32_t>(number("rank", mutilde::number(otherwise)))};
  }
  [[nodiscard]] Names names() const { return flag("letters") ? Names::Letters : Names::Words; }
  [[nodiscard]] bool wants_picture() const {
    return flag("hasse") || flag("graph") || has("output");
  }
  [[nodiscard]] Limits limits(std::chrono::steady_clock::time_point start) const;

 private:
  [[nodiscard]] std::size_t position(const std::string& name) const;
  std::map<std::string, std::vector<std::string>> values_;
  std::set<std::string> inherited_;
};

/// Reads digits, with `_` or `,` between them, or the form 5e9.
std::optional<std::uint64_t> read_number(std::string_view text);

}  // namespace mutilde::commands
