#include "domains/element_text.hpp"

#include "base/budget.hpp"
#include "base/stack.hpp"
#include "base/text.hpp"

namespace mutilde {
namespace {

Element top_of(const Domain& domain) {
  return domain.is_function() ? Element::step({}, top_of(domain.results()))
                              : domain.responses.top();
}

class Writer {
 public:
  Writer(const Domain& domain, ElementForm form) : form_(form), top_(domain.responses.top()) {}

  void write(const Element& element, const Domain& domain) {
    if (stack_low()) return deeper([&] { write(element, domain); });
    spend(4);
    if (domain.carrier == Carrier::R && domain.responses.is_chain()) {
      text += std::to_string(element.level());
    } else if (domain.carrier == Carrier::R) {
      write_all(element.atoms(), json() ? "[]" : "{}",
                [&](Prime atom) { text += std::to_string(atom); });
    } else if (domain.is_list()) {
      write_all(element.items(), "[]",
                [&](const Element& item) { write(item, domain.with(Carrier::C)); });
    } else if (!json() && element.least()) {
      text += form_ == ElementForm::Ascii ? "bot" : "⊥";
    } else if (!json() && is_top(element)) {
      text += form_ == ElementForm::Ascii ? "top" : "⊤";
    } else {
      write_all(element.steps(), json() ? "[]" : "{}",
                [&](const Step& step) { write_step(step, domain); });
    }
  }

  std::string text;

 private:
  [[nodiscard]] bool json() const { return form_ == ElementForm::Json; }
  [[nodiscard]] bool is_top(const Element& element) const {
    return element == top_ || (element.steps().size() == 1 && element.steps()[0].argument.least() &&
                               is_top(element.steps()[0].result));
  }

  template <class Items, class Write>
  void write_all(const Items& items, std::string_view brackets, Write write_item) {
    text += brackets[0];
    for (const auto& item : items) {
      if (&item != items.data()) text += json() ? "," : ", ";
      write_item(item);
    }
    text += brackets[1];
  }

  void write_step(const Step& step, const Domain& domain) {
    if (json()) text += '[';
    write(step.argument, domain.arguments());
    if (json())
      text += ',';
    else
      text += form_ == ElementForm::Ascii ? " -> " : " ↦ ";
    write(step.result, domain.results());
    if (json()) text += ']';
  }

  ElementForm form_;
  Element top_;
};

class Reader {
 public:
  explicit Reader(const Source& source) : source_(source) {}

  Element read_all(const Domain& domain) {
    Element element = read(domain);
    if (look() != 0 || at_ < source_.text().size()) fail("the end of the element");
    return element;
  }

 private:
  char32_t look() {
    const std::u32string& text = source_.text();
    while (at_ < text.size() &&
           (plain_form(text[at_]) == ' ' || text[at_] == '\n' || is_invisible(text[at_])))
      ++at_;
    return at_ < text.size() ? text[at_] : 0;
  }
  bool accept(std::u32string_view word) {
    if (look() != word[0] || source_.text().compare(at_, word.size(), word) != 0) return false;
    at_ += word.size();
    return true;
  }
  [[noreturn]] void fail(std::string_view wanted) const {
    source_.fail(at_, format("expected {}", wanted));
  }
  void expect(std::u32string_view word, std::string_view wanted) {
    if (!accept(word)) fail(wanted);
  }

  template <class Read>
  void read_until(std::u32string_view closer, Read read_item) {
    if (accept(closer)) return;
    do {
      read_item();
    } while (accept(U","));
    expect(closer, closer == U"]" ? "',' or ']'" : "',' or '}'");
  }

  std::uint32_t read_number(const Responses& responses) {
    const std::string wanted = format("a number from 0 to {}, since the responses are {}",
                                      responses.count - 1, responses.name());
    if (look() < '0' || look() > '9') fail(wanted);
    const std::size_t start = at_;
    std::uint32_t value = 0;
    for (; source_.text()[at_] >= '0' && source_.text()[at_] <= '9'; ++at_) {
      value = 10 * value + (source_.text()[at_] - '0');
      if (value >= responses.count) source_.fail(start, "expected " + wanted);
    }
    return value;
  }

  Element read_response(const Responses& responses) {
    if (responses.is_chain()) return Element::level(read_number(responses));
    std::vector<std::uint32_t> atoms;
    const bool braces = accept(U"{");
    if (!braces)
      expect(U"[", format("a list of atoms, since the responses are {}", responses.name()));
    read_until(braces ? U"}" : U"]", [&] { atoms.push_back(read_number(responses)); });
    return responses.join_of(std::move(atoms));
  }

  Element read_function(const Domain& domain) {
    const bool json = accept(U"[");
    if (!json) expect(U"{", "a function: a list of steps [argument, result]");
    std::vector<Step> steps;
    read_until(json ? U"]" : U"}", [&] {
      if (json) expect(U"[", "a step [argument, result]");
      Element argument = read(domain.arguments());
      if (json)
        expect(U",", "',' and the result of the step");
      else if (!accept(U"->") && !accept(U"→"))
        expect(U"↦", "'->' and the result of the step");
      steps.push_back({std::move(argument), read(domain.results())});
      if (json) expect(U"]", "']' to end the step");
    });
    return Element::function(std::move(steps));
  }

  Element read(const Domain& domain) {
    if (stack_low()) return deeper([&] { return read(domain); });
    if (accept(U"⊥") || accept(U"bot")) return {};
    if (!domain.is_list() && (accept(U"⊤") || accept(U"top"))) return top_of(domain);
    if (domain.carrier == Carrier::R) return read_response(domain.responses);
    if (domain.is_function()) return read_function(domain);
    std::vector<Element> items;
    expect(U"[", "a continuation: a list of computations");
    read_until(U"]", [&] { items.push_back(read(domain.with(Carrier::C))); });
    return Element::list(std::move(items));
  }

  const Source& source_;
  std::size_t at_ = 0;
};

}  // namespace

std::string print(const Element& element, const Domain& domain, ElementForm form) {
  Writer writer(domain, form);
  writer.write(element, domain);
  return std::move(writer.text);
}

Element parse_element(const Source& source, const Domain& domain) {
  return Reader(source).read_all(domain);
}

}  // namespace mutilde
