// The source keeps to the table of layers in docs/architecture.md.
#include <filesystem>
#include <fstream>
#include <map>
#include <set>

#include "tests/support/test.hpp"

namespace mutilde {
namespace {

namespace fs = std::filesystem;
using Names = std::set<std::string>;

const std::map<std::string, Names>& layers() {
  static const std::map<std::string, Names> table{
      {"base", {}},
      {"syntax", {"base"}},
      {"domains", {"base"}},
      {"calculi", {"base", "syntax"}},
      {"cps", {"base", "syntax"}},
      {"semantics", {"base", "syntax", "domains", "cps"}},
      {"smt", {"base"}},
      {"scheme", {"base", "syntax", "domains", "calculi", "cps", "semantics", "smt"}},
      {"checks", {"base", "syntax", "domains", "calculi", "cps", "semantics", "scheme"}},
      {"commands",
       {"base", "syntax", "domains", "calculi", "cps", "semantics", "scheme", "checks"}},
      {"api", {"base", "commands", "mutilde"}},
      {"cli", {"base", "commands"}}};
  return table;
}

std::string first_folder(const std::string& path) { return path.substr(0, path.find('/')); }
std::string unit_of(const std::string& path) { return path.substr(0, path.rfind('.')); }

struct SourceFile {
  std::string path;
  std::vector<std::string> lines;
  Names includes;
};

std::vector<SourceFile> sources() {
  std::vector<SourceFile> files;
  for (const auto& layer : layers()) {
    for (const auto& entry : fs::recursive_directory_iterator(MUTILDE_ROOT "/" + layer.first)) {
      if (!entry.path().string().ends_with("pp")) continue;
      SourceFile file{entry.path().lexically_relative(MUTILDE_ROOT).generic_string(), {}, {}};
      std::ifstream stream(entry.path());
      for (std::string line; std::getline(stream, line); file.lines.push_back(line)) {
        if (line.starts_with("#include \"")) file.includes.insert(split(line, '"')[1]);
      }
      files.push_back(std::move(file));
    }
  }
  REQUIRE(files.size() > 100);
  return files;
}

TEST_CASE("a folder includes only from the layers below it") {
  for (const SourceFile& file : sources()) {
    const std::string layer = first_folder(file.path);
    for (const std::string& header : file.includes) {
      INFO(file.path << " includes " << header);
      CHECK((first_folder(header) == layer || layers().at(layer).contains(first_folder(header))));
    }
  }
}

TEST_CASE("no unit of semantics/ needs itself by way of others") {
  std::map<std::string, Names> needs;
  for (const SourceFile& file : sources()) {
    if (first_folder(file.path) != "semantics") continue;
    for (const std::string& header : file.includes) {
      if (unit_of(header) != unit_of(file.path)) needs[unit_of(file.path)].insert(unit_of(header));
    }
  }
  const auto is_grounded = [&](const auto& unit) {
    return std::ranges::none_of(unit.second,
                                [&](const auto& other) { return needs.contains(other); });
  };
  for (auto unit = std::ranges::find_if(needs, is_grounded); unit != needs.end();
       unit = std::ranges::find_if(needs, is_grounded))
    needs.erase(unit);
  std::string stuck;
  for (const auto& unit : needs) stuck += unit.first + " ";
  CHECK(stuck == "");
}

TEST_CASE("the kernel and the equations use no evaluator and no search") {
  const Names trusted{"kernel/evidence", "kernel/flow",         "kernel/induction",
                      "kernel/kernel",   "kernel/rewriter",     "models/by_name",
                      "models/by_value", "models/exact",        "models/interpretation",
                      "models/model",    "models/stop_clauses", "models/with_stop"};
  const std::string folder = "semantics/";
  const auto is_trusted = [&](const std::string& path) {
    return path.starts_with(folder) && trusted.contains(unit_of(path).substr(folder.size()));
  };
  for (const SourceFile& file : sources()) {
    if (!is_trusted(file.path)) continue;
    for (const std::string& header : file.includes) {
      INFO(file.path << " includes " << header);
      CHECK((!header.starts_with(folder) || is_trusted(header)));
    }
  }
}

TEST_CASE("the kernel of Scheme rests on its syntax and definition, and on nothing that guesses") {
  const Names rooms{"scheme/syntax", "scheme/definition", "scheme/kernel", "scheme/logic"};
  const auto room_of = [](const std::string& path) { return path.substr(0, path.rfind('/')); };
  for (const SourceFile& file : sources()) {
    if (!rooms.contains(room_of(file.path))) continue;
    for (const std::string& header : file.includes) {
      INFO(file.path << " includes " << header);
      CHECK((first_folder(header) != "scheme" || rooms.contains(room_of(header))));
    }
  }
}

TEST_CASE(
    "only the registry names a model, only the fronts a flag, and no switch on kinds has a "
    "default") {
  for (const SourceFile& file : sources()) {
    const std::string layer = first_folder(file.path);
    const bool is_engine = layer != "commands" && layer != "cli" && layer != "api";
    std::map<std::size_t, bool> on_kinds;  // Of the latest switch at each indentation.
    for (const std::string& line : file.lines) {
      INFO(file.path << ": " << line);
      const std::size_t indent = std::min(line.find_first_not_of(' '), line.size());
      const std::string code = line.substr(indent);
      if (code.starts_with("switch (")) on_kinds[indent + 2] = has(code, "kind)");
      if (code.starts_with("default:")) CHECK_FALSE(on_kinds[indent]);
      if (code.starts_with("//") || !is_engine) continue;
      if (has(code, "\"cbn") || has(code, "\"cbv"))
        CHECK((file.path == "semantics/models/registry.cpp" ||
               file.path == "scheme/definition/equations.cpp"));
      if (has(code, "\""))
        CHECK_FALSE((has(code, " --") && std::isalpha(code[code.find(" --") + 3]) != 0));
    }
  }
}

}  // namespace
}  // namespace mutilde
