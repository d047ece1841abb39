#include "cps/emitter.hpp"

#include <algorithm>

#include "base/source.hpp"
#include "base/text.hpp"
#include "syntax/printer.hpp"

namespace mutilde {
namespace {

// The parsers of both runtimes recurse, so a part nested deeper becomes a function of its own.
constexpr std::size_t kDeepestNesting = 60;

// Injective, and no identifier of either language or of the runtime below starts with '$'.
std::string identifier(Name name) {
  std::string text = "$";
  for (const char32_t character : characters(name.text())) {
    if (character == '_')
      text += "__";
    else if (character == '\'')
      text += "_p";
    else if (character < 0x80 && continues_name(character))
      text += static_cast<char>(character);
    else
      text += format("_u{:x}_", std::uint32_t{character});
  }
  return text;
}

// Variables and covariables may share a name.
std::string identifier(Name name, bool is_covariable) {
  return (is_covariable ? "$" : "") + identifier(name);
}

// A string of either language, in ASCII and without spaces. Different names give different ones.
std::string name_in_quotes(Name name) {
  std::string text = "\"";
  for (const char32_t character : characters(name.text())) {
    const bool is_plain = character < 0x80 && continues_name(character);
    text += is_plain ? std::string(1, static_cast<char>(character))
                     : format("#{:x};", std::uint32_t{character});
  }
  return text + '"';
}

}  // namespace

Emitter::Emitter(const Term& program, Language language)
    : scheme_(language == Language::Scheme), names_(program, ScopeNames::Letters::Any) {}

Emitter::Emitter(const Term& root, Language language, const Definitions& known)
    : Emitter(root, language) {
  known_ = &known;
}

std::string Emitter::part(const Term& term) {
  Part outer = std::exchange(part_, Part{names_.depth()});
  write(term, 0);
  std::swap(outer, part_);
  std::vector<std::string> parameters;
  for (const auto& [level, name] : outer.needs) {
    parameters.push_back(name);
    if (level < part_.depth) part_.needs.emplace(level, name);
  }
  const std::string name = format("part{}", ++parts_);
  const std::string list = joined(parameters, scheme_ ? " " : ", ");
  std::string call = scheme_ ? format("({}{}{})", name, list.empty() ? "" : " ", list)
                             : format("{}({})", name, list);
  definitions += scheme_ ? format("  (define {}\n    {})\n", call, outer.text)
                         : format("  const {} = ({}) =>\n    {};\n", name, list, outer.text);
  return call;
}

void Emitter::define(const std::string& name, const Term& term) {
  Part outer = std::exchange(part_, Part{names_.depth()});
  write(term, 0);
  std::swap(outer, part_);
  definitions += format(scheme_ ? "  (define {} {})\n" : "  const {} = {};\n", name, outer.text);
}

void Emitter::wrap() {
  if (part_.text.size() - part_.line_start < 72) return;
  while (part_.text.ends_with(' ')) part_.text.pop_back();
  part_.line_start = part_.text.size();
  part_.text += "\n      ";
}

void Emitter::write(const Term& term, std::size_t nesting) {
  if (stack_low()) return deeper([&] { write(term, nesting); });
  spend(4);
  wrap();
  if (term->is_index()) return write_index(*term);
  if (known_ != nullptr && write_by_name(term)) return;
  if (nesting >= kDeepestNesting && term->first && (known_ != nullptr || !term->is(Kind::Lambda))) {
    const std::string call = part(term);
    part_.text += call;
    return;
  }
  return known_ != nullptr ? write_source(term, nesting) : write_target(term, nesting);
}

void Emitter::write_index(const Node& index) {
  const std::size_t level = names_.depth() - 1 - index.number;
  const std::string name = identifier(names_.of_index(index.number), index.is(Kind::Covariable));
  if (level < part_.depth) part_.needs.emplace(level, name);
  part_.text += name;
}

// In JavaScript a call is not made but returned, and the loop at the end makes it. Every call in
// CPS is a tail call, so the stack never grows.
void Emitter::write_body(const Term& body, std::size_t nesting) {
  if (body->is(Kind::Apply)) put("", "() => ");
  write(body, nesting);
  put(")", "");
}

void Emitter::write_target(const Term& term, std::size_t nesting) {
  switch (term->kind) {
    case Kind::Lambda:
      part_.text += format(scheme_ ? "(lambda ({}) " : "{} => ", identifier(names_.enter(*term)));
      write_body(term->body(), nesting + 1);
      return names_.leave();
    case Kind::Unpair: {
      const std::string argument = identifier(names_.enter(*term->first));
      const std::string rest = identifier(names_.enter(*term->first->first));
      part_.text += format(scheme_ ? "(unpair ({} {}) " : "unpair(({}, {}) => ", argument, rest);
      write_body(term->first->first->first, nesting + 1);
      put("", ")");
      names_.leave();
      return names_.leave();
    }
    case Kind::Pair:
      put("(cons ", "[");
      write(term->first, nesting + 1);
      put(" ", ", ");
      write(term->second, nesting + 1);
      return put(")", "]");
    case Kind::Apply: {
      const bool bracket = term->function()->is(Kind::Lambda);
      put("(", bracket ? "(" : "");
      write(term->function(), nesting + 1);
      put(" ", bracket ? ")(" : "(");
      write(term->argument(), nesting + 1);
      return put(")", ")");
    }
    case Kind::Free:
    case Kind::Local:
    case MUTILDE_COVARIABLES: part_.text += "tp"; break;
    case Kind::Variable:
    case Kind::Let:
    case Kind::Mu:
    case Kind::Stack:
    case Kind::MuTilde:
    case Kind::Command:
    case MUTILDE_META_AND_DATA:
    case Kind::Closure:
    case MUTILDE_SUBSTITUTIONS: unexpected(term->kind);
  }
}

bool Emitter::write_by_name(const Term& term) {
  if (term->loose != 0 || !term->first) return false;
  if (const std::uint64_t count = numeral_value(term).value_or(0); count > 1) {
    part_.text += format(scheme_ ? "(numeral {})" : "numeral({})", count);
    return true;
  }
  const Name name = term.get() == defining_ ? Name() : known_->name_at(term.get());
  if (!name) return false;
  if (defined_.insert(name).second) {
    const Node* outer = std::exchange(defining_, term.get());
    define("the" + identifier(name), term);
    defining_ = outer;
  }
  part_.text += "the" + identifier(name);
  return true;
}

// The body of the binder is the last operand, as a function of its name.
void Emitter::write_form(const char* form, const std::vector<Term>& operands, const Node* binder,
                         std::size_t nesting) {
  part_.text += format(scheme_ ? "({} " : "{}(", form);
  for (const Term& operand : operands) {
    write(operand, nesting + 1);
    if (&operand != &operands.back() || binder != nullptr) put(" ", ", ");
  }
  if (binder != nullptr) {
    part_.text += format(scheme_ ? "(lambda ({}) " : "{} => ",
                         identifier(names_.enter(*binder), binder->is(Kind::Mu)));
    write(binder->body(), nesting + 1);
    names_.leave();
    put(")", "");
  }
  part_.text += ')';
}

// In both models, ⟨M | N :: e⟩ is ⟨M N | e⟩, and ⟨M | μ̃x. c⟩ binds x as `let` does.
void Emitter::write_source(const Term& term, std::size_t nesting) {
  if (term->is(Kind::Lambda)) return write_form("fun", {}, term.get(), nesting);
  if (term->is(Kind::Mu)) return write_form("mu", {}, term.get(), nesting);
  if (term->is(Kind::Let)) return write_form("bind", {term->value()}, term.get(), nesting);
  if (term->is(Kind::Apply)) {
    std::vector<Term> spine;
    Term head = term;
    do {
      spine.push_back(head->argument());
      head = head->function();
    } while (head->is(Kind::Apply) && !known_->name_at(head.get()) && spine.size() < 100);
    spine.push_back(head);
    std::ranges::reverse(spine);
    return write_form("app", spine, nullptr, nesting);
  }
  if (term->is(Kind::Command)) {
    const auto [subject, rest] = fold_stack(*term);
    return rest->is(Kind::MuTilde) ? write_form("bind", {subject}, rest.get(), nesting)
                                   : write_form("jump", {rest, subject}, nullptr, nesting);
  }
  if (term->first) unexpected(term->kind);
  part_.text += format(scheme_ ? "({} {})" : "{}({})", term->is(Kind::Free) ? "unknown" : "caller",
                       name_in_quotes(term->name));
}

}  // namespace mutilde
