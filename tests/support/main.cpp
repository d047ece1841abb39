// The entry of each test program.
#if __has_include(<catch2/catch_session.hpp>)
#include <catch2/catch_session.hpp>
#else
#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>
#endif

#include "base/budget.hpp"

// A test that would not end is stopped, and so fails.
int main(int count, char** words) {
  mutilde::Limits limits{.fuel = mutilde::kEndlessFuel};
  limits.deadline = std::chrono::steady_clock::now() + std::chrono::minutes(20);
  const mutilde::Budget budget(limits);
  return Catch::Session().run(count, words);
}
