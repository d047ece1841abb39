// The library in a program that switches stacks. A sanitizer would have to be told of each switch.
#if defined(__linux__) && !defined(MUTILDE_SANITIZED)

#include <ucontext.h>

#include <span>
#include <thread>

#include "mutilde/mutilde.hpp"
#include "tests/support/test.hpp"

namespace mutilde {
namespace {

std::size_t deep_texts_read = 0;

void read_deep_text() {
  const std::string text = repeated("(", 200'000) + "x" + repeated(")", 200'000);
  if (parse(text).text() == "x" &&
      equal(parse("Y"), parse("Theta")).verdict == Equality::Verdict::Equal)
    ++deep_texts_read;
}

void on_fiber(std::span<char> stack) {
  ucontext_t caller;
  ucontext_t fiber;
  getcontext(&fiber);
  fiber.uc_stack.ss_sp = stack.data();
  fiber.uc_stack.ss_size = stack.size();
  fiber.uc_link = &caller;
  makecontext(&fiber, read_deep_text, 0);
  swapcontext(&caller, &fiber);
}

TEST_CASE("calls from small fibers and from the thread's own stack may come in any order") {
  static std::array<char, 32'768> low_stack;
  std::array<char, 32'768> high_stack{};
  std::thread([&] {
    on_fiber(low_stack);
    read_deep_text();
    on_fiber(high_stack);
    on_fiber(low_stack);
  }).join();
  CHECK(deep_texts_read == 4);
}

}  // namespace
}  // namespace mutilde

#endif
