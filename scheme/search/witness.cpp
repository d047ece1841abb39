#include "scheme/search/witness.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "syntax/traverse.hpp"

namespace mutilde::symbolic {
namespace {

using namespace scheme;

constexpr std::int64_t kLongestVector = 10'000;

class Witness {
 public:
  Witness(Scout& scout, const Branch& branch, Filling filling)
      : scout_(scout),
        example_(*branch.example),
        knowledge_(branch.goal.knowledge),
        filling_(filling) {
    for (const Term& fact : items_of(knowledge_.facts)) {
      for (const Term& side : items_of((is_denial(fact) ? negated(fact) : fact)->operands())) {
        if (side->is(Kind::Constant)) coded_[{type_of(*side), code_of(side)}] = side;
      }
    }
    std::vector<const History*> entries;
    for (const History* entry = branch.goal.history.get(); entry != nullptr;
         entry = entry->earlier.get())
      entries.push_back(entry);
    for (const History* entry : entries) {
      if (entry->form == History::Form::Reads) all_reads_.push_back(entry->value);
    }
    for (const auto& [name, unknown] : scout.rules.free_names) {
      const bool is_box = unknowns_.types_of(unknown) == types(Type::Box);
      play.names[name] = is_box ? integer(0) : concrete(unknown);
    }
    for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry) take(**entry);
    take_reads(knowledge_.current);
    for (std::size_t at = 0; at < objects_.size(); ++at) play.objects.push_back(completed(at));
  }

  Play play;

 private:
  struct Made {
    Term unknown;
    std::size_t moves;  ///< How many there were when it was first supplied.
    Terms fields;
  };
  struct Place {
    std::size_t event;
    std::string path;
  };

  void take(const History& entry) {
    using Form = History::Form;
    if (entry.form == Form::Reads) return take_reads(entry.value);
    const Place place = place_of(entry.route);
    if (entry.form == Form::Publishes) {
      published_[entry.value->number] = place;
      return;
    }
    play.moves.push_back(
        {place.event, entry.form == Form::Calls ? std::optional(place.path) : std::nullopt, {}});
    const Term value = concrete(entry.value);
    play.moves.back().value = value;
  }

  Place place_of(const Route& route) {
    Place place{play.moves.size(), ""};
    if (route.holder) {
      const Term holder = inquiry_.value(route.holder);
      const std::optional<std::size_t> object = object_in(concrete(holder));
      place = published_.contains(holder->number)
                  ? published_[holder->number]
                  : Place{place.event, format("@{}", object.value_or(0))};
    }
    const Terms fields = items_of(route.fields);
    for (auto field = fields.rbegin(); field != fields.rend(); ++field) {
      const std::size_t index = index_for((*field)->cdr());
      place.path += static_cast<Type>((*field)->car()->number) == Type::Pair
                        ? std::string(index == 0 ? "a" : "d")
                        : format("[{}]", index);
    }
    return place;
  }

  std::size_t index_for(const Term& index) {
    const Integer number = scout_.value_of(inquiry_.value(index), example_).value_or(0);
    return number < 0 || number > kLongestVector ? 0 : static_cast<std::size_t>(*number.small());
  }

  // What was read in an object that had been supplied before, the outside must have written there.
  void take_reads(const Term& cells) {
    std::vector<Cell> reads;
    for (Term link = cells; link; link = link->second) reads.push_back(Cell::in(link));
    for (auto cell = reads.rbegin(); cell != reads.rend(); ++cell) {
      const Term holder = inquiry_.value(cell->object);
      const Types type = unknowns_.types_of(holder);
      const Term value = concrete(cell->value);
      if (type == types(Type::Box) && play.moves.empty() && play.names.contains(holder->name))
        play.names[holder->name] = value;
      if ((type & types(Type::Vector, Type::Pair)) == 0) continue;
      const Term target = concrete(holder);
      const std::size_t index = index_for(cell->index);
      const std::optional<std::size_t> object = object_in(target);
      if (object && index >= objects_[*object].fields.size()) continue;
      if (object && (objects_[*object].moves == play.moves.size() ||
                     (!objects_[*object].fields[index] && !can_write(type))))
        objects_[*object].fields[index] = value;
      else if (can_write(type) && !play.moves.empty())
        play.moves.back().writes.push_back({target, index, value});
    }
  }
  [[nodiscard]] bool can_write(Types type) const {
    return type == types(Type::Vector) || scout_.rules.claim.outside.aliasing;
  }

  std::vector<Cell> cells_of(const Term& holder, const Terms& lists) {
    std::vector<Cell> cells;
    for (Term link : lists) {
      for (; link; link = link->second) {
        if (inquiry_.value(Cell::in(link).object) == holder) cells.push_back(Cell::in(link));
      }
    }
    return cells;
  }

  Term concrete(const Term& value) {
    return replace(value, [&](const Term& part, std::uint32_t /*depth*/) -> Term {
      if (is_constant(part, Type::Unspecified)) return unspecified_mark();
      if (!part->is(Kind::Free)) return {};
      if (const Term known = inquiry_.value(part); known != part) return concrete(known);
      if (!chosen_.contains(part->number)) chosen_[part->number] = choose(part);
      return chosen_[part->number];
    });
  }

  Term choose(const Term& part) {
    const Unknown unknown = unknowns_[part];
    if (published_.contains(part->number))
      return handed_back(published_[part->number].event, published_[part->number].path);
    const Type type = filling_ == Filling::Procedure && is_among(Type::Procedure, unknown.types)
                          ? Type::Procedure
                          : first_of(unknown.types);
    if (type == Type::Integer)
      return integer(filling_ == Filling::Varied && !example_.contains(part->number)
                         ? ++made_up_
                         : scout_.value_of(part, example_).value_or(0));
    if (type == Type::Symbol || type == Type::Character) return named_by_code(part, type);
    if (type == Type::Inexact) return constant(Type::Inexact, "0.5");
    if (type == Type::String) return constant(Type::String, format("s{}", ++made_up_));
    if (type == Type::Procedure) return procedure_for(part);
    if (type == Type::Vector || (type == Type::Pair && unknowns_.setting.is_exact(type)))
      return object_for(part, type);
    if (!is_among(type, kSingletons | types(Type::Pair))) return integer(0);
    return concrete(
        unknowns_.supplied(*unknown.signature, unknown.supply, part->name, types(type)));
  }

  // Different codes get different letters, and none that the facts mention.
  Term named_by_code(const Term& unknown, Type type) {
    const bool is_free = filling_ == Filling::Varied && !example_.contains(unknown->number);
    const std::pair key(
        type, is_free ? Integer(--spare_code_) : scout_.value_of(unknown, example_).value_or(0));
    for (char32_t letter = 'a'; !coded_.contains(key); ++letter) {
      const Term fresh = constant({type, 0, {letter > 'z' ? letter + 0x4e00 : letter}});
      if (std::ranges::none_of(coded_, [&](const auto& entry) { return entry.second == fresh; }))
        coded_[key] = fresh;
    }
    return coded_[key];
  }

  Term procedure_for(const Term& unknown) {
    std::string name = unknown->name.text();
    for (std::size_t suffix = 2; !names_.insert(name).second; ++suffix)
      name = unknown->name.text() + std::to_string(suffix);
    const Signature& arrow = unknowns_.restricted(*unknowns_[unknown].signature, Type::Procedure);
    if (!arrow.is_arrow()) return outside_procedure(name, std::nullopt);
    if (!arrow.is_pure) return outside_procedure(name, arrow.parts.size() - 1);
    chosen_[unknown->number] = integer(0);  // In case it is among its own operands.
    Terms rows;
    for (const Cell& cell : cells_of(unknown, all_reads_)) {
      Term operands = concrete(cell.index->first);
      rows.push_back(cons(std::move(operands), concrete(cell.value)));
    }
    return pure_function(name, arrow.parts.size() - 1, any_fitting(arrow.parts.back()), rows);
  }

  Term any_fitting(const Signature& signature) {
    return concrete(unknowns_.supplied(signature, {kAllTypes}, Name("f")));
  }

  Term object_for(const Term& unknown, Type type) {
    const std::size_t number = objects_.size();
    objects_.push_back({unknown, play.moves.size(), Terms(type == Type::Pair ? 2 : 0)});
    chosen_[unknown->number] = outside_object(number);
    const std::vector<Cell> cells = cells_of(unknown, {knowledge_.lasting});
    for (const Cell& cell : cells) {
      if (cell.index == length_index()) {
        objects_[number].fields.resize(index_for(cell.value));
      } else {
        const Term value = concrete(cell.value);
        objects_[number].fields[index_for(cell.index)] = value;
      }
    }
    if (type == Type::Vector && filling_ == Filling::Varied && cells.empty())
      objects_[number].fields.resize(1);
    return outside_object(number);
  }

  Term completed(std::size_t number) {
    Terms fields = objects_[number].fields;
    const Unknown unknown = unknowns_[objects_[number].unknown];
    const bool is_pair = fields.size() == 2 && is_among(Type::Pair, unknown.types);
    const Signature& own =
        unknowns_.restricted(*unknown.signature, is_pair ? Type::Pair : Type::Vector);
    for (std::size_t at = 0; at < fields.size(); ++at) {
      if (fields[at]) continue;
      if (objects_.size() > 1000)
        fields[at] = integer(0);
      else
        fields[at] = any_fitting(own.parts.empty() ? own : own.parts[is_pair ? at : 0]);
    }
    return is_pair ? cons(fields[0], fields[1]) : make(Kind::Vector, list(fields));
  }

  Scout& scout_;
  Unknowns& unknowns_ = scout_.rules.unknowns;
  const Assignment& example_;
  Knowledge knowledge_;
  Inquiry inquiry_{unknowns_, knowledge_};
  Filling filling_;
  Terms all_reads_{knowledge_.lasting, knowledge_.current};
  std::unordered_map<std::uint32_t, Term> chosen_;
  std::unordered_map<std::uint32_t, Place> published_;
  std::map<std::pair<Type, Integer>, Term> coded_;
  std::vector<Made> objects_;
  std::unordered_set<std::string> names_;
  std::int64_t made_up_ = 0;
  std::int64_t spare_code_ = -1'000'000;
};

}  // namespace

Play play_towards(Scout& scout, const Branch& branch, Filling filling) {
  return Witness(scout, branch, filling).play;
}

}  // namespace mutilde::symbolic
