// Catch2, in either version, and the terms and tables that the tests share.
#pragma once

#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_all.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <map>
#include <span>

#include "base/text.hpp"
#include "calculi/generator.hpp"
#include "commands/render/view.hpp"
#include "syntax/printer.hpp"

template <>
struct Catch::StringMaker<mutilde::Term> {
  static std::string convert(const mutilde::Term& term) {
    return term ? mutilde::commands::print_any(term, {.longest = 80}) : "(none)";
  }
};

namespace mutilde {

inline Term operator""_t(const char* text, std::size_t size) { return read_term({text, size}); }
inline const Model& cbn = find_model("cbn");
inline const Model& cbv = find_model("cbv");
inline const Model& cbn_stop = find_model("cbn-stop");
inline const std::span<const Model> kModels = pure_models();
inline const std::span<const Model> kBothModels = kModels.first(2);

/// Under a sanitizer, the longest properties take so many times fewer cases.
#ifdef MUTILDE_SANITIZED
inline constexpr std::size_t kFewer = 10;
#else
inline constexpr std::size_t kFewer = 1;
#endif

/// With its usual rules, or those that are named.
Calculus calculus(const std::string& name, const std::vector<std::string>& rules = {});
/// Every form of term, with the rules of lambda-mu-tp and lmmt for their redexes.
const Calculus& everything();
/// Closed, and the same on every run.
std::vector<Term> random_terms(const Calculus& of, std::size_t count, unsigned size,
                               std::uint64_t seed = 1);
/// Closed, with a fixed point and control.
std::vector<Term> recursive_terms(const Model& model, std::size_t count);
/// A program over numerals with control, which ends in both models.
Term random_program(Random& random);

/// The rows of a file in tests/data, by column name.
std::vector<std::map<std::string, std::string>> rows_of(const std::string& file);
std::string repeated(const std::string& text, std::size_t times);

/// The message of the InputError that the work throws, with its line and column.
template <class Work>
std::string complaint(Work work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.place ? format("{}:{}: {}", error.place->line, error.place->column, error.what())
                       : error.what();
  }
  return "no complaint";
}
inline bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

}  // namespace mutilde
