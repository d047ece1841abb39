#include "commands/options.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <locale>
#include <sstream>

#include "base/error.hpp"
#include "base/text.hpp"

namespace mutilde::commands {
namespace {

// A number with a unit, of which the first is meant if none is written.
std::optional<double> read_amount(const std::string& text,
                                  const std::vector<std::pair<std::string, double>>& units) {
  double amount = 0;
  const std::size_t length = std::min(text.find_first_not_of("0123456789.eE+-"), text.size());
  std::istringstream digits(text.substr(0, length));
  digits.imbue(std::locale::classic());
  digits >> amount;
  std::string unit = text.substr(length);
  std::ranges::transform(unit, unit.begin(),
                         [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  if (digits.fail() || !digits.eof() || !std::isfinite(amount) || amount <= 0) return std::nullopt;
  for (const auto& [name, factor] : units) {
    if (unit.empty() || unit == name) return amount * factor;
  }
  return std::nullopt;
}

double read_seconds(const std::string& text) {
  const auto seconds = read_amount(text, {{"s", 1}, {"ms", 1e-3}, {"m", 60}, {"h", 3600}});
  if (!seconds)
    throw InputError(
        format("{@timeout} takes a time in seconds, such as 10 or 0.5, not '{}'", text));
  return std::min(*seconds, 1e9);
}

double read_megabytes(const std::string& text) {
  const auto megabytes = read_amount(text, {{"m", 1},
                                            {"mb", 1},
                                            {"mib", 1},
                                            {"g", 1024},
                                            {"gb", 1024},
                                            {"gib", 1024},
                                            {"k", 1.0 / 1024},
                                            {"kb", 1.0 / 1024}});
  if (!megabytes)
    throw InputError(
        format("{@memory} takes a size in megabytes, such as 500 or 8G, not '{}'", text));
  return std::min(*megabytes, 1e12);
}

}  // namespace

const std::vector<OptionInfo>& all_options() {
  static const std::string models = joined(model_names(), "|");
  static const std::vector<OptionInfo> options{
      {"model", models, "The model (cbn)"},
      {"rank", "N", "The rank of the approximation (3 by name, 2 by value)", 0, 1000},
      {"responses", "LATTICE", "chain:N, powerset:N, or downsets:a<c,b<c for any order (chain:2)"},
      {"via", "direct|cps|equations",
       "Evaluate the term, its translation, or the plain equations (direct)"},
      {"truncated", "", "Project the value of every subterm onto the rank"},
      {"at", "POINT", "One continuation in place of the table: a type, a term or an element"},
      {"set", "x=POINT", "A type, a term or an element for a free variable"},
      {"set-co", "a=POINT", "The same for a free covariable"},
      {"value", "", "By value, the term's element of W"},
      {"summary", "", "Only the counts"},
      {"types", "", "Only the denotation as a type"},
      {"has", "TYPE", "Whether the term has this type, at any rank"},
      {"explain", "", "Show why: the derivation, the question that fails, or the proof"},
      {"approximants", "N", "The first N elements of the chain of a fixed point", 1, 1000},
      {"constants", "LIST", "With data, the arguments to try, such as 0..4,#t (0..3)"},
      {"intersection", "", "The principal intersection type"},
      {"embedding", "", "How this rank lies in the next, and the projection back"},
      {"signature", "SIGNATURE",
       "With data, only inputs that fit it, such as '(int, list int) -> any'"},
      {"aliasing", "",
       "With data, the outside may also change pairs, and compare anything with eq?"},
      {"no-jumps", "", "With data, each call of the outside returns once, or diverges"},
      {"given", "PAIR", "A pair 'L = R' of the relation to try; its free names stand for anything"},
      {"depth", "N", "How many levels of the tree to take (12; for a type, all or 6)", 0, 1000},
      {"style", "model|plotkin|fischer|one-pass", "The translation (model; for Scheme, one-pass)"},
      {"emit", "scheme|js",
       "Write a self-contained program: the translation, or a test that shows the difference"},
      {"context", "", "Find a context without state that tells the terms apart"},
      {"decode", "numeral|boolean", "Run the program for a number or a truth value"},
      {"verify", "", "Validate the translation of this program"},
      {"against", "FILE", "Validate this translation of the Scheme program, in place of our own"},
      {"calculus", "NAME", "The calculus (the first that holds the term)"},
      {"property", "invariance|confluence", "What to check (invariance)"},
      {"nodes", "N", "How many terms of the reduction graph to follow (500; 100 in a picture)", 1},
      {"size", "N", "Take every closed term of at most N nodes", 1, 1000},
      {"random", "N", "Take N random terms", 1, std::uint64_t{1} << 53U},
      {"seed", "N", "The seed for --random (0)", 0, UINT64_MAX},
      {"jobs", "N", "Threads (one for each core)", 1, 1024},
      {"shard", "I/N", "Do the Ith of N parts of the sweep"},
      {"merge", "", "Join the JSON results of shards, from the files that follow"},
      {"strategy", "normal|applicative|head|weak-head|value|standard",
       "Which redex comes next (normal; for Scheme, value)"},
      {"eta", "", "Add the eta rules"},
      {"rules", "NAMES", "Only these rules or groups, such as operational,structural"},
      {"steps", "N", "Stop after N steps (10,000,000; 1,000 with --trace)"},
      {"trace", "", "Show every step"},
      {"redexes", "", "List each step that can come next, and take none"},
      {"graph", "", "Draw the graph, in DOT"},
      {"develop", "", "Take one complete development"},
      {"de-bruijn", "", "Write terms with de Bruijn indices"},
      {"measure", "", "Show the termination measure of lambda-mu-env"},
      {"kind", "krivine|mu-k|lambda-bar-mu|lmmt-cbn|lmmt-cbv",
       "The machine (the first that holds the term)"},
      {"to", "CALCULUS", "The calculus to translate into"},
      {"by", "delta|phi|psi|callcc", "The translation to use"},
      {"blc", "", "Write the bits of binary lambda calculus"},
      {"derivation", "", "Show the derivation"},
      {"list", "", "List the elements"},
      {"hasse", "", "Draw the Hasse diagram, in DOT"},
      {"output", "FILE",
       "Write the picture to a .dot, .svg or .png file, or the bits to .blc or .blc8"},
      {"latex", "", "Write LaTeX"},
      {"file", "FILE", "Read the term from a file, or from standard input if FILE is -"},
      {"lam", "", "Read the files as .lam files, whatever their names"},
      {"scheme", "", "Read and write Scheme, in the model cbv-data; a Scheme file implies this"},
      {"json", "", "One JSON object for each result, a line each"},
      {"ascii", "", "Write only ASCII symbols"},
      {"full", "", "Never shorten long output"},
      {"fuel", "N", "The limit on steps of evaluation (1,000,000,000)"},
      {"memory", "MB", "The limit on memory (4096)"},
      {"timeout", "SECONDS", "The limit on time (none)"},
      {"load", "FILE", "Bring in the definitions of a script or a Scheme file"},
      {"letters", "", "Read each letter as a name, as in textbooks"},
      {"no-prelude", "", "Leave out the prelude"},
  };
  return options;
}

const OptionInfo& find_option(std::string_view name) {
  const auto found = std::ranges::find(all_options(), name, &OptionInfo::name);
  if (found != all_options().end()) return *found;
  const std::vector<std::string> names = texts_of(all_options(), &OptionInfo::name);
  throw InputError(format("unknown option '{}'{}", name, suggestion(name, names)));
}

std::optional<std::uint64_t> read_number(std::string_view text) {
  std::string digits(text);
  std::erase_if(digits, [](char c) { return c == '_' || c == ','; });
  const char* const last = digits.data() + digits.size();
  std::uint64_t value = 0;
  unsigned exponent = 0;
  std::from_chars_result read = std::from_chars(digits.data(), last, value);
  if (read.ec == std::errc() && read.ptr != last && *read.ptr == 'e')
    read = std::from_chars(read.ptr + 1, last, exponent);
  if (read.ec != std::errc() || read.ptr != last) return std::nullopt;
  for (; exponent > 0 && value != 0; --exponent) {
    if (__builtin_mul_overflow(value, 10U, &value)) return std::nullopt;
  }
  return value;
}

void Options::add(const std::string& name, const std::string& value) {
  const OptionInfo& option = find_option(name);
  if (option.value.empty()) {
    if (!value.empty()) choose("setting of " + name, value, {"on", "off"});
  } else if (value.empty()) {
    throw InputError(format("{} needs a value: {}", option_named(name), option.value));
  } else if (option.value == "N") {
    const std::optional<std::uint64_t> number = read_number(value);
    if (!number || *number < option.least || *number > option.greatest) {
      throw InputError(format("{} takes a whole number from {} to {}, not '{}'", option_named(name),
                              option.least, grouped(option.greatest), value));
    }
  } else if (option.value.find('|') != std::string_view::npos) {
    choose(name, value, split(option.value, '|'));
  }
  if (name == "responses") Responses::parse(value);
  if (name == "timeout") read_seconds(value);
  if (name == "memory") read_megabytes(value);
  values_[name].push_back(value);
}

void Options::inherit(const Options& other, const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    if (other.has(name) && values_.emplace(name, other.all(name)).second) inherited_.insert(name);
  }
}

const std::vector<std::string>& Options::all(const std::string& name) const {
  static const std::vector<std::string> none;
  return has(name) ? values_.at(name) : none;
}

std::string Options::text(const std::string& name, const std::string& otherwise) const {
  return has(name) ? all(name).back() : otherwise;
}

std::uint64_t Options::number(const std::string& name, std::uint64_t otherwise) const {
  return read_number(text(name)).value_or(otherwise);
}

std::size_t Options::position(const std::string& name) const {
  return choose(name, text(name), split(find_option(name).value, '|'));
}

void Options::exclude(const std::string& one, std::string_view others) const {
  for (const std::string& other : flag(one) ? split(others, ' ') : std::vector<std::string>()) {
    if (flag(other))
      throw InputError(
          format("{} and {} cannot be used together", option_named(one), option_named(other)));
  }
}

const Model& Options::model(Passing otherwise) const {
  if (!has("model")) return reads_scheme() ? model_with_data() : usual_model(otherwise);
  const Model& named = find_model(text("model"));
  if (reads_scheme() && !named.has_data())
    throw InputError(
        format("Scheme has its meaning in {}, not in {}", model_with_data().name, named.name));
  return named;
}

scheme::Signature Options::signature() const {
  return scheme::read_signature(Source(option_named("signature"), text("signature", "any")));
}

Limits Options::limits(std::chrono::steady_clock::time_point start) const {
  Limits limits;
  limits.fuel = number("fuel", limits.fuel);
  if (has("memory"))
    limits.memory = static_cast<std::uint64_t>(read_megabytes(text("memory")) * (1U << 20U));
  if (has("timeout")) {
    limits.deadline = start + std::chrono::microseconds(
                                  static_cast<std::int64_t>(1e6 * read_seconds(text("timeout"))));
  }
  return limits;
}

}  // namespace mutilde::commands
