// A normal form in prefix order, with binders numbered. Only when it is whole is it known which μ
// and which `let` can be left out.
#pragma once

#include "base/blocks.hpp"
#include "syntax/term.hpp"

namespace mutilde {

class PrefixBuffer {
 public:
  using Binder = std::uint32_t;

  /// Numbers start at 1.
  Binder new_binder(Name hint);
  void lambda(Binder x) { write(Token::Lambda, x); }
  void applications(std::size_t count);
  /// `mu a.`, to be followed by a command.
  void mu(Binder a) { write(Token::Mu, a); }
  /// `[b]`, to be followed by b and then by a term.
  void command() { write(Token::Command, 0); }
  /// `mu a. [a]`, which is left out if a has no other use.
  void catch_at(Binder a) { write(Token::Catch, a); }
  /// `let x =`, to be followed by two terms.
  void let(Binder x) { write(Token::Let, x); }
  /// Says that x is used where its definition could stand, as the next thing to be evaluated.
  void used_at_once(Binder x) { binders_[x].at_once = true; }
  void name(Kind sort, Binder binder, Name free);

  [[nodiscard]] std::uint64_t size() const;
  [[nodiscard]] Term term() const;

 private:
  enum class Token : std::uint8_t {
    Lambda,
    Apply,
    Mu,
    Command,
    Catch,
    Let,
    Variable,
    Covariable,
    Free,
    FreeCo
  };
  struct Use {
    Name name;
    std::uint8_t count = 0;  ///< It stops at 2.
    bool at_once = false;
  };

  void write(Token token, std::uint32_t number);
  [[nodiscard]] bool left_out(Token token, Binder binder) const;

  MeteredVector<std::uint32_t> tokens_;
  MeteredVector<Use> binders_{Use{}};
  MeteredVector<Name> free_;
};

}  // namespace mutilde
