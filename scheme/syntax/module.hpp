// The top level of a file or of a library: what its names mean, and in which dialect.
//
// The main program is module 0. Each symbol in the text of another is an Alias with its scope, and
// what it defines is a global of the program, named after it.
#pragma once

#include "scheme/syntax/macro.hpp"

namespace mutilde::scheme {

struct Dialect {
  /// Where the library has a name with this in front, that takes the place of the name.
  std::string_view prefix{};
  /// The library's procedure that shows the values of the top level, if they are shown.
  std::string_view printer{};
  bool has_course_names = true;
  bool is_for_teaching = false;  ///< Its structures are transparent.

  /// By its name after `#lang`.
  static std::optional<Dialect> named(std::string_view language);
  static constexpr Dialect standard() { return {.has_course_names = false}; }
};

/// A variable, a macro, or else just a name.
struct Meaning {
  Term variable{};
  std::shared_ptr<const Macro> macro{};
  Name global{};
  /// Of the module in which it has no binding, and so is standard; or kLibraryScope.
  std::optional<std::size_t> unbound_in{};

  bool operator==(const Meaning& other) const {
    return variable == other.variable && macro == other.macro && global == other.global;
  }
};

using Meanings = std::unordered_map<Name, Meaning>;

struct Module {
  std::string key{};  ///< The name of a library, or what identifies a file.
  std::string stem{};
  Dialect dialect{};
  bool has_language = false;  ///< Whether its text names its dialect.
  Meanings defined{};         ///< Except in the main program, whose globals have their own names.
  Meanings imported{};
  std::vector<std::string> prefixes{};  ///< With which standard libraries were imported.
  std::vector<Syntax> export_forms{};
  std::optional<Meanings> exported{};  ///< Once it has been read to its end.
};

/// How a program reaches the files that it names.
struct Files {
  struct Found {
    std::shared_ptr<const Source> source;
    std::string identity;
  };
  /// The path is relative to the file that asks. Throws InputError.
  std::function<Found(const std::string& asker, const std::string& path)> open;
};

}  // namespace mutilde::scheme
