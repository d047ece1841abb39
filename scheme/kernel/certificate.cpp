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
  if (rule == Rule::Unfold) return format("{} {} {}", name, side, times);
  if (rule == Rule::Diverges) return format("{} {}", name, side);
  return rule == Rule::Lemma || rule == Rule::Use ? format("{} {}", name, index) : name;
}

Inference Inference::read(const std::string& text) {
  const std::vector<std::string> words = split(text, ' ');
  const auto number = [&](std::size_t at) {
    return static_cast<std::size_t>(
        at < words.size() ? std::strtoull(words[at].c_str(), nullptr, 10) : 0);
  };
  Inference inference{.rule = static_cast<Rule>(choose("rule", words[0], rule_names())),
                      .times = number(2)};
  (inference.rule == Rule::Lemma || inference.rule == Rule::Use ? inference.index
                                                                : inference.side) = number(1);
  if (inference.text() != text) throw InputError(format("'{}' is no inference", text));
  return inference;
}

}  // namespace mutilde::symbolic
