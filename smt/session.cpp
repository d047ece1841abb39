#include "smt/session.hpp"

#include <algorithm>

#include "base/budget.hpp"
#include "base/text.hpp"

namespace mutilde::smt {
namespace {

constexpr Fuel kFuelPerQuery = 30'000;
constexpr Fuel kFuelPerByte = 30;
constexpr Fuel kFuelPerResource = 40;
/// These two methods for products can work for minutes without counting resources.
constexpr const char* kOptions =
    "(set-option :smt.arith.nl.nra false)(set-option :smt.arith.nl.tangents false)";
/// After so many, the solver is left alone.
constexpr std::size_t kMostFailures = 2;

// Only for a solver that hangs, or that forgets to count: far more than the effort takes.
std::chrono::milliseconds patience_for(Effort effort) {
  return std::chrono::milliseconds(3000 + effort / 200);
}

// 5, or (- 5).
std::optional<Integer> integer_in(std::string text) {
  if (text.starts_with("(- ") && text.ends_with(')')) text = '-' + text.substr(3, text.size() - 4);
  return Integer::read(text);
}

// Takes the lines (:rlimit N) out, and gives the last N less the first.
Fuel resources_in(std::vector<std::string>& lines) {
  constexpr std::string_view kStart = "(:rlimit ";
  std::vector<Fuel> counts;
  std::erase_if(lines, [&](const std::string& line) {
    if (line.starts_with(kStart))
      counts.push_back(std::strtoull(&line[kStart.size()], nullptr, 10));
    return line.starts_with(kStart) || line.empty();
  });
  return counts.empty() ? 0 : counts.back() - std::min(counts.front(), counts.back());
}

}  // namespace

void Session::fail(const char* why) {
  trouble = why;
  ++failures_;
}

std::vector<std::string> Session::check(const Query& query, const std::string& then) {
  std::vector<std::string> lines;
  if (solver_ != nullptr && failures_ < kMostFailures) {
    const std::string commands = format(
        "{}(push){}(get-info :rlimit)(set-option :rlimit {})(check-sat)(set-option :rlimit 0){}"
        "(get-info :rlimit)(pop)",
        kOptions, query.text(), effort_, then);
    lines = split(solver_->ask(commands, patience_for(effort_)).value_or(""), '\n');
    spend(kFuelPerQuery + kFuelPerByte * commands.size() +
          kFuelPerResource * std::min(resources_in(lines), effort_));
    if (lines.empty() || (lines[0] != "sat" && lines[0] != "unsat" && lines[0] != "unknown") ||
        (then.empty() && lines.size() > 1)) {
      fail("Z3 failed, or did not answer in time");
      lines.clear();
    }
  }
  if (solver_ == nullptr || solver_->is_missing())
    trouble = "arithmetic conditions need Z3 (install the package z3)";
  return lines;
}

Session::Answer Session::answer_to(const Query& query) {
  const std::string text = query.text();
  if (const auto known = answers_.find(text); known != answers_.end()) return known->second;
  const std::vector<std::string> lines = check(query, "");
  Answer answer = Answer::None;
  if (!lines.empty() && lines[0] == "unknown")
    trouble = "Z3 could not decide a condition";
  else if (!lines.empty())
    answer = lines[0] == "sat" ? Answer::Possible : Answer::Impossible;
  return answers_[text] = answer;
}

// To ask for a value is an error unless there is one, so the query is made twice.
std::optional<std::vector<Integer>> Session::solve(const Query& query) {
  if (answer_to(query) != Answer::Possible) return std::nullopt;
  std::vector<Integer> values;
  if (query.variables().empty()) return values;
  std::string requests;
  for (const Number& variable : query.variables())
    requests += format("(eval {} :completion true)", variable.text());
  const std::vector<std::string> lines = check(query, requests);
  if (lines.empty() || lines[0] != "sat") return std::nullopt;
  for (std::size_t at = 1; at < lines.size(); ++at) {
    if (const std::optional<Integer> value = integer_in(lines[at])) values.push_back(*value);
  }
  if (values.size() == query.variables().size() && lines.size() == values.size() + 1) return values;
  fail("Z3 failed: a value in its answer cannot be read");
  return std::nullopt;
}

}  // namespace mutilde::smt
