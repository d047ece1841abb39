// Stores a verdict as the commands do, and has `verify` check it.
#pragma once

#include "api/embedded.hpp"
#include "commands/output.hpp"
#include "commands/request.hpp"

namespace mutilde {

inline std::string stored(const Comparison& comparison, const Both<Term>& terms, const Model& model,
                          Relation relation) {
  EmbeddedHost host;
  const commands::Workspace workspace(host, {});
  const auto question = relation == Relation::Equal ? commands::Compared::Question::Equal
                                                    : commands::Compared::Question::Below;
  return to_json(
             commands::Compared{
                 commands::exit_for(comparison.verdict), question, model, terms, comparison, {}},
             commands::View(workspace, {}))
      .text();
}

/// "holds", or why not.
inline std::string verify_text(const std::string& json, Fuel fuel = 50'000'000) {
  EmbeddedHost host;
  host.files["verdict"] = json;
  const commands::Workspace workspace(host, {});
  std::string outcome;
  try {
    const Budget budget({.fuel = fuel});
    commands::run_verify({workspace, {}, {}, {}, {"verdict"}}, [&](const commands::Result& result) {
      const auto& verified = std::get<commands::Verified>(result);
      outcome = verified.exit == commands::Exit::Done ? "holds" : "rejected: " + verified.reason;
    });
  } catch (const LimitReached& limit) {
    outcome = limit.what();
  }
  return outcome;
}

}  // namespace mutilde
