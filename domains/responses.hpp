// The lattice R of responses. A response is determined by the join-primes below it.
#pragma once

#include <string>
#include <string_view>

#include "domains/element.hpp"

namespace mutilde {

/// In a chain, prime p is the response p + 1. In a powerset it is {p}.
using Prime = std::uint32_t;

struct Responses {
  enum class Form : std::uint8_t { Chain, Powerset };
  Form form = Form::Chain;
  std::uint32_t count = 2;

  static Responses chain(std::uint32_t length) { return {Form::Chain, length}; }
  static Responses powerset(std::uint32_t atoms) { return {Form::Powerset, atoms}; }
  /// Reads `chain:N` or `powerset:N`. Throws InputError.
  static Responses parse(std::string_view text);

  [[nodiscard]] bool is_chain() const { return form == Form::Chain; }
  [[nodiscard]] std::string name() const;
  [[nodiscard]] Prime primes() const { return is_chain() ? count - 1 : count; }
  [[nodiscard]] Element prime(Prime which) const;
  [[nodiscard]] Element join_of(std::vector<Prime> members) const;
  [[nodiscard]] Element top() const;
  bool operator==(const Responses&) const = default;
};

/// Whether the response is at least the prime.
bool reaches(const Element& response, Prime prime);

/// Calls `visit` on the greatest primes below a response.
template <class Visit>
void for_each_prime(const Element& response, Visit visit) {
  if (response.level() != 0) visit(response.level() - 1);
  for (const Prime atom : response.atoms()) visit(atom);
}

}  // namespace mutilde
