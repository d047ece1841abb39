// Files, libraries and dialects: R7RS's and R6RS's libraries, Racket's modules, and `load`.
#include <algorithm>
#include <filesystem>

#include "base/stack.hpp"
#include "base/text.hpp"
#include "scheme/syntax/expander.hpp"

namespace mutilde::scheme {
namespace {

Name word_of(const Syntax& name) {
  return name.is_symbol() ? without_aliases(name.datum->name) : Name();
}
std::string_view first_word(const Syntax& form) {
  return form.is_pair() ? word_of(form.car()).text() : std::string_view();
}
bool is_one_of(std::string_view word, std::string_view words) {
  return std::ranges::count(split(words, ' '), word) > 0;
}
std::string key_of(const Syntax& library) { return write_datum(library.stripped()); }

// Whether the library has what Racket has under that name, as far as a first course goes.
bool is_built_in(std::string_view collection) {
  return is_one_of(collection.substr(0, collection.find_first_of("/.")),
                   "racket scheme srfi eopl sicp neil r5rs rackunit mzscheme lang");
}

Term with_aliases(const Term& datum, std::size_t scope, std::optional<std::uint32_t> place) {
  if (stack_low()) return deeper([&] { return with_aliases(datum, scope, place); });
  if (datum && is_constant(datum, Type::Symbol))
    return symbol(Alias{datum->name, scope}.name(0).text());
  if (!datum || !datum->first) return datum;
  return make(datum->kind, with_aliases(datum->first, scope, place),
              with_aliases(datum->second, scope, place), {},
              datum->is(Kind::Cons) ? place.value_or(datum->number) : 0);
}

}  // namespace

std::optional<Dialect> Dialect::named(std::string_view language) {
  if (is_one_of(language, "racket racket/base scheme scheme/base"))
    return {{"%racket-", "%racket-show"}};
  if (language == "htdp" || language.starts_with("htdp/"))
    return {{"%racket-", "%racket-show", true, true}};
  if (is_one_of(language, "sicp neil/sicp")) return {{"%sicp-", "%sicp-show"}};
  if (language == "eopl") return {{"%eopl-"}};
  return is_one_of(language, "r5rs r7rs") ? std::optional(Dialect()) : std::nullopt;
}

void Expander::set_language(const Syntax& name) {
  const std::string language =
      first_word(name) == "lib" ? name.items().back().datum->name.text() : word_of(name).text();
  const std::optional<Dialect> dialect = Dialect::named(language);
  if (!dialect)
    fail(name,
         format("mutilde lacks the language {}; it has r5rs, r7rs, sicp, eopl, scheme and racket",
                key_of(name)));
  program_.modules[module_].dialect = *dialect;
  program_.modules[module_].has_language = shows_values_ = true;
}

std::size_t Expander::module_of(Name name) {
  std::size_t scope = 0;
  for (std::optional<Alias> alias = Alias::in(name); alias; alias = Alias::in(alias->original))
    scope = alias->scope;
  return scope > kLibraryScope ? scope - kLibraryScope : 0;
}

// What the library brings in has the place of its use.
Syntax Expander::in_module(const Syntax& form, std::size_t module) {
  if (module == kLibraryScope) return {with_aliases(form.datum, module, form.offset), form.offset};
  return module == 0 ? form
                     : Syntax{with_aliases(form.datum, kLibraryScope + module, {}), form.offset};
}

Files::Found Expander::open(const Syntax& at, const std::vector<std::string>& paths) {
  if (!program_.files.open) fail(at, "no file can be read here");
  std::string first_cause;
  for (const std::string& path : paths) {
    try {
      return program_.files.open(program_.place(at.offset)->file, path);
    } catch (const InputError& error) {
      if (error.place) throw;
      if (first_cause.empty()) first_cause = error.what();
    }
  }
  fail(at, first_cause);
}

std::vector<Syntax> Expander::data_in(const Files::Found& file) {
  return read_data(*file.source, 0, SIZE_MAX, program_.add_source(file.source));
}

// Its forms stand in the place of the one that names it.
void Expander::gather_file(const Syntax& name, Body& into) {
  if (!is_constant(name.datum, Type::String))
    fail(name, "expected the name of a file as a string, since it is read before the program runs");
  const Files::Found file = open(name, {name.datum->name.text(), name.datum->name.text() + ".scm"});
  if (std::ranges::count(loading_, file.identity) > 0) fail(name, "this file loads itself");
  loading_.push_back(file.identity);
  const bool shows = std::exchange(shows_values_, false);
  for (const Syntax& form : data_in(file)) {
    gather(in_module(form, module_), into);
    shows_values_ = false;
  }
  shows_values_ = shows;
  loading_.pop_back();
}

std::size_t Expander::gather_module(Module module, Parts forms, Body& into) {
  const std::size_t number = program_.modules.size();
  std::ranges::replace_if(
      module.stem, [](char letter) { return !is_plain_symbol(format("a{}", letter)); }, '-');
  if (!is_plain_symbol(module.stem) ||
      std::ranges::count(program_.modules, module.stem, &Module::stem) > 0)
    module.stem = format("m{}-{}", number, module.stem);
  program_.modules.push_back(std::move(module));
  const std::pair outer(std::exchange(module_, number), std::exchange(shows_values_, false));
  for (const Syntax& form : forms) gather(in_module(form, number), into);
  std::tie(module_, shows_values_) = outer;
  Module& own = program_.modules[number];
  own.exported.emplace();
  for (const Syntax& form : std::exchange(own.export_forms, {})) add_exports(form, own);
  return number;
}

void Expander::add_exports(const Syntax& form, Module& module) {
  const auto add = [&](const Syntax& inner, const Syntax& outer) {
    if (!inner.is_symbol() || !outer.is_symbol()) fail(form, "expected a name to export");
    (*module.exported)[word_of(outer)] = meaning_of(inner.datum->name);
  };
  if (!form.is_pair()) return add(form, form);
  const std::string_view head = first_word(form);
  const std::vector<Syntax> parts = proper(form.cdr(), "a name to export");
  if (head == "rename" && parts.size() == 2 && !parts[0].is_pair()) return add(parts[0], parts[1]);
  if (is_one_of(head, "rename rename-out contract-out")) {
    for (const Syntax& part : parts) {
      const std::vector<Syntax> names = proper(part, "(NAME NEW)", 2, 2);
      add(names[0], names[head == "contract-out" ? 0 : 1]);
    }
  } else if (is_one_of(head, "all-defined-out all-defined all-from-out struct-out")) {
    const std::string stem = head == "struct-out" && !parts.empty() ? word_of(parts[0]).text() : "";
    for (const auto& entry : head == "all-from-out" ? module.imported : module.defined) {
      if (entry.first.text().find(stem) != std::string::npos) module.exported->insert(entry);
    }
  } else {
    fail(form, "expected a name to export, rename, all-defined-out, all-from-out or struct-out");
  }
}

// All the standard names are there in any case. Another library is one that has been defined, or
// is in a file of its name.
Expander::Imports Expander::library_named(const Syntax& name, Body& into) {
  if (is_one_of(first_word(name), "scheme srfi rnrs")) return {{}, ""};
  const auto find = [&] { return std::ranges::find(program_.modules, key_of(name), &Module::key); };
  if (find() == program_.modules.end()) {
    const std::string path =
        joined(texts_of(proper(name, "a library, such as (scheme base)", 1), key_of), "/");
    std::vector<Syntax> data;
    try {
      data =
          data_in(open(name, {path + ".sld", path + ".sls", path + ".scm", "../" + path + ".sld"}));
    } catch (const InputError& error) {
      if (error.place && error.place->file != program_.place(name.offset)->file) throw;
    }
    for (const Syntax& form : data) {
      if (is_one_of(first_word(form), "define-library library")) gather(form, into);
    }
    if (find() == program_.modules.end())
      fail(name, format("the library {} is not standard, nor defined here or in {}.sld",
                        key_of(name), path));
  }
  if (!find()->exported) fail(name, "this library imports itself");
  return {*find()->exported, {}};
}

Expander::Imports Expander::file_required(const Syntax& name, Body& into) {
  const Syntax path = first_word(name) == "file" ? name.items().back() : name;
  if (!is_constant(path.datum, Type::String)) {
    if (is_built_in(
            without_aliases((name.is_pair() ? name.items().back() : name).datum->name).text()))
      return {{}, ""};
    fail(name, format("mutilde lacks Racket's {}", key_of(name)));
  }
  const Files::Found file = open(path, {path.datum->name.text()});
  auto number = static_cast<std::size_t>(
      std::ranges::find(program_.modules, file.identity, &Module::key) - program_.modules.begin());
  if (number == program_.modules.size())
    number =
        gather_module({file.identity, std::filesystem::path(file.source->name()).stem().string()},
                      data_in(file), into);
  if (!program_.modules[number].exported) fail(name, "this file requires itself");
  return {*program_.modules[number].exported, {}};
}

Expander::Imports Expander::imports_of(const Syntax& set, bool is_rackets, Body& into) {
  if (stack_low()) return deeper([&] { return imports_of(set, is_rackets, into); });
  std::string_view head = first_word(set);
  if (is_rackets) head.remove_suffix(head.ends_with("-in") ? 3 : 0);
  std::vector<Syntax> parts = set.items();
  if (!is_one_of(head, "only except prefix rename") || parts.size() < 2 ||
      !(is_rackets || parts[1].is_pair()))
    return is_rackets ? file_required(set, into) : library_named(set, into);
  if (head == "prefix" && parts.size() != 3) fail(set, "expected a library and a prefix");
  if (head == "prefix" && is_rackets) std::swap(parts[1], parts[2]);
  Imports inner = imports_of(parts[1], is_rackets, into);
  if (head == "prefix") {
    const std::string& prefix = word_of(parts[2]).text();
    Imports outer{
        {}, inner.standard_prefix ? std::optional(prefix + *inner.standard_prefix) : std::nullopt};
    for (const auto& [name, meaning] : inner.names)
      outer.names[Name(prefix + name.text())] = meaning;
    return outer;
  }
  Meanings chosen;
  for (const Syntax& part : Parts(parts).subspan(2)) {
    const std::vector<Syntax> names = part.is_pair() || head == "rename"
                                          ? proper(part, "(OLD NEW)", 2, 2)
                                          : std::vector{part, part};
    const Name old = word_of(names[0]);
    if (auto found = inner.names.extract(old))
      chosen[word_of(names[1])] = found.mapped();
    else if (!old || !inner.standard_prefix || !old.text().starts_with(*inner.standard_prefix))
      fail(part, format("{} has no {}", key_of(parts[1]), key_of(names[0])));
    else if (part.is_pair())
      chosen[word_of(names[1])] = {
          {}, {}, Name(old.text().substr(inner.standard_prefix->size())), module_};
  }
  if (head == "except") return inner;
  if (head == "rename") chosen.merge(inner.names);
  return {chosen, inner.standard_prefix};
}

bool Expander::has_feature(const Syntax& requirement) {
  if (stack_low()) return deeper([&] { return has_feature(requirement); });
  if (!requirement.is_pair()) {
    const Term features = abstraction_of(definition_of(primitive("features"))).body;
    return std::ranges::count(items_of(features), requirement.stripped()) > 0;
  }
  const std::string_view head = first_word(requirement);
  const std::vector<Syntax> parts = proper(requirement.cdr(), "a feature");
  const auto holds = [&](const Syntax& part) { return has_feature(part); };
  if (head == "and") return std::ranges::all_of(parts, holds);
  if (head == "or") return std::ranges::any_of(parts, holds);
  if (!is_one_of(head, "not library") || parts.size() != 1)
    fail(requirement, "expected a feature, and, or, not or library");
  if (head == "not") return !holds(parts[0]);
  return (first_word(parts[0]) == "scheme" &&
          !is_one_of(word_of(parts[0].items().back()).text(), "complex eval file load repl")) ||
         key_of(parts[0]) == "(srfi 1)" ||
         std::ranges::count(program_.modules, key_of(parts[0]), &Module::key) > 0;
}

std::vector<Syntax> Expander::chosen_clause(Parts parts) {
  for (const Syntax& clause : parts.subspan(1)) {
    const std::vector<Syntax> forms = proper(clause, "a clause, (FEATURE FORM ...)", 1);
    if (word_of(forms[0]).text() == "else" || has_feature(forms[0]))
      return {forms.begin() + 1, forms.end()};
  }
  return {};
}

bool Expander::gather_declaration(const Syntax& form, std::string_view head, Body& into) {
  static const std::vector<std::string> heads = split(
      "cond-expand include load #lang module module+ import require use-modules export provide "
      "define-library library include-library-declarations",
      ' ');
  const auto which = std::ranges::find(heads, head);
  if (which == heads.end() || (into.block != nullptr && which > heads.begin() + 1)) return false;
  const std::vector<Syntax> parts = proper(form, "a list without a dot");
  const Parts rest = Parts(parts).subspan(1);
  const auto need = [&](std::size_t count, const char* shape) {
    if (rest.size() < count) fail(form, format("expected ({} {})", head, shape));
  };
  if (head == "cond-expand") {
    for (const Syntax& part : chosen_clause(parts)) gather(part, into);
  } else if (head == "load" || head.starts_with("include")) {
    for (const Syntax& name : rest) gather_file(name, into);
  } else if (head == "#lang") {
    need(1, "LANGUAGE");
    set_language(rest[0]);
  } else if (head == "module") {
    need(2, "NAME LANGUAGE FORM ...");
    set_language(rest[1]);
    for (const Syntax& part : rest.subspan(2)) gather(part, into);
  } else if (head == "module+") {
    need(1, "NAME FORM ...");
    if (module_ == 0 && word_of(rest[0]).text() == "main")
      main_forms_.insert(main_forms_.end(), parts.begin() + 2, parts.end());
  } else if (head == "export" || head == "provide") {
    if (module_ != 0)
      std::ranges::copy(rest, std::back_inserter(program_.modules[module_].export_forms));
  } else if (head.ends_with("library")) {
    need(1, "NAME DECLARATION ...");
    gather_module({key_of(rest[0]), key_of(proper(rest[0], "the name of a library", 1).back())},
                  rest.subspan(1), into);
  } else {
    for (const Syntax& set : rest) {
      const Imports taken = imports_of(set, head == "require", into);
      Module& top = program_.modules[module_];
      for (const auto& [name, meaning] : taken.names) top.imported[name] = meaning;
      if (!taken.standard_prefix.value_or("").empty())
        top.prefixes.push_back(*taken.standard_prefix);
    }
  }
  return true;
}

}  // namespace mutilde::scheme
