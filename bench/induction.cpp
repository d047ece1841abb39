// `equal` on the TIP problems, from the clone of tip-org/benchmarks that MUTILDE_TIP names.
#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "base/text.hpp"
#include "bench/measure.hpp"
#include "bench/tip.hpp"

namespace mutilde::bench {

void induction() {
  const char* clone = std::getenv("MUTILDE_TIP");  // NOLINT(concurrency-mt-unsafe): one thread
  if (clone == nullptr)
    throw std::runtime_error("set MUTILDE_TIP to a clone of tip-org/benchmarks");
  heading("Induction, in five seconds each", {"Suite", "Problems", "Proved", "Median proof"});
  const std::string definitions = scratch("tip.scm");
  for (const char* suite : {"isaplanner", "prod"}) {
    std::size_t count = 0;
    std::vector<double> times;
    for (const auto& file :
         std::filesystem::directory_iterator(format("{}/benchmarks/{}", clone, suite))) {
      std::ostringstream text;
      text << std::ifstream(file.path()).rdbuf();
      const std::optional<Problem> problem = tip_problem(text.str());
      if (!problem) continue;
      ++count;
      write_file(definitions, problem->definitions);
      const Measurement run =
          mutilde({"equal", problem->sides[0], problem->sides[1], "--load", definitions,
                   "--signature", problem->signature, "--timeout", "5"});
      require(run.code != 1, file.path().string());
      if (run.code == 0) times.push_back(run.seconds);
    }
    std::ranges::sort(times);
    row({suite, std::to_string(count), std::to_string(times.size()),
         times.empty() ? "" : format("{} ms", static_cast<int>(1000 * times[times.size() / 2]))});
  }
}

}  // namespace mutilde::bench
