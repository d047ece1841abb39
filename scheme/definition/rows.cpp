#include "scheme/definition/rows.hpp"

#include <algorithm>

namespace mutilde::scheme {
namespace {

constexpr Types kObjects = kAllTypes & ~kPlainTypes;

bool is_sealed(Type type) { return type == Type::Values || type == Type::Promise; }

Primitive test(const char* name, Types tested, std::string_view javascript) {
  return {.name = name,
          .least = 1,
          .most = 1,
          .action = Action::Test,
          .op = Op::Test,
          .javascript = javascript,
          .tested = tested,
          .traits = {.seals = (tested & types(Type::Values, Type::Promise)) != 0}};
}

Primitive identity_test(const char* name, Types identified) {
  return {.name = name,
          .least = 2,
          .most = 2,
          .action = Action::Identify,
          .op = Op::Eqv,
          .javascript = "isEq",
          .traits = {.identifies = identified}};
}

Primitive constructor(const char* name, Type object, std::size_t fields,
                      std::string_view javascript, Op op = Op::Other) {
  return {.name = name,
          .least = fields,
          .most = fields,
          .action = Action::Construct,
          .op = op,
          .javascript = javascript,
          .object = object,
          .traits = {.allocates = true, .seals = is_sealed(object)}};
}

Primitive selector(const char* name, Type object, std::size_t field, std::string_view javascript,
                   Op op = Op::Other) {
  std::vector<Types> operands{types(object)};
  if (field == Primitive::kIndexed) operands.push_back(kNumbers);
  return {.name = name,
          .least = operands.size(),
          .most = operands.size(),
          .action = Action::Select,
          .operands = operands,
          .op = op,
          .javascript = javascript,
          .object = object,
          .field = field,
          .traits = {.reads = true, .seals = is_sealed(object)}};
}

Primitive updater(const char* name, Type object, std::size_t field, std::string_view javascript,
                  Op op = Op::Other) {
  Primitive row = selector(name, object, field, javascript, op);
  row.action = Action::Update;
  row.operands.push_back(kAllTypes);
  row.least = row.most = row.operands.size();
  row.traits.writes = types(object);
  return row;
}

Primitive printer(const char* name, std::size_t count, Types first, std::string_view javascript,
                  Op op = Op::Other, const char* library = "base") {
  return {.name = name,
          .least = count,
          .most = count,
          .action = Action::Print,
          .operands = {first},
          .op = op,
          .javascript = javascript,
          .traits = {.reads = true, .talks = true},
          .library = library};
}

Primitive describer(const char* name, std::string_view javascript, Op op = Op::Other) {
  Primitive row = printer(name, 1, kAllTypes, javascript, op);
  row.action = Action::Describe;
  row.traits = {.allocates = true, .reads = true};
  return row;
}

Primitive capturer(const char* name) {
  return {.name = name,
          .least = 1,
          .most = 1,
          .action = Action::Capture,
          .traits = {.calls = true, .captures = true}};
}

}  // namespace

Primitive calculation(std::string name, std::size_t least, std::size_t most,
                      std::vector<Types> operands, std::string_view javascript,
                      Result (*delta)(Atoms), Op op, const char* library) {
  const bool reads = std::ranges::any_of(
      operands, [](Types wanted) { return wanted == kString || wanted == kOther; });
  return {.name = std::move(name),
          .least = least,
          .most = most,
          .action = Action::Calculate,
          .operands = std::move(operands),
          .op = op,
          .javascript = javascript,
          .delta = delta,
          .traits = {.allocates = true, .reads = reads},
          .library = library};
}

void add_structure(std::vector<Primitive>& rows) {
  using enum Type;
  constexpr std::size_t kIndexed = Primitive::kIndexed;
  constexpr Types kLeaves = kObjects & ~types(Pair, String, Vector, Other);
  rows.insert(
      rows.end(),
      {test("not", types(False), "not"),
       test("null?", types(Null), "isNull"),
       test("pair?", types(Pair), "isPair"),
       test("boolean?", kBooleans, "isBoolean"),
       test("symbol?", types(Symbol), "isSymbol"),
       test("char?", types(Character), "isChar"),
       test("string?", types(String), "isString"),
       test("procedure?", types(Procedure), "isProcedure"),
       test("vector?", types(Vector), "isVector"),
       test("number?", kNumbers, "isNumber"),
       test("exact-integer?", types(Integer), "isExactInteger"),
       test("real?", kNumbers, "isNumber"),
       test("%other?", kOther, "isOther"),
       test("%values?", types(Values), "isValues"),
       test("%promise?", types(Promise), "isPromise"),
       test("%record?", types(Record), "isRecord"),
       test("%container?", types(Vector, Other), "isVector"),
       identity_test("eq?", kObjects),
       identity_test("eqv?", kObjects),
       constructor("cons", Pair, 2, "cons", Op::Cons),
       selector("car", Pair, 0, "car", Op::Car),
       selector("cdr", Pair, 1, "cdr", Op::Cdr),
       updater("set-car!", Pair, 0, "setCar"),
       updater("set-cdr!", Pair, 1, "setCdr"),
       selector("vector-ref", Vector, kIndexed, "vectorRef"),
       updater("vector-set!", Vector, kIndexed, "vectorSet"),
       constructor("%box", Box, 1, "box", Op::Box),
       selector("%unbox", Box, 0, "firstField", Op::Unbox),
       updater("%set-box!", Box, 0, "setFirstField", Op::SetBox),
       constructor("%values", Values, 1, "makeValues"),
       selector("%values-list", Values, 0, "firstField"),
       constructor("%promise", Promise, 2, "makePromise"),
       selector("%promise-done?", Promise, 0, "firstField"),
       selector("%promise-content", Promise, 1, "secondField"),
       updater("%set-promise-done!", Promise, 0, "setFirstField"),
       updater("%set-promise-content!", Promise, 1, "setSecondField"),
       constructor("%record", Record, 2, "makeRecord"),
       selector("%record-type", Record, 0, "firstField"),
       selector("%record-fields", Record, 1, "secondField"),
       printer("write-string", 1, kString, "writeString"),
       printer("write-char", 1, kCharacter, "writeChar"),
       printer("newline", 0, kAllTypes, "newline", Op::Newline),
       printer("flush-output-port", 0, kAllTypes, "flush"),
       printer("display", 1, kAllTypes, "display", Op::Other, "write"),
       printer("write", 1, kAllTypes, "write", Op::Write, "write"),
       describer("%displayed", "displayed"),
       describer("%written", "written", Op::Write),
       {.name = "vector-length",
        .least = 1,
        .most = 1,
        .action = Action::Measure,
        .operands = {types(Vector)},
        .javascript = "vectorLength",
        .object = Vector},
       {.name = "make-vector",
        .least = 1,
        .most = 2,
        .action = Action::Fill,
        .operands = {kNumbers, kAllTypes},
        .javascript = "makeVector",
        .object = Vector,
        .traits = {.allocates = true}},
       {.name = "list->vector",
        .least = 1,
        .most = 1,
        .action = Action::Collect,
        .javascript = "toArray",
        .object = Vector,
        .traits = {.allocates = true, .reads = true}},
       {.name = "list?",
        .least = 1,
        .most = 1,
        .action = Action::IsList,
        .javascript = "isList",
        .if_finite = "%finite-list?",
        .traits = {.reads = true}},
       {.name = "equal?",
        .least = 2,
        .most = 2,
        .action = Action::IsEqual,
        .javascript = "isEqual",
        .if_finite = "%finite-equal?",
        .traits = {.reads = true, .identifies = kLeaves}},
       {.name = "%equal-contents?",
        .least = 2,
        .most = 2,
        .action = Action::IsEqual,
        .javascript = "isEqual",
        .traits = {.reads = true, .identifies = kLeaves}},
       {.name = "%same-leaf?",
        .least = 2,
        .most = 2,
        .action = Action::Identify,
        .operands = {kPlainTypes | kLeaves},
        .javascript = "isEq",
        .traits = {.identifies = kLeaves}},
       {.name = "error", .least = 1, .most = kAny, .action = Action::Fail, .javascript = "error/*"},
       {.name = "raise",
        .least = 1,
        .most = 1,
        .action = Action::Fail,
        .op = Op::Raise,
        .javascript = "raise"},
       {.name = "%on-wrong!",
        .least = 1,
        .most = 1,
        .action = Action::Handle,
        .javascript = "onWrong",
        .traits = {.seals = true, .winds = true, .writes = types(Vector)}},
       {.name = "%dynamic",
        .least = 0,
        .most = 0,
        .action = Action::Dynamic,
        .javascript = "dynamicState",
        .traits = {.seals = true, .winds = true}},
       {.name = "apply",
        .least = 2,
        .most = kAny,
        .action = Action::Apply,
        .traits = {.reads = true, .calls = true}},
       capturer("call/cc"),
       capturer("%capture"),  // This one never winds.
       {.name = "%set!",
        .least = 2,
        .most = 2,
        .action = Action::Assign,
        .op = Op::Assign,
        .traits = {.writes = types(Box)}}});
}

}  // namespace mutilde::scheme
