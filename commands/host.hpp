// All that the commands need of the world. Each front supplies it.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <optional>
#include <string>

#include "base/solver.hpp"
#include "base/source.hpp"
#include "base/text.hpp"

namespace mutilde::commands {

enum class Exit : std::uint8_t { Done = 0, Refuted = 1, BadInput = 2, Undecided = 3 };
/// Bad input outweighs a refutation, which outweighs an open question.
inline Exit worst(Exit one, Exit other) {
  for (const Exit exit : {Exit::BadInput, Exit::Refuted, Exit::Undecided}) {
    if (one == exit || other == exit) return exit;
  }
  return Exit::Done;
}

struct Request;

class Host {
 public:
  enum class Stream : std::uint8_t { Text, Json, Messages };
  virtual ~Host() = default;

  /// These three throw InputError. An old file is replaced only by a whole new one.
  virtual std::string read_file(const std::string& path) = 0;
  virtual void write_file(const std::string& path, const std::string& bytes) = 0;
  /// What Graphviz makes of the graph, as "svg" or "png".
  virtual std::string draw(const std::string& dot, const std::string& format) = 0;
  /// The same text for all the paths that lead to one file.
  virtual std::string identify(const std::string& path) = 0;

  /// Some more of the standard input, as soon as there is any; the empty text at its end. Nothing
  /// if the front has none.
  virtual std::optional<std::string> read_input() { return std::nullopt; }

  virtual void write(Stream stream, std::string_view text) = 0;
  /// A command or an assertion of a script begins, which stands between these offsets.
  virtual void start_statement(const Request& /*request*/, const Source& /*source*/,
                               std::size_t /*begin*/, std::size_t /*end*/) {}
  /// A statement of a script is over.
  virtual void finish_statement(Exit /*exit*/) {}
  /// Work starts and ends, and may tell in between how far it has come.
  virtual void set_busy(bool /*busy*/) {}
  virtual void progress(std::uint64_t /*done*/, std::uint64_t /*total*/) {}
  virtual std::chrono::steady_clock::time_point now() { return std::chrono::steady_clock::now(); }
  virtual unsigned cores() { return 1; }
  /// For arithmetic conditions; null if the front has none. It is for one thread.
  virtual Solver* solver() { return nullptr; }

  [[nodiscard]] bool interrupted() const { return interruption != nullptr && *interruption; }
  [[nodiscard]] std::string spell(std::string message) const {
    return spell_options(std::move(message), around_options[0], around_options[1]);
  }

  const std::atomic<bool>* interruption = nullptr;
  std::array<const char*, 2> around_options{"`", "`"};
  bool both_forms = false;  ///< Each result is written as text and as JSON.
  bool terminal = false;
  bool coloured_text = false;
  bool coloured_messages = false;
};

}  // namespace mutilde::commands
