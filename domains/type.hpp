// Intersection types as people write them. What one means is for each model to say.
#pragma once

#include <map>
#include <memory>

#include "base/blocks.hpp"
#include "base/source.hpp"

namespace mutilde::intersection {

using Id = std::uint32_t;

/// From the loosest operator to the tightest, and then the rest.
enum class Form : std::uint8_t {
  Arrow,
  Union,
  Answer,  ///< σ @ p
  Intersection,
  Product,
  Returning,  ///< [σ]
  Tuple,
  Omega,
  Bottom,
  Atom,
  Variable,  ///< Its name is only what tells it from others.
};

struct Part {
  Form form;
  std::vector<Id> parts{};
  std::string name{};
  auto operator<=>(const Part&) const = default;
};

/// Holds each type once, so that one whose parts repeat stays small.
class Table {
 public:
  Id make(Part part);
  Id omega() { return make({Form::Omega}); }
  Id atom(std::string name) { return make({Form::Atom, {}, std::move(name)}); }
  Id variable() { return make({Form::Variable, {}, std::to_string(parts_.size())}); }
  Id arrow(Id from, Id to) { return make({Form::Arrow, {from, to}}); }
  /// Without repeats. One member is itself, and none is `otherwise`.
  Id all(Form form, const std::vector<Id>& members, Id otherwise);

  const Part& operator[](Id id) const { return *parts_[id]; }
  /// The count of its nodes as a tree, up to a billion.
  [[nodiscard]] std::size_t size(Id id) const { return sizes_[id]; }

 private:
  std::map<Part, Id> ids_;
  MeteredVector<const Part*> parts_;
  MeteredVector<std::size_t> sizes_;
};

enum class Signs : std::uint8_t { Ascii, Unicode, Latex };

struct Written {
  std::vector<std::string> types;
  std::vector<std::string> definitions;  ///< Such as "A = o → o".
};
/// The types share their variables. With `abbreviate`, large parts that repeat get names.
Written write(const Table& table, const std::vector<Id>& roots, Signs signs, bool abbreviate);
/// One type, in full.
std::string write(const Table& table, Id root, Signs signs = Signs::Ascii);

/// A type as it was typed, with the places of its parts.
struct Read {
  Table table;
  Id root = 0;
  std::map<Id, std::size_t> offsets;
  const Source* source = nullptr;

  [[noreturn]] void fail(Id at, const std::string& cause) const {
    source->fail(offsets.contains(at) ? offsets.at(at) : 0, cause);
  }
};
/// It may end in `where A = …, B = …`. The source must outlive the result. Throws InputError.
Read read(const Source& source);

}  // namespace mutilde::intersection
