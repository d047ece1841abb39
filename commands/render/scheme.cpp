// The runs of programs with data.
#include "commands/render/render.hpp"

namespace mutilde::commands {

Json to_json(const Evaluated& result, const View& view) {
  Json json = Json::object({{"result", result.exit == Exit::Done ? Json(result.value) : Json()},
                            {"size", result.size},
                            {"output", result.output}});
  if (result.exit == Exit::Done) return json;
  return json.add("error", error_json(view.message(result.why), result.place, result.exit));
}

std::string to_text(const Evaluated& result, const View& view) {
  std::string output = result.output.substr(result.printed);
  if ((!output.empty() || result.is_in_line) && !output.ends_with('\n')) output += '\n';
  if (result.exit == Exit::Done)
    return output + (result.is_shown ? view.shortened(result.value) : "");
  const std::string label =
      view.verdict(result.exit == Exit::Refuted ? "goes wrong:" : "unknown:", result.exit);
  return output + located(label + " " + view.message(result.why), result.place);
}

std::vector<Json> to_json(const Printed& /*result*/, const View& /*view*/) { return {}; }

std::string to_text(const Printed& result, const View& /*view*/) { return result.lines; }

}  // namespace mutilde::commands
