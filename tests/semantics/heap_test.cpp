#include "semantics/machine/heap.hpp"

#include "tests/support/test.hpp"

namespace mutilde {
namespace {

TEST_CASE("a lookup that jumps finds what a walk along the scope finds") {
  const HeapUser user;
  Random random(1);
  Ref scope;
  for (std::uint32_t length = 1; length <= 70'000; ++length) {
    scope = extend(new_unknown({}, length), std::move(scope));
    if (length > 300 && length % 61 != 0) continue;
    for (const std::uint32_t index : {length - 1, static_cast<std::uint32_t>(random.below(length))})
      REQUIRE(lookup(scope.get(), index)->number() == length - index);
  }
}

TEST_CASE("the heap stops at a quarter of the memory limit, and is given back") {
  constexpr std::size_t kMegabyte = std::size_t{1} << 20U;
  std::atomic<std::int64_t> account = 0;
  std::size_t bytes = 0;
  const auto fill = [&] {
    const Budget budget({.memory = 20 * kMegabyte, .account = &account});
    const HeapUser user;
    for (Ref list;; bytes += sizeof(Cell)) list = new_push({}, std::move(list));
  };
  CHECK_THROWS_AS(fill(), LimitReached);
  CHECK(bytes >= 5 * kMegabyte);
  CHECK(bytes < 6 * kMegabyte);
  CHECK(account <= 0);
}

}  // namespace
}  // namespace mutilde
