#include "scheme/definition/primitives.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/text.hpp"
#include "scheme/definition/library.hpp"
#include "scheme/definition/rows.hpp"

namespace mutilde::scheme {
namespace {

// Two objects that may be one are told apart by where they are, which an atom does not say.
std::optional<Atom> equivalent(const Atom& left, const Atom& right) {
  if (left.type != right.type) return Atom::of(false);
  const bool is_token = left.type == Type::Other && !left.is_bytevector();
  if (is_token || is_among(left.type, kPlainTypes | kNumbers)) return Atom::of(left == right);
  return std::nullopt;
}

const char* noun_for(Types wanted) {
  constexpr auto kNouns =
      std::to_array<std::pair<Type, const char*>>({{Type::Integer, "number"},
                                                   {Type::Symbol, "symbol"},
                                                   {Type::Character, "character"},
                                                   {Type::String, "string"},
                                                   {Type::Pair, "pair"},
                                                   {Type::Vector, "vector"},
                                                   {Type::Other, "bytevector"}});
  for (const auto& [type, noun] : kNouns) {
    if (is_among(type, wanted)) return noun;
  }
  return "value of the right kind";
}

}  // namespace

Traits& Traits::operator|=(const Traits& other) {
  for (const auto trait :
       {&Traits::allocates, &Traits::reads, &Traits::talks, &Traits::calls, &Traits::seals,
        &Traits::captures, &Traits::approximates, &Traits::winds})
    this->*trait = this->*trait || other.*trait;
  writes |= other.writes;
  identifies |= other.identifies;
  return *this;
}

const std::vector<Primitive>& primitives() {
  static const std::vector<Primitive> table = [] {
    const Budget free_of_charge(Limits::none());
    std::vector<Primitive> rows;
    for (const auto add : {add_arithmetic, add_texts, add_structure, add_definitions, add_hosts})
      add(rows);
    return rows;
  }();
  return table;
}

Term primitive(std::string_view name, std::size_t count) {
  static const auto rows_by_name = [] {
    std::unordered_map<std::string_view, std::vector<std::uint32_t>> rows;
    for (std::uint32_t row = 0; row < primitives().size(); ++row)
      rows[primitives()[row].name].push_back(row);
    return rows;
  }();
  const auto found = rows_by_name.find(name == "call-with-current-continuation" ? "call/cc" : name);
  if (found == rows_by_name.end()) return {};
  const std::vector<std::uint32_t>& rows = found->second;
  return make(Kind::Primitive, {}, {}, {},
              *std::find_if(rows.begin(), rows.end() - 1,
                            [&](std::uint32_t row) { return primitives()[row].takes(count); }));
}

const Primitive* row_called(const Term& call) {
  return call->is(Kind::Call) && call->function()->is(Kind::Primitive)
             ? &primitive_of(call->function())
             : nullptr;
}

Op op_of(const Term& call) {
  const Primitive* row = row_called(call);
  return row != nullptr ? row->op : Op::Other;
}

Term call_primitive(std::string_view name, std::initializer_list<Term> operands,
                    std::uint32_t place) {
  return call(primitive(name, operands.size()), operands, place);
}

std::string wrong_count(std::string_view name, std::size_t least, std::size_t most,
                        std::size_t given) {
  std::string wanted = counted(least, "argument");
  if (most != least)
    wanted = most == kAny ? "at least " + wanted : format("{} to {} arguments", least, most);
  return format("{} takes {}, but was given {}", name.empty() ? "the procedure" : name, wanted,
                given);
}

std::string why_left_to_host(const Primitive& primitive) {
  if (primitive.ask != nullptr)
    return "input, time and chance are there only while a program is run by itself";
  return format("{} {}needs a full Scheme", primitive.name,
                primitive.is(Action::Host) ? "" : "on these operands ");
}

std::size_t index_in(const Atom& index, std::size_t least, std::size_t beyond) {
  if (index.type != Type::Integer) throw Wrong{written(index) + " is no index"};
  if (index.number < static_cast<std::int64_t>(least) ||
      index.number >= static_cast<std::int64_t>(beyond))
    throw Wrong{format("{} is out of range", index.number.text())};
  return static_cast<std::size_t>(*index.number.small());
}

std::size_t length_in(const Atom& length) {
  constexpr std::size_t kLongest = SIZE_MAX / 64;
  if (length.type != Type::Integer) throw Wrong{written(length) + " is no length"};
  if (length.number >= static_cast<std::int64_t>(kLongest))
    throw LimitReached(Limit::Memory, "no memory could hold a vector of that length");
  return index_in(length, 0, kLongest);
}

std::optional<Atom> apply_to_atoms(const Primitive& primitive, std::span<const Atom> operands) {
  if (!primitive.takes(operands.size()))
    throw Wrong{wrong_count(primitive.name, primitive.least, primitive.most, operands.size())};
  for (std::size_t at = 0; at < operands.size(); ++at) {
    if (!is_among(operands[at].type, primitive.wants(at)))
      throw Wrong{format("{}: {} is not a {}", primitive.shown_name(),
                         written(operands[at]).substr(0, 60), noun_for(primitive.wants(at)))};
  }
  if (primitive.is(Action::Identify)) return equivalent(operands[0], operands[1]);
  if (primitive.is(Action::Test) &&
      (operands[0].type != Type::Inexact || !primitive.needs_exact(0)))
    return Atom::of(is_among(operands[0].type, primitive.tested));
  try {
    return primitive.delta != nullptr ? primitive.delta(operands) : std::nullopt;
  } catch (const Wrong& wrong) {
    throw Wrong{format("{}: {}", primitive.shown_name(), wrong.why)};
  }
}

void apply_edit(const Primitive& primitive, Atom& target, std::span<const Atom> others) try {
  if (target.type == Type::Other && !target.is_bytevector())
    throw Wrong{written(target) + " is not a bytevector"};
  primitive.edit(target.text, others);
} catch (const Wrong& wrong) {
  throw Wrong{format("{}: {}", primitive.name, wrong.why)};
}

}  // namespace mutilde::scheme
