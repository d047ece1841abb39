#include "domains/responses.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <map>

#include <numeric>

#include <atomic>
#include <memory>
#include "base/error.hpp"
#include "base/text.hpp"

namespace mutilde {

namespace {

// Numbers the points so that lesser ones come first, and otherwise as they were written.
Responses::Order read_order(std::string_view text) {
  constexpr std::size_t kMostPoints = 64;
  std::vector<std::string> names;
  std::vector<std::string> chains;
  std::vector<std::uint64_t> under(kMostPoints);
  for (const std::string& chain : split(text, ',')) {
    std::optional<std::size_t> lower;
    for (const std::string& name : split(chain, '<')) {
      const bool is_word =
          !name.empty() && std::islower(static_cast<unsigned char>(name[0])) != 0 &&
          std::ranges::all_of(name, [](unsigned char letter) { return std::isalnum(letter) != 0; });
      if (!is_word || name == "w" || name == "bot" || name == "top" || name == "where")
        throw InputError(
            format("'{}' cannot name a point of the order; write it as in downsets:a<c,b<c, and "
                   "leave out w, bot and top",
                   name));
      const auto own = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
      if (own == kMostPoints) throw InputError("the order of downsets has at most 64 points");
      if (own == names.size()) names.push_back(name);
      if (lower) under[own] |= std::uint64_t{1} << *lower;
      lower = own;
    }
    chains.push_back(joined(split(chain, '<'), "<"));
  }
  Responses::Order order{joined(chains, ","), {}, {}};
  std::vector<std::size_t> numbers(names.size());
  for (std::uint64_t done = 0; order.names.size() < names.size();) {
    std::size_t next = 0;
    while (next < names.size() && (((done >> next) & 1U) != 0 || (under[next] & ~done) != 0))
      ++next;
    if (next == names.size()) {
      next = static_cast<std::size_t>(std::countr_one(done));
      for (std::size_t step = 0; step < names.size(); ++step)
        next = static_cast<std::size_t>(std::countr_zero(under[next] & ~done));
      throw InputError(
          format("the order of downsets has a cycle: {} lies below itself", names[next]));
    }
    std::uint64_t& below =
        order.at_or_below.emplace_back(std::uint64_t{1} << (numbers[next] = order.names.size()));
    for (std::size_t other = 0; other < names.size(); ++other)
      below |= ((under[next] >> other) & 1U) != 0 ? order.at_or_below[numbers[other]] : 0;
    order.names.push_back(names[next]);
    done |= std::uint64_t{1} << next;
  }
  return order;
}

Responses downsets_of(std::string_view text) {
  struct Kept {
    Responses::Order order;
    const Kept* next;
  };
  static std::atomic<const Kept*> all = nullptr;
  const Responses::Order read = read_order(text);
  for (const Kept* first = all;;) {
    for (const Kept* kept = first; kept != nullptr; kept = kept->next) {
      if (kept->order.text == read.text)
        return {Responses::Form::Downsets, static_cast<std::uint32_t>(read.names.size()),
                &kept->order};
    }
    auto fresh = std::make_unique<const Kept>(Kept{read, first});
    if (all.compare_exchange_strong(first, fresh.get())) first = fresh.release();
  }
}

}  // namespace

Responses Responses::parse(std::string_view text) {
  constexpr std::uint32_t kLargest = 100'000;
  if (text.starts_with("downsets:")) return downsets_of(text.substr(text.find(':') + 1));
  const std::size_t colon = std::min(text.find(':'), text.size());
  const std::string_view digits = text.substr(std::min(colon + 1, text.size()));
  Responses responses{text.starts_with("chain:") ? Form::Chain : Form::Powerset, 0};
  const char* end =
      std::from_chars(digits.data(), digits.data() + digits.size(), responses.count).ptr;
  if ((!responses.is_chain() && !text.starts_with("powerset:")) || digits.empty() ||
      end != digits.data() + digits.size()) {
    throw InputError(
        format("the responses are chain:N, powerset:N or downsets:ORDER, not '{}'", text));
  }
  if (responses.count < (responses.is_chain() ? 2U : 1U) || responses.count > kLargest) {
    throw InputError(format("in '{}', N must be from {} to {}", text, responses.is_chain() ? 2 : 1,
                            grouped(kLargest)));
  }
  return responses;
}

std::string Responses::name() const {
  if (order != nullptr) return "downsets:" + order->text;
  return format("{}:{}", is_chain() ? "chain" : "powerset", count);
}

bool Responses::is_below(Prime lower, Prime upper) const {
  if (order != nullptr) return ((order->at_or_below[upper] >> lower) & 1U) != 0;
  return is_chain() ? lower <= upper : lower == upper;
}

std::string Responses::name_of(Prime which) const {
  if (order != nullptr) return order->names[which];
  return *this == Responses() ? "o" : format("o{}", is_chain() ? which + 1 : which);
}

std::vector<Prime> Responses::greatest_in(const Element& response, const Element& known) const {
  std::vector<Prime> found;
  for_each_prime(response, [&](Prime own) {
    const auto is_above = [&](Prime other) { return other != own && is_below(own, other); };
    if (!reaches(known, own) &&
        (order == nullptr || std::ranges::none_of(response.atoms(), is_above)))
      found.push_back(own);
  });
  return found;
}

Element Responses::prime(Prime which) const { return join_of({which}); }

Element Responses::join_of(std::vector<Prime> members) const {
  std::uint64_t closed = 0;
  for (const Prime member : members) closed |= order != nullptr ? order->at_or_below[member] : 0;
  for (; closed != 0; closed &= closed - 1)
    members.push_back(static_cast<Prime>(std::countr_zero(closed)));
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
