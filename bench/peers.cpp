#include "bench/peers.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/text.hpp"
#include "cli/files.hpp"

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

}  // namespace

std::vector<Contender> build_peers(const std::vector<Term>& terms, std::size_t strict_terms) {
  std::vector<Contender> peers;
  for (const bool lazy : {true, false}) {
    if (!lazy && strict_terms == 0) break;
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

std::pair<Measurement, std::string> fastest_of(const std::vector<Contender>& peers,
                                               const Words& terms, const std::string& answer,
                                               unsigned runs) {
  std::vector<std::tuple<double, std::string, Words>> heats;
  for (const Contender& peer : peers) {
    Words command = peer.before;
    for (const Words& more : {terms, peer.after})
      command.insert(command.end(), more.begin(), more.end());
    Measurement heat = measure(command);
    if (heat.seconds < 1) heat.seconds = std::min(heat.seconds, measure(command).seconds);
    require(heat.output == answer + "\n", peer.name + " answering " + answer);
    heats.emplace_back(heat.seconds, peer.name, command);
  }
  const auto [seconds, name, command] = *std::ranges::min_element(heats);
  Measurement best = measure(command, runs);
  best.seconds = std::min(best.seconds, seconds);
  return {best, name};
}

}  // namespace mutilde::bench
