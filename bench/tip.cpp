#include "bench/tip.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <stdexcept>
#include <vector>

#include "base/text.hpp"

namespace mutilde::bench {
namespace {

/// A word, or else a list. A part that is missing or unknown throws std::out_of_range.
struct Tree {
  std::string word;
  std::vector<Tree> items{};

  const Tree& operator[](std::size_t at) const { return items.at(at); }
  [[nodiscard]] bool starts(const char* head) const {
    return !items.empty() && items[0].word == head;
  }
  [[nodiscard]] const Tree& without_type_parameters() const {
    return starts("par") ? (*this)[2] : *this;
  }
};

Tree read_list(const std::string& text, std::size_t& at) {
  Tree list;
  while ((at = text.find_first_not_of(" \t\r\n", at)) < text.size()) {
    const char first = text[at++];
    if (first == ')') break;
    if (first == ';') {
      at = text.find('\n', at);
    } else if (first == '(') {
      list.items.push_back(read_list(text, at));
    } else {
      const std::size_t start = at - 1;
      at = first == '|' ? std::min(text.find('|', at), text.size()) + 1
                        : text.find_first_of("() \t\r\n", at);
      list.items.push_back({text.substr(start, at - start)});
    }
  }
  return list;
}

struct Constructor {
  const char* making;
  const char* test;  ///< Of `subject`, like the fields.
  std::vector<const char*> fields{};
};

const std::map<std::string, Constructor>& constructors() {
  static const std::map<std::string, Constructor> table{
      {"Z", {"0", "(= subject 0)"}},
      {"S", {"(+ 1{})", "(> subject 0)", {"(- subject 1)"}}},
      {"nil", {"'()", "(null? subject)"}},
      {"cons", {"(cons{})", "(pair? subject)", {"(car subject)", "(cdr subject)"}}},
      {"pair2", {"(cons{})", "#t", {"(car subject)", "(cdr subject)"}}},
      {"Leaf", {"'()", "(null? subject)"}},
      {"Node",
       {"(list{})", "(pair? subject)", {"(car subject)", "(cadr subject)", "(caddr subject)"}}}};
  return table;
}

// A type variable stands for the integers.
std::string signature_of(const Tree& sort) {
  static const std::map<std::string, const char*> table{
      {"Nat", "nat"},
      {"Int", "int"},
      {"Bool", "bool"},
      {"list", "(list {0})"},
      {"pair", "(pair {0} {1})"},
      {"Tree", "(rec T null | (pair T (pair {0} (pair T null))))"}};
  if (sort.items.empty()) return sort.word.size() == 1 ? "int" : table.at(sort.word);
  const char* pattern = table.at(sort[0].word);
  return format(pattern, signature_of(sort[1]), signature_of(sort.items.back()));
}

class Translation {
 public:
  Problem of(const Tree& file) {
    Problem problem;
    for (const Tree& form : file.items) {
      if (form.starts("define-fun") || form.starts("define-fun-rec"))
        functions_.insert(form[1].word);
    }
    for (const Tree& form : file.items) {
      if (form.starts("prove")) state(form[1].without_type_parameters(), problem);
      if (!form.starts("define-fun") && !form.starts("define-fun-rec")) continue;
      const std::string names = binding(form[2].starts("par") ? form[2][2][0] : form[2]);
      problem.definitions +=
          format("(define ({}{}) {})\n", name_of(form[1].word), names, code(form.items.back()));
    }
    return problem;
  }

 private:
  std::string name_of(const std::string& word) {
    return format("x{}", numbers_.try_emplace(word, numbers_.size()).first->second);
  }
  std::string bound(const Tree& variable) {
    variables_.insert(variable.word);
    return name_of(variable.word);
  }
  std::string binding(const Tree& parameters) {
    std::string names;
    for (const Tree& parameter : parameters.items) names += " " + bound(parameter[0]);
    return names;
  }

  // Where a premise fails, both sides are false.
  void state(const Tree& all, Problem& problem) {
    const std::string names = binding(all[1]);
    const Tree* claim = &all[2];
    std::string premises;
    for (; claim->starts("=>"); claim = &claim->items.back())
      premises += operands(std::span(claim->items).first(claim->items.size() - 1));
    const bool is_equation = claim->starts("=");
    problem.sides = {code(is_equation ? (*claim)[1] : *claim),
                     is_equation ? code((*claim)[2]) : "#t"};
    for (std::string& side : problem.sides)
      side = format("(lambda ({}) (and{} {}))", names, premises, side);
    const auto sort_of = [](const Tree& variable) { return signature_of(variable[1]); };
    problem.signature = format("({}) -> any", joined(texts_of(all[1].items, sort_of), ", "));
  }

  std::string operands(std::span<const Tree> call) {
    std::string text;
    for (const Tree& operand : call.subspan(1)) text += " " + code(operand);
    return text;
  }

  std::string cases(const Tree& match) {
    std::array<std::string, 2> clauses;  // The default comes last.
    for (const Tree& arm : match[2].items) {
      const Tree& pattern = arm[0];
      if (pattern.word == "_") {
        clauses[1] = format("(else {})", code(arm[1]));
        continue;
      }
      const Constructor& made =
          constructors().at(pattern.items.empty() ? pattern.word : pattern[0].word);
      std::string fields;
      for (std::size_t at = 0; at < made.fields.size(); ++at)
        fields += format("({} {})", bound(pattern[at + 1]), made.fields[at]);
      const bool is_last = &arm == &match[2].items.back() && clauses[1].empty();
      clauses[0] +=
          format("({} (let ({}) {}))", is_last ? "else" : made.test, fields, code(arm[1]));
    }
    return format("(let ((subject {})) (cond {}{}))", code(match[1]), clauses[0], clauses[1]);
  }

  std::string code(const Tree& term) {
    static const std::map<std::string, const char*> built_in{
        {"true", "#t"},      {"false", "#f"},    {"ite", "(if{})"},
        {"=", "(equal?{})"}, {"not", "(not{})"}, {"distinct", "(not (equal?{}))"},
        {"and", "(and{})"},  {"or", "(or{})"},   {"<=", "(<={})"},
        {"<", "(<{})"},      {"+", "(+{})"},     {"-", "(-{})"}};
    if (term.starts("_") || term.starts("as")) return code(term[1]);
    if (term.starts("match")) return cases(term);
    if (term.starts("let")) {
      std::string values;
      for (const Tree& pair : term[1].items)
        values += format("({} {})", bound(pair[0]), code(pair[1]));
      return format("(let ({}) {})", values, code(term[2]));
    }
    if (variables_.contains(term.word)) return name_of(term.word);
    const Tree& head = term.items.empty() ? term : term[0];
    const std::string& word = head.items.empty() ? head.word : head[1].word;
    const std::string rest = term.items.empty() ? "" : operands(term.items);
    if (functions_.contains(word)) return format("({}{})", name_of(word), rest);
    return format(
        constructors().contains(word) ? constructors().at(word).making : built_in.at(word), rest);
  }

  std::set<std::string> functions_;
  std::set<std::string> variables_;
  std::map<std::string, std::size_t> numbers_;
};

}  // namespace

std::optional<Problem> tip_problem(const std::string& text) try {
  std::size_t at = 0;
  return Translation().of(read_list(text, at));
} catch (const std::out_of_range&) {
  return std::nullopt;
}

}  // namespace mutilde::bench
