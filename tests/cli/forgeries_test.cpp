// Certificates for false claims, made at random of the pieces of true proofs. None may be accepted.
#include "cli/z3.hpp"
#include "scheme/search/judgement.hpp"
#include "scheme/search/prover.hpp"
#include "tests/cli/program.hpp"
#include "tests/scheme/support.hpp"
#include "tests/support/verdicts.hpp"

namespace mutilde {
namespace {

using Stored = nlohmann::json;

// A true claim, and a change to its right side that makes it false.
struct NearMiss {
  const char* command;
  const char* left;
  const char* right;
  const char* from;
  const char* to;
};

const std::vector<NearMiss> kPureMisses{
    {"equal", R"(\x. f x)", R"(\y. (\z. f z) y)", "f", "g"},
    {"equal", "Y f", "Theta f", " f", " g"},
    {"equal", "Z f", R"(Z (\r. f r))", "f r", "f (f g)"},
    {"equal", R"(Y (\r x. f (r (g x))))", R"(Y (\r x. f (f (r (g (g x))))))", "(f (r", "(g (r"},
    {"equal", R"(Z (\r x. f (r (g x))))", R"(Z (\r x. (\u. u) f (r (g x))))", "(g x)", "(f x)"},
    {"equal", R"(mu a. [a] f (mu b. [a] x))", R"(mu a. [a] (\u. u) f (mu b. [a] x))", "[a] x",
     "[b] x"},
    {"equal", "Omega", R"((\x. x x x) (\x. x x x))", R"(\x. x x x))", R"(\x. g))"},
    {"equal", "true", R"(\x y. (\u. u) x)", "u) x", "u) y"},
    {"below", "Omega", "f", "", ""},
    {"below", R"(\x. f (\y. Omega))", R"(\x. f (\y. g y))", "f", "g"},
    {"below", R"(Y (\r x. f (r Omega)))", R"(Y (\r x. f (r x)))", "f", "g"}};

const std::vector<NearMiss> kSchemeMisses{
    {"equal", "(lambda (x) (if (not x) 1 2))", "(lambda (x) (if x 2 1))", "2 1", "2 2"},
    {"equal", "(lambda (f l) (map f l))",
     "(lambda (f l) (let go ((l l)) (if (null? l) l (let ((y (f (car l)))) (cons y (go (cdr "
     "l)))))))",
     "(cons y", "(list y"},
    {"equal", "(lambda (l) (length l))",
     "(lambda (l) (do ((l l (cdr l)) (n 0 (+ n 1))) ((null? l) n)))", "n 1", "n 2"},
    {"equal", "(lambda (x) (let ((y 0)) (set! y x) y))",
     "(lambda (x) (let ((v (vector 1 x))) (vector-ref v 1)))", "v 1", "v 0"},
    {"equal", "(lambda (v) (vector-set! v 0 1))",
     "(lambda (v) (vector-set! v 0 2) (vector-set! v 0 1))", "0 1", "0 3"},
    {"equal", "(lambda (y) (let ((p (list y))) (eq? p p)))",
     "(lambda (y) (let* ((p (list y)) (q p)) (eq? p q)))", "(q p)", "(q (list y))"},
    {"equal", "(let ((n 0)) (lambda () (set! n (+ n 1)) n))",
     "(let ((n 0)) (lambda () (set! n (+ 1 n)) n))", "1 n", "1 0"},
    {"equal", "(lambda (f) (let ((v (vector 0))) (f v v)))",
     "(lambda (f) (let* ((v (vector 0)) (w v)) (f v w)))", "(w v)", "(w (vector 0))"},
    {"equal", "(lambda (y) (let ((f (lambda () y))) (eq? f f)))",
     "(lambda (y) (let ((g (lambda () y))) (eqv? g g)))", "g g", "g (lambda () y)"},
    {"equal", "(lambda (p q) (set-cdr! p q) (eq? p (cdr p)))",
     "(lambda (p q) (set-cdr! p q) (eqv? q p))", "(eqv? q p)", "#f"},
    {"below", "(lambda (n) (let f ((n n)) (f n)))",
     "(lambda (n) (let g ((n n)) (if (null? n) 0 (g n))))", "(lambda (n)", "(cons 0 (lambda (n)"}};

std::string changed(std::string text, const NearMiss& miss) {
  const std::size_t at = text.rfind(miss.from);
  text.replace(at, std::strlen(miss.from), miss.to);
  return text + std::string(static_cast<std::size_t>(std::ranges::count(text, '(') -
                                                     std::ranges::count(text, ')')),
                            ')');
}

class Forger {
 public:
  void add(const std::string& options, const NearMiss& miss) {
    const auto asked = [&](const std::string& left, const std::string& right) {
      return Stored::parse(box_.run(format("mutilde {} {} {} {} --fuel 3e7 --json", miss.command,
                                           shell_word(left), shell_word(right), options))
                               .out);
    };
    const Stored proved = asked(miss.left, miss.right);
    const Stored refuted = *miss.from == 0 ? asked(miss.right, miss.left)
                                           : asked(miss.left, changed(miss.right, miss));
    if (proved["proof"].is_null() || refuted["witness"].is_null()) return;
    Stored forged = proved;
    for (const char* side : {"left", "right"}) forged[side] = refuted[side];
    forgeries.push_back(forged);
    collect("proof", proved["proof"]);
  }

  /// With the proof of its own near miss or of another claim, in which some parts are changed.
  Stored forged() {
    Stored verdict = random_.pick(forgeries);
    if (random_.percent(25)) verdict["proof"] = random_.pick(pieces_["proof"]);
    for (std::size_t changes = random_.below(5); changes > 0; --changes) {
      std::vector<std::pair<std::string, Stored*>> places;
      list("proof", verdict["proof"], places);
      const auto [key, part] = random_.pick(places);
      change(key, *part, verdict);
    }
    return verdict;
  }

  std::vector<Stored> forgeries;

 private:
  static void list(const std::string& key, Stored& part,
                   std::vector<std::pair<std::string, Stored*>>& places) {
    places.emplace_back(key, &part);
    if (!part.is_structured()) return;
    for (const auto& entry : part.items())
      list(part.is_array() ? key + "[]" : entry.key(), entry.value(), places);
  }
  void collect(const std::string& key, Stored whole) {
    std::vector<std::pair<std::string, Stored*>> places;
    list(key, whole, places);
    for (const auto& [own, part] : places) pieces_[own].push_back(*part);
  }

  void change(const std::string& key, Stored& part, const Stored& verdict) {
    const bool is_term = part.is_string() && (key == "left" || key == "right" || key == "pattern");
    if (part.is_number()) {
      part = random_.below(4);
    } else if (part.is_array() && !part.empty() && random_.percent(70)) {
      const auto at = part.begin() + static_cast<std::ptrdiff_t>(random_.below(part.size()));
      if (random_.percent(50))
        part.erase(at);
      else
        part.insert(at, random_.pick(pieces_[key + "[]"]));
    } else if (is_term && verdict["model"] != "cbv-data" && random_.percent(70)) {
      const std::string term = random_.pick(std::vector<std::string>{
          "top", "Omega", "mu a. <top | stop>", "g", verdict["left"], verdict["right"]});
      part = format(
          random_.pick(std::vector{"{}", "[k1] {}", "<{} | stop>", "<top | mu~ z. [k1] {}>"}),
          term);
    } else if (key == "rule" && random_.percent(50)) {
      part = random_.pick(kernel::kRuleNames);
    } else if (key == "ground" || key == "method") {
      part = key == "ground" ? random_.pick(Claim::kGrounds) : random_.pick(Proof::kMethods);
    } else if (pieces_.contains(key)) {
      part = random_.pick(pieces_[key]);
    }
  }

  Sandbox box_;
  Random random_{24};
  std::map<std::string, std::vector<Stored>> pieces_;
};

TEST_CASE("no certificate for a false claim is accepted, in any model") {
  Forger forger;
  for (const Model& model : kModels) {
    const std::size_t before = forger.forgeries.size();
    for (const NearMiss& miss : kPureMisses) forger.add("--model " + model.name, miss);
    CHECK(forger.forgeries.size() >= before + 7);
  }
  const std::size_t pure = forger.forgeries.size();
  for (const NearMiss& miss : kSchemeMisses) forger.add("--scheme", miss);
  CHECK(forger.forgeries.size() >= pure + 9);
  std::size_t rejected = 0;
  constexpr std::size_t kForgeries = 10'000;
  for (std::size_t turn = 0; turn < kForgeries; ++turn) {
    const std::string text = forger.forged().dump();
    INFO(text);
    try {
      const std::string outcome = verify_text(text, 200'000);
      REQUIRE(outcome != "holds");
      rejected += outcome.starts_with("rejected") ? 1U : 0U;
    } catch (const InputError&) {
      continue;
    }
  }
  CHECK(rejected > kForgeries / 2);
}

// The search tries every rule with every guess, and here no counterexample stops it.
TEST_CASE("no regime lets the rules prove a false claim about Scheme") {
  using scheme::Type;
  cli::Z3 solver;
  std::size_t proved = 0;
  for (const NearMiss& miss : kSchemeMisses) {
    for (unsigned bits = 0; bits < 64; ++bits) {
      const auto if_bit = [&](unsigned bit, scheme::Types set) {
        return (bits >> bit & 1U) != 0 ? set : 0;
      };
      const symbolic::Regime regime{if_bit(0, symbolic::kMutable) | if_bit(1, types(Type::Pair)) |
                                        if_bit(2, types(Type::Procedure)),
                                    if_bit(3, types(Type::Pair, Type::String)) |
                                        if_bit(4, types(Type::Procedure, Type::Values)),
                                    bits >= 32};
      const auto proves = [&](const std::string& right) {
        const Budget budget(Limits{});
        smt::Session session(&solver, 100'000);
        symbolic::Scout scout(
            {{scheme::linked(miss.left), scheme::linked(right)}, *miss.command == 'b'}, regime,
            session);
        return find_proof(scout, scout.rules.start(), 400'000).has_value();
      };
      INFO(miss.left << " in the regime " << bits);
      REQUIRE_FALSE(proves(changed(miss.right, miss)));
      proved += proves(miss.right) ? 1U : 0U;
    }
  }
  CHECK(proved > 150);
}

}  // namespace
}  // namespace mutilde
