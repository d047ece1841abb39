// The rows about characters, symbols, strings and bytevectors, whose atoms have a text.
#include <utf8proc.h>

#include <algorithm>

#include "base/source.hpp"
#include "base/text.hpp"
#include "scheme/definition/rows.hpp"

namespace mutilde::scheme {
namespace {

using Text = std::u32string;

Atom count(std::size_t number) { return Atom::of(Integer(static_cast<std::int64_t>(number))); }
Atom character(char32_t code) { return {Type::Character, 0, {code}}; }

// Strings and bytevectors differ only in what their items are.
struct Strings {
  static Atom whole(Text text) { return {Type::String, 0, std::move(text)}; }
  static const Text& text(const Atom& atom) { return atom.text; }
  static Atom item(char32_t code) { return character(code); }
  static char32_t code(const Atom& item) { return item.text[0]; }
  static constexpr char32_t kBlank = ' ';
};
struct Bytes {
  static Atom whole(Text text) { return Atom::bytevector(std::move(text)); }
  static const Text& text(const Atom& atom) {
    if (!atom.is_bytevector()) throw Wrong{written(atom) + " is not a bytevector"};
    return atom.text;
  }
  static Atom item(char32_t code) { return count(code); }
  static char32_t code(const Atom& item) { return static_cast<char32_t>(index_in(item, 0, 256)); }
  static constexpr char32_t kBlank = 0;
};

// Where a part begins and how long it is, by an optional start and end.
std::pair<std::size_t, std::size_t> range_in(const Text& text, Atoms bounds) {
  const std::size_t begin = bounds.empty() ? 0 : index_in(bounds[0], 0, text.size() + 1);
  const std::size_t end =
      bounds.size() > 1 ? index_in(bounds[1], begin, text.size() + 1) : text.size();
  spend((end - begin) / 8);
  return {begin, end - begin};
}

template <class Sort>
Text part_of(Atoms all) {
  const auto [begin, length] = range_in(Sort::text(all[0]), all.subspan(1));
  return all[0].text.substr(begin, length);
}

template <class Sort>
Result copied(Atoms all) {
  return Sort::whole(part_of<Sort>(all));
}

template <class Sort>
Result concatenated(Atoms all) {
  Text whole;
  for (const Atom& atom : all) {
    spend(atom.text.size() / 8);
    meter.check_memory(sizeof(char32_t) * (whole.size() + atom.text.size()));
    whole += Sort::text(atom);
  }
  return Sort::whole(std::move(whole));
}

template <class Sort>
Result filled(Atoms all) {
  const std::size_t length = length_in(all[0]);
  meter.check_memory(sizeof(char32_t) * length);
  spend(length / 8);
  return Sort::whole(Text(length, all.size() == 2 ? Sort::code(all[1]) : Sort::kBlank));
}

template <class Sort>
Result text_length(Atoms all) {
  return count(Sort::text(all[0]).size());
}

template <class Sort>
Result item_at(Atoms all) {
  return Sort::item(all[0].text[index_in(all[1], 0, Sort::text(all[0]).size())]);
}

template <class Sort>
void set_item(Text& target, Atoms all) {
  target[index_in(all[0], 0, target.size())] = Sort::code(all[1]);
}

template <class Sort>
void copy_into(Text& target, Atoms all) {
  const Text part = part_of<Sort>(all.subspan(1));
  if (part.size() > target.size()) throw Wrong{"there is no room"};
  target.replace(index_in(all[0], 0, target.size() - part.size() + 1), part.size(), part);
}

void fill_string(Text& target, Atoms all) {
  const auto [begin, length] = range_in(target, all.subspan(1));
  target.replace(begin, length, length, all[0].text[0]);
}

Result bytes_of(Atoms all) {
  Text bytes;
  for (const Atom& item : all) bytes += Bytes::code(item);
  return Bytes::whole(bytes);
}

Result encoded(Atoms all) {
  Text bytes;
  for (const char byte : utf8(part_of<Strings>(all))) bytes += static_cast<unsigned char>(byte);
  return Bytes::whole(bytes);
}

Result decoded(Atoms all) {
  std::string bytes;
  for (const char32_t byte : part_of<Bytes>(all)) bytes += static_cast<char>(byte);
  if (utf8(characters(bytes)) != bytes) throw Wrong{"the bytes are not UTF-8"};
  return Strings::whole(characters(bytes));
}

Result character_with_code(Atoms all) {
  const std::size_t code = index_in(all[0], 0, 0x110000);
  if (code >= 0xD800 && code <= 0xDFFF) throw Wrong{format("{} is the code of no character", code)};
  return character(static_cast<char32_t>(code));
}

utf8proc_category_t category_of(char32_t code) {
  return utf8proc_category(static_cast<utf8proc_int32_t>(code));
}
bool is_cased(char32_t code) {
  return category_of(code) >= UTF8PROC_CATEGORY_LU && category_of(code) <= UTF8PROC_CATEGORY_LT;
}

char32_t lowered(char32_t code) {
  return static_cast<char32_t>(utf8proc_tolower(static_cast<utf8proc_int32_t>(code)));
}
// Unicode's simple mapping leaves ß as it is, which utf8proc does not.
char32_t uppered(char32_t code) {
  return code == U'ß'
             ? code
             : static_cast<char32_t>(utf8proc_toupper(static_cast<utf8proc_int32_t>(code)));
}

Text case_folded(const Text& text) {
  Text result;
  for (const char32_t code : text) {
    std::array<utf8proc_int32_t, 4> parts{};
    const utf8proc_ssize_t length =
        utf8proc_decompose_char(static_cast<utf8proc_int32_t>(code), parts.data(),
                                std::ssize(parts), UTF8PROC_CASEFOLD, nullptr);
    result.append(parts.begin(), parts.begin() + length);
  }
  return result;
}

char32_t simply_folded(char32_t code) {
  const Text full = case_folded({code});
  return full.size() == 1 ? full[0] : code;
}

// A small letter that folds to several has as many capitals.
Text in_upper_case(const Text& text) {
  Text result;
  for (const char32_t code : text) {
    const Text parts = case_folded({code});
    const bool grows = parts.size() > 1 && category_of(code) != UTF8PROC_CATEGORY_LU;
    for (const char32_t part : grows ? parts : Text{code}) result += uppered(part);
  }
  return result;
}

Text in_lower_case(const Text& text) {
  Text result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool ends_word = at > 0 && is_cased(text[at - 1]) && !is_cased(text[at + 1]);
    if (text[at] == U'İ')
      result += case_folded({text[at]});
    else
      result += text[at] == U'Σ' && ends_word ? U'ς' : lowered(text[at]);
  }
  return result;
}

template <char32_t (*kChange)(char32_t)>
Result character_in_case(Atoms all) {
  return character(kChange(all[0].text[0]));
}
template <Text (*kChange)(const Text&)>
Result string_in_case(Atoms all) {
  return Strings::whole(kChange(all[0].text));
}

template <utf8proc_category_t kFirst, utf8proc_category_t kLast = kFirst>
Result has_category(Atoms all) {
  return Atom::of(category_of(all[0].text[0]) >= kFirst && category_of(all[0].text[0]) <= kLast);
}

Result is_whitespace(Atoms all) {
  const char32_t code = all[0].text[0];
  if ((code >= '\t' && code <= '\r') || code == 0x85) return Atom::of(true);
  return has_category<UTF8PROC_CATEGORY_ZS, UTF8PROC_CATEGORY_ZP>(all);
}

// The digits of a script stand in a row, from 0 on.
Result digit_value(Atoms all) {
  std::size_t run = 0;
  for (char32_t code = all[0].text[0]; category_of(code) == UTF8PROC_CATEGORY_ND; --code) ++run;
  return run == 0 ? Atom::of(false) : count((run - 1) % 10);
}

template <Op kOp, bool kFolds = false>
Result texts_in_order(Atoms all) {
  const auto key = [](const Atom& atom) {
    if (!kFolds) return atom.text;
    return atom.type == Type::String ? case_folded(atom.text) : Text{simply_folded(atom.text[0])};
  };
  const auto fails = [&](const Atom& a, const Atom& b) { return !holds(kOp, key(a) <=> key(b)); };
  return Atom::of(std::ranges::adjacent_find(all, fails) == all.end());
}

template <Op kOp>
void add_orders(std::vector<Primitive>& rows, const char* sign,
                std::array<std::string_view, 4> javascript) {
  for (std::size_t at = 0;
       const auto& [noun, type] : {std::pair{"char", kCharacter}, {"string", kString}}) {
    rows.push_back(calculation(format("{}{}?", noun, sign), 1, kAny, {type}, javascript[at++],
                               texts_in_order<kOp>));
    rows.push_back(calculation(format("{}-ci{}?", noun, sign), 1, kAny, {type}, javascript[at++],
                               texts_in_order<kOp, true>, Op::Other, "char"));
  }
}

Primitive of_unicode(const char* name, Types operand, std::string_view javascript,
                     Result (*delta)(Atoms)) {
  return calculation(name, 1, 1, {operand}, javascript, delta, Op::Other, "char");
}

Primitive editor(const char* name, std::size_t least, std::size_t most, std::vector<Types> operands,
                 std::string_view javascript, void (*edit)(Text&, Atoms)) {
  const Types target = operands[0];
  return {.name = name,
          .least = least,
          .most = most,
          .action = Action::Edit,
          .operands = std::move(operands),
          .javascript = javascript,
          .edit = edit,
          .traits = {.reads = true, .writes = target, .identifies = target}};
}

}  // namespace

void add_texts(std::vector<Primitive>& rows) {
  add_orders<Op::Same>(
      rows, "=", {"sameChars/*", "sameFoldedChars/*", "sameStrings/*", "sameFoldedStrings/*"});
  add_orders<Op::Less>(
      rows, "<", {"charsRise/*", "foldedCharsRise/*", "stringsRise/*", "foldedStringsRise/*"});
  add_orders<Op::Greater>(
      rows, ">", {"charsFall/*", "foldedCharsFall/*", "stringsFall/*", "foldedStringsFall/*"});
  add_orders<Op::AtMost>(rows, "<=",
                         {"charsDoNotFall/*", "foldedCharsDoNotFall/*", "stringsDoNotFall/*",
                          "foldedStringsDoNotFall/*"});
  add_orders<Op::AtLeast>(rows, ">=",
                          {"charsDoNotRise/*", "foldedCharsDoNotRise/*", "stringsDoNotRise/*",
                           "foldedStringsDoNotRise/*"});
  rows.insert(
      rows.end(),
      {calculation("symbol=?", 1, kAny, {kSymbol}, "sameSymbols/*", texts_in_order<Op::Same>),
       calculation("string", 0, kAny, {kCharacter}, "stringOf/*", concatenated<Strings>),
       calculation("string-append", 0, kAny, {kString}, "stringAppend/*", concatenated<Strings>),
       calculation("symbol->string", 1, 1, {kSymbol}, "symbolToString", concatenated<Strings>),
       calculation("string->symbol", 1, 1, {kString}, "stringToSymbol",
                   [](Atoms all) -> Result { return Atom{Type::Symbol, 0, all[0].text}; }),
       calculation("make-string", 1, 2, {kNumbers, kCharacter}, "makeString", filled<Strings>),
       calculation("substring", 2, 3, {kString, kNumbers}, "substring", copied<Strings>),
       calculation("string-copy", 1, 3, {kString, kNumbers}, "substring", copied<Strings>),
       calculation("string-length", 1, 1, {kString}, "stringLength", text_length<Strings>,
                   Op::StringLength),
       calculation("string-ref", 2, 2, {kString, kNumbers}, "stringRef", item_at<Strings>,
                   Op::StringRef),
       editor("string-set!", 3, 3, {kString, kNumbers, kCharacter}, "stringSet", set_item<Strings>),
       editor("string-fill!", 2, 4, {kString, kCharacter, kNumbers}, "stringFill", fill_string),
       editor("string-copy!", 3, 5, {kString, kNumbers, kString, kNumbers}, "stringCopyInto",
              copy_into<Strings>),
       calculation("char->integer", 1, 1, {kCharacter}, "codeOf",
                   [](Atoms all) -> Result { return count(all[0].text[0]); }),
       calculation("integer->char", 1, 1, {kNumbers}, "charOf", character_with_code),
       of_unicode("char-upcase", kCharacter, "charUpcase", character_in_case<uppered>),
       of_unicode("char-downcase", kCharacter, "charDowncase", character_in_case<lowered>),
       of_unicode("char-foldcase", kCharacter, "charFoldcase", character_in_case<simply_folded>),
       of_unicode("string-upcase", kString, "stringUpcase", string_in_case<in_upper_case>),
       of_unicode("string-downcase", kString, "stringDowncase", string_in_case<in_lower_case>),
       of_unicode("string-foldcase", kString, "stringFoldcase", string_in_case<case_folded>),
       of_unicode("char-alphabetic?", kCharacter, "isAlphabetic",
                  has_category<UTF8PROC_CATEGORY_LU, UTF8PROC_CATEGORY_LO>),
       of_unicode("char-lower-case?", kCharacter, "isLowerCase",
                  has_category<UTF8PROC_CATEGORY_LL>),
       of_unicode("char-upper-case?", kCharacter, "isUpperCase",
                  has_category<UTF8PROC_CATEGORY_LU>),
       of_unicode("char-numeric?", kCharacter, "isNumeric", has_category<UTF8PROC_CATEGORY_ND>),
       of_unicode("char-whitespace?", kCharacter, "isWhitespace", is_whitespace),
       of_unicode("digit-value", kCharacter, "digitValue", digit_value),
       calculation("bytevector", 0, kAny, {kNumbers}, "bytesOf/*", bytes_of),
       calculation("make-bytevector", 1, 2, {kNumbers}, "makeBytes", filled<Bytes>),
       calculation("bytevector-append", 0, kAny, {kOther}, "bytesAppend/*", concatenated<Bytes>),
       calculation("bytevector-copy", 1, 3, {kOther, kNumbers}, "bytesCopy", copied<Bytes>),
       calculation("bytevector-length", 1, 1, {kOther}, "bytesLength", text_length<Bytes>,
                   Op::StringLength),
       calculation("bytevector-u8-ref", 2, 2, {kOther, kNumbers}, "bytesRef", item_at<Bytes>,
                   Op::StringRef),
       editor("bytevector-u8-set!", 3, 3, {kOther, kNumbers}, "bytesSet", set_item<Bytes>),
       editor("bytevector-copy!", 3, 5, {kOther, kNumbers, kOther, kNumbers}, "bytesCopyInto",
              copy_into<Bytes>),
       calculation("string->utf8", 1, 3, {kString, kNumbers}, "encode", encoded),
       calculation("utf8->string", 1, 3, {kOther, kNumbers}, "decode", decoded),
       // A token is made of its name, a symbol. A bytevector has #f for a name.
       calculation(
           "%token", 1, 1, {kSymbol}, "token",
           [](Atoms all) -> Result { return Atom{Type::Other, 0, U"#<" + all[0].text + U">"}; }),
       calculation("%name-of-other", 1, 1, {kOther}, "nameOfOther", [](Atoms all) -> Result {
         const Text& text = all[0].text;
         return all[0].is_bytevector() ? Atom::of(false)
                                       : Atom{Type::Symbol, 0, text.substr(2, text.size() - 3)};
       })});
}

}  // namespace mutilde::scheme
