#include "commands/stored.hpp"

#include <sstream>

#include "domains/element_text.hpp"

namespace mutilde::commands {

// A file may hold several results, as when the output of GNU parallel is collected in one.
namespace {

// The JSON library copies and writes by recursion.
void require_shallow(const std::string& bytes) {
  std::size_t depth = 0;
  bool is_in_string = false;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    const char byte = bytes[at];
    if (byte == '"') is_in_string = !is_in_string;
    if (byte == '\\') ++at;
    if (is_in_string) continue;
    if ((byte == '[' || byte == '{') && ++depth > 5000) throw InputError("it is nested too deeply");
    if ((byte == ']' || byte == '}') && depth > 0) --depth;
  }
}

}  // namespace

void read_objects(Host& host, const std::string& path, const char* what,
                  const std::function<void(const Stored&)>& read_one) {
  const Source source(path, host.read_file(path), Source::Spelling::AsWritten);
  const std::string bytes = source.slice(0, source.text().size());
  std::istringstream stream(bytes);
  const auto refuse = [&](const char* cause) {
    throw InputError(format("{} is not the JSON result of {}: {}", path, what, cause));
  };

  try {
    require_shallow(bytes);
    do {
      Stored json;
      stream >> json;
      read_one(json);
    } while (!(stream >> std::ws).eof());
  } catch (const InputError& fault) {
    refuse(fault.what());
  } catch (const nlohmann::json::parse_error&) {
    const auto offset =
        static_cast<std::size_t>(stream.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
    const std::size_t read = characters(std::string_view(bytes).substr(0, offset)).size();
    source.fail(
        std::max<std::size_t>(read, 1) - 1,
        format("{} is not the JSON result of {}: {}", path, what,
               offset >= bytes.size() ? "it ends too soon"
                                      : format("this is not JSON; it is written with {@json}")));
  } catch (const nlohmann::json::exception&) {
    refuse("a field has a value of the wrong kind");
  }
}

Term term_in(const Stored& text) {
  return parse_whole(Source("<term>", text.get<std::string>()), {}).term;
}

const Stored& field(const Stored& object, const char* name) {
  if (!object.contains(name)) throw InputError(format("it has no field '{}'", name));
  return object[name];
}

std::string text_in(const Stored& object, const char* name) {
  return field(object, name).get<std::string>();
}

std::uint64_t count_in(const Stored& value) {
  if (!value.is_number_unsigned()) throw InputError("a count is " + value.dump().substr(0, 40));
  return value.get<std::uint64_t>();
}

Witness read_witness(const Stored& json, const Model& model) {
  const Domain tower = model.tower(Responses::parse(text_in(json, "responses")));
  const auto element = [](const Stored& value, const Domain& domain) {
    return parse_element(Source("<witness>", value.dump()), domain);
  };
  Witness witness{tower,
                  element(field(json, "continuation"), tower),
                  {},
                  element(field(json, "left"), tower.with(Carrier::R)),
                  element(field(json, "right"), tower.with(Carrier::R)),
                  field(json, "exact").get<bool>(),
                  text_in(json, "explanation")};
  for (const auto& entry : field(json, "variables").items())
    witness.environment.variables[Name(entry.key())] = element(entry.value(), tower.variables());
  for (const auto& entry : field(json, "covariables").items())
    witness.environment.covariables[Name(entry.key())] = element(entry.value(), tower);
  return witness;
}

}  // namespace mutilde::commands
