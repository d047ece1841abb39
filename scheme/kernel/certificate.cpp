#include "scheme/kernel/certificate.hpp"

#include "base/text.hpp"

namespace mutilde::symbolic {
namespace {

std::vector<std::string> rule_names() {
  return {"step", "absurd", "same", "abstract", "diverges", "lemma", "use", "unfold"};
}

}  // namespace

std::string Inference::text() const {
  const std::string name = rule_names()[static_cast<std::size_t>(rule)];
  if (rule == Rule::Unfold) return format("{} {} {}", name, first, second);
  return rule < Rule::Diverges ? name : format("{} {}", name, first);
}

Inference Inference::read(const std::string& text) {
  const std::vector<std::string> words = split(text, ' ');
  const auto number = [&](std::size_t at) {
    return at < words.size() ? std::strtoull(words[at].c_str(), nullptr, 10) : 0;
  };
  const Inference inference{static_cast<Rule>(choose("rule", words[0], rule_names())),
                            static_cast<std::size_t>(number(1)),
                            static_cast<std::size_t>(number(2))};
  if (inference.text() != text) throw InputError(format("'{}' is no inference", text));
  return inference;
}

}  // namespace mutilde::symbolic
