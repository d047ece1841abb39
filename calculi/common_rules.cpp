#include "calculi/common_rules.hpp"

namespace mutilde {
namespace {

// λx. M x and μα. [α] M are both a binder over a node whose second child is the bound name.
Term strip(const Term& binder, Kind body_kind) {
  const Term& body = binder->body();
  const bool ends_in_name =
      body->is(body_kind) && body->second->is_index() && body->second->number == 0;
  return ends_in_name && !occurs(body->first, 0) ? shift(body->first, -1) : Term();
}

}  // namespace

Term beta(const Term& application) {
  return application->function()->is(Kind::Lambda)
             ? instantiate(application->function()->body(), application->argument())
             : Term();
}

Term beta_value(const Term& application) {
  return application->argument()->is_value() ? beta(application) : Term();
}

Term eta(const Term& abstraction) { return strip(abstraction, Kind::Apply); }

Term eta_value(const Term& abstraction) {
  return abstraction->body()->is(Kind::Apply) && abstraction->body()->function()->is_value()
             ? eta(abstraction)
             : Term();
}

Term eta_mu(const Term& binder) { return strip(binder, Kind::Command); }

Rule eta_mu_rule(std::string group) {
  return {"eta_mu", std::move(group), "mu a. [a] ?M = ?M", Kind::Mu, eta_mu, Rule::Reach::Far};
}

Term capture(const Term& command) {
  return command->term()->is(Kind::Mu) ? instantiate(command->term()->body(), command->context())
                                       : Term();
}

Term absorb(const Term& context, const Path& hole) {
  const Term frames =
      replace_at(context, hole, free_variable(top_level()));  // Any closed term keeps the place.
  return substitute_structurally(subterm(context, hole)->first, [&](Term w, std::uint32_t depth) {
    return replace_at(shift(frames, depth + 1), hole, std::move(w));
  });
}

Term absorb_frame(const Term& frame, std::uint8_t hole) {
  return frame->child(hole)->is(Kind::Mu) ? mu(frame->child(hole)->name, absorb(frame, {hole}))
                                          : Term();
}

}  // namespace mutilde
