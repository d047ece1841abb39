#include "scheme/definition/primitives.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "base/text.hpp"
#include "scheme/syntax/reader.hpp"

namespace mutilde::scheme {
namespace {

using Atoms = std::span<const Atom>;
using Result = std::optional<Atom>;
constexpr std::size_t kAny = Primitive::kAny;

template <class Combine>
Result fold(Integer start, Atoms rest, Combine combine) {
  for (const Atom& atom : rest) start = combine(start, atom.number);
  return Atom::of(start);
}

// For numbers, characters and strings alike, since what an atom does not use is empty.
template <class Holds>
Result ordered(Atoms all) {
  const auto fails = [](const Atom& a, const Atom& b) {
    return !Holds()(std::tie(a.number, a.text), std::tie(b.number, b.text));
  };
  return Atom::of(std::ranges::adjacent_find(all, fails) == all.end());
}

const Integer& divisor(const Atom& atom) {
  if (atom.number == 0) throw Wrong{"division by zero"};
  return atom.number;
}

Result modulo(Atoms all) {
  const Integer rest = all[0].number % divisor(all[1]);
  return Atom::of(rest != 0 && (rest < 0) != (all[1].number < 0) ? rest + all[1].number : rest);
}

Result divide(Atoms all) {
  const Integer dividend = all.size() == 1 ? 1 : all[0].number;
  const Atom product = *fold(1, all.subspan(all.size() == 1 ? 0 : 1), std::multiplies());
  return dividend % divisor(product) == 0 ? Result(Atom::of(dividend / product.number))
                                          : std::nullopt;
}

Result power(Atoms all) {
  if (all[1].number < 0) return std::nullopt;
  Integer result = 1;
  Integer base = all[0].number;
  for (Integer exponent = all[1].number; exponent > 0; exponent = exponent / 2) {
    if (exponent % 2 != 0) result = result * base;
    if (exponent > 1) base = base * base;
  }
  return Atom::of(result);
}

Result square_root(Atoms all) {
  const Integer& square = all[0].number;
  if (square <= 0) return square == 0 ? Result(all[0]) : std::nullopt;
  Integer root = square;
  for (Integer next = (root + 1) / 2; next < root; next = (root + square / root) / 2) root = next;
  return root * root == square ? Result(Atom::of(root)) : std::nullopt;
}

// Two objects that may be one are told apart by where they are, which the model does not know.
Result equivalent(Atoms all) {
  const Types either = types(all[0].type, all[1].type);
  if ((either & types(Type::Inexact)) != 0 && (either & ~types(Type::Inexact, Type::Integer)) == 0)
    return std::nullopt;
  if (all[0] != all[1] && all[0].type != Type::Other) return Atom::of(false);
  return all[0].type < Type::String ? Result(Atom::of(true)) : std::nullopt;
}

std::size_t index_in(const Atom& index, std::size_t least, std::size_t beyond) {
  if (index.number < static_cast<std::int64_t>(least) ||
      index.number >= static_cast<std::int64_t>(beyond))
    throw Wrong{format("{} is out of range", index.number.text())};
  return static_cast<std::size_t>(*index.number.small());
}

unsigned radix_in(Atoms all) {
  return all.size() == 1 ? 10 : static_cast<unsigned>(index_in(all[1], 2, 17));
}
Atom count(std::size_t number) { return Atom::of(Integer(static_cast<std::int64_t>(number))); }

Result substring(Atoms all) {
  const std::u32string& text = all[0].text;
  const std::size_t begin = all.size() > 1 ? index_in(all[1], 0, text.size() + 1) : 0;
  const std::size_t end = all.size() > 2 ? index_in(all[2], begin, text.size() + 1) : text.size();
  spend((end - begin) / 8);
  return Atom{Type::String, 0, text.substr(begin, end - begin)};
}

template <Type kType>
Result concatenated(Atoms all) {
  Atom whole{kType};
  for (const Atom& atom : all) {
    spend(atom.text.size() / 8);
    meter.check_memory(sizeof(char32_t) * (whole.text.size() + atom.text.size()));
    whole.text += atom.text;
  }
  return whole;
}

Result number_in_string(Atoms all) {
  const std::string text = utf8(all[0].text);
  if (const std::optional<Integer> number = Integer::read(text, radix_in(all)))
    return Atom::of(*number);
  return looks_like_number(text) || text.find_first_of("#/.") != std::string::npos
             ? std::nullopt
             : Result(Atom::of(false));
}

Result character_with_code(Atoms all) {
  const std::size_t code = index_in(all[0], 0, 0x110000);
  if (code >= 0xD800 && code <= 0xDFFF) throw Wrong{format("{} is the code of no character", code)};
  return Atom{Type::Character, 0, {static_cast<char32_t>(code)}};
}

template <utf8proc_int32_t (*kChange)(utf8proc_int32_t)>
Result in_case(Atoms all) {
  if (all[0].text[0] >= 0x80) return std::nullopt;
  return Atom{Type::Character,
              0,
              {static_cast<char32_t>(kChange(static_cast<utf8proc_int32_t>(all[0].text[0])))}};
}

// Beyond ASCII, the classes of characters depend on the host's version of Unicode.
Result is_between(const Atom& character, std::u32string_view ranges) {
  const char32_t code = character.text[0];
  for (; !ranges.empty(); ranges.remove_prefix(2)) {
    if (code >= ranges[0] && code <= ranges[1]) return Atom::of(true);
  }
  return code < 0x80 ? Result(Atom::of(false)) : std::nullopt;
}

void add_numbers(std::vector<Primitive>& rows) {
  const auto add = [&](const char* name, std::size_t least, std::size_t most, Op op,
                       Result (*delta)(Atoms)) {
    rows.push_back({name, least, most, Conduct::Partial, op, "n", delta});
  };
  add("+", 0, kAny, Op::Add, [](Atoms all) { return fold(0, all, std::plus()); });
  add("*", 0, kAny, Op::Multiply, [](Atoms all) { return fold(1, all, std::multiplies()); });
  add("-", 1, kAny, Op::Subtract, [](Atoms all) {
    return all.size() == 1 ? fold(0, all, std::minus())
                           : fold(all[0].number, all.subspan(1), std::minus());
  });
  add("/", 1, kAny, Op::Other, divide);
  add("quotient", 2, 2, Op::Quotient,
      [](Atoms all) { return Result(Atom::of(all[0].number / divisor(all[1]))); });
  add("remainder", 2, 2, Op::Remainder,
      [](Atoms all) { return Result(Atom::of(all[0].number % divisor(all[1]))); });
  add("modulo", 2, 2, Op::Modulo, modulo);
  add("expt", 2, 2, Op::Other, power);
  add("=", 1, kAny, Op::Same, ordered<std::equal_to<>>);
  add("<", 1, kAny, Op::Less, ordered<std::less<>>);
  add(">", 1, kAny, Op::Greater, ordered<std::greater<>>);
  add("<=", 1, kAny, Op::AtMost, ordered<std::less_equal<>>);
  add(">=", 1, kAny, Op::AtLeast, ordered<std::greater_equal<>>);
  add("sqrt", 1, 1, Op::Other, square_root);
  rows.back().library = "inexact";
}

void add_texts(std::vector<Primitive>& rows) {
  const auto add = [&](const std::string& name, std::size_t least, std::size_t most,
                       const char* operands, Result (*delta)(Atoms), const char* library = "base") {
    rows.push_back({name, least, most, Conduct::Partial, Op::Other, operands, delta, 0, library});
  };
  for (const auto& [sort, operands] :
       {std::pair<std::string, const char*>{"char", "c"}, {"string", "s"}}) {
    add(sort + "=?", 1, kAny, operands, ordered<std::equal_to<>>);
    add(sort + "<?", 1, kAny, operands, ordered<std::less<>>);
    add(sort + ">?", 1, kAny, operands, ordered<std::greater<>>);
    add(sort + "<=?", 1, kAny, operands, ordered<std::less_equal<>>);
    add(sort + ">=?", 1, kAny, operands, ordered<std::greater_equal<>>);
  }
  add("symbol=?", 1, kAny, "y", ordered<std::equal_to<>>);
  add("string", 0, kAny, "c", concatenated<Type::String>);
  add("string-append", 0, kAny, "s", concatenated<Type::String>);
  add("symbol->string", 1, 1, "y", concatenated<Type::String>);
  add("string->symbol", 1, 1, "s", concatenated<Type::Symbol>);
  add("substring", 2, 3, "sn", substring);
  add("string-copy", 1, 3, "sn", substring);
  add("string-length", 1, 1, "s", [](Atoms all) { return Result(count(all[0].text.size())); });
  add("string-ref", 2, 2, "sn", [](Atoms all) {
    return Result({Type::Character, 0, {all[0].text[index_in(all[1], 0, all[0].text.size())]}});
  });
  add("number->string", 1, 2, "n", [](Atoms all) {
    return Result({Type::String, 0, characters(all[0].number.text(radix_in(all)))});
  });
  add("string->number", 1, 2, "sn", number_in_string);
  add("char->integer", 1, 1, "c", [](Atoms all) { return Result(count(all[0].text[0])); });
  add("integer->char", 1, 1, "n", character_with_code);
  add("char-upcase", 1, 1, "c", in_case<utf8proc_toupper>, "char");
  add("char-downcase", 1, 1, "c", in_case<utf8proc_tolower>, "char");
  add("char-alphabetic?", 1, 1, "c", [](Atoms all) { return is_between(all[0], U"azAZ"); }, "char");
  add("char-lower-case?", 1, 1, "c", [](Atoms all) { return is_between(all[0], U"az"); }, "char");
  add("char-upper-case?", 1, 1, "c", [](Atoms all) { return is_between(all[0], U"AZ"); }, "char");
  add("char-numeric?", 1, 1, "c", [](Atoms all) { return is_between(all[0], U"09"); }, "char");
  add(
      "char-whitespace?", 1, 1, "c", [](Atoms all) { return is_between(all[0], U"\t\r  "); },
      "char");
}

void add_tests(std::vector<Primitive>& rows) {
  using enum Type;
  const auto add = [&](const char* name, Types tested) {
    rows.push_back({name, 1, 1, Conduct::Total, Op::Test, "*", nullptr, tested});
  };
  add("not", types(False));
  add("null?", types(Null));
  add("pair?", types(Pair));
  add("boolean?", kBooleans);
  add("symbol?", types(Symbol));
  add("char?", types(Character));
  add("string?", types(String));
  add("procedure?", types(Procedure));
  add("vector?", types(Vector));
  add("number?", types(Integer, Inexact));
  for (const char* name : {"integer?", "exact-integer?", "rational?", "real?"})
    add(name, types(Integer));
  for (const char* name : {"eq?", "eqv?"})
    rows.push_back({name, 2, 2, Conduct::Total, Op::Eqv, "*", equivalent});
}

void add_structure(std::vector<Primitive>& rows) {
  using enum Conduct;
  rows.insert(rows.end(), {{"cons", 2, 2, Partial, Op::Cons},
                           {"car", 1, 1, Partial, Op::Car, "p"},
                           {"cdr", 1, 1, Partial, Op::Cdr, "p"},
                           {"error", 1, kAny, Effect, Op::Error},
                           {"raise", 1, 1, Effect, Op::Error},
                           {"apply", 2, kAny, Control, Op::Apply},
                           {"call/cc", 1, 1, Control, Op::CallCC},
                           {"%set!", 2, 2, Mutation, Op::Assign},
                           {"%box", 1, 1, Effect, Op::Box},
                           {"%unbox", 1, 1, Effect, Op::Unbox},
                           {"%set-box!", 2, 2, Mutation, Op::SetBox},
                           {"set-car!", 2, 2, Mutation, Op::SetCar, "p*"},
                           {"set-cdr!", 2, 2, Mutation, Op::SetCdr, "p*"},
                           {"make-vector", 1, 2, Effect, Op::MakeVector, "n*"},
                           {"list->vector", 1, 1, Effect, Op::ListToVector},
                           {"vector-length", 1, 1, Effect, Op::VectorLength, "v"},
                           {"vector-ref", 2, 2, Effect, Op::VectorRef, "vn"},
                           {"vector-set!", 3, 3, Mutation, Op::VectorSet, "vn*"},
                           {"write-string", 1, 4, Effect, Op::Display, "s*"},
                           {"write-char", 1, 2, Effect, Op::Display, "c*"},
                           {"newline", 0, 1, Effect, Op::Newline},
                           {"flush-output-port", 0, 1, Effect, Op::Flush},
                           {"display", 1, 2, Effect, Op::Display, "*", nullptr, 0, "write"},
                           {"write", 1, 2, Effect, Op::Write, "*", nullptr, 0, "write"}});
}

// The sections of library.scm start with the name of a conduct.
void add_definitions(std::vector<Primitive>& rows) {
  std::size_t section = 0;
  for (const Syntax& form : read_data(Source("<library>", library_text()))) {
    if (form.is_symbol()) {
      section = choose("section", form.datum->name.text(),
                       {"numeric", "partial", "effect", "mutation", "control"});
      continue;
    }
    const Term& head = form.datum->cdr()->car();
    const std::string& name = head->car()->name.text();
    const std::size_t least = items_of(head).size() - 1;
    const bool is_cxr = name.size() > 4 && name.find_first_not_of("ad", 1) == name.size() - 1;
    rows.push_back({.name = name,
                    .least = least,
                    .most = is_constant(tail_of(head), Type::Null) ? least : kAny,
                    .conduct = std::max(static_cast<Conduct>(section), Conduct::Partial),
                    .operands = section == 0 ? "n" : "*",
                    .library = is_cxr ? "cxr" : "base",
                    .is_defined = true});
  }
}

// The rest of R7RS that calls no procedure.
void add_hosts(std::vector<Primitive>& rows) {
  constexpr auto kLibraries = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"base",
        "inexact rationalize make-string string-set! string-fill! string-copy! string->vector "
        "vector->string "
        "bytevector bytevector? make-bytevector bytevector-length bytevector-u8-ref "
        "bytevector-u8-set! bytevector-copy "
        "bytevector-copy! bytevector-append utf8->string string->utf8 port? input-port? "
        "output-port? textual-port? binary-port? "
        "input-port-open? output-port-open? current-input-port current-output-port "
        "current-error-port close-port "
        "close-input-port close-output-port open-input-string open-output-string get-output-string "
        "open-input-bytevector "
        "open-output-bytevector get-output-bytevector read-char peek-char read-line read-string "
        "read-u8 peek-u8 read-bytevector "
        "read-bytevector! char-ready? u8-ready? eof-object eof-object? write-u8 write-bytevector "
        "features"},
       {"char",
        "char-foldcase digit-value char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=? "
        "string-upcase string-downcase "
        "string-foldcase string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?"},
       {"inexact", "exp log sin cos tan asin acos atan finite? infinite? nan?"},
       {"complex", "make-rectangular make-polar real-part imag-part magnitude angle"},
       {"file",
        "open-input-file open-output-file open-binary-input-file open-binary-output-file "
        "file-exists? delete-file"},
       {"read", "read"},
       {"write", "write-shared write-simple"},
       {"time", "current-second current-jiffy jiffies-per-second"},
       {"process-context",
        "exit emergency-exit command-line get-environment-variable get-environment-variables"}});
  for (const auto& [library, names] : kLibraries) {
    for (const std::string& name : split(names, ' '))
      rows.push_back({.name = name,
                      .least = 0,
                      .most = kAny,
                      .conduct = name.ends_with('!') ? Conduct::Mutation : Conduct::Effect,
                      .library = library});
  }
}

}  // namespace

const std::vector<Primitive>& primitives() {
  static const std::vector<Primitive> table = [] {
    const Budget free_of_charge(Limits::none());
    std::vector<Primitive> rows;
    for (const auto add :
         {add_numbers, add_texts, add_tests, add_structure, add_definitions, add_hosts})
      add(rows);
    return rows;
  }();
  return table;
}

Types Primitive::wants(std::size_t position) const {
  constexpr std::array kWanted{types(Type::Integer, Type::Inexact),
                               types(Type::String),
                               types(Type::Symbol),
                               types(Type::Character),
                               types(Type::Pair),
                               types(Type::Vector),
                               kAllTypes};
  return kWanted[std::string_view("nsycpv*").find(
      operands[std::min(position, operands.size() - 1)])];
}

Term primitive(std::string_view name, std::size_t count) {
  static const auto rows_by_name = [] {
    std::unordered_map<std::string_view, std::vector<std::uint32_t>> rows;
    for (std::uint32_t row = 0; row < primitives().size(); ++row)
      rows[primitives()[row].name].push_back(row);
    return rows;
  }();
  const auto found = rows_by_name.find(name == "call-with-current-continuation" ? "call/cc" : name);
  if (found == rows_by_name.end()) return {};
  const std::vector<std::uint32_t>& rows = found->second;
  return make(Kind::Primitive, {}, {}, {},
              *std::find_if(rows.begin(), rows.end() - 1,
                            [&](std::uint32_t row) { return primitives()[row].takes(count); }));
}

Op op_of(const Term& call) {
  return call->is(Kind::Call) && call->function()->is(Kind::Primitive)
             ? primitive_of(call->function()).op
             : Op::Other;
}

Term call_primitive(std::string_view name, std::initializer_list<Term> operands,
                    std::uint32_t place) {
  return call(primitive(name, operands.size()), operands, place);
}

std::string wrong_count(std::string_view name, std::size_t least, std::size_t most,
                        std::size_t given) {
  std::string wanted = counted(least, "argument");
  if (most != least)
    wanted = most == kAny ? "at least " + wanted : format("{} to {} arguments", least, most);
  return format("{} takes {}, but was given {}", name.empty() ? "the procedure" : name, wanted,
                given);
}

std::optional<Atom> apply_to_atoms(const Primitive& primitive, std::span<const Atom> operands) {
  if (!primitive.takes(operands.size()))
    throw Wrong{wrong_count(primitive.name, primitive.least, primitive.most, operands.size())};
  bool inexact = false;
  for (std::size_t at = 0; at < operands.size(); ++at) {
    const Types wanted = primitive.wants(at);
    inexact = inexact || (operands[at].type == Type::Inexact &&
                          (wanted != kAllTypes || primitive.tested == types(Type::Integer)));
    if ((wanted & types(operands[at].type)) != 0) continue;
    constexpr std::array kNouns{"number",    "",       "",     "", "",      "symbol",
                                "character", "string", "pair", "", "vector"};
    throw Wrong{format("{}: {} is not a {}", primitive.name, written(operands[at]).substr(0, 60),
                       kNouns[static_cast<std::size_t>(std::countr_zero(wanted))])};
  }
  if (inexact) return std::nullopt;
  if (primitive.op == Op::Test) return Atom::of((primitive.tested & types(operands[0].type)) != 0);
  try {
    return primitive.delta != nullptr ? primitive.delta(operands) : std::nullopt;
  } catch (const Wrong& wrong) {
    throw Wrong{primitive.name + ": " + wrong.why};
  }
}

}  // namespace mutilde::scheme
