// The rows that ask the world, and those that only a full Scheme has.
#include <cmath>

#include "base/source.hpp"
#include "base/text.hpp"
#include "scheme/definition/rows.hpp"
#include "scheme/syntax/number.hpp"

namespace mutilde::scheme {
namespace {

// The next character, or #f at the end. It is taken if the operand is true.
Atom next_of_input(World& world, Atoms all) {
  if (world.position == world.unread.size()) {
    world.unread = characters(world.input());
    world.position = 0;
  }
  if (world.unread.empty()) return Atom::of(false);
  const char32_t next = world.unread[world.position];
  world.position += all[0].type == Type::False ? 0U : 1U;
  return {Type::Character, 0, {next}};
}

Atom complain(World& world, Atoms all) {
  world.complain(utf8(all[0].text));
  return {};
}

Atom jiffy(World& world, Atoms /*none*/) {
  return Atom::of(Integer(std::llround(world.seconds() * 1e6)));
}

Atom leave(World& /*world*/, Atoms all) {
  const bool succeeds = all.empty() || all[0].type == Type::True || all[0] == Atom::of(Integer(0));
  throw Exited{succeeds ? std::nullopt
                        : std::optional("the program exits with " + written(all[0]))};
}

}  // namespace

Traits traits_of_outside(Types writes, Types identifies) {
  return {.allocates = true,
          .reads = true,
          .talks = true,
          .approximates = true,
          .writes = writes,
          .identifies = identifies | writes};
}

void add_hosts(std::vector<Primitive>& rows) {
  const auto add = [&](const char* library, std::string name, std::size_t least, std::size_t most,
                       std::string_view javascript = {}, Atom(*ask)(World&, Atoms) = nullptr) {
    rows.push_back({.name = std::move(name),
                    .least = least,
                    .most = most,
                    .action = Action::Host,
                    .javascript = javascript,
                    .ask = ask,
                    .traits = traits_of_outside(),
                    .library = library});
  };
  add("base", "%next-of-input", 1, 1, "nextOfInput", next_of_input);
  add("base", "%complain", 1, 1, "complain", complain);
  add("time", "current-second", 0, 0, "currentSecond",
      [](World& world, Atoms /*none*/) { return flonum(world.seconds()); });
  add("time", "current-jiffy", 0, 0, "currentJiffy", jiffy);
  add("process-context", "exit", 0, 1, "exit", leave);
  add("process-context", "emergency-exit", 0, 1, "exit", leave);
  for (const auto& [library, names] :
       {std::pair{"complex", "make-rectangular make-polar real-part imag-part magnitude angle"},
        {"file",
         "open-input-file open-output-file open-binary-input-file open-binary-output-file "
         "file-exists? delete-file"},
        {"process-context", "command-line get-environment-variable get-environment-variables"}}) {
    for (std::string& name : split(names, ' ')) add(library, std::move(name), 0, kAny);
  }
}

}  // namespace mutilde::scheme
