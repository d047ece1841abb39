#include "tests/support/process.hpp"

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "base/text.hpp"

namespace mutilde {

std::string contents(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

Sandbox::Sandbox()
    : folder((std::filesystem::temp_directory_path() / "mutilde-test-XXXXXX").string()) {
  if (mkdtemp(folder.data()) == nullptr) throw std::runtime_error("cannot make " + folder);
  std::filesystem::create_directory_symlink(MUTILDE_ROOT "/examples", folder + "/examples");
  std::filesystem::create_directory_symlink(MUTILDE_ROOT "/tests/data", folder + "/data");
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  std::filesystem::remove_all(folder, ignored);
}

void Sandbox::write(const std::string& name, const std::string& bytes) const {
  std::filesystem::create_directories(std::filesystem::path(folder + "/" + name).parent_path());
  std::ofstream(folder + "/" + name, std::ios::binary) << bytes;
}

Outcome Sandbox::run(const std::string& line) const {
  write(".line", line);
  const std::string command = format(
      "cd {0} && ulimit -v 8000000 && HOME={0} PATH={1}:\"$PATH\" timeout 300 bash .line "
      "</dev/null >.out 2>.err",
      shell_word(folder), shell_word(MUTILDE_BUILD));
  const int status = std::system(command.c_str());
  return {WEXITSTATUS(status), read(".out"), read(".err")};
}

}  // namespace mutilde
