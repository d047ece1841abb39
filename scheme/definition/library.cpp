#include "scheme/definition/library.hpp"

#include <algorithm>
#include <set>

#include "base/lock.hpp"
#include "scheme/definition/rows.hpp"
#include "scheme/syntax/expander.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::scheme {
namespace {

// Only a form starts a line with a parenthesis, and the head of a definition is on that line. So
// the library can be listed without being read.
struct Listing {
  struct Entry {
    std::string_view name;
    std::string_view text;
    std::string_view section;  ///< What follows that word.
  };

  Listing() {
    std::string_view section;
    const std::string_view text = library_text();
    for (std::size_t at = text.find("\n("), end = 0; at != std::string_view::npos; at = end) {
      end = text.find("\n(", at + 1);
      const std::string_view form = text.substr(at + 1, end - at - 1);
      const std::string_view rest = form.substr(form.find(' ') + 1);
      if (form.starts_with("(section "))
        section = rest.substr(0, rest.find(')'));
      else if (rest.starts_with('('))
        procedures.push_back({word_at(rest.substr(1)), form, section});
      else
        shorthands.emplace(word_at(rest), Entry{word_at(rest), form, section});
    }
  }
  static std::string_view word_at(std::string_view text) {
    std::size_t length = 0;
    while (length < text.size() && text[length] > ' ' && text[length] != ')') ++length;
    return text.substr(0, length);
  }

  std::vector<Entry> procedures;
  std::unordered_map<std::string_view, Entry> shorthands;
};

const Listing& listing() {
  static const Listing all;
  return all;
}

std::string_view library_of(const Listing::Entry& entry) {
  return entry.section.starts_with("courses") ? "" : Listing::word_at(entry.section);
}

Syntax form_of(const Source& source) { return read_data(source, 0, SIZE_MAX, 1)[0]; }

// A local name of a letrec stands for a procedure of the text itself. Any other that it makes or
// calls is one that a translation must know of.
bool deals_in_procedures(const Term& definition) {
  std::unordered_set<Term> own{definition};
  bool deals = false;
  for_each_node(definition, [&](const Term& part) {
    if (part->is(Kind::Letrec)) {
      const Recursion group = recursion_of(part);
      own.insert(group.names.begin(), group.names.end());
      own.insert(group.procedures.begin(), group.procedures.end());
    }
    deals =
        deals || (part->is(Kind::Procedure) && !own.contains(part)) ||
        (part->is(Kind::Call) && row_called(part) == nullptr && !own.contains(part->function()));
    return true;
  });
  return deals;
}

bool compares_with_plain_constant(const Term& node) {
  const auto is_plain = [](const Term& operand) {
    return operand->is(Kind::Constant) && is_among(type_of(*operand), kPlainTypes);
  };
  return is_call_to(node, Action::Identify) &&
         std::ranges::any_of(items_of(node->operands()), is_plain);
}

// Threads share it. What has been published is never changed.
class Library {
 public:
  struct Text {
    Term definition;
    Traits traits;  ///< Its own.
    std::set<std::size_t> uses;
  };
  struct Closure {
    Traits traits;
    bool is_recursive;
  };

  static Library& get() {
    static Library& library = *new Library();  // Never freed, to keep the exit short.
    return library;
  }
  const Text& text(std::size_t row) {
    return once(texts_[row], [&] { return read(row); });
  }
  const Closure& closure(std::size_t row) {
    return once(closures_[row], [&] { return follow(row); });
  }
  const Shorthand& shorthand(const Listing::Entry& entry) {
    const Holding holding(lock_);
    return once(shorthands_[&entry], [&] {
      const Syntax meaning = form_of(Source("<library>", entry.text)).items()[2];
      const bool is_standard = !library_of(entry).empty();
      if (!entry.text.starts_with("(define-syntax")) return Shorthand{{}, meaning, is_standard};
      return Shorthand{std::make_shared<const Macro>(meaning.items(), kLibraryScope,
                                                     [](Name /*any*/) { return false; }),
                       {},
                       is_standard};
    });
  }

 private:
  template <class Made, class Make>
  const Made& once(std::atomic<const Made*>& slot, Make make) {
    if (const Made* known = slot.load()) return *known;
    const Holding holding(lock_);
    const Budget free_of_charge(Limits::none());
    if (slot.load() == nullptr) slot = new Made(make());
    return *slot.load();
  }

  Text read(std::size_t row) const {
    Program program;
    const auto source =
        std::make_shared<const Source>("<library>", listing().procedures[row - first_].text);
    program.sources.emplace_back(source, 1);
    const Term open = Expander(program, Expander::Scope::Library).value_of(form_of(*source));
    Text made{program.binders.close(open), {.calls = deals_in_procedures(open)}, {}};
    const std::function<bool(const Term&)> visit = [&](const Term& part) {
      if (part->is(Kind::Primitive)) made.uses.insert(part->number);
      if (part->is(Kind::Procedure) && part->number != 0) made.traits.allocates = true;
      if (is_constant(part, Type::Inexact)) made.traits.approximates = true;
      if (!compares_with_plain_constant(part)) return true;
      for_each_node(part->operands(), visit);
      return false;
    };
    for_each_node(made.definition, visit);
    return made;
  }

  Closure follow(std::size_t row) {
    Traits traits = text(row).traits;
    std::set<std::size_t> reached = text(row).uses;
    for (std::vector<std::size_t> pending(reached.begin(), reached.end()); !pending.empty();) {
      const std::size_t next = pending.back();
      pending.pop_back();
      traits |= primitives()[next].traits;
      if (!primitives()[next].is(Action::Defined) || primitives()[next].is_opaque) continue;
      traits |= text(next).traits;
      for (const std::size_t other : text(next).uses) {
        if (reached.insert(other).second) pending.push_back(other);
      }
    }
    return {traits, reached.contains(row)};
  }

  const std::size_t first_ = static_cast<std::size_t>(
      std::ranges::find(primitives(), Action::Defined, &Primitive::action) - primitives().begin());
  Lock lock_;
  std::vector<std::atomic<const Text*>> texts_{primitives().size()};
  std::vector<std::atomic<const Closure*>> closures_{primitives().size()};
  std::unordered_map<const Listing::Entry*, std::atomic<const Shorthand*>> shorthands_;
};

// Whether the children of the node still count.
bool add_own_traits(const Term& node, Traits& traits) {
  if (node->is(Kind::Primitive)) traits |= traits_of(primitive_of(node));
  if (node->is(Kind::Mu) && occurs(node->body(), 0)) traits.captures = true;
  if (is_constant(node, Type::Inexact)) traits.approximates = true;
  return !compares_with_plain_constant(node);
}

}  // namespace

// A form that starts with `section` says something of the definitions after it.
void add_definitions(std::vector<Primitive>& rows) {
  rows.reserve(rows.size() + listing().procedures.size() + 32);
  for (const Listing::Entry& entry : listing().procedures) {
    const auto says = [&](std::string_view word) {
      return entry.section.find(word) != std::string_view::npos;
    };
    const std::string_view head = entry.text.substr(0, entry.text.find(')'));
    const bool has_rest = head.find(" . ") != std::string_view::npos;
    const auto least = static_cast<std::size_t>(std::ranges::count(head, ' ') - (has_rest ? 3 : 1));
    Primitive& row = rows.emplace_back(Primitive{.name = std::string(entry.name),
                                                 .least = least,
                                                 .most = has_rest ? kAny : least,
                                                 .action = Action::Defined,
                                                 .library = library_of(entry)});
    if (entry.section.find(' ') == std::string_view::npos) continue;
    row.operands.assign(says("on-numbers") ? 1 : 0, kNumbers);
    row.is_in_cps = says("in-cps");
    row.is_opaque = says("opaque");
    if (row.is_opaque)
      row.traits = traits_of_outside(says("writes-bytes") ? kOther : 0,
                                     says("sees-identity") ? kAllTypes & ~kPlainTypes : 0);
  }
}

const Shorthand* shorthand_for(std::string_view name) {
  const auto found = listing().shorthands.find(name);
  return found == listing().shorthands.end() ? nullptr : &Library::get().shorthand(found->second);
}

std::vector<std::string> shorthand_names() {
  std::vector<std::string> names;
  for (const auto& entry : listing().shorthands) {
    if (!entry.first.starts_with('%')) names.emplace_back(entry.first);
  }
  std::ranges::sort(names);
  return names;
}

Term as_defined(const Term& primitive) {
  const Primitive& row = primitive_of(primitive);
  if (row.is(Action::Defined)) return primitive;
  return row.if_finite.empty() ? Term() : scheme::primitive(row.if_finite);
}

const Term& definition_of(const Term& primitive) {
  return Library::get().text(primitive->number).definition;
}

bool is_recursive(const Term& primitive) {
  return Library::get().closure(primitive->number).is_recursive;
}

const Traits& traits_of(const Primitive& row) {
  return row.is(Action::Defined) && !row.is_opaque
             ? Library::get().closure(static_cast<std::size_t>(&row - primitives().data())).traits
             : row.traits;
}

Traits traits_in(const Term& term) {
  Traits traits;
  for (Terms pending{term}; !pending.empty();) {
    const Term next = std::move(pending.back());
    pending.pop_back();
    for_each_node(next, [&](const Term& part) {
      if (add_own_traits(part, traits)) return part->has(HasData | HasControl);
      pending.push_back(part->operands());
      return false;
    });
  }
  return traits;
}

}  // namespace mutilde::scheme
