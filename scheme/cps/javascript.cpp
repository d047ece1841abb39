#include "scheme/cps/javascript.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "scheme/cps/js_runtime.hpp"
#include "scheme/syntax/expander.hpp"
#include "scheme/syntax/link.hpp"
#include "scheme/syntax/number.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::scheme {
namespace {

/// What is nested more deeply becomes a function of its own, for the sake of the parsers.
constexpr std::size_t kDeepest = 60;

std::string string_literal(std::string_view text) {
  std::string literal = "\"";
  for (const char32_t character : characters(text)) {
    if (character == '\n')
      literal += "\\n";
    else if (character < ' ' || character > '~' || character == '<')
      literal += format("\\u{{{:x}}}", std::uint32_t{character});
    else if (character == '"' || character == '\\')
      literal += {'\\', static_cast<char>(character)};
    else
      literal += static_cast<char>(character);
  }
  return literal + '"';
}

// list->tree! is listToTree, and empty? is isEmpty.
std::string identifier_for(std::string name) {
  for (std::size_t at = 0; (at = name.find("->")) != std::string::npos;)
    name.replace(at, 2, "-to-");
  if (name.ends_with('?')) name.insert(0, "is-");
  std::string word;
  bool starts = false;
  for (const char letter : name) {
    const auto character = static_cast<unsigned char>(letter);
    const bool kept = character < 0x80 && (std::isalnum(character) != 0 || character == '_');
    if (kept)
      word += static_cast<char>(starts && !word.empty() ? std::toupper(character) : character);
    starts = !kept;
  }
  return word.empty() || std::isdigit(word[0]) != 0 ? "f" + word : word;
}

class Identifiers {
 public:
  explicit Identifiers(const Identifiers* outer = nullptr) : outer_(outer) {}

  std::string take(const std::string& name) {
    const std::string stem = identifier_for(name);
    std::string word = stem;
    while (is_reserved_in_javascript(word) ||
           (outer_ != nullptr && outer_->taken_.contains(word)) || !taken_.insert(word).second)
      word = stem + std::to_string(++suffixes_[stem]);
    return word;
  }

 private:
  const Identifiers* outer_;
  std::unordered_set<std::string> taken_;
  std::unordered_map<std::string, std::size_t> suffixes_;
};

class Emitter {
 public:
  explicit Emitter(Program program) : program_(std::move(program)) {
    for (const Form& form : program_.forms) {
      if (form.name && !globals_.contains(form.name))
        globals_[form.name] = names_.take(form.name.text());
      ++definitions_[form.name];
      for_each_node(form.term, [&](const Term& part) {
        if (op_of(part) == Op::Assign) assigned_.insert(part->operands()->first);
        return true;
      });
    }
    for (const Name name : needed_early(program_.forms)) assigned_.insert(free_variable(name));
    for (const Form& form : program_.forms) write(form);
  }

  std::set<std::string> needs{"main"};
  std::string constants;
  std::string text;

 private:
  const char* use(const char* name) { return needs.insert(name).first->c_str(); }
  static std::string margin(std::size_t level) { return "\n" + std::string(2 * level, ' '); }

  static bool is_deep(const Term& term, std::size_t room) {
    const Term* part = &term;
    for (; *part && (*part)->size > room; part = &(*part)->second) {
      if (room == 0 || is_deep((*part)->first, room - 1)) return true;
      if ((*part)->is(Kind::Call) || (*part)->is(Kind::If)) --room;
    }
    return false;
  }

  // A part that is set apart gets its variables as arguments, so those that change must be boxes.
  void write(const Form& form) {
    locals_ = Identifiers(&names_);
    outer_locals_.clear();
    const Term term = is_deep(form.term, kDeepest / 2 - 2)
                          ? with_boxes(form.term, program_.binders, Boxing::Locals)
                          : form.term;
    const std::string name = form.name ? globals_[form.name] : "";
    const bool is_fixed =
        definitions_[form.name] == 1 && !assigned_.contains(free_variable(form.name));
    std::string line;
    if (form.name && is_fixed && term->is(Kind::Procedure)) {
      line = function(term, name, 1);
    } else {
      if (form.name)
        line = format("{}{} = ",
                      declared_.insert(form.name).second
                          ? std::array{"let ", "const "}[is_fixed ? 1 : 0]
                          : "",
                      name);
      line += is_value(*term)
                  ? expression(term, 1)
                  : format("{}(() => {{{}{}}})", use(runner_), statements(term, 2), margin(1));
      line += ';';
    }
    text += margin(1) + line + std::exchange(set_apart_, {}) + "\n";
  }

  const std::string& declare(const Term& local) {
    owners_[local->number] = outer_locals_.size();
    return spellings_[local->number] = locals_.take(local->name.text());
  }

  std::string local(std::uint32_t number) {
    if (owners_[number] < outer_locals_.size()) outer_locals_.back().insert(number);
    return spellings_[number];
  }

  std::string set_apart(const Term& term) {
    const std::size_t depth = std::exchange(depth_, 0);
    outer_locals_.emplace_back();
    const std::string body = statements(term, 2);
    const std::set<std::uint32_t> outer = std::move(outer_locals_.back());
    outer_locals_.pop_back();
    depth_ = depth;
    std::vector<std::string> parameters;
    for (const std::uint32_t number : outer) parameters.push_back(local(number));
    std::string head = format("${}({})", ++parts_, joined(parameters, ", "));
    set_apart_ += format("{}function {} {{{}{}}}", margin(1), head, body, margin(1));
    return head;
  }

  std::string function(const Term& procedure, const std::string& name, std::size_t level) {
    const Abstraction parts = abstraction_of(procedure);
    std::vector<std::string> parameters;
    for (const Term& parameter : parts.parameters) parameters.push_back(declare(parameter));
    const bool rest = parts.convention == Convention::Rest;
    const std::size_t least = parameters.size() - (rest ? 1 : 0);
    const std::string gathering =
        rest ? format("{0}{1} = {2}({1});", margin(level + 1), parameters.back(), use("list")) : "";
    if (rest) parameters.back().insert(0, "...");
    const std::string all = joined(parameters, ", ");
    return format("function {0}({1}) {{{2}if ({3}({4}, {5})) return {6}({0}{7}{1});{8}{9}{10}}}",
                  name, all, margin(level + 1), use("enter"),
                  rest ? format("Math.min(arguments.length, {})", least) : "arguments.length",
                  least, use("later"), all.empty() ? "" : ", ", gathering,
                  statements(parts.body, level + 1), margin(level));
  }

  std::string test(const Term& term, std::size_t level) {
    return is_boolean_test(term) ? expression(term, level) : expression(term, level) + " !== false";
  }

  std::string binding(const Term& name, const std::string& spelling, const Term& value,
                      std::size_t level) {
    if (value->is(Kind::Procedure) && !assigned_.contains(name))
      return margin(level) + function(value, spelling, level);
    return format("{}{} {} = {};", margin(level), assigned_.contains(name) ? "let" : "const",
                  spelling, expression(value, level));
  }

  // They return the value of the term.
  std::string statements(Term term, std::size_t level) {
    if (stack_low()) return deeper([&] { return statements(term, level); });
    if (depth_ > kDeepest) return format("{}return {};", margin(level), set_apart(term));
    std::string lines;
    ++depth_;
    for (;;) {
      if (term->is(Kind::If)) {
        lines += format("{}if ({}) ", margin(level), test(term->test(), level));
        const std::string block = statements(term->consequent(), level + 1);
        lines += block.find('\n', 1) == std::string::npos
                     ? block.substr(margin(level + 1).size())
                     : format("{{{}{}}}", block, margin(level));
        term = term->alternative();
      } else if (term->is(Kind::Let)) {
        lines += is_sequence(term)
                     ? margin(level) + expression(term->value(), level) + ";"
                     : binding(local_of(term), declare(local_of(term)), term->value(), level);
        term = term->body();
      } else if (term->is(Kind::Letrec)) {
        const Recursion group = recursion_of(term);
        for (const Term& name : group.names) declare(name);
        for (std::size_t at = 0; at < group.names.size(); ++at)
          lines += binding(group.names[at], spellings_[group.names[at]->number],
                           group.procedures[at], level);
        term = group.body;
      } else {
        break;
      }
    }
    lines += format("{}return {};", margin(level), expression(term, level));
    --depth_;
    return lines;
  }

  std::string expressions(std::span<const Term> terms, std::size_t level) {
    std::vector<std::string> texts;
    for (const Term& term : terms) texts.push_back(expression(term, level));
    return joined(texts, ", ");
  }

  // A literal is one object, however often it is evaluated.
  std::string hoisted(const std::string& code) {
    std::string name = format("${}", ++parts_);
    constants += format("  const {} = {};\n", name, code);
    return name;
  }

  std::string inexact(const Atom& number) {
    if (!is_flonum(number))
      return format("new {}({}n, {}n)", use("Fraction"), number.number.text(),
                    number.denominator.text());
    const double real = as_double(number);
    return format("new {}({})", use("Flonum"),
                  std::isfinite(real) ? number_text(number)
                                      : format("{} / 0", int{real > 0} - int{real < 0}));
  }

  std::string datum(const Term& term, std::size_t depth = 0) {
    if (stack_low()) return deeper([&] { return datum(term, depth); });
    if (depth > kDeepest) return hoisted(datum(term));
    const std::string& spelling = term->name.text();
    switch (type_of(*term)) {
      case Type::Integer: {
        const Integer number = atom_of(*term).number;
        return number.text() + (number < (1LL << 53) && number > -(1LL << 53) ? "" : "n");
      }
      case Type::False: return "false";
      case Type::True: return "true";
      case Type::Null: return "null";
      case Type::Unspecified: return "undefined";
      case Type::Symbol: return format("Symbol.for({})", string_literal(spelling));
      case Type::Character: return format("new {}({})", use("Char"), string_literal(spelling));
      case Type::String: return format("new {}({})", use("Str"), string_literal(spelling));
      case Type::Pair:
      case Type::Vector: break;
      case Type::Inexact: return inexact(atom_of(*term));
      case Type::Other:
        return format("{}([{}])", use("bytesOf"),
                      joined(split(spelling.substr(4, spelling.size() - 5), ' '), ", "));
      case Type::Procedure:
      case Type::Values:
      case Type::Box:
      case Type::Promise:
      case Type::Record: return format("{}({})", use("missing"), string_literal(spelling));
    }
    std::vector<std::string> items;
    for (const Term& item : items_of(term->is(Kind::Vector) ? term->first : term))
      items.push_back(datum(item, depth + 1));
    std::string array = "[" + joined(items, ", ") + "]";
    if (term->is(Kind::Vector)) return array;
    return is_constant(tail_of(term), Type::Null)
               ? format("{}({})", use("list"), array)
               : format("{}({}, {})", use("onto"), array, datum(tail_of(term)));
  }

  std::string literal(const Term& term) {
    return is_among(type_of(*term), kPlainTypes) ? datum(term) : hoisted(datum(term));
  }

  std::string primitive_call(const Primitive& row, const Terms& operands, std::size_t level) {
    if (row.op == Op::Assign) {
      const bool is_hosts = operands[0]->is(Kind::Free) && !globals_.contains(operands[0]->name);
      return format("void ({} = {})",
                    is_hosts ? format("globalThis[{}]", string_literal(operands[0]->name.text()))
                             : expression(operands[0], level),
                    expression(operands[1], level));
    }
    if (row.is(Action::Apply) && operands.size() >= 2) return spread_call(operands, level);
    const std::string all = expressions(operands, level);
    const std::optional<JsFunction> found = js_function(row, operands.size());
    const char* comma = all.empty() ? "" : ", ";
    if (!row.takes(operands.size()))
      return format("{}({}{}{})", use("fail"),
                    string_literal(wrong_count(row.name, row.least, row.most, operands.size())),
                    comma, all);
    if (!found) return format("{}({}{}{})", use("missing"), string_literal(row.name), comma, all);
    return format(found->takes_array ? "{}([{}])" : "{}({})", use(found->name.c_str()), all);
  }

  std::string spread_call(const Terms& operands, std::size_t level) {
    const std::string callee =
        operands[0]->is(Kind::Primitive) ? "" : callee_of(operands[0], level);
    std::string all = expressions(std::span(operands).subspan(1, operands.size() - 2), level);
    all += format("{}...{}({})", all.empty() ? "" : ", ", use("toArray"),
                  expression(operands.back(), level));
    if (!callee.empty()) return format("{}({})", callee, all);
    const Primitive& row = primitive_of(operands[0]);
    std::optional<JsFunction> found = js_function(row, Primitive::kAny);
    const std::size_t most = found ? row.most : row.least;
    if (!found) found = js_function(row, row.least);
    if (!found) return format("{}({}, {})", use("missing"), string_literal(row.name), all);
    return format("{}({}{}([{}], {}, {}))", use(found->name.c_str()),
                  found->takes_array ? "" : "...", use("counted"), all, row.least,
                  most == Primitive::kAny ? "Infinity" : std::to_string(most));
  }

  std::string callee_of(const Term& function, std::size_t level) {
    return format(function->is_variable() ? "{}" : "({})", expression(function, level));
  }

  std::string compound(const Term& term, std::size_t level) {
    if (term->is(Kind::Procedure)) return function(term, locals_.take("next"), level);
    if (term->is(Kind::If)) {
      const std::string condition = test(term->test(), level);
      const std::string consequent = expression(term->consequent(), level);
      return format("({} ? {} : {})", condition, consequent,
                    expression(term->alternative(), level));
    }
    if (!term->is(Kind::Call))
      return format("(() => {{{}{}}})()", statements(term, level + 1), margin(level));
    const Terms operands = items_of(term->operands());
    if (term->function()->is(Kind::Primitive))
      return primitive_call(primitive_of(term->function()), operands, level);
    const std::string callee = callee_of(term->function(), level);
    return format("{}({})", callee, expressions(operands, level));
  }

  std::string expression(const Term& term, std::size_t level) {
    if (stack_low()) return deeper([&] { return expression(term, level); });
    spend(4);
    if (term->is(Kind::Local)) return local(term->number);
    if (term->is(Kind::Free))
      return globals_.contains(term->name)
                 ? globals_[term->name]
                 : format("{}({})", use("host"), string_literal(term->name.text()));
    if (term->is(Kind::Primitive)) {
      use("list");
      return format("((...$) => {})", spread_call({term, make(Kind::Local)}, level));
    }
    if (is_value(*term) && !term->is(Kind::Procedure)) return literal(term);
    if (depth_ > kDeepest) return set_apart(term);
    ++depth_;
    std::string code = compound(term, level);
    --depth_;
    return code;
  }

  Program program_;
  const char* runner_ = traits_in(program_).winds ? "runHandling" : "run";
  Identifiers names_;
  Identifiers locals_;
  std::unordered_map<Name, std::string> globals_;
  std::unordered_map<Name, std::size_t> definitions_;
  std::unordered_set<Name> declared_;
  std::unordered_set<Term> assigned_;
  /// The local 0 is the arguments of a primitive that is passed to the host.
  std::unordered_map<std::uint32_t, std::string> spellings_{{0, "list($)"}};
  std::size_t depth_ = 0;
  std::size_t parts_ = 0;
  std::string set_apart_;
  /// For each part that is being set apart, the locals from outside that it uses; and for each
  /// local, inside how many of those it is bound.
  std::vector<std::set<std::uint32_t>> outer_locals_;
  std::unordered_map<std::uint32_t, std::size_t> owners_{{0, SIZE_MAX}};
};

}  // namespace

std::string emit_javascript(const Program& program, CpsStyle style, const std::string& prologue,
                            const std::vector<std::string>& prologue_needs) {
  Manner manner = Manner::of(style);
  manner.keeps_records = false;
  Emitter emitter(to_cps(program, manner, is_direct_in_javascript));
  emitter.needs.insert(prologue_needs.begin(), prologue_needs.end());
  return format("\"use strict\";\n\n{}{}\nmain(() => {{\n{}{}}});\n",
                runtime_for(emitter.needs, traits_in(program)), prologue, emitter.constants,
                std::string_view(emitter.text)
                    .substr(emitter.constants.empty() && !emitter.text.empty() ? 1 : 0));
}

}  // namespace mutilde::scheme
