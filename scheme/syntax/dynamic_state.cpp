// A program links only what it uses: the library's dynamic state is there only if it has a use.
#include <algorithm>

#include "scheme/syntax/link.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::scheme {
namespace {

// The row that takes the place of this one, by a word in front of its name.
Term counterpart(const char* word, const Primitive& row) {
  Term other = primitive(word + row.name, row.least);
  return other && primitive_of(other).least == row.least && primitive_of(other).most == row.most
             ? other
             : Term();
}

void replace_rows(Program& program, const char* word) {
  for (Form& form : program.forms) {
    form.term = replace(form.term, [&](const Term& part, std::uint32_t /*depth*/) {
      if (part->is(Kind::Primitive)) return counterpart(word, primitive_of(part));
      return part->has(HasData) ? Term() : part;
    });
  }
}

bool is_redirected(const Primitive& row) { return bool{counterpart("%redirected-", row)}; }

bool needs_redirecting(const Term& primitive) {
  const Primitive& row = primitive_of(primitive);
  return !row.is_opaque && !is_redirected(row) && !row.name.starts_with("%redirected-") &&
         uses(primitive, is_redirected);
}

}  // namespace

Name unused_name(std::unordered_set<Name>& taken, std::string stem) {
  if (stem.starts_with('%')) stem.erase(0, 1);
  const auto is_standard = [](Name name) {
    const Term row = primitive(name.text());
    const Shorthand* shorthand = shorthand_for(name.text());
    return (row && !primitive_of(row).is_ours()) ||
           (shorthand != nullptr && shorthand->is_standard);
  };
  Name name(stem);
  for (std::size_t suffix = 2; is_standard(name) || !taken.insert(name).second; ++suffix)
    name = Name(stem + std::to_string(suffix));
  return name;
}

Program with_definitions(Program program, bool (*is_chosen)(const Term& primitive)) {
  std::unordered_set<Name> taken = program.defined;
  for (const Form& form : program.forms) {
    for (const Name name : free_names({form.term}).variables) taken.insert(name);
  }
  std::unordered_map<std::uint32_t, Term> globals;
  const auto own = std::ssize(program.forms);
  const auto named = [&](const Term& part, std::uint32_t /*depth*/) -> Term {
    if (!part->is(Kind::Primitive) || !primitive_of(part).is(Action::Defined)) return {};
    const auto [entry, is_new] = globals.try_emplace(part->number);
    if (!is_new || !is_chosen(part)) return entry->second;
    entry->second = free_variable(unused_name(taken, primitive_of(part).name));
    program.defined.insert(entry->second->name);
    program.forms.push_back({entry->second->name, program.binders.open(definition_of(part))});
    return entry->second;
  };
  for (std::size_t at = 0; at < program.forms.size(); ++at) {
    if (program.is_in_cps && program.forms[at].record) continue;
    Term term = replace(Term(program.forms[at].term), named);
    program.forms[at].term = std::move(term);
  }
  std::ranges::rotate(program.forms, program.forms.begin() + own);
  program.loaded += program.forms.size() - static_cast<std::size_t>(own);
  return program;
}

Program with_dynamic_state(const Program& program) {
  if (!traits_in(program).winds) return program;
  const bool redirects =
      uses(program, [](const Primitive& row) { return row.name == "%redirect!"; });
  Program whole = redirects ? with_definitions(program, needs_redirecting) : program;
  if (redirects) replace_rows(whole, "%redirected-");
  replace_rows(whole, "%winding-");
  return whole;
}

}  // namespace mutilde::scheme
