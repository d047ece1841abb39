#include "commands/output.hpp"

#include <algorithm>

namespace mutilde::commands {
namespace {

void report(Host& host, const char* severity, const std::string& cause,
            std::optional<Place> place = {}) {
  const std::string label =
      painted(host.coloured_messages, *severity == 'e' ? "1;31" : "1;33", format("{}:", severity));
  if (place) place->file = host.spell(place->file);
  host.write(Host::Stream::Messages, located(label + " " + host.spell(cause), place));
}

}  // namespace

Output::Output(const Workspace& workspace, const Options& options)
    : view(workspace, options),
      wants_text(workspace.host->both_forms || !options.flag("json")),
      wants_json(workspace.host->both_forms || options.flag("json")),
      host_(*workspace.host),
      options_(options) {}

Exit Output::write(const Result& result) {
  const Budget to_finish(limits_for_report());
  const auto write_one = [&](const auto& one) {
    if constexpr (requires { one.result; }) last_term = one.result;
    std::optional<std::string> dot;
    if constexpr (requires { to_dot(one, view); }) {
      if (options_.wants_picture()) dot = to_dot(one, view);
    }
    if (const std::string path = options_.text("output"); dot && !path.empty()) {
      const std::string kind = picture_format(path);
      host_.write_file(path, kind == "dot" ? *dot : host_.draw(*dot, kind));
      dot.reset();
    }
    if (wants_json) {
      auto json = to_json(one, view);
      if constexpr (requires { to_dot(one, view); }) {
        if (dot || std::holds_alternative<Explored>(result)) json.add("dot", dot);
      }
      write_json(json);
    }
    if (const std::string text = !wants_text || dot ? dot.value_or("") : to_text(one, view);
        wants_text && !text.empty())
      std::holds_alternative<Printed>(result) && indent.empty()
          ? host_.write(Host::Stream::Text, text)
          : write_text(text);
    return one.exit;
  };
  return std::visit(write_one, result);
}

void Output::write(const std::string& text, const Json& object) const {
  if (wants_json) write_json(object);
  if (wants_text && !text.empty()) write_text(text);
}

void Output::write_text(const std::string& lines) const {
  if (indent.empty())
    return host_.write(Host::Stream::Text, lines.ends_with('\n') ? lines : lines + '\n');
  std::string text;
  for (std::size_t start = 0; start < lines.size();) {
    const std::size_t end = std::min(lines.find('\n', start), lines.size());
    text.append(end > start ? indent : "").append(lines, start, end - start).push_back('\n');
    start = end + 1;
  }
  host_.write(Host::Stream::Text, text);
}

void Output::write_json(const Json& object) const {
  host_.write(Host::Stream::Json, Json(context).extend(object).text() + '\n');
}

void Output::write_json(const std::vector<Json>& objects) const {
  for (const Json& object : objects) write_json(object);
}

Exit Output::report_failure() const {
  const Budget short_message(Limits::none());
  const auto tell = [&](const char* severity, const std::string& cause,
                        std::optional<Place> place = {}, Exit exit = Exit::Undecided) {
    if (wants_text) report(host_, severity, cause, place);
    if (place) place->file = host_.spell(place->file);
    if (wants_json)
      write_json(Json::object({{"error", error_json(host_.spell(cause), place, exit)}}));
    return exit;
  };
  try {
    throw;
  } catch (const InputError& error) {
    return tell("error", error.what(), error.place, Exit::BadInput);
  } catch (const LimitReached& limit) {
    return tell(limit.limit == Limit::Size ? "refused" : "stopped", limit.what());
  } catch (const std::bad_alloc&) {
    return tell(
        "stopped",
        format("the system has no more memory to give ({@memory} sets a limit below that)"));
  } catch (const std::exception& fault) {
    return tell("error", format("a fault in mutilde, so there is no answer: {}", fault.what()));
  }
}

void note(Host& host, const std::string& text) { report(host, "note", text); }

void warn(Host& host, const std::vector<Warning>& warnings) {
  for (const Warning& warning : warnings) report(host, "warning", warning.cause, warning.place);
}

std::string suffix_of(const std::string& path) {
  const std::size_t dot = path.find_last_of("./");
  std::string suffix = dot != std::string::npos && path[dot] == '.' ? path.substr(dot) : "";
  std::ranges::transform(suffix, suffix.begin(),
                         [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  return suffix;
}

std::string picture_format(const std::string& path) {
  const std::string suffix = suffix_of(path);
  if (suffix == ".dot" || suffix == ".gv") return "dot";
  if (suffix == ".svg" || suffix == ".png") return suffix.substr(1);
  throw InputError(
      format("the name of a picture ends in .dot, .svg or .png, which '{}' does not", path));
}

}  // namespace mutilde::commands
