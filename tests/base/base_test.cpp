#include <numeric>

#include "base/blocks.hpp"
#include "base/budget.hpp"
#include "base/stack.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

std::size_t descend(std::size_t levels, const std::function<void()>& at_bottom) {
  if (stack_low()) return deeper([&] { return descend(levels, at_bottom); });
  if (levels > 0) return descend(levels - 1, at_bottom) + 1;
  at_bottom();
  return 0;
}

std::string wide(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8U : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8U);
  }
  return bytes;
}

TEST_CASE("recursion goes on past the stack, and exceptions come back") {
  CHECK(descend(300'000, [] {}) == 300'000);
  CHECK(complaint([] { descend(100'000, [] { throw InputError("from the bottom"); }); }) ==
        "from the bottom");
  const Budget budget(Limits{.memory = 8U << 20U});
  CHECK_THROWS_AS(descend(10'000'000, [] {}), LimitReached);
}

TEST_CASE("a budget stops at its fuel, its deadline and its flag") {
  const std::atomic<bool> cancelled = true;
  for (const Limits& limits :
       {Limits{.fuel = 1000}, Limits{.deadline = std::chrono::steady_clock::now()},
        Limits{.cancelled = &cancelled}}) {
    const Budget budget(limits);
    CHECK_THROWS_AS(spend(1001), LimitReached);
  }
  const Budget outer(Limits{.fuel = 1000});
  spend(600);
  {
    const Budget inner(Limits{.fuel = 1000});
    spend(1000);
  }
  CHECK(fuel_used() == 600);
}

TEST_CASE("blocks of any size around that of a huge page are whole and apart") {
  std::vector<MeteredVector<std::size_t>> blocks;
  for (const std::size_t bytes : {kHugePage / 4 - 8, kHugePage / 4, kHugePage, kHugePage + 8}) {
    auto& block = blocks.emplace_back(bytes / sizeof(std::size_t));
    std::iota(block.begin(), block.end(), bytes);
  }
  blocks.erase(blocks.begin() + 2);
  for (const auto& block : blocks) {
    const std::size_t count = block.size();
    CHECK(std::accumulate(block.begin(), block.end(), std::size_t{0}) ==
          count * count * sizeof(std::size_t) + count * (count - 1) / 2);
  }
}

TEST_CASE("every encoding gives the same term") {
  const Term clean = "\\é. é\n y"_t;
  const std::u16string text = u"𝜆é. é\r\n y";
  for (const std::string& bytes :
       {wide(u"\uFEFF" + text, true), wide(u"\uFEFF" + text, false), wide(text, true),
        wide(text, false), std::string("\xEF\xBB\xBF\\é. é y"), std::string("\\\xE9. \xE9\xA0y"),
        std::string("\\e\u0301. \u00e9 -- note\ry"), std::string("\\x₁′.\u00a0x1'\u200b 𝑦")}) {
    CHECK(read_term(bytes) == clean);
  }
  CHECK("x² x₂"_t != "x2 x2"_t);
}

TEST_CASE("doubtful text is refused with its cause") {
  CHECK(has(complaint([] { "f\u200bx"_t; }), "1:2: the invisible character U+200B"));
  CHECK(has(complaint([] { "λx. \xE9"_t; }), "1:5: this byte is not UTF-8"));
  CHECK(has(complaint([] { "x — note"_t; }), "two hyphens"));
  CHECK(has(complaint([] { "\xFF\xFEx"_t; }), "ends inside a character"));
}

}  // namespace
}  // namespace mutilde
