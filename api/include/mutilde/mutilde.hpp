// mutilde: the meaning of untyped programs with control.
//
// This is the whole public interface; every other header is internal. Models, calculi, styles and
// responses are named as on the command line, and elements are JSON text. Any function may be
// called from any thread.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#pragma GCC visibility push(default)

namespace mutilde::inline v1 {

/// Bad input, with its place if it has one; or a limit that was reached before there was any
/// result.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  std::size_t line = 0;
  std::size_t column = 0;
  bool is_limit = false;
};

/// A term or a command. It never changes, and copies share it.
class Expression {
 public:
  /// In ASCII, without the prelude's names.
  [[nodiscard]] std::string text() const;

 private:
  friend struct Access;
  std::shared_ptr<const void> term_;
};

struct Settings {
  std::string model = "cbn";
  std::string responses = "chain:2";
  std::optional<unsigned> rank{};  ///< 3 by name and 2 by value.
  std::string calculus{};          ///< By default, the first that holds the term.
  std::string strategy = "normal";
  std::string style = "model";
  std::uint64_t steps = 10'000'000;  ///< For `reduce`.
  std::size_t nodes = 500;           ///< For `check`.
  std::uint64_t fuel = 1'000'000'000;
  std::uint64_t memory_megabytes = 4096;
  double timeout_seconds = 0;  ///< 0 for none.
};

struct Denotation {
  bool exact = false;
  std::uint64_t points = 0;
  std::uint64_t answering = 0;
  std::uint64_t answering_upper = 0;
  std::string lower;
  std::string upper;
};

/// A point at which two terms give different responses.
struct Counterexample {
  std::string responses;
  std::string continuation;
  std::map<std::string, std::string> variables;
  std::map<std::string, std::string> covariables;
  std::string left;
  std::string right;
};

struct Equality {
  enum class Verdict : std::uint8_t { Equal, Distinct, Unknown };
  Verdict verdict = Verdict::Unknown;
  std::string reason;
  std::optional<Counterexample> witness;
};

struct Reduction {
  Expression result;
  std::uint64_t steps = 0;
  bool normal = false;
};

struct Invariance {
  struct Breach {
    std::string rule;
    Expression from;
    Expression to;
    Counterexample witness;
  };
  std::uint64_t preserved = 0;
  std::uint64_t violated = 0;
  std::uint64_t unknown = 0;
  bool complete = false;
  std::vector<Breach> violations;
};

/// Reads a term or command, with the prelude.
Expression parse(std::string_view text);
/// The table of a closed term on Kₙ.
Denotation denote(const Expression& term, const Settings& settings = {});
Equality equal(const Expression& left, const Expression& right, const Settings& settings = {});
/// The translation, as text. In the pure styles, `parse` accepts it.
std::string cps(const Expression& term, const Settings& settings = {});
Reduction reduce(const Expression& term, const Settings& settings = {});
/// Whether each step of the term's reduction graph keeps its meaning.
Invariance check(const Expression& term, const Settings& settings = {});

/// Runs the statements of scripts, and so offers every command. It keeps definitions, calculi and
/// settings from one call to the next. One thread at a time may use it.
class Interpreter {
 public:
  struct Result {
    int exit_code = 0;     ///< That of the command on its own.
    std::string text;      ///< For people; for an error, its message.
    std::string json;      ///< An object on each line. Most statements give one.
    std::string messages;  ///< Warnings and notes.
  };

  /// Each setting that is not the default counts as if it had been `set`.
  explicit Interpreter(const Settings& settings = {});
  Interpreter(Interpreter&& other) noexcept;
  Interpreter& operator=(Interpreter&& other) noexcept;
  ~Interpreter();

  /// One result for each statement. Bad input gives a last one with exit code 2, and is not thrown.
  std::vector<Result> execute(std::string_view text);

  /// The only files that statements can read or write. They are kept in memory.
  std::map<std::string, std::string>& files();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace mutilde::inline v1

#pragma GCC visibility pop
