// `equal` and `normalize` against compiled higher-order evaluation in Haskell and OCaml.
#include <algorithm>
#include <iostream>

#include "base/text.hpp"
#include "bench/peers.hpp"
#include "cli/terminal.hpp"
#include "commands/script.hpp"
#include "syntax/binary.hpp"

namespace mutilde::bench {
namespace {

void race(const std::string& label, const Words& ours, const std::vector<Contender>& peers,
          const Words& terms, const std::string& field) {
  constexpr unsigned kRuns = 9;
  const Measurement own = mutilde(ours, kRuns);
  const std::size_t begin =
      own.output.find_first_not_of("\":", own.output.find('"' + field + '"') + field.size() + 1);
  const auto [best, name] =
      fastest_of(peers, terms,
                 own.output.substr(begin, own.output.find_first_of("\"}", begin) - begin), kRuns);
  row({label, time_and_memory(own), time_and_memory(best), name,
       format("{:.2f}", own.seconds / best.seconds)});
}

}  // namespace

void normalisers() {
  const Words names{"nat5M", "nat10M"};
  const Words unlike{"times nat1M ten", "times ten nat1M"};
  const std::string script = source("church.mu");
  cli::Terminal host;
  commands::Workspace workspace(host, {});
  commands::ScriptRunner(workspace).load(script);
  std::vector<Term> terms;
  for (const std::string& name : names) terms.push_back(workspace.definitions.at(Name(name)));
  for (const std::string& text : unlike)
    terms.push_back(parse_whole(Source("", text), workspace.definitions).term);
  const char* corpus = std::getenv("MUTILDE_CORPUS");
  const std::string lennart = corpus != nullptr ? std::string(corpus) + "/lennart.lam" : "";
  if (corpus != nullptr)
    terms.push_back(parse_lam_file(Source(lennart, cli::read_file(lennart)), {})[0].term);
  std::vector<Contender> peers = build_peers(terms, 4);

  const Words columns{"work", "mutilde", "fastest peer", "which", "mutilde / peer"};
  const char* verdict = "verdict";
  heading("equal, on terms that are built unlike", columns);
  for (const char* model : {"cbn", "cbv"}) {
    race(format("`{}` and `{}`, {}", unlike[0], unlike[1], model),
         {"equal", unlike[0], unlike[1], "--model", model, "--load", script, "--json"}, peers,
         {"2", "3"}, verdict);
  }

  // A complete tree is left out: mutilde counts its repeated branch once, and the peers each time.
  heading("normalize --summary", columns);
  const char* size = "size";
  for (std::size_t at = 0; at < names.size(); ++at)
    race(names[at], {"normalize", names[at], "--summary", "--load", script, "--json"}, peers,
         {std::to_string(at)}, size);
  std::erase_if(peers, [](const Contender& peer) { return !peer.lazy; });
  if (corpus != nullptr)
    race("lennart.lam", {"normalize", "-f", lennart, "--summary", "--json"}, peers, {"4"}, size);
  else
    std::cout << "\nSKIPPED lennart.lam: MUTILDE_CORPUS is not set\n";
}

void programs() {
  constexpr unsigned kRuns = 5;
  const std::string script = source("programs.mu");
  cli::Terminal host;
  commands::Workspace workspace(host, {});
  commands::ScriptRunner(workspace).load(script);
  const Words names{"main_fib", "main_fac", "main_tak", "main_sort", "main_queens", "main_minus"};
  std::vector<Term> terms;
  for (const std::string& name : names) terms.push_back(workspace.definitions.at(Name(name)));
  terms.push_back(workspace.definitions.at(Name("yes")));
  const std::vector<Contender> peers = build_peers(terms, 0);
  const char* blc_peer = std::getenv("MUTILDE_BLC_PEER");
  const auto ours = [&](Words command, const char* answer) {
    command.insert(command.end(), {"--load", script});
    Measurement own = mutilde(command, kRuns);
    require(own.code == 0 && own.output.find(answer) != std::string::npos, joined(command, " "));
    return own;
  };

  heading("normalize, where no work can be skipped",
          {"work", "mutilde", "binary peer", "how much faster", "compiled peer", "which",
           "how much faster", "equal / normalize", "denote / normalize"});
  Both<std::vector<double>> ratios;
  for (std::size_t at = 0; at < names.size(); ++at) {
    const Measurement own = ours({"normalize", names[at]}, "yes");
    const auto times = [&](const Measurement& other) {
      return format("{:.2f}", other.seconds / own.seconds);
    };
    Words cells{names[at], time_and_memory(own), "", ""};
    if (blc_peer != nullptr) {
      write_file(scratch("program.blc"), print_binary(terms[at]));
      const Measurement binary = measure(
          {"sh", "-c",
           format("exec {} < {} 2>/dev/null", blc_peer, shell_word(scratch("program.blc")))},
          kRuns);
      write_file(scratch("program.blc"), print_binary(terms.back()));
      require(binary.output == measure({"sh", "-c",
                                        format("exec {} < {} 2>/dev/null", blc_peer,
                                               shell_word(scratch("program.blc")))})
                                   .output,
              "the binary peer giving yes");
      cells = {names[at], time_and_memory(own), time_and_memory(binary), times(binary)};
      ratios[0].push_back(binary.seconds / own.seconds);
    }
    const auto [best, which] =
        fastest_of(peers, {std::to_string(at), std::to_string(names.size())}, "equal", kRuns);
    ratios[1].push_back(best.seconds / own.seconds);
    cells.insert(cells.end(), {time_and_memory(best), which, times(best),
                               times(ours({"equal", names[at], "yes"}, "equal")),
                               times(ours({"denote", names[at], "--summary"}, "exact"))});
    row(cells);
  }
  if (blc_peer != nullptr)
    target("Geometric mean against the binary peer, at least 1.5", geometric_mean(ratios[0]),
           geometric_mean(ratios[0]) >= 1.5);
  else
    std::cout << "\nSKIPPED the binary peer: MUTILDE_BLC_PEER is not set\n";
  target("Geometric mean against the faster compiled peer, at least 1", geometric_mean(ratios[1]),
         geometric_mean(ratios[1]) >= 1);

  heading("With control, and by value", {"work", "model", "mutilde"});
  for (const auto& [name, model] :
       {std::pair("main_search", "cbn"), std::pair("main_parity", "cbv"),
        std::pair("main_minus", "cbv")})
    row({name, model, time_and_memory(ours({"normalize", name, "--model", model}, "yes"))});
}

}  // namespace mutilde::bench
