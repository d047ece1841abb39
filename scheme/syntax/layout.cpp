#include "scheme/syntax/layout.hpp"

#include "base/source.hpp"
#include "base/stack.hpp"

namespace mutilde::scheme {
namespace {

bool starts_with_symbol(const Term& list, std::string_view word) {
  return list->is(Kind::Cons) && is_constant(list->car(), Type::Symbol) &&
         list->car()->name.text() == word;
}

class Line {
 public:
  /// Without a page, it writes data, and otherwise code.
  Line(std::string& text, std::size_t end, const Page* page, Audience audience = Audience::Reader)
      : text_(text), end_(end), page_(page), audience_(audience) {}

  void write(const Term& datum) {
    if (stack_low()) return deeper([&] { write(datum); });
    spend(1);
    if (text_.size() > end_) return;
    if (datum->is(Kind::Vector)) {
      text_ += '#';
      return Line(text_, end_, nullptr, audience_).write(datum->first);
    }
    if (datum->is(Kind::Sealed) && !datum->second)
      return write(cons(symbol("values"), datum->first));
    if (datum->is(Kind::Sealed)) {
      write_atom(datum->second);
      return write(datum->first);
    }
    if (!datum->is(Kind::Cons)) return write_atom(datum);
    if (page_ != nullptr && starts_with_symbol(datum, "quote") && items_of(datum).size() == 2) {
      text_ += '\'';
      return Line(text_, end_, nullptr).write(datum->cdr()->car());
    }
    if (page_ != nullptr && starts_with_symbol(datum, "`mark")) {
      text_ += page_->mark_begin;
      write(datum->cdr()->car());
      text_ += page_->mark_end;
      return;
    }
    const Term* rest = &datum;
    for (char gap = '('; (*rest)->is(Kind::Cons) && text_.size() <= end_;
         rest = &(*rest)->cdr(), gap = ' ') {
      text_ += gap;
      write((*rest)->car());
    }
    if (text_.size() > end_) return;
    if (!is_constant(*rest, Type::Null)) {
      text_ += " . ";
      write(*rest);
    }
    text_ += ')';
  }

 private:
  void write_atom(const Term& datum) {
    const Type type = type_of(*datum);
    const bool bare = type == Type::Integer || (audience_ == Audience::Person &&
                                                type >= Type::Symbol && type <= Type::String);
    text_ += bare && datum->name ? datum->name.text() : written(atom_of(*datum));
  }

  std::string& text_;
  std::size_t end_;
  const Page* page_;
  Audience audience_;
};

class Layout {
 public:
  explicit Layout(const Page& page) : page_(page) {}

  void code(const Term& form, std::size_t closers) {
    if (stack_low()) return deeper([&] { code(form, closers); });
    const Terms parts = items_of(form);
    const bool defines =
        starts_with_symbol(form, "define") && parts.size() > 2 && parts[1]->is(Kind::Cons);
    if (!defines && fits(form, closers, &page_)) return;
    if (starts_with_symbol(form, "quote") && parts.size() == 2) {
      text += '\'';
      return data(parts[1]);
    }
    if (parts.empty() || !is_constant(tail_of(form), Type::Null)) return data(form);
    const std::size_t start = column();
    text += '(';
    const auto [on_first_line, aligns] = shape_of(parts, start);
    std::size_t margin = start + (on_first_line == 1 && parts[0]->is(Kind::Cons) ? 1 : 2);
    for (std::size_t at = 0; at < parts.size(); ++at) {
      if (at >= on_first_line)
        new_line(margin);
      else if (at > 0)
        text += ' ';
      if (aligns && at + 1 == on_first_line) margin = column();
      code(parts[at], at + 1 == parts.size() ? closers + 1 : 0);
    }
    text += ')';
  }

  std::string text;

 private:
  // How many parts stand on the first line, and whether the others line up under the last of them.
  std::pair<std::size_t, bool> shape_of(const Terms& parts, std::size_t start) {
    if (!is_constant(parts[0], Type::Symbol)) return {1, true};
    const std::string& head = parts[0]->name.text();
    if (head == "else") return {1, true};
    if (head == "begin") return {1, false};
    for (const char* binder : {"define", "define-record-type", "lambda", "let", "let*", "letrec",
                               "when", "unless", "set!"}) {
      if (head == binder)
        return {head == "let" && parts.size() > 3 && is_constant(parts[1], Type::Symbol) ? 3 : 2,
                false};
    }
    if (head == "if" || head == "cond") return {2, true};
    // A continuation hangs under its call, so that a chain of them moves right only slowly.
    std::string front;
    const std::size_t room = page_.width - std::min(start, page_.width);
    if (starts_with_symbol(parts.back(), "lambda"))
      Line(front, room, &page_).write(list(std::span(parts).first(parts.size() - 1)));
    if (!front.empty() && front.size() <= room) return {parts.size() - 1, false};
    return {start + head.size() < page_.width / 2 ? 2 : 1, start + head.size() < page_.width / 2};
  }

  // Fills the lines.
  void data(const Term& datum) {
    if (stack_low()) return deeper([&] { data(datum); });
    if (fits(datum, 0, nullptr)) return;
    if (!datum->is(Kind::Cons) && !datum->is(Kind::Vector))
      return Line(text, SIZE_MAX, nullptr).write(datum);
    const Term& items = datum->is(Kind::Vector) ? datum->first : datum;
    text += datum->is(Kind::Vector) ? "#(" : "(";
    const std::size_t margin = column();
    const auto next = [&](const Term& item) {
      text += ' ';
      if (fits(item, 1, nullptr)) return;
      text.pop_back();
      new_line(margin);
      data(item);
    };
    for (bool first = true; const Term& item : items_of(items))
      std::exchange(first, false) ? data(item) : next(item);
    if (!is_constant(tail_of(items), Type::Null)) {
      text += " .";
      next(tail_of(items));
    }
    text += ')';
  }

  // Writes it, if it does. A long run of closing parentheses may pass the edge.
  bool fits(const Term& form, std::size_t closers, const Page* as_code) {
    const std::size_t before = text.size();
    const std::size_t end = line_start_ + page_.width - std::min<std::size_t>(closers, 12);
    Line(text, end, as_code).write(form);
    if (text.size() <= end && text.size() > before) return true;
    text.resize(before);
    return false;
  }

  [[nodiscard]] std::size_t column() const { return text.size() - line_start_; }

  // Deep nesting stops moving right, or the text would be quadratic.
  void new_line(std::size_t margin) {
    text += '\n';
    line_start_ = text.size();
    text.append(std::min(margin, page_.width * 3 / 5), ' ');
  }

  const Page& page_;
  std::size_t line_start_ = 0;
};

}  // namespace

Term mark_symbol() { return symbol("`mark"); }

std::string write_datum(const Term& datum, Audience audience, std::size_t longest) {
  std::string text;
  Line(text, longest == 0 ? SIZE_MAX : longest, nullptr, audience).write(datum);
  return text;
}

std::string lay_out(const Term& code, const Page& page) {
  Layout layout(page);
  if (page.width == 0)
    Line(layout.text, page.longest == 0 ? SIZE_MAX : page.longest, &page).write(code);
  else
    layout.code(code, 0);
  return std::move(layout.text);
}

}  // namespace mutilde::scheme
