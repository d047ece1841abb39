#include "scheme/logic/notation.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "scheme/syntax/reader.hpp"
#include "scheme/syntax/writer.hpp"

namespace mutilde::logic {
namespace {

using scheme::Terms;

constexpr auto kTests =
    std::to_array<std::pair<Kinds, std::string_view>>({{kPair, "pair?"},
                                                       {kNull, "null?"},
                                                       {kInteger, "exact-integer?"},
                                                       {kBoolean, "boolean?"},
                                                       {kSymbol, "symbol?"},
                                                       {kCharacter, "char?"}});

Name name_of(const Term& procedure) {
  if (procedure->is(Kind::Primitive)) return Name(scheme::primitive_of(procedure).shown_name());
  return scheme::recursion_of(procedure).names[procedure->number]->name;
}

// Variables get names that differ, and that no reader takes for anything else.
std::vector<std::string> spellings_of(const std::vector<Name>& names) {
  std::vector<std::string> all;
  for (const Name name : names) {
    const std::string& text = name.text();
    const std::string stem =
        scheme::is_plain_symbol(text) && scheme::is_plain_symbol(text + "2") ? text : "x";
    std::string spelling = stem;
    for (std::size_t suffix = 2; std::ranges::count(all, spelling) > 0; ++suffix)
      spelling = stem + std::to_string(suffix);
    all.push_back(spelling);
  }
  return all;
}

class ExprWriter {
 public:
  ExprWriter(const Theory& theory, const std::vector<Name>& names, bool is_for_people)
      : names(spellings_of(names)), theory_(theory), is_for_people_(is_for_people) {}

  [[nodiscard]] std::string text(Expr term) const {
    if (stack_low()) return deeper([&] { return text(term); });
    spend(4);
    const Exprs& parts = term->parts;
    switch (term->form) {
      case Form::Constant:
        return (kind_of(term) == kNull || kind_of(term) == kSymbol ? "'" : "") +
               scheme::write_datum(term->constant);
      case Form::Variable: return names[term->index];
      case Form::Cons: return form("cons", parts);
      case Form::Car: return form("car", parts);
      case Form::Cdr: return form("cdr", parts);
      case Form::Size: return form("%size", parts);
      case Form::Sum: return sum(Polynomial::of(term));
      case Form::Product: return form("*", parts);
      case Form::Floor: return form("floor-quotient", parts);
      case Form::Call: return call(term);
      case Form::If: return choice(term);
      case Form::Is: {
        const auto test =
            std::ranges::find(kTests, term->index, &std::pair<Kinds, std::string_view>::first);
        return form(
            test != kTests.end() ? std::string(test->second) : format("%is {}", term->index),
            parts);
      }
      case Form::Equal:
        return parts[1] == theory_.table.no ? form("not", {parts[0]}) : form("equal?", parts);
      case Form::Zero:
      case Form::Negative: break;
    }
    const auto [added, taken] = by_sign(Polynomial::of(parts[0]));
    return format("({} {} {})", term->is(Form::Zero) ? "=" : "<", sum(added), sum(taken));
  }

  const std::vector<std::string> names;

 private:
  [[nodiscard]] std::string form(std::string head, const Exprs& parts) const {
    for (const Expr part : parts) head += " " + text(part);
    return "(" + head + ")";
  }

  static std::pair<Polynomial, Polynomial> by_sign(const Polynomial& all) {
    Polynomial added{all.terms, std::max<Integer>(all.constant, 0)};
    std::erase_if(added.terms, [](const auto& term) { return term.second < 0; });
    return {added, added.plus(all, -1)};
  }

  [[nodiscard]] std::string sum(const Polynomial& all) const {
    if (all.terms.empty()) return all.constant.text();
    if (const auto [added, taken] = by_sign(all); !taken.terms.empty() || taken.constant != 0)
      return format("(- {} {})", sum(added), sum(taken));
    std::vector<std::string> parts;
    for (const auto& [monomial, coefficient] : all.terms)
      parts.push_back(coefficient == 1 ? text(monomial)
                                       : form("* " + coefficient.text(), {monomial}));
    if (all.constant != 0) parts.push_back(all.constant.text());
    return parts.size() == 1 ? parts[0] : "(+ " + joined(parts, " ") + ")";
  }

  [[nodiscard]] std::string choice(Expr term) const {
    const Table& t = theory_.table;
    Expr test = term->parts[0];
    Expr consequent = term->parts[1];
    Expr alternative = term->parts[2];
    if (test->is(Form::Equal) && test->parts[1] == t.no && is_for_people_) {
      test = test->parts[0];
      std::swap(consequent, alternative);
    }
    if (consequent == t.yes && alternative == t.no) return text(test);
    if (consequent == t.no && alternative == t.yes) return form("not", {test});
    return form("if", {test, consequent, alternative});
  }

  [[nodiscard]] std::string call(Expr term) const {
    const Function& function = theory_.functions[term->index];
    const Name name = function.is_outside ? function.names[0] : name_of(function.call->function());
    if (!is_for_people_)
      return form(format("{}.{}", spellings_of({name})[0], term->index), term->parts);
    if (function.is_outside) return form(name.text(), term->parts);
    std::vector<bool> is_shown(term->parts.size());
    const auto shown = [&](const Term& part, std::uint32_t /*depth*/) -> Term {
      if (part->is(Kind::Fix)) return free_variable(name_of(part));
      if (const auto outside = outside_function_in(part))
        return free_variable(theory_.functions[*outside].names[0]);
      const std::optional<std::size_t> at = parameter_in(part);
      if (at) is_shown[*at] = true;
      return at ? scheme::constant(scheme::Type::Other, text(term->parts[*at])) : Term();
    };
    std::string head = name.text();
    for (const Term& operand : scheme::items_of(function.call->operands()))
      head += " " + scheme::write_term(replace(operand, shown));
    for (std::size_t at = 0; at < is_shown.size(); ++at)
      head += is_shown[at] ? "" : " " + text(term->parts[at]);
    return "(" + head + ")";
  }

  const Theory& theory_;
  bool is_for_people_;
};

class ExprReader {
 public:
  ExprReader(Theory& theory, const std::vector<Name>& names) : theory_(theory), names_(names) {}

  static Term datum_in(const std::string& text) {
    const std::vector<scheme::Syntax> data =
        scheme::read_data(Source("<term>", text, Source::Spelling::AsWritten));
    if (data.size() != 1) throw InputError("a term of its proof is not one datum");
    return data[0].stripped();
  }

  Exprs all_in(const Term& list) {
    Exprs all;
    for (const Term& item : scheme::items_of(list)) all.push_back(read(item));
    return all;
  }

  Expr read(const Term& datum) {
    if (stack_low()) return deeper([&] { return read(datum); });
    if (scheme::is_constant(datum, scheme::Type::Symbol)) {
      const auto found = std::ranges::find(names_, datum->name);
      if (found == names_.end()) refuse(datum);
      return t_.variable(static_cast<std::size_t>(found - names_.begin()));
    }
    if (!datum->is(Kind::Cons)) return t_.datum(datum);
    const std::string& head = datum->car()->name.text();
    if (head == "quote" && datum->cdr()->is(Kind::Cons)) return t_.datum(datum->cdr()->car());
    const Expr made = applied(head, all_in(datum->cdr()));
    if (made == nullptr) refuse(datum);
    return made;
  }

 private:
  [[noreturn]] static void refuse(const Term& datum) {
    throw InputError(format("{} is no term of the logic",
                            scheme::write_datum(datum, scheme::Audience::Reader, 80)));
  }

  Expr applied(const std::string& head, const Exprs& all) {
    if (const std::size_t dot = head.rfind('.'); dot != std::string::npos) {
      const auto number = static_cast<std::size_t>(std::strtoull(&head[dot + 1], nullptr, 10));
      return number < theory_.functions.size() &&
                     theory_.functions[number].parameters.size() == all.size()
                 ? t_.call(number, all)
                 : nullptr;
    }
    if ((head == "+" || head == "*") && !all.empty()) {
      Expr result = all[0];
      for (const Expr next : std::span(all).subspan(1))
        result = head == "+" ? t_.plus(result, next) : t_.times(result, next);
      return result;
    }
    if (all.size() == 1) return applied_to_one(head, all[0]);
    if (all.size() == 2) return applied_to_two(head, all[0], all[1]);
    return head == "if" && all.size() == 3 ? t_.choice(all[0], all[1], all[2]) : nullptr;
  }

  Expr applied_to_one(const std::string& head, Expr a) {
    if (head == "car" || head == "cdr") return head == "car" ? t_.car(a) : t_.cdr(a);
    if (head == "not" || head == "%size") return head == "not" ? t_.denial(a) : t_.size(a);
    const auto test = std::ranges::find(kTests, head, &std::pair<Kinds, std::string_view>::second);
    return test != kTests.end() ? t_.is(test->first, a) : nullptr;
  }

  Expr applied_to_two(const std::string& head, Expr a, Expr b) {
    if (head == "cons" || head == "equal?") return head == "cons" ? t_.cons(a, b) : t_.equal(a, b);
    if (head == "=" || head == "<") return head == "=" ? t_.zero(t_.minus(a, b)) : t_.less(a, b);
    if (head == "-" || head == "floor-quotient")
      return head == "-" ? t_.minus(a, b) : t_.floor(a, b);
    const bool has_kinds =
        head == "%is" && a->is_numeral() && a->numbers[0] >= 0 && a->numbers[0] <= kAllKinds;
    return has_kinds ? t_.is(static_cast<Kinds>(*a->numbers[0].small()), b) : nullptr;
  }

  Theory& theory_;
  Table& t_ = theory_.table;
  const std::vector<Name>& names_;
};

}  // namespace

StoredLemma stored(const Theory& theory, const Lemma& lemma) {
  const ExprWriter writer(theory, lemma.names, false);
  StoredLemma text{{},
                   {writer.text(lemma.sides[0]), writer.text(lemma.sides[1])},
                   lemma.measure != nullptr ? writer.text(lemma.measure) : "",
                   {}};
  for (std::size_t at = 0; at < lemma.sorts.size(); ++at)
    text.variables.emplace_back(writer.names[at], text_of(lemma.sorts[at]));
  for (const Step& step : lemma.steps) {
    std::string line = Step::kRules[static_cast<std::size_t>(step.rule)];
    if (step.rule >= Step::Rule::Rewrite)
      line += step.lemma == Rules::kItself ? " itself" : format(" {}", step.lemma);
    for (const Expr term : step.terms) line += " " + writer.text(term);
    text.steps.push_back("(" + line + ")");
  }
  return text;
}

Lemma lemma_in(Theory& theory, const StoredLemma& text) {
  Lemma lemma{};
  for (const auto& [name, signature] : text.variables) {
    lemma.names.emplace_back(name);
    lemma.sorts.push_back(
        theory.sorts.of(scheme::read_signature(Source("<signature>", signature))));
  }
  ExprReader reader(theory, lemma.names);
  for (const std::size_t side : {0U, 1U})
    lemma.sides[side] = reader.read(ExprReader::datum_in(text.sides[side]));
  if (!text.measure.empty()) lemma.measure = reader.read(ExprReader::datum_in(text.measure));
  for (const std::string& line : text.steps) {
    Term rest = ExprReader::datum_in(line);
    if (scheme::items_of(rest).size() < 2) throw InputError(format("'{}' is no step", line));
    Step step{static_cast<Step::Rule>(choose("rule", rest->car()->name.text(),
                                             {Step::kRules.begin(), Step::kRules.end()})),
              {}};
    if (step.rule >= Step::Rule::Rewrite) {
      rest = Term(rest->cdr());
      step.lemma = rest->car()->name ? Rules::kItself : rest->car()->number;
    }
    step.terms = reader.all_in(rest->cdr());
    lemma.steps.push_back(std::move(step));
  }
  return lemma;
}

std::string in_words(const Theory& theory, const std::vector<Name>& names, Expr term) {
  return ExprWriter(theory, names, true).text(term);
}

}  // namespace mutilde::logic
