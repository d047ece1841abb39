#include "syntax/warnings.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"

namespace mutilde {
namespace {

constexpr std::size_t kMostExamined = 32;
constexpr std::size_t kLongestWord = 12;

bool all_different(std::vector<Name> names) {
  std::ranges::sort(names);
  return std::ranges::adjacent_find(names) == names.end();
}

class FreeName {
 public:
  FreeName(const Tokens& tokens, const Definitions& definitions, const Mention& mention,
           const MeteredVector<BoundName>& bound)
      : tokens_(tokens), definitions_(definitions), mention_(mention), text_(mention.name.text()) {
    spend(bound.size() / 8);
    for (auto name = bound.rbegin(); name != bound.rend() && scope_.size() < kMostExamined;
         ++name) {
      if (name->token < mention.token && mention.token < name->end) scope_.push_back(&*name);
    }
  }

  [[nodiscard]] std::string doubt() const {
    const Token& token = tokens_[mention_.token];
    if (token.quoted) return "";
    if (std::string form = as_foreign_form(); !form.empty()) return form;
    if (!token.letters && looks_like_letters()) {
      return format(
          "'{}' is one name here, and is free; if each letter is a name, put spaces between them, "
          "or use {@letters}",
          text_);
    }
    if (const BoundName* word = token.letters ? nullptr : binder_with(mention_.name)) {
      return format(
          "'{}' is free, since '{}' binds one variable; put spaces between several, or use "
          "{@letters}",
          text_, word->name.text());
    }
    // Names that are mostly a number, as y1234 is, lie near each other by design.
    const auto letters = std::ranges::count_if(text_, [](char c) { return c < '0' || c > '9'; });
    const std::string hint = letters > 3 ? suggestion(text_, definitions_.names(64)) : "";
    return hint.empty() ? "" : format("'{}' is a free variable{}", text_, hint);
  }

 private:
  [[nodiscard]] std::string as_foreign_form() const {
    static const std::map<std::string, const char*> forms = [] {
      std::map<std::string, const char*> all;
      const auto add = [&](std::string_view words, const char* cure) {
        for (const std::string& word : split(words, ' ')) all[word] = cure;
      };
      add("lambda fun function", R"(a function is written \x. x or λx. x)");
      add("then else", "a conditional is written `if b M N`");
      add("shift reset prompt shift0 reset0",
          "there is no delimited control, but there are callcc, catch, throw and mu");
      add("define", "a definition is written `id = \\x. x;`");
      add("letrec", "a recursive definition is written `rec f = M;`");
      add("where", "a local definition is written `let x = M in N`");
      return all;
    }();
    const Symbol next = tokens_[mention_.token + 1].symbol;
    const bool applied = next == Symbol::Open || next == Symbol::Name || next == Symbol::Number ||
                         next == Symbol::Lambda;
    const auto found = forms.find(text_);
    if (found == forms.end() || !applied || (text_ == "else" && scope_has_then())) return "";
    const bool may_be_scheme = next == Symbol::Open && mention_.token > 0 &&
                               tokens_[mention_.token - 1].symbol == Symbol::Open;
    return format("'{}' is no keyword, but a free variable; {}{}", text_, found->second,
                  may_be_scheme ? format("; if this is Scheme, add {@scheme}") : "");
  }

  // One warning is enough for `then` and `else`.
  [[nodiscard]] bool scope_has_then() const {
    for (std::size_t at = mention_.token; at > 0 && mention_.token - at < 200;) {
      if (tokens_[--at].name.text() == "then") return true;
    }
    return false;
  }

  // Books put no space after the dot.
  [[nodiscard]] bool tight(const BoundName& binder) const {
    const Token& next = tokens_[binder.token + 1];
    return next.symbol == Symbol::Dot && next.end == tokens_[binder.token + 2].begin;
  }

  // A λ whose one name was probably meant as several, of which this is one. A word that is used as
  // it stands is no such thing, unless it is like `fx` in λfx.f(fx).
  [[nodiscard]] const BoundName* binder_with(Name letter) const {
    for (const BoundName* binder : scope_) {
      const std::string& word = binder->name.text();
      if (!binder->by_lambda || word.size() > kLongestWord || tokens_[binder->token].quoted)
        continue;
      const std::vector<Name> letters = letters_of(binder->name);
      if (std::ranges::count(letters, letter) == 0 || letters.size() < 2) continue;
      if (std::ranges::count(letters, Name("λ")) > 0) return binder;
      const bool doubtful = binder->used
                                ? !word.ends_with('s') && (tight(*binder) || letters.size() == 2)
                                : tight(*binder) || letters.size() <= 3;
      if (doubtful && all_different(letters)) return binder;
    }
    return nullptr;
  }

  [[nodiscard]] bool looks_like_letters() const {
    if (text_.size() > 64) return false;
    const std::vector<Name> letters = letters_of(mention_.name);
    if (letters.size() < 2) return false;
    std::size_t known = 0;
    bool orphan = false;  // A letter is bound by a λ that nothing else uses.
    for (const Name letter : letters) {
      const auto binder = std::ranges::find(scope_, letter, &BoundName::name);
      const bool bound = binder != scope_.end();
      known += bound || binder_with(letter) != nullptr || definitions_.contains(letter) ? 1U : 0U;
      orphan =
          orphan || (bound && !(*binder)->used && (*binder)->by_lambda && !text_.ends_with('s') &&
                     (letters.size() == 2 || (letters.size() == 3 && tight(**binder))));
    }
    // Combinators and their arguments, as in SKKx or Kxy.
    const auto argument =
        std::ranges::find_if(letters, [&](Name letter) { return !definitions_.contains(letter); });
    const bool applied =
        argument != letters.begin() && std::all_of(argument, letters.end(), [](Name letter) {
          return std::string_view("abcfgxyzMNPQ").find(letter.text()[0]) != std::string_view::npos;
        });
    return known == letters.size() || orphan || applied;
  }

  const Tokens& tokens_;
  const Definitions& definitions_;
  const Mention& mention_;
  const std::string& text_;
  std::vector<const BoundName*> scope_;  ///< The innermost few.
};

}  // namespace

std::vector<Warning> warnings_for(const Tokens& tokens, const Definitions& definitions,
                                  const std::vector<Mention>& mentions,
                                  const MeteredVector<BoundName>& bound) {
  std::vector<Warning> warnings;
  std::size_t examined = 0;
  bool letters_named = false;
  for (const Mention& mention : mentions) {
    if (mention.defined || ++examined > kMostExamined) continue;
    std::string cause = FreeName(tokens, definitions, mention, bound).doubt();
    if (cause.empty() ||
        (cause.ends_with(option_named("letters")) && std::exchange(letters_named, true)))
      continue;
    warnings.push_back({std::move(cause), tokens.source.place(tokens[mention.token].begin)});
  }
  return warnings;
}

}  // namespace mutilde
