// The lattice R of responses. A response is determined by the join-primes below it.
#pragma once

#include <string>
#include <string_view>

#include "domains/element.hpp"

namespace mutilde {

/// In a chain, prime p is the response p + 1. In a powerset it is {p}, and among down-sets it is
/// all that lies at or below p.
using Prime = std::uint32_t;

struct Responses {
  enum class Form : std::uint8_t { Chain, Powerset, Downsets };
  /// A finite order, with lesser points first. Each is kept until the process ends.
  struct Order {
    std::string text;
    std::vector<std::string> names;
    std::vector<std::uint64_t> at_or_below;  ///< As bits.
  };
  Form form = Form::Chain;
  std::uint32_t count = 2;
  const Order* order = nullptr;

  static Responses chain(std::uint32_t length) { return {Form::Chain, length}; }
  static Responses powerset(std::uint32_t atoms) { return {Form::Powerset, atoms}; }
  /// Reads `chain:N`, `powerset:N` or `downsets:a<c,b<c`. Throws InputError.
  static Responses parse(std::string_view text);

  [[nodiscard]] bool is_chain() const { return form == Form::Chain; }
  [[nodiscard]] std::string name() const;
  [[nodiscard]] Prime primes() const { return is_chain() ? count - 1 : count; }
  [[nodiscard]] bool is_below(Prime lower, Prime upper) const;
  /// As an atom in a type.
  [[nodiscard]] std::string name_of(Prime which) const;
  /// The greatest primes below the response that are not below `known`.
  [[nodiscard]] std::vector<Prime> greatest_in(const Element& response,
                                               const Element& known = {}) const;
  [[nodiscard]] Element prime(Prime which) const;
  [[nodiscard]] Element join_of(std::vector<Prime> members) const;
  [[nodiscard]] Element top() const;
  bool operator==(const Responses&) const = default;
};

/// Whether the response is at least the prime.
bool reaches(const Element& response, Prime prime);

/// Calls `visit` on primes whose join is the response.
template <class Visit>
void for_each_prime(const Element& response, Visit visit) {
  if (response.level() != 0) visit(response.level() - 1);
  for (const Prime atom : response.atoms()) visit(atom);
}

}  // namespace mutilde
