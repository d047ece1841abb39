#include "scheme/syntax/program.hpp"

#include <algorithm>

#include "scheme/syntax/expander.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::scheme {
namespace {

class Search {
 public:
  using Test = bool (*)(const Primitive&);
  /// It looks inside the definitions that it `enters`, or else in all.
  explicit Search(Test holds, Test enters = nullptr) : holds_(holds), enters_(enters) {}

  bool finds(const std::vector<Form>& forms) {
    return std::ranges::any_of(forms, [&](const Form& form) { return finds(form.term); });
  }
  bool finds(const Term& term) {
    bool found = false;
    for_each_node(term, [&](const Term& part) {
      if (part->is(Kind::Primitive) && !found) found = finds_in(part);
      return !found && part->has(HasData);
    });
    return found;
  }

 private:
  bool finds_in(const Term& primitive) {
    if (!passed_.insert(primitive->number).second) return false;
    const Primitive& row = primitive_of(primitive);
    const bool enters = row.is(Action::Defined) && (enters_ == nullptr || enters_(row));
    if (!holds_(row) && !(enters && finds(definition_of(primitive)))) return false;
    passed_.clear();
    return true;
  }

  Test holds_;
  Test enters_;
  std::unordered_set<std::uint32_t> passed_;
};

// The dynamic state is as it was after each form, and so is a port unless the program has made it.
Search search_for_mutations(const std::vector<Form>& forms) {
  const auto writes = [](const Primitive& row) {
    return row.traits.writes != 0 && !row.traits.winds;
  };
  if (Search([](const Primitive& row) { return row.name == "%make-port"; },
             [](const Primitive& row) { return !row.is_ours(); })
          .finds(forms))
    return Search(
        [](const Primitive& row) {
          return (row.traits.writes != 0 && !row.traits.winds) || row.name == "%redirect!";
        },
        [](const Primitive& row) {
          return !traits_of(row).winds || row.name.ends_with("put-port");
        });
  return Search(writes,
                [](const Primitive& row) { return !traits_of(row).winds && !row.is_opaque; });
}

// The globals that the forms so far may have come to, as they are run in turn.
class Reach {
 public:
  void evaluate(const Term& term) {
    if (!is_value(*term) || term->is_variable()) follow(term);
  }
  void define(const Form& form) {
    if (!form.name) return;
    definitions_[form.name].push_back(form.term);
    if (names.contains(form.name)) follow(form.term);
  }
  [[nodiscard]] bool has_definition(Name name) const { return definitions_.contains(name); }

  std::unordered_set<Name> names;
  bool captures = false;

 private:
  void follow(const Term& term) {
    for (Terms pending{term}; !pending.empty();) {
      const Term next = std::move(pending.back());
      pending.pop_back();
      for_each_node(next, [&](const Term& part) {
        captures =
            captures || (part->is(Kind::Primitive) && traits_of(primitive_of(part)).captures);
        if (part->is(Kind::Free) && names.insert(part->name).second && has_definition(part->name))
          pending.insert(pending.end(), definitions_[part->name].begin(),
                         definitions_[part->name].end());
        return true;
      });
    }
  }

  std::unordered_map<Name, Terms> definitions_;
};

using Places = std::unordered_map<Name, std::vector<std::size_t>>;

// Marks the forms that `neighbours` leads to from those that are marked.
template <class Neighbours>
void spread(std::vector<bool>& marked, Neighbours neighbours) {
  std::vector<std::size_t> pending;
  for (std::size_t form = 0; form < marked.size(); ++form) {
    if (marked[form]) pending.push_back(form);
  }
  const auto visit = [&](Places& places, Name name) {
    for (const std::size_t form : std::exchange(places[name], {})) {
      if (!marked[form]) pending.push_back(form);
      marked[form] = true;
    }
  };
  while (!pending.empty()) {
    const std::size_t form = pending.back();
    pending.pop_back();
    neighbours(form, visit);
  }
}

// A definition is dead if the next of its name comes before anything has run.
std::vector<bool> replaced_at_once(const std::vector<Form>& forms, std::size_t loaded,
                                   const std::vector<bool>& mutates) {
  std::vector<bool> replaced(forms.size());
  std::unordered_set<Name> later;
  for (std::size_t at = loaded; at-- > 0;) {
    const Term& term = forms[at].term;
    if (!forms[at].name && !mutates[at]) continue;
    if (!is_value(*term) || term->is_variable())
      later = {};
    else if (forms[at].name)
      replaced[at] = !later.insert(forms[at].name).second;
  }
  return replaced;
}

}  // namespace

std::uint32_t Program::add_source(const std::shared_ptr<const Source>& source) {
  for (auto known = sources.rbegin(); known != sources.rend(); ++known) {
    if (known->first == source) return known->second;
  }
  const std::size_t first =
      sources.empty() ? 1 : sources.back().second + sources.back().first->text().size() + 1;
  return sources.emplace_back(source, static_cast<std::uint32_t>(first)).second;
}

Term Program::temporary(const char* name) {
  Term local = binders.fresh_variable(Name(name));
  generated.insert(local->number);
  return local;
}

void Program::read(const std::shared_ptr<const Source>& source, std::size_t begin,
                   std::size_t end) {
  const std::size_t before = forms.size();
  std::vector<Module> as_they_were = modules;
  try {
    Expander(*this, Expander::Scope::User)
        .add_forms(read_data(*source, begin, end, add_source(source)));
  } catch (...) {
    forms.resize(before);
    modules = std::move(as_they_were);
    throw;
  }
}

std::optional<Place> Program::place(std::uint32_t number) const {
  const auto next =
      std::ranges::upper_bound(sources, number, {}, [](const auto& entry) { return entry.second; });
  if (next == sources.begin()) return std::nullopt;
  return (next - 1)->first->place(number - (next - 1)->second);
}

Program Program::pruned() const {
  if (loaded == 0) return *this;

  std::vector<std::vector<Name>> mentions;
  Places definitions;
  Places users;
  std::vector<bool> mutates;
  Search mutations = search_for_mutations(forms);
  for (std::size_t at = 0; at < forms.size(); ++at) {
    mentions.push_back(free_names({forms[at].term}).variables);
    for (const Name name : mentions.back()) users[name].push_back(at);

    mutates.push_back(mutations.finds(forms[at].term));
  }
  spread(mutates, [&](std::size_t form, auto visit) { visit(users, forms[form].name); });
  const std::vector<bool> replaced = replaced_at_once(forms, loaded, mutates);
  std::vector<bool> kept;
  for (std::size_t at = 0; at < forms.size(); ++at) {
    kept.push_back(at >= loaded || (mutates[at] && !is_value(*forms[at].term)));
    if (!replaced[at]) definitions[forms[at].name].push_back(at);
  }
  spread(kept, [&](std::size_t form, auto visit) {
    for (const Name name : mentions[form]) visit(definitions, name);
  });
  Program rest = *this;
  rest.forms.clear();
  rest.defined.clear();
  for (std::size_t at = 0; at < forms.size(); ++at) {
    if (kept[at]) rest.defined.insert(rest.forms.emplace_back(forms[at]).name);
  }
  rest.loaded = rest.forms.size() - (forms.size() - loaded);
  return rest;
}

Program Program::asking(Term expression) const {
  Program whole = *this;
  whole.end_loading();
  whole.forms.push_back({{}, std::move(expression)});
  return whole.pruned();
}

Program read_program(std::string_view text, Dialect dialect) {
  Program program;
  program.modules[0].dialect = dialect;
  program.read(std::make_shared<const Source>("<program>", text, Source::Spelling::AsWritten));
  return program;
}

Program with_values_shown(Program program) {
  if (std::ranges::none_of(program.forms, [](const Form& form) { return bool{form.printer}; }))
    return program;
  const bool has_several = traits_in(program).seals;
  for (Form& form : std::span(program.forms).subspan(program.loaded)) {
    const Term printer = std::exchange(form.printer, {});
    if (!printer || is_call_to(form.term, Action::Print) || is_call_to(form.term, Action::Assign))
      continue;
    form.term = has_several
                    ? call_primitive("call-with-values", {procedure({{}, form.term}), printer})
                    : call(printer, {form.term});
  }
  return program;
}

bool uses(const Term& term, bool (*holds)(const Primitive&)) { return Search(holds).finds(term); }

bool uses(const Program& program, bool (*holds)(const Primitive&)) {
  return Search(holds).finds(program.forms);
}

std::vector<Name> names_in_record(const Term& record) {
  const Terms parts = items_of(record);
  std::vector<Name> names{parts[0]->name, parts[1]->car()->name, parts[2]->name};
  for (const Term& field : std::span(parts).subspan(3)) {
    for (const Term& name : items_of(field->cdr())) names.push_back(name->name);
  }
  return names;
}

std::set<Name> needed_early(std::span<const Form> forms) {
  Reach reach;
  std::set<Name> early;
  for (const Form& form : forms) {
    reach.evaluate(form.term);
    if (form.name && reach.names.contains(form.name) && !reach.has_definition(form.name))
      early.insert(form.name);
    reach.define(form);
  }
  return early;
}

std::size_t first_to_capture(std::span<const Form> forms) {
  Reach reach;
  for (std::size_t at = 0; at < forms.size(); ++at) {
    reach.evaluate(forms[at].term);
    if (reach.captures && !is_value(*forms[at].term)) return at;
    reach.define(forms[at]);
  }
  return forms.size();
}

Traits traits_in(const Program& program) {
  Traits traits;
  for (const Form& form : program.forms) traits |= traits_in(form.term);
  return traits;
}

}  // namespace mutilde::scheme
