// A Scheme program: its top-level forms in order, as open terms whose globals are free names.
#pragma once

#include <memory>
#include <set>
#include <unordered_set>

#include "base/source.hpp"
#include "scheme/definition/library.hpp"
#include "scheme/syntax/module.hpp"

namespace mutilde::scheme {

struct Form {
  Name name;  ///< That it defines; none for an expression.
  Term term;
  std::uint32_t place = 0;  ///< Of the name.
  Term printer{};           ///< For an expression whose value its dialect shows.
  Term record{};            ///< The `define-record-type` that it is a part of, as a datum.
};

struct Program {
  /// Adds the forms between the offsets; or none of them, if it throws InputError.
  void read(const std::shared_ptr<const Source>& source, std::size_t begin = 0,
            std::size_t end = SIZE_MAX);
  /// From here on, the forms so far are only a setting for those that follow.
  void end_loading() { loaded = forms.size(); }
  /// Without what the setting has but the rest cannot notice: its output, and unused definitions.
  [[nodiscard]] Program pruned() const;
  /// With all its forms as the setting of this expression, pruned.
  [[nodiscard]] Program asking(Term expression) const;
  [[nodiscard]] bool has_value() const { return forms.size() > loaded && !forms.back().name; }
  /// Returns the number of its first place.
  std::uint32_t add_source(const std::shared_ptr<const Source>& source);
  Term temporary(const char* name);
  [[nodiscard]] std::optional<Place> place(std::uint32_t number) const;

  std::vector<Form> forms;
  std::size_t loaded = 0;
  std::unordered_set<Name> defined;
  std::unordered_map<Name, std::shared_ptr<const Macro>> macros;
  std::size_t expansions = 0;  ///< Of macros, so far.
  Binders binders;
  std::unordered_set<std::uint32_t> generated;  ///< The locals that no text has named.
  std::vector<Module> modules{1};
  Files files;
  bool is_in_cps = false;  ///< Then the forms that have a `record` are written as that.
  /// Each with the number of its first place. The number 0 is no place.
  std::vector<std::pair<std::shared_ptr<const Source>, std::uint32_t>> sources;
};

Program read_program(std::string_view text, Dialect dialect = {});
/// With each value of the top level shown, where its dialect does so.
Program with_values_shown(Program program);

/// All that the `record` of a form defines: its type, and then its procedures.
std::vector<Name> names_in_record(const Term& record);
/// The names whose first definition comes after a form that may need them, or is such a form.
std::set<Name> needed_early(std::span<const Form> forms);
/// The position of the first form that may take its own continuation; or their number.
std::size_t first_to_capture(std::span<const Form> forms);

Traits traits_in(const Program& program);
/// Whether the term has a primitive of which this holds, itself or in the definition of one.
bool uses(const Term& term, bool (*holds)(const Primitive&));
bool uses(const Program& program, bool (*holds)(const Primitive&));

}  // namespace mutilde::scheme
