#include "scheme/definition/outcome.hpp"

#include "base/text.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::scheme {
namespace {

// Whether every Scheme writes the number as it was typed: a short decimal with no spare zero.
bool is_canonical(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  const std::size_t dot = text.find_first_not_of("0123456789");
  return text.size() <= 7 && dot > 0 && dot < text.size() - 1 && text[dot] == '.' &&
         !text.starts_with("0.00") &&
         text.find_first_not_of("0123456789", dot + 1) == std::string_view::npos &&
         (text[0] != '0' || dot == 1) && (text.back() != '0' || dot + 2 == text.size());
}

}  // namespace

std::optional<std::string> why_unwritable(const Term& datum) {
  std::optional<std::string> why;
  for_each_node(datum, [&](const Term& part) {
    if (!why && is_constant(part, Type::Inexact) && !is_canonical(part->name.text()))
      why = format("to write the number {} needs a full Scheme", part->name.text());
    return !why;
  });
  return why;
}

}  // namespace mutilde::scheme
