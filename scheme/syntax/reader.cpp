#include "scheme/syntax/reader.hpp"

#include <algorithm>

#include "base/stack.hpp"
#include "base/text.hpp"
#include "scheme/syntax/layout.hpp"
#include "scheme/syntax/macro.hpp"
#include "scheme/syntax/number.hpp"

namespace mutilde::scheme {
namespace {

bool is_blank(char32_t character) {
  return character == '\n' || plain_form(character) == ' ' || is_invisible(character);
}

bool is_among(char32_t character, std::u32string_view set) {
  return set.find(character) != std::u32string_view::npos;
}

std::string lower_case(std::string text) {
  for (char& letter : text)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter | 0x20) : letter;
  return text;
}

std::optional<char32_t> character_with_code(std::string_view digits) {
  const std::optional<Integer> code = digits.size() <= 8 ? Integer::read(digits, 16) : std::nullopt;
  if (!code || *code < 0 || *code > 0x10FFFF || (*code >= 0xD800 && *code <= 0xDFFF))
    return std::nullopt;
  return static_cast<char32_t>(*code->small());
}

class Reader {
 public:
  Reader(const Source& source, std::size_t begin, std::size_t end, std::uint32_t base = 0)
      : at(begin),
        source_(source),
        base_(base),
        text_(std::u32string_view(source.text()).substr(0, end)) {}

  /// Skips blanks and comments, and says whether anything is left.
  bool more() {
    if (stack_low()) return deeper([&] { return more(); });
    for (; at < text_.size(); spend(1)) {
      if (is_blank(text_[at])) {
        ++at;
      } else if (text_[at] == ';') {
        at = std::min(text_.find('\n', at), text_.size());
      } else if (take(U"#;")) {
        datum("a datum to comment out");
      } else if (!skip_block_comment() && !skip_directive()) {
        return true;
      }
    }
    return false;
  }

  Syntax datum(const char* wanted) {
    if (stack_low()) return deeper([&] { return datum(wanted); });
    if (!more()) source_.fail(at, format("expected {}, but found the end of the input", wanted));
    const std::uint32_t start = base_ + static_cast<std::uint32_t>(at);
    if (is_closer(text_[at]))
      source_.fail(at, format("expected {}, but found '{}'", wanted, source_.slice(at, at + 1)));
    for (const auto& [sign, word] : {std::pair{U"'", "quote"},
                                     {U"`", "quasiquote"},
                                     {U",@", "unquote-splicing"},
                                     {U",", "unquote"}}) {
      if (take(sign))
        return {chained({{symbol(word), start}, datum("a datum after the quotation mark")}, null()),
                start};
    }
    if (is_among(text_[at], is_rackets_ ? U"([{" : U"([")) return {compound(), start};
    if (const Term name = language())
      return {chained({{symbol("#lang"), start}, {name, start}}, null()), start};
    if (take(U"\"")) return {constant({Type::String, 0, quoted('"')}), start};
    if (take(U"|")) return {constant({Type::Symbol, 0, quoted('|')}), start};
    return {text_[at] == '#' ? sharp() : number_or_symbol(), start};
  }

  std::size_t at;

 private:
  bool take(std::u32string_view spelling) {
    if (!text_.substr(at).starts_with(spelling)) return false;
    at += spelling.size();
    return true;
  }

  bool skip_block_comment() {
    const std::size_t start = at;
    if (!take(U"#|")) return false;
    for (std::size_t depth = 1; depth > 0; spend(1)) {
      if (at >= text_.size()) source_.fail(start, "this comment is never closed with |#");
      if (take(U"#|"))
        ++depth;
      else if (take(U"|#"))
        --depth;
      else
        ++at;
    }
    return true;
  }

  // Also the first line of a script, which for Guile goes on to a line with !#.
  bool skip_directive() {
    if (at == 0 && (take(U"#!/") || take(U"#! "))) {
      const std::size_t closing = text_.find(U"\n!#");
      at = closing != std::u32string_view::npos ? closing + 3
                                                : std::min(text_.find('\n'), text_.size());
      return true;
    }
    if (take(U"#!r6rs") || take(U"#!r7rs")) return true;
    const bool folds = take(U"#!fold-case");
    if (!folds && !take(U"#!no-fold-case")) return false;
    folds_case_ = folds;
    return true;
  }

  // DrRacket saves a program of a teaching language with two data in front.
  Term language() {
    const std::size_t start = at;
    if (take(U"#reader")) {
      const std::string reader = write_datum(datum("the name of a reader").stripped());
      if (reader.find("htdp-") == std::string::npos)
        source_.fail(start, "this file needs a reader of Racket's; in DrRacket, save it as text");
      datum("the settings of DrRacket");
      return symbol("htdp");
    }
    if (!take(U"#lang ")) return {};
    Term name = datum("the name of a language").datum;
    if (name == symbol("planet")) name = datum("the name of a language").datum;
    folds_case_ = name == symbol("r5rs");
    is_rackets_ = true;
    return name;
  }

  [[nodiscard]] bool is_closer(char32_t character) const {
    return is_among(character, is_rackets_ ? U")]}" : U")]");
  }

  static Term chained(const std::vector<Syntax>& items, Term tail) {
    for (auto item = items.rbegin(); item != items.rend(); ++item)
      tail = make(Kind::Cons, item->datum, std::move(tail), {}, item->offset);
    return tail;
  }

  [[nodiscard]] bool ends_word(std::size_t offset) const {
    return offset >= text_.size() || is_blank(text_[offset]) ||
           is_among(text_[offset], is_rackets_ ? U"()[]\";{}'`," : U"()[]\";");
  }

  Term compound() {
    const std::size_t start = at;
    const char closer = ")]}"[std::u32string_view(U"([{").find(text_[at++])];
    std::vector<Syntax> items;
    Term tail;
    while (more() && !is_closer(text_[at])) {
      if (tail) source_.fail(at, "only one datum may follow the dot in a list");
      if (text_[at] == '.' && ends_word(at + 1) && !items.empty()) {
        ++at;
        tail = datum("a datum after the dot").datum;
      } else {
        items.push_back(datum("a datum"));
      }
    }
    if (at >= text_.size()) source_.fail(start, format("this is never closed with '{}'", closer));
    if (text_[at] != static_cast<char32_t>(closer)) {
      const Place open = source_.place(start);
      source_.fail(at, format("expected '{}', to close the list from {}:{}", closer, open.line,
                              open.column));
    }
    ++at;
    return chained(items, tail ? tail : null());
  }

  std::u32string quoted(char32_t quote) {
    const std::size_t start = at - 1;
    std::u32string content;
    for (; at >= text_.size() || text_[at] != quote; spend(1)) {
      if (at + 1 >= text_.size()) source_.fail(start, "this quotation is never closed");
      if (take(U"\\"))
        escape(content);
      else
        content += text_[at++];
    }
    ++at;
    return content;
  }

  void escape(std::u32string& content) {
    const std::size_t start = at - 1;
    const auto after_spaces = [&](std::size_t from) {
      return std::min(text_.find_first_not_of(U" \t", from), text_.size());
    };
    if (const std::size_t which = std::u32string_view(U"ntrab\\\"|'").find(text_[at]);
        which != std::u32string_view::npos) {
      content += U"\n\t\r\a\b\\\"|'"[which];
      ++at;
    } else if (take(U"x")) {
      const std::size_t length = text_.substr(at, 10).find(';');
      const auto character =
          length < 10 ? character_with_code(source_.slice(at, at + length)) : std::nullopt;
      if (!character)
        source_.fail(start,
                     "\\x takes the hexadecimal code of a character and a semicolon, as in \\x41;");
      content += *character;
      at += length + 1;
    } else {
      at = after_spaces(at);
      if (!take(U"\n"))
        source_.fail(start, "this is no escape; a backslash itself is written \\\\");
      at = after_spaces(at);
    }
  }

  std::string word() {
    const std::size_t start = at;
    for (; !ends_word(at); ++at, spend(1)) {
      if (is_among(text_[at], U"‘’“”"))
        source_.fail(at, "this is a typographic quotation mark; Scheme has ' and \"");
      if (text_[at] < ' ' || is_among(text_[at], U"{}|\\\x7F"))
        source_.fail(at,
                     format("the character {} cannot stand here{}",
                            written({Type::Character, 0, {text_[at]}}),
                            text_[at] == '\\' ? "; in Scheme a function is (lambda (x) …)" : ""));
    }
    if (std::size_t next = at;
        next < text_.size() && is_invisible(text_[next]) && !ends_word(++next))
      source_.fail(
          at,
          "an invisible character may join these words or part them; delete it, or type a space");
    return folds_case_ ? lower_case(source_.slice(start, at)) : source_.slice(start, at);
  }

  Term number_or_symbol() {
    const std::size_t start = at;
    const std::string text = word();
    if (text == ".") source_.fail(start, "a dot stands only before the last datum of a list");
    if (text.starts_with("−") && looks_like_number(text.substr(3)))
      source_.fail(start, "this is a typographic minus; Scheme has -");
    if (!looks_like_number(text)) return symbol(text);
    if (const std::optional<Atom> number = read_number(text)) return constant(*number);
    source_.fail(start, text.ends_with('i') || text.find('@') != std::string::npos
                            ? "complex numbers are not supported"
                            : "this fraction divides by zero");
  }

  Term character(std::size_t start) {
    if (at >= text_.size()) source_.fail(start, "a character must follow #\\");
    const char32_t first = text_[at++];
    if (ends_word(at) || !is_letter(first)) return constant({Type::Character, 0, {first}});
    const std::string name = utf8({&first, 1}) + word();
    std::optional<char32_t> found = character_named(lower_case(name));
    if (!found && first == 'x') found = character_with_code(name.substr(1));
    if (!found) source_.fail(start, format("no character has the name '{}'", name));
    return constant({Type::Character, 0, {*found}});
  }

  Term bytes(std::size_t start) {
    std::vector<std::string> numbers;
    for (const Term& item : items_of(proper(start))) {
      const Atom atom = atom_of(*item);
      if (atom.type != Type::Integer || atom.number < 0 || atom.number > 255)
        source_.fail(start, "a bytevector holds integers from 0 to 255");
      numbers.push_back(atom.number.text());
    }
    return constant(Type::Other, "#u8(" + joined(numbers, " ") + ")");
  }

  Term proper(std::size_t start) {
    --at;
    Term items = compound();
    if (!is_constant(tail_of(items), Type::Null)) source_.fail(start, "a vector has no dot");
    return items;
  }

  Term sharp() {
    const std::size_t start = at;
    if (take(U"#(")) return make(Kind::Vector, proper(start));
    if (take(U"#u8(")) return bytes(start);
    if (take(U"#\\")) return character(start);
    const std::string text = lower_case(word());
    if (text == "#t" || text == "#true" || text == "#f" || text == "#false")
      return boolean(text[1] == 't');
    if (const std::optional<Atom> number = read_number(text)) return constant(*number);
    if (text == "#%provide" || text == "#%require") return symbol(text.substr(2));
    if (text.starts_with("#'") || text.starts_with("#`") || (text == "#" && is_rackets_))
      source_.fail(start, "syntax objects are not supported: macros are defined with syntax-rules");
    if (text.starts_with("#:") || text == "#!optional" || text == "#!default") return symbol(text);
    if (text.size() > 2 && text[1] >= '0' && text[1] <= '9')
      source_.fail(start, "datum labels are not supported");
    source_.fail(start, format("'{}' is no constant that mutilde reads",
                               source_.slice(start, std::min(at, start + 40))));
  }

  const Source& source_;
  std::uint32_t base_;
  std::u32string_view text_;
  bool folds_case_ = false;
  bool is_rackets_ = false;  ///< Braces are parentheses, and a quotation mark ends a word.
};

Term without_offsets(const Term& datum) {
  if (stack_low()) return deeper([&] { return without_offsets(datum); });
  if (datum && is_constant(datum, Type::Symbol)) return symbol(without_aliases(datum->name).text());
  if (datum && (is_constant(datum, Type::String) || is_constant(datum, Type::Other)))
    return constant(type_of(*datum), datum->name.text());
  if (!datum || !datum->first) return datum;
  return make(datum->kind, without_offsets(datum->first), without_offsets(datum->second));
}

}  // namespace

std::vector<Syntax> Syntax::items() const {
  std::vector<Syntax> found;
  for (Syntax rest = *this; rest.is_pair(); rest = rest.cdr()) found.push_back(rest.car());
  return found;
}

Term Syntax::stripped() const { return without_offsets(datum); }

std::vector<Syntax> read_data(const Source& source, std::size_t begin, std::size_t end,
                              std::uint32_t base) {
  std::vector<Syntax> data;
  for (Reader reader(source, begin, end, base); reader.more();)
    data.push_back(reader.datum("an expression"));
  return data;
}

std::size_t end_of_datum(const Source& source, std::size_t begin) {
  Reader reader(source, begin, SIZE_MAX);
  reader.datum("an expression");
  return reader.at;
}

}  // namespace mutilde::scheme
