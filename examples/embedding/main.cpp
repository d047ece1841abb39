// Uses each function of the library once.
#include <iostream>
#include <mutilde/mutilde.hpp>

int main() try {
  const mutilde::Expression term = mutilde::parse("S K K");
  const mutilde::Denotation table = mutilde::denote(term);
  std::cout << "S K K answers at " << table.answering << " of " << table.points << " points\n";
  std::cout << "it reduces to " << mutilde::reduce(term).result.text() << "\n";
  std::cout << mutilde::check(term).preserved << " steps keep its meaning\n";

  mutilde::Settings by_value;
  by_value.model = "cbv";
  by_value.style = "one-pass";
  std::cout << mutilde::cps(mutilde::parse("f (g x)"), by_value) << "\n";
  std::cout << mutilde::equal(mutilde::parse("K I Omega"), mutilde::parse("I"), by_value).reason
            << "\n";
  return 0;
} catch (const mutilde::Error& error) {
  std::cerr << error.line << ":" << error.column << ": " << error.what() << "\n";
  return 2;
}
