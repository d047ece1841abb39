#include "domains/responses.hpp"

#include <algorithm>
#include <charconv>
#include <numeric>

#include "base/error.hpp"
#include "base/text.hpp"

namespace mutilde {

Responses Responses::parse(std::string_view text) {
  constexpr std::uint32_t kLargest = 100'000;
  const std::size_t colon = std::min(text.find(':'), text.size());
  const std::string_view digits = text.substr(std::min(colon + 1, text.size()));
  Responses responses{text.starts_with("chain:") ? Form::Chain : Form::Powerset, 0};
  const char* end =
      std::from_chars(digits.data(), digits.data() + digits.size(), responses.count).ptr;
  if ((!responses.is_chain() && !text.starts_with("powerset:")) || digits.empty() ||
      end != digits.data() + digits.size()) {
    throw InputError(format("the responses are chain:N or powerset:N, not '{}'", text));
  }
  if (responses.count < (responses.is_chain() ? 2U : 1U) || responses.count > kLargest) {
    throw InputError(format("in '{}', N must be from {} to {}", text, responses.is_chain() ? 2 : 1,
                            grouped(kLargest)));
  }
  return responses;
}

std::string Responses::name() const {
  return format("{}:{}", is_chain() ? "chain" : "powerset", count);
}

Element Responses::prime(Prime which) const { return join_of({which}); }

Element Responses::join_of(std::vector<Prime> members) const {
  if (!is_chain()) return Element::atoms(std::move(members));
  return members.empty() ? Element()
                         : Element::level(*std::max_element(members.begin(), members.end()) + 1);
}

Element Responses::top() const {
  std::vector<Prime> all(primes());
  std::iota(all.begin(), all.end(), 0);
  return join_of(std::move(all));
}

bool reaches(const Element& response, Prime prime) {
  return prime < response.level() ||
         std::binary_search(response.atoms().begin(), response.atoms().end(), prime);
}

}  // namespace mutilde
