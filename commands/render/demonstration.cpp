// A difference as a program, and as a context.
#include "commands/render/render.hpp"

namespace mutilde::commands {
namespace {

std::string indented(const std::string& lines) {
  std::string text;
  for (const char character : lines)
    text += character == '\n' ? "\n    " : std::string(1, character);
  return text;
}

}  // namespace

Json with_program(Json json, const Demonstration& demonstration) {
  return demonstration.language ? json.add("program", demonstration.program) : json;
}

Json with_context(Json witness, const Demonstration& demonstration) {
  if (!demonstration.wants_context || witness.text() == Json().text()) return witness;
  const auto add = [&](const std::string& context, const auto& outcomes) {
    return witness.add("context", context).add("context_outcomes", Json::array(outcomes));
  };
  if (const auto& found = demonstration.separation)
    return add(print(found->context), found->outcomes);
  if (const auto& found = demonstration.with_data) return add(found->context, found->outcomes);
  return witness.add("context", Json());
}

std::string context_in(const Demonstration& demonstration, const View& view) {
  if (!demonstration.wants_context) return "";
  if (const auto& found = demonstration.with_data)
    return format("  in this context, the left {} and the right {}:\n    {}\n", found->outcomes[0],
                  found->outcomes[1], indented(found->context));
  if (!demonstration.separation) return "  no context without state was found; there may be none\n";
  const auto& [context, closed_over, outcomes] = *demonstration.separation;
  const std::vector<std::string> names = texts_of(closed_over, as_written);
  return format(
      "  in this context, the left is {} and the right is {}{}:\n    {}\n", outcomes[0],
      outcomes[1],
      names.empty() ? "" : format(", each under {}{}", view.sign("\\", "λ"), joined(names, " ")),
      view.with_names_in(context).show(context));
}

}  // namespace mutilde::commands
