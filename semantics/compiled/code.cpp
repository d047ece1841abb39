#include "semantics/compiled/code.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <unordered_map>

#include "base/budget.hpp"
#include "base/stack.hpp"

namespace mutilde::compiled {

const Shape kVariable{.kind = Shape::Kind::Variable, .size = 1};
const Shape kApplication{.kind = Shape::Kind::Application, .size = 2};

namespace {

class Generator {
 public:
  Generator(Image& image, const Core& core) : image_(image) {
    for (const Variable& variable : core.variables) {
      image.registers = std::max(image.registers, static_cast<std::size_t>(variable.slot) + 1);
      if (!variable.is_free) continue;
      constant_variables_[&variable] = add_constant({word(&kVariable), 2 * image.free.size() + 1});
      image.free.push_back(variable.name);
    }
  }

  const Shape* thunk(const Expression* expression) {
    const Shape*& known = thunks_[expression];
    if (known != nullptr) return known;
    Shape& shape = with_fields(Shape::Kind::Thunk, registers_of(expression->uses));
    known = &shape;
    shape.body = block(expression);
    shape.unary = as_unary(shape, expression);
    return &shape;
  }

 private:
  using Form = Expression::Form;
  using Code = std::vector<Datum>;
  using Expressions = std::span<const Expression* const>;
  using Register = std::int32_t;

  static Datum word(const void* pointer) { return reinterpret_cast<Datum>(pointer); }
  static Datum word(Register number) { return static_cast<Datum>(std::intptr_t{number}); }
  static Datum word(Operation first, std::size_t offset = 0) {
    return static_cast<Datum>(first) + offset;
  }

  Register add_constant(Code object) {
    image_.constants.push_back(word(image_.blocks.emplace_back(std::move(object)).data()));
    return -static_cast<Register>(image_.constants.size());
  }
  [[nodiscard]] Datum constant_in(Register number) const {
    return image_.constants[static_cast<std::size_t>(-number - 1)];
  }

  [[nodiscard]] Register register_of(const Variable* variable) const {
    const auto found = constant_variables_.find(variable);
    return found == constant_variables_.end() ? variable->slot : found->second;
  }
  [[nodiscard]] std::vector<Register> registers_of(const std::vector<const Variable*>& variables,
                                                   const Variable* but = nullptr) const {
    std::vector<Register> registers;
    for (const Variable* variable : variables) {
      if (variable != but && register_of(variable) >= 0) registers.push_back(variable->slot);
    }
    return registers;
  }

  Shape& with_fields(Shape::Kind kind, const std::vector<Register>& fields) {
    return image_.shapes.emplace_back(Shape{.kind = kind,
                                            .size = static_cast<std::uint32_t>(fields.size()),
                                            .fields = Registers(fields)});
  }

  // It needs two fields, to have room for its value.
  std::optional<Shape::Unary> as_unary(const Shape& own, const Expression* expression) {
    if (own.size < 2 || own.size > 3 || !expression->is(Form::Apply) ||
        expression->arguments.size() != 1 || !expression->body->is(Form::Variable))
      return std::nullopt;
    const Expression* argument = expression->arguments[0];
    const Shape* built = thunks_.contains(argument) ? thunks_[argument] : nullptr;
    if (built != nullptr ? built->size != 2 : !argument->is(Form::Variable)) return std::nullopt;
    const auto field = [&](Register number) {
      return static_cast<std::uint8_t>(std::ranges::find(own.fields.all, number) -
                                       own.fields.all.begin());
    };
    const Shape::Unary unary{
        field(register_of(expression->body->variable)),
        {field(built != nullptr ? built->fields[0] : register_of(argument->variable)),
         field(built != nullptr ? built->fields[1] : own.fields[0])},
        built};
    return std::max({unary.function, unary.parts[0], unary.parts[1]}) < own.size
               ? std::optional(unary)
               : std::nullopt;
  }

  // The λs that are taken at once, and then their body.
  static std::vector<const Expression*> chain_of(const Expression* lambda) {
    std::vector<const Expression*> chain{lambda};
    do {
      chain.push_back(chain.back()->body);
    } while (chain.back()->is(Form::Lambda) && !chain.back()->is_shared &&
             chain.size() <= kMostArguments);
    return chain;
  }

  // The fields of a constructor are those that it passes, in their order.
  Shape& outline(const Expression* lambda) {
    const std::vector<const Expression*> chain = chain_of(lambda);
    const Expression* head = chain.back()->is(Form::Apply) ? chain.back()->body : chain.back();
    const Register first = lambda->variable->slot;
    const auto is_parameter = [&](const Expression* part) {
      return register_of(part->variable) >= first;
    };
    const auto is_field = [&](const Expression* part) {
      return part->is(Form::Variable) && !is_parameter(part);
    };
    const std::vector<const Expression*>& passed = chain.back()->arguments;
    const bool constructs = head->is(Form::Variable) && is_parameter(head) &&
                            std::ranges::all_of(passed, is_field) &&
                            passed.size() < Site::Arm().code.size();
    std::vector<Register> fields =
        constructs ? std::vector<Register>() : registers_of(lambda->uses);
    for (std::size_t at = 0; constructs && at < passed.size(); ++at)
      fields.push_back(register_of(passed[at]->variable));
    Shape& shape = with_fields(Shape::Kind::Function, fields);
    shape.arity = static_cast<std::uint32_t>(chain.size() - 1);
    shape.parameter = first;
    shape.name = lambda->variable->name;
    if (constructs) {
      shape.cases = static_cast<std::uint8_t>(shape.arity);
      shape.choice = static_cast<std::uint8_t>(head->variable->slot - first);
    }
    return *(functions_[lambda] = &shape);
  }

  void fill(Shape& shape, const Expression* lambda) {
    const std::vector<const Expression*> chain = chain_of(lambda);
    for (std::size_t given = 1; given < shape.arity; ++given)
      shape.partial[given] = block(chain[given]);
    shape.body = block(chain.back());
  }

  const Shape* function(const Expression* lambda) {
    if (!functions_.contains(lambda)) fill(outline(lambda), lambda);
    return functions_[lambda];
  }

  // A function that needs only constants, and itself, is built once.
  std::optional<Register> constant(const Expression* expression, const Variable* self = nullptr) {
    if (stack_low()) return deeper([&] { return constant(expression, self); });
    if (const auto known = constants_.find(expression); known != constants_.end())
      return known->second;
    std::optional<Register>& result = constants_[expression];
    if (expression->is(Form::Apply) ||
        !registers_of(expression->uses, expression->is(Form::Lambda) ? self : nullptr).empty())
      return std::nullopt;
    if (expression->is(Form::Variable)) return result = register_of(expression->variable);
    if (expression->is(Form::Let))
      return result = binds_constant(expression) ? constant(expression->body) : std::nullopt;
    const Register number = add_constant(Code(1 + Site::Arm().code.size()));
    if (self != nullptr) constant_variables_[self] = number;
    result = number;
    Shape& shape = outline(expression);
    auto* object = reinterpret_cast<Datum*>(constant_in(number));
    *object = word(&shape);
    for (const Register field : shape.fields.all) *++object = constant_in(field);
    fill(shape, expression);
    return number;
  }

  bool binds_constant(const Expression* let) {
    const std::optional<Register> value = constant(let->value, let->variable);
    if (value) constant_variables_[let->variable] = *value;
    return value.has_value();
  }

  // A function behind a few definitions is built at once, which is cheaper than a thunk for it.
  static bool is_cheap(const Expression* expression, const Variable* self) {
    if (expression->is(Form::Lambda)) return true;
    if (expression->is_shared || std::ranges::count(expression->uses, self) > 0) return false;
    for (unsigned lets = 0; lets < 2 && expression->is(Form::Let); ++lets)
      expression = expression->body;
    return expression->is(Form::Lambda);
  }

  // Returns the register that then holds it: `target`, unless it is in one already.
  Register operand(const Expression* expression, Register target, Code& code,
                   const Variable* self = nullptr) {
    if (stack_low()) return deeper([&] { return operand(expression, target, code, self); });
    if (const std::optional<Register> known = constant(expression)) return *known;
    if (expression->is(Form::Variable) && self == nullptr) return register_of(expression->variable);
    if (expression->is(Form::Let) && is_cheap(expression, self)) {
      define(expression, code);
      return operand(expression->body, target, code);
    }
    const Shape* shape = expression->is(Form::Lambda) ? function(expression) : thunk(expression);
    const bool holds_itself = std::ranges::count(shape->fields.all, target) > 0;
    code.insert(code.end(),
                {word(Operation::Allocate0, holds_itself ? 4 : std::min(shape->size, 4U)),
                 word(target), word(shape)});
    for (const Register field : shape->fields.all) code.push_back(word(field));
    image_.words += 2 + shape->size;
    return target;
  }

  void define(const Expression* let, Code& code) {
    if (binds_constant(let)) return;
    const Register held = operand(let->value, let->variable->slot, code, let->variable);
    if (held < 0) constant_variables_[let->variable] = held;
  }

  Code operands(Expressions arguments, Code& code) {
    Code registers;
    for (const Expression* argument : arguments)
      registers.push_back(
          word(operand(argument, static_cast<Register>(registers.size()) + 1, code)));
    return registers;
  }

  void emit_call(const Shape& callee, Expressions arguments, Code& code) {
    const Code registers = operands(arguments, code);
    const std::size_t count = arguments.size();
    code.insert(code.end(), {word(Operation::Call1, std::min<std::size_t>(count, 4) - 1),
                             word(count == callee.arity ? &callee.body : &callee.partial[count]),
                             word(callee.parameter), count});
    code.insert(code.end(), registers.begin(), registers.end());
  }

  void emit_apply(Register head, Expressions arguments, Code& code) {
    const Code registers = operands(arguments, code);
    code.insert(code.end(), {word(arguments.size() == 1 ? Operation::Apply1 : Operation::Apply),
                             arguments.size(), word(head)});
    code.insert(code.end(), registers.begin(), registers.end());
  }

  const Site* site_for(Expressions arguments) {
    Site& site = image_.sites.emplace_back(Site{arguments.size()});
    Code otherwise;
    emit_apply(0, arguments, otherwise);
    site.otherwise = image_.blocks.emplace_back(std::move(otherwise)).data();
    std::vector<Register> saved;
    for (std::size_t at = 0; at < arguments.size(); ++at) {
      const Expression* argument = arguments[at];
      Site::Arm arm{{block(argument)}};
      if (argument->is(Form::Lambda)) {
        const std::vector<const Expression*> chain = chain_of(argument);
        arm.parameter = argument->variable->slot;
        for (std::size_t fields = 1; fields < std::min(chain.size(), arm.code.size()); ++fields)
          arm.code[fields] = block(chain[fields]);
      }
      site.arms[at] = arm;
      for (const Register used : registers_of(argument->uses)) saved.push_back(used);
    }
    std::ranges::sort(saved);
    saved.erase(std::unique(saved.begin(), saved.end()), saved.end());
    site.saved = Registers(saved);
    image_.words += 1 + saved.size();
    return &site;
  }

  void emit_application(const Expression* head, Expressions arguments, Code& code) {
    const std::optional<Register> known = constant(head);
    const Shape* callee =
        known ? *reinterpret_cast<const Shape* const*>(constant_in(*known)) : nullptr;
    const auto is_variable = [](const Expression* part) { return part->is(Form::Variable); };
    if (callee != nullptr && callee->kind == Shape::Kind::Function) {
      const std::size_t count = std::min<std::size_t>(arguments.size(), callee->arity);
      if (count < arguments.size())
        code.insert(code.end(), {word(Operation::Await), word(site_for(arguments.subspan(count)))});
      emit_call(*callee, arguments.first(count), code);
    } else if (known || (is_variable(head) &&
                         (arguments.size() == 1 || std::ranges::all_of(arguments, is_variable)))) {
      emit_apply(known ? *known : register_of(head->variable), arguments, code);
    } else if (is_variable(head)) {
      code.insert(code.end(), {word(Operation::Select), word(site_for(arguments)),
                               word(register_of(head->variable))});
    } else {
      code.insert(code.end(), {word(Operation::Await), word(site_for(arguments))});
      emit_or_jump(head, code);
    }
  }

  void emit_or_jump(const Expression* expression, Code& code) {
    if (!expression->is_shared) return emit(expression, code);
    code.insert(code.end(), {word(Operation::Jump), word(block(expression))});
  }

  void emit(const Expression* expression, Code& code) {
    if (stack_low()) return deeper([&] { emit(expression, code); });
    spend(16);
    if (expression->is(Form::Lambda) || constant(expression)) {
      const std::size_t start = code.size();
      const Register value = operand(expression, 0, code);
      const std::size_t fields = value == 0 ? code.size() - start - 3 : 0;
      if (fields == 1 || fields == 2)
        code[start] = word(Operation::Construct1, fields - 1);
      else
        code.insert(code.end(), {word(Operation::Return), word(value)});
    } else if (expression->is(Form::Variable)) {
      code.insert(code.end(), {word(Operation::Force), word(register_of(expression->variable))});
    } else if (expression->is(Form::Let)) {
      define(expression, code);
      emit_or_jump(expression->body, code);
    } else {
      emit_application(expression->body, expression->arguments, code);
    }
  }

  const Datum* block(const Expression* expression) {
    if (const auto known = blocks_.find(expression); known != blocks_.end()) return known->second;
    Code code;
    emit(expression, code);
    return blocks_[expression] = image_.blocks.emplace_back(std::move(code)).data();
  }

  Image& image_;
  std::unordered_map<const Variable*, Register> constant_variables_;
  std::unordered_map<const Expression*, std::optional<Register>> constants_;
  std::unordered_map<const Expression*, Shape*> functions_;
  std::unordered_map<const Expression*, const Shape*> thunks_;
  std::unordered_map<const Expression*, const Datum*> blocks_;
};

}  // namespace

Image::Image(const Core& core) {
  Generator generator(*this, core);
  for (const Expression* root : core.roots) roots.push_back(generator.thunk(root));
}

}  // namespace mutilde::compiled
