// `equal` and `normalize` against compiled higher-order evaluation in Haskell and OCaml.
#include <algorithm>
#include <iostream>

#include "base/text.hpp"
#include "bench/measure.hpp"
#include "cli/terminal.hpp"
#include "commands/script.hpp"

namespace mutilde::bench {
namespace {

enum class Peer : std::uint8_t { Haskell, StrictOcaml, LazyOcaml };

// Writes terms in a peer's language, with a definition for each closed part.
class Compiler {
 public:
  explicit Compiler(Peer peer) : peer_(peer) {}

  std::string name_for(const Term& term) {
    if (const auto found = names_.find(term); found != names_.end()) return found->second;
    const std::string body = expand(term, 0);
    const std::string name = format("t{}", names_.size());
    constexpr std::array kDefinitions{"{0} :: Value\n{0} = {1}\n", "let {} = {}\n",
                                      "let {} = lazy {}\n"};
    text += format(kDefinitions[static_cast<std::size_t>(peer_)], name, body);
    return names_[term] = name;
  }
  [[nodiscard]] std::string forced(const std::string& name) const {
    return peer_ == Peer::LazyOcaml ? "(Lazy.force " + name + ")" : name;
  }

  std::string text;

 private:
  static bool has_name(const Term& term) { return term->loose == 0 || term->is_index(); }
  std::string name(const Term& term, std::uint32_t depth) {
    return term->loose == 0 ? name_for(term) : format("x{}", depth - 1 - term->number);
  }
  std::string value(const Term& term, std::uint32_t depth) {
    return has_name(term) ? forced(name(term, depth)) : expand(term, depth);
  }

  std::string expand(const Term& term, std::uint32_t depth) {
    if (term->is(Kind::Lambda))
      return format(peer_ == Peer::Haskell ? "(Lam (\\x{} -> {}))" : "(Lam (fun x{} -> {}))", depth,
                    value(term->first, depth + 1));
    const std::string function = value(term->first, depth);
    if (peer_ == Peer::Haskell && term->first == term->second)
      return "(selfApply " + function + ")";
    const std::string argument =
        has_name(term->second)
            ? name(term->second, depth)
            : format(peer_ == Peer::LazyOcaml ? "(lazy {})" : "{}", expand(term->second, depth));
    return format(peer_ == Peer::Haskell ? "({} % {})" : "(apply {} {})", function, argument);
  }

  Peer peer_;
  std::unordered_map<Term, std::string> names_;
};

struct Contender {
  std::string name;
  Words before;  ///< The command, before and after the numbers of the terms.
  Words after;
  bool lazy;
};

// Only the lazy peers get the terms from `strict_terms` on, which need laziness.
std::vector<Contender> build_peers(const std::vector<Term>& terms, std::size_t strict_terms) {
  std::vector<Contender> peers;
  for (const bool lazy : {true, false}) {
    const std::string manner = lazy ? "lazy" : "strict";
    Compiler haskell(Peer::Haskell);
    Compiler ocaml(lazy ? Peer::LazyOcaml : Peer::StrictOcaml);
    std::string haskell_cases;
    std::string ocaml_cases;
    for (std::size_t at = 0; at < (lazy ? terms.size() : strict_terms); ++at) {
      haskell_cases += format("  {} -> {}\n", at, haskell.name_for(terms[at]));
      ocaml_cases += format("  | {} -> {}\n", at, ocaml.forced(ocaml.name_for(terms[at])));
    }
    const std::string ghc = scratch("haskell_" + manner);
    write_file(ghc + ".hs", "import Peer\n" + haskell.text +
                                "main :: IO ()\nmain = run $ \\n -> case n of\n" + haskell_cases);
    measure({"ghc", "-O2", "-rtsopts", "-D" + std::string(lazy ? "LAZY" : "STRICT"),
             "-i" + source("peers"), "-outputdir", ghc + "_objects", "-o", ghc, ghc + ".hs"});
    const std::string native = scratch("ocaml_" + manner);
    write_file(
        native + ".ml",
        cli::read_file(source(lazy ? "peers/by_need.ml" : "peers/strict.ml")) + ocaml.text +
            "let term n = match int_of_string n with\n" + ocaml_cases +
            "  | _ -> exit 2\nlet () = print_endline (match Sys.argv with\n"
            "  | [| _; a; b |] -> if equal 0 (term a) (term b) then \"equal\" else \"distinct\"\n"
            "  | all -> string_of_int (size 0 0 (term all.(1))))\n");
    measure(
        {"ocamlopt", "-O3", "-w", "-a", "-inline", "200", "-unsafe", "-o", native, native + ".ml"});
    peers.push_back({"Haskell, " + manner + ", small nursery", {ghc}, {"+RTS", "-A1m"}, lazy});
    peers.push_back({"Haskell, " + manner + ", large nursery", {ghc}, {"+RTS", "-A1g"}, lazy});
    peers.push_back({"OCaml, " + manner + ", small nursery", {native}, {}, lazy});
    peers.push_back({"OCaml, " + manner + ", large nursery",
                     {"env", "OCAMLRUNPARAM=s=100M", native},
                     {},
                     lazy});
  }
  return peers;
}

// The fastest peer of a first round is then run as often as mutilde is.
void race(const std::string& label, const Words& ours, const std::vector<Contender>& peers,
          const Words& terms, const char* answer) {
  constexpr unsigned kRuns = 9;
  const Measurement own = mutilde(ours, kRuns);
  std::vector<std::tuple<double, std::string, Words>> heats;
  for (const Contender& peer : peers) {
    Words command = peer.before;
    for (const Words& more : {terms, peer.after})
      command.insert(command.end(), more.begin(), more.end());
    Measurement heat = measure(command);
    if (heat.seconds < 1) heat.seconds = std::min(heat.seconds, measure(command).seconds);
    require(own.output.find(format(answer, split(heat.output, '\n')[0])) != std::string::npos,
            peer.name + " agreeing on " + label);
    heats.emplace_back(heat.seconds, peer.name, command);
  }
  const auto [seconds, name, command] = *std::ranges::min_element(heats);
  Measurement best = measure(command, kRuns);
  best.seconds = std::min(best.seconds, seconds);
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
  const char* verdict = R"("verdict":"{}")";
  heading("equal, on terms that are built unlike", columns);
  for (const char* model : {"cbn", "cbv"}) {
    race(format("`{}` and `{}`, {}", unlike[0], unlike[1], model),
         {"equal", unlike[0], unlike[1], "--model", model, "--load", script, "--json"}, peers,
         {"2", "3"}, verdict);
  }

  // A complete tree is left out: mutilde counts its repeated branch once, and the peers each time.
  heading("normalize --summary", columns);
  const char* size = R"("size":{}}})";
  for (std::size_t at = 0; at < names.size(); ++at)
    race(names[at], {"normalize", names[at], "--summary", "--load", script, "--json"}, peers,
         {std::to_string(at)}, size);
  std::erase_if(peers, [](const Contender& peer) { return !peer.lazy; });
  if (corpus != nullptr)
    race("lennart.lam", {"normalize", "-f", lennart, "--summary", "--json"}, peers, {"4"}, size);
  else
    std::cout << "\nSKIPPED lennart.lam: MUTILDE_CORPUS is not set\n";
}

}  // namespace mutilde::bench
