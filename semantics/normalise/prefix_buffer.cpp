#include "semantics/normalise/prefix_buffer.hpp"

#include <unordered_map>

#include "base/error.hpp"

namespace mutilde {

void PrefixBuffer::write(Token token, std::uint32_t number) {
  if (number >= 1U << 28U)
    throw LimitReached(Limit::Size, "the normal form has more than 2^28 binders");
  spend(1);
  tokens_.push_back((number << 4U) | static_cast<std::uint32_t>(token));
}

PrefixBuffer::Binder PrefixBuffer::new_binder(Name hint) {
  binders_.push_back({hint});
  return static_cast<Binder>(binders_.size() - 1);
}

void PrefixBuffer::applications(std::size_t count) {
  for (; count > 0; --count) write(Token::Apply, 0);
}

void PrefixBuffer::name(Kind sort, Binder binder, Name free) {
  if (binder == 0) {
    if (free_.empty() || free_.back() != free) free_.push_back(free);
    return write(sort == Kind::Variable ? Token::Free : Token::FreeCo,
                 static_cast<std::uint32_t>(free_.size() - 1));
  }
  if (binders_[binder].count < 2) ++binders_[binder].count;
  write(sort == Kind::Variable ? Token::Variable : Token::Covariable, binder);
}

bool PrefixBuffer::left_out(Token token, Binder binder) const {
  if (token == Token::Catch) return binders_[binder].count == 0;
  return token == Token::Let && binders_[binder].count == 1 && binders_[binder].at_once;
}

std::uint64_t PrefixBuffer::size() const {
  std::uint64_t size = 0;
  for (const std::uint32_t word : tokens_) {
    const auto token = static_cast<Token>(word & 15U);
    if (token == Token::Catch)
      size += left_out(token, word >> 4U) ? 0U : 3U;
    else if (left_out(token, word >> 4U))
      --size;  // Neither the let nor its variable appears.
    else
      ++size;
  }
  return size;
}

Term PrefixBuffer::term() const {
  struct Waiting {
    Token token;
    Binder binder;
    Term first{};
  };
  MeteredVector<Waiting> waiting;
  MeteredVector<std::uint32_t> levels(binders_.size());
  std::unordered_map<Binder, Term> inlined;
  std::uint32_t depth = 0;
  Term done;
  for (const std::uint32_t word : tokens_) {
    const auto token = static_cast<Token>(word & 15U);
    const std::uint32_t number = word >> 4U;
    if (token < Token::Variable) {
      if (token == Token::Catch && left_out(token, number)) continue;
      if (token == Token::Lambda || token == Token::Mu || token == Token::Catch)
        levels[number] = depth++;
      waiting.push_back({token, number});
      continue;
    }
    if (token >= Token::Free)
      done = make(token == Token::Free ? Kind::Free : Kind::FreeCo, {}, {}, free_[number]);
    else if (left_out(Token::Let, number))
      done = std::move(inlined.extract(number).mapped());
    else
      done = bound(token == Token::Variable ? Kind::Variable : Kind::Covariable,
                   depth - 1 - levels[number]);

    for (; !waiting.empty(); waiting.pop_back()) {
      Waiting& node = waiting.back();
      const Name hint = binders_[node.binder].name;
      const bool binary =
          node.token == Token::Apply || node.token == Token::Command || node.token == Token::Let;
      if (binary && !node.first) {
        if (left_out(node.token, node.binder)) {
          inlined.emplace(node.binder, std::exchange(done, {}));
          waiting.pop_back();
          break;
        }
        if (node.token == Token::Let) levels[node.binder] = depth++;
        node.first = std::exchange(done, {});
        break;
      }
      if (!binary || node.token == Token::Let) --depth;
      switch (node.token) {
        case Token::Apply: done = app(node.first, done); break;
        case Token::Command: done = named(node.first, done); break;
        case Token::Let: done = mutilde::let(hint, node.first, done); break;
        case Token::Lambda: done = mutilde::lambda(hint, done); break;
        case Token::Mu:
          done = mutilde::mu(binders_[node.binder].count == 0 ? Name("_") : hint, done);
          break;
        default: done = mutilde::mu(hint, named(covariable(0), done));
      }
    }
  }
  return done;
}

}  // namespace mutilde
