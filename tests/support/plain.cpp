#include "tests/support/plain.hpp"

#include <algorithm>
#include <deque>

namespace mutilde {
namespace {

// One type serves for all meanings: a function of a meaning to "is the response at least p?", a
// pair, or by value a function of a value and a continuation.
struct Meaning;
using M = const Meaning*;
struct Meaning {
  std::function<bool(M, Prime)> at{};
  std::function<bool(M, M, Prime)> call{};
  M first = nullptr;
  M rest = nullptr;
};

class Plain {
 public:
  Plain(const Domain& tower, const Environment& environment, std::size_t steps, bool cut)
      : tower_(tower), environment_(environment), steps_(steps), cut_(cut) {
    Meaning& least = meanings_.emplace_back();
    Meaning& stop = meanings_.emplace_back();
    least_ = &(least = {.first = function([](M, Prime) { return false; }), .rest = &least});
    stop_ = &(stop = {.first = function([](M, Prime) { return true; }), .rest = &stop});
  }

  bool answers(const Term& term, const Term& binding, const Element& continuation, Prime p) {
    M rho = nullptr;
    if (binding && binding->sort() == Sort::Context)
      rho =
          pair(tower_.by_value() ? context(binding, nullptr) : covalue(binding, nullptr), nullptr);
    else if (binding)
      rho = pair(content(binding, nullptr), nullptr);
    return term->is(Kind::Command) ? response(term, rho, p)
                                   : caller(term, rho)->at(embed(continuation, Carrier::K), p);
  }

 private:
  M pair(M first, M rest) { return &meanings_.emplace_back(Meaning{.first = first, .rest = rest}); }
  M function(const std::function<bool(M, Prime)>& body) {
    return &meanings_.emplace_back(Meaning{.at = [this, body](M argument, Prime p) {
      return steps_ == 0 ? cut_ : (--steps_, body(argument, p));
    }});
  }

  bool is_below(const Element& element, Carrier carrier, M meaning) {
    if (carrier == Carrier::K && !tower_.by_value()) {
      return std::ranges::all_of(element.items(), [&](const Element& item) {
        return is_below(item, Carrier::C, std::exchange(meaning, meaning->rest)->first);
      });
    }
    return std::ranges::all_of(element.steps(), [&](const Step& step) {
      const M argument = embed(step.argument, tower_.with(carrier).arguments().carrier);
      if (carrier == Carrier::W)
        return is_below(step.result, Carrier::C,
                        function([=](M k, Prime p) { return meaning->call(argument, k, p); }));
      bool all = true;
      for_each_prime(step.result, [&](Prime p) { all = all && meaning->at(argument, p); });
      return all;
    });
  }

  M embed(const Element& element, Carrier carrier) {
    if (carrier == Carrier::K && !tower_.by_value()) {
      M list = least_;
      for (std::size_t at = element.items().size(); at-- > 0;)
        list = pair(embed(element.items()[at], Carrier::C), list);
      return list;
    }
    if (carrier == Carrier::W) {
      return &meanings_.emplace_back(Meaning{.call = [=, this](M w, M k, Prime p) {
        return std::ranges::any_of(element.steps(), [&](const Step& step) {
          return embed(step.result, Carrier::C)->at(k, p) && is_below(step.argument, Carrier::W, w);
        });
      }});
    }
    return function([=, this](M argument, Prime p) {
      return std::ranges::any_of(element.steps(), [&](const Step& step) {
        return reaches(step.result, p) &&
               is_below(step.argument, tower_.with(carrier).arguments().carrier, argument);
      });
    });
  }

  M find(const Term& name, M rho) {
    if (name->is(Kind::Free))
      return embed(environment_.variables.at(name->name), tower_.variables().carrier);
    if (name->is(Kind::FreeCo)) return embed(environment_.covariables.at(name->name), Carrier::K);
    for (std::uint32_t index = 0; index < name->number; ++index) rho = rho->rest;
    return rho->first;
  }

  // What a variable would be bound to: a computation by name, and a value by value.
  M content(const Term& v, M rho) {
    if (v->is_variable()) return find(v, rho);
    if (v->is(Kind::Lambda) && tower_.by_value()) {
      return &meanings_.emplace_back(Meaning{.call = [=, this](M w, M k, Prime p) {
        return caller(v->first, pair(w, rho))->at(k, p);
      }});
    }
    if (v->is(Kind::Lambda))
      return function([=, this](M k, Prime p) {
        return caller(v->first, pair(k->first, rho))->at(k->rest, p);
      });
    Term c = v->first;
    if (v->is(Kind::Apply))
      c = command(shift(v->first, 1), push(shift(v->second, 1), covariable(0)));
    if (v->is(Kind::Let))
      c = command(shift(v->first, 1),
                  mu_tilde(v->name, command(shift(v->second, 1, 1), covariable(1))));
    return function([=, this](M k, Prime p) { return response(c, pair(k, rho), p); });
  }

  M caller(const Term& v, M rho) {
    const M inside = content(v, rho);
    if (tower_.model == Model::ByNameStop)
      return function([=, this](M k, Prime p) { return k->first->at(pair(inside, k->rest), p); });
    return tower_.by_value() && v->is_value()
               ? function([=](M k, Prime p) { return k->at(inside, p); })
               : inside;
  }

  M covalue(const Term& e, M rho) {
    if (!e->is(Kind::Stack)) return find(e, rho);
    return pair(content(e->first, rho),
                tower_.model == Model::ByName ? covalue(e->second, rho) : context(e->second, rho));
  }

  M context(const Term& e, M rho) {
    if (tower_.model == Model::ByNameStop) {
      return pair(
          function([=, this](M k, Prime p) {
            if (e->is(Kind::MuTilde)) return response(e->first, pair(k->first, rho), p);
            return e->is(Kind::Stack)
                       ? caller(e->first, rho)->at(pair(k->first, context(e->second, rho)), p)
                       : k->first->at(find(e, rho), p);
          }),
          stop_);
    }
    if (e->is(Kind::MuTilde))
      return function([=, this](M x, Prime p) { return response(e->first, pair(x, rho), p); });
    if (!tower_.by_value() && e->covalue)
      return function([=, this](M s, Prime p) { return s->at(covalue(e, rho), p); });
    if (!e->is(Kind::Stack)) return find(e, rho);
    return function([=, this](M s, Prime p) {
      if (tower_.by_value())
        return caller(e->first, rho)
            ->at(function(
                     [=, this](M w, Prime q) { return s->call(w, context(e->second, rho), q); }),
                 p);
      return context(e->second, rho)
          ->at(function(
                   [=, this](M k, Prime q) { return s->at(pair(caller(e->first, rho), k), q); }),
               p);
    });
  }

  bool response(const Term& c, M rho, Prime p) {
    if (tower_.model == Model::ByName) return context(c->second, rho)->at(caller(c->first, rho), p);
    return caller(c->first, rho)->at(context(c->second, rho), p);
  }

  Domain tower_;
  const Environment& environment_;
  std::size_t steps_;
  bool cut_;
  std::deque<Meaning> meanings_;
  M least_;
  M stop_;
};

}  // namespace

Unfolded unfold_plainly(const Term& term, const Domain& tower, const Environment& environment,
                        const Element& continuation, std::size_t steps, const Term& binding) {
  const auto bound = [&](bool cut) {
    std::vector<Prime> reached;
    for (Prime p = 0; p < tower.responses.primes(); ++p) {
      if (Plain(tower, environment, steps, cut).answers(term, binding, continuation, p))
        reached.push_back(p);
    }
    return tower.responses.join_of(reached);
  };
  return {bound(false), bound(true)};
}

}  // namespace mutilde
