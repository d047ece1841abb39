#include "scheme/definition/rows.hpp"

#include "base/text.hpp"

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
  if (field == Primitive::kIndexed) operands.push_back(kNumber);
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

Primitive printer(const char* name, std::size_t least, std::size_t most, Types first,
                  std::string_view javascript, Op op = Op::Other, const char* library = "base") {
  return {.name = name,
          .least = least,
          .most = most,
          .action = Action::Print,
          .operands = {first, kAllTypes},
          .op = op,
          .javascript = javascript,
          .traits = {.reads = true, .talks = true},
          .library = library};
}

}  // namespace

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
       test("number?", kNumber, "isNumber"),
       test("integer?", types(Integer), "isNumber"),
       test("exact-integer?", types(Integer), "isNumber"),
       test("rational?", types(Integer), "isNumber"),
       test("real?", types(Integer), "isNumber"),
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
       printer("write-string", 1, 4, kString, "writeString/1"),
       printer("write-char", 1, 2, kCharacter, "writeChar/1"),
       printer("newline", 0, 1, kAllTypes, "newline/0", Op::Newline),
       printer("flush-output-port", 0, 1, kAllTypes, "flush/0"),
       printer("display", 1, 2, kAllTypes, "display/1", Op::Other, "write"),
       printer("write", 1, 2, kAllTypes, "write/1", Op::Write, "write"),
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
        .operands = {kNumber, kAllTypes},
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
       {.name = "error", .least = 1, .most = kAny, .action = Action::Fail, .javascript = "raise/*"},
       {.name = "raise", .least = 1, .most = 1, .action = Action::Fail, .javascript = "raise/*"},
       {.name = "apply",
        .least = 2,
        .most = kAny,
        .action = Action::Apply,
        .traits = {.reads = true, .calls = true}},
       {.name = "call/cc",
        .least = 1,
        .most = 1,
        .action = Action::Capture,
        .traits = {.calls = true, .captures = true}},
       {.name = "%set!",
        .least = 2,
        .most = 2,
        .action = Action::Assign,
        .op = Op::Assign,
        .traits = {.writes = types(Box)}}});
}

void add_hosts(std::vector<Primitive>& rows) {
  const auto add = [&](const char* library, std::string_view names, Types writes = 0,
                       Types identifies = 0) {
    for (const std::string& name : split(names, ' '))
      rows.push_back({.name = name,
                      .least = 0,
                      .most = kAny,
                      .action = Action::Host,
                      .traits = {.allocates = true,
                                 .reads = true,
                                 .talks = true,
                                 .approximates = true,
                                 .writes = writes,
                                 .identifies = identifies | writes},
                      .library = library});
  };
  add("base", "string-set! string-fill! string-copy!", kString);
  add("base", "bytevector-u8-set! bytevector-copy! read-bytevector!", types(Type::Other));
  add("write", "write-shared", 0, kObjects);
  add("base",
      "inexact rationalize make-string string->vector vector->string bytevector bytevector? "
      "make-bytevector bytevector-length bytevector-u8-ref bytevector-copy bytevector-append "
      "utf8->string string->utf8 port? input-port? output-port? textual-port? binary-port? "
      "input-port-open? output-port-open? current-input-port current-output-port "
      "current-error-port close-port close-input-port close-output-port open-input-string "
      "open-output-string get-output-string open-input-bytevector open-output-bytevector "
      "get-output-bytevector read-char peek-char read-line read-string read-u8 peek-u8 "
      "read-bytevector char-ready? u8-ready? eof-object eof-object? write-u8 write-bytevector "
      "features");
  add("char",
      "char-foldcase digit-value char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=? string-upcase "
      "string-downcase string-foldcase string-ci=? string-ci<? string-ci>? string-ci<=? "
      "string-ci>=?");
  add("inexact", "exp log sin cos tan asin acos atan finite? infinite? nan?");
  add("complex", "make-rectangular make-polar real-part imag-part magnitude angle");
  add("file",
      "open-input-file open-output-file open-binary-input-file open-binary-output-file "
      "file-exists? delete-file");
  add("read", "read");
  add("write", "write-simple");
  add("time", "current-second current-jiffy jiffies-per-second");
  add("process-context",
      "exit emergency-exit command-line get-environment-variable get-environment-variables");
}

}  // namespace mutilde::scheme
