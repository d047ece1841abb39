// Stephanie Weirich's lambda-n-ways: terms with their normal forms and step counts.
#include <filesystem>
#include <iostream>

#include "calculi/reduction.hpp"
#include "semantics/normalise/normal_form.hpp"
#include "tests/support/process.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

std::vector<std::uint64_t> step_counts(const std::string& text) {
  std::vector<std::uint64_t> counts;
  for (const std::string& line : split(text, '\n')) {
    if (line.starts_with("-- numSubsts:") || line.starts_with("-- num substs:"))
      counts.push_back(std::stoull(line.substr(line.find(':') + 1)));
  }
  return counts;
}

TEST_CASE("each file of the corpus gives its normal forms, in its number of steps") {
  const char* folder = std::getenv("MUTILDE_CORPUS");
  if (folder == nullptr) {
    std::cout << "SKIPPED: MUTILDE_CORPUS is not set\n";
    return;
  }
  const Calculus beta = calculus("lambda");
  std::size_t files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string path = entry.path().string();
    if (!path.ends_with(".nf.lam")) continue;
    INFO(path);
    ++files;
    const std::string text = contents(path.substr(0, path.size() - 7) + ".lam");
    const std::vector<Parsed> terms = parse_lam_file(Source("", text), {});
    const std::vector<Parsed> normal = parse_lam_file(Source("", contents(path)), {});
    const std::vector<std::uint64_t> counts =
        step_counts(step_counts(text).empty() ? contents(path) : text);
    REQUIRE(terms.size() == normal.size());
    if (!counts.empty()) REQUIRE(counts.size() == terms.size());
    for (std::size_t at = 0; at < terms.size(); ++at) {
      CHECK(terms[at].warnings.empty());
      CHECK(normal[at].warnings.empty());
      Reducer reducer(terms[at].term, beta, Strategy::Normal);
      std::uint64_t steps = 0;
      for (; reducer.find() != nullptr; ++steps) reducer.step();
      CHECK(reducer.term() == normal[at].term);
      CHECK(normal_form(terms[at].term, cbn) == normal[at].term);
      if (!counts.empty()) CHECK(steps == counts[at]);
    }
  }
  CHECK(files >= 20);
}

}  // namespace
}  // namespace mutilde
