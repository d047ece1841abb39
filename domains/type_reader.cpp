// Reads types.
#include <algorithm>
#include <set>

#include "base/stack.hpp"
#include "base/text.hpp"
#include "domains/type.hpp"

namespace mutilde::intersection {
namespace {

class Reader {
 public:
  explicit Reader(const Source& source) : source_(source), text_(source.text()) {
    read.source = &source;
  }

  // The definitions are found first, and each is read where it is used.
  void read_all() {
    std::size_t depth = 0;
    for (std::size_t end = 0; (at_ = next_offset()) < text_.size(); at_ = std::max(end, at_ + 1)) {
      end = end_of_word();
      const bool starts = depth == 0 && (source_.slice(at_, end) == "where" ||
                                         (text_[at_] == ',' && !starts_.empty()));
      if (end == at_)
        depth = depth + (is_among(U"([") ? 1 : 0) - (is_among(U")]") && depth > 0 ? 1 : 0);
      if (!starts) continue;
      at_ = std::max(end, at_ + 1);
      const std::string name = word("a name to define");
      if (!accept(U"=")) fail("'='");
      if (!starts_.emplace(name, at_).second)
        source_.fail(at_, format("{} is defined twice", name));
      end = at_--;
    }
    at_ = 0;
    read.root = type();
    if (next_offset() < text_.size() && !accept(U"where"))
      fail("an operator, or the end of the type");
  }

  Read read;

 private:
  [[nodiscard]] bool is_among(std::u32string_view set) const {
    return at_ < text_.size() && set.find(text_[at_]) != std::u32string_view::npos;
  }
  [[nodiscard]] std::size_t next_offset() const {
    std::size_t next = at_;
    while (next < text_.size() && (text_[next] == '\n' || plain_form(text_[next]) == ' ')) ++next;
    return next;
  }
  bool accept(std::u32string_view sign) {
    at_ = next_offset();
    if (!text_.substr(at_).starts_with(sign)) return false;
    at_ += sign.size();
    return true;
  }
  [[noreturn]] void fail(const char* wanted) const {
    source_.fail(next_offset(), format("expected {}", wanted));
  }

  // A constant of Scheme is a word too, and only a space, a comma or a bracket ends a quoted
  // symbol.
  [[nodiscard]] std::size_t end_of_word() const {
    const std::u32string_view rest = text_.substr(at_);
    if (rest.starts_with(U"'()")) return at_ + 3;
    std::size_t length = rest.starts_with(U"#\\") ? 3 : 0;
    if (rest.starts_with('"') || rest.starts_with(U"'|")) {
      const char32_t quote = rest[0] == '"' ? '"' : '|';
      for (length = quote == '"' ? 1 : 2; length < rest.size() && rest[length] != quote;)
        length += rest[length] == '\\' ? 2U : 1U;
      return at_ + std::min(length + 1, rest.size());
    }
    const std::u32string_view ends = rest.starts_with('\'') ? U" \n()[]," : U" \n()[],&|@*=→∩∪×∧∨";
    while (length < rest.size() &&
           ends.find(plain_form(rest[length])) == std::u32string_view::npos &&
           (rest[0] == '\'' || !rest.substr(length).starts_with(U"->")))
      ++length;
    return at_ + std::min(length, rest.size());
  }

  std::string word(const char* wanted) {
    at_ = next_offset();
    const std::size_t start = std::exchange(at_, end_of_word());
    if (start == at_) fail(wanted);
    return source_.slice(start, at_);
  }

  Id placed(std::size_t offset, Part part) {
    const Id id = read.table.make(std::move(part));
    read.offsets.emplace(id, offset);
    return id;
  }

  Id type(Form level = Form::Arrow) {
    if (stack_low()) return deeper([&] { return type(level); });
    if (level > Form::Product) return simple();
    static const std::array<std::vector<std::u32string_view>, 5> signs{
        {{U"->", U"→"}, {U"|", U"∪", U"∨"}, {U"@"}, {U"&", U"∩", U"∧"}, {U"*", U"×"}}};
    const auto tighter = static_cast<Form>(static_cast<int>(level) + 1);
    const std::size_t start = next_offset();
    const bool is_binary = level != Form::Union && level != Form::Intersection;
    std::vector<Id> parts{type(tighter)};
    while (!(is_binary && parts.size() == 2) &&
           std::ranges::any_of(signs[static_cast<std::size_t>(level)],
                               [&](auto sign) { return accept(sign); }))
      parts.push_back(type(level == Form::Arrow || level == Form::Product ? level : tighter));
    return parts.size() == 1 ? parts[0] : placed(start, {level, std::move(parts)});
  }

  Id simple() {
    const std::size_t start = next_offset();
    if (const bool bracket = accept(U"["); bracket || accept(U"(")) {
      std::vector<Id> parts;
      at_ = next_offset();
      for (bool more = !is_among(U")]"); more; more = !bracket && accept(U","))
        parts.push_back(type());
      if (!accept(bracket ? U"]" : U")")) fail(bracket ? "']'" : "')'");
      return !bracket && parts.size() == 1
                 ? parts[0]
                 : placed(start, {bracket ? Form::Returning : Form::Tuple, std::move(parts)});
    }
    const std::string name = word("a type");
    if (name == "w" || name == "ω" || name == "bot" || name == "⊥")
      return placed(start, {name == "w" || name == "ω" ? Form::Omega : Form::Bottom});
    return starts_.contains(name) ? defined(name, start) : placed(start, {Form::Atom, {}, name});
  }

  Id defined(const std::string& name, std::size_t use) {
    if (meanings_.contains(name)) return meanings_[name];
    if (!entered_.insert(name).second)
      source_.fail(use, format("{} is defined by itself, and a type is finite", name));
    const std::size_t back = std::exchange(at_, starts_[name]);
    const Id meaning = type();
    if (next_offset() < text_.size() && !accept(U","))
      fail("an operator, ',' or the end of the type");
    at_ = back;
    return meanings_[name] = meaning;
  }

  const Source& source_;
  std::u32string_view text_;
  std::size_t at_ = 0;
  std::map<std::string, std::size_t> starts_;
  std::map<std::string, Id> meanings_;
  std::set<std::string> entered_;
};

}  // namespace

Read read(const Source& source) {
  Reader reader(source);
  reader.read_all();
  return std::move(reader.read);
}

}  // namespace mutilde::intersection
