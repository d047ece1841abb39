#include "domains/type.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "base/stack.hpp"
#include "base/text.hpp"

namespace mutilde::intersection {
namespace {

class Writer {
 public:
  Writer(const Table& table, Signs signs)
      : table_(table), signs_(static_cast<std::size_t>(signs)) {}

  void count_uses(Id id) {
    if (stack_low()) return deeper([&] { count_uses(id); });
    if (++uses_[id] > 1) return;
    for (const Id part : table_[id].parts) count_uses(part);
  }

  std::string text_of(Id id) {
    text_.clear();
    write_out(id);
    return text_;
  }

  std::vector<std::string> definitions() {
    std::vector<std::string> texts;
    while (texts.size() < named_.size())
      texts.push_back(
          format("{} = {}", letter(texts.size(), true), text_of(Id{named_[texts.size()]})));
    return texts;
  }

 private:
  void put(const char* ascii, const char* unicode, const char* latex) {
    text_ += std::array{ascii, unicode, latex}[signs_];
  }

  // The letters o and w, and their Greek kin, are types themselves.
  [[nodiscard]] std::string letter(std::size_t number, bool capital) const {
    static const std::array alphabets{
        split("a b c d e f g h i j k l", ' '), split("α β γ δ ε ζ η θ ι κ ν ξ", ' '),
        split(R"(\alpha \beta \gamma \delta \epsilon \zeta \eta \theta \iota \kappa \nu \xi)",
              ' ')};
    const std::size_t round = number / (capital ? 26 : 12);
    const std::string stem = capital ? std::string(1, static_cast<char>('A' + number % 26))
                                     : alphabets[signs_][number % 12];
    return round == 0 ? stem : format(signs_ == 2 ? "{}_{{{}}}" : "{}{}", stem, round);
  }

  void write_within(Id id, Form outer, bool may_be_same) {
    constexpr std::size_t kWorthAName = 5;
    const Form form = table_[id].form;
    if (uses_.contains(id) && uses_[id] > 1 && table_.size(id) >= kWorthAName &&
        form != Form::Tuple) {
      const auto [name, fresh] = names_.emplace(id, named_.size());
      if (fresh) named_.push_back(id);
      text_ += letter(name->second, true);
    } else if (form < outer || (form == outer && !may_be_same)) {
      text_ += '(';
      write_out(id);
      text_ += ')';
    } else {
      write_out(id);
    }
  }

  void write_atom(const std::string& name) {
    if (signs_ != 2 || name == "o") {
      text_ += name;
      return;
    }
    text_ += "\\mbox{\\tt ";
    for (const char32_t character : characters(name)) {
      if (character < 0x80 && std::isalnum(static_cast<int>(character)) != 0)
        text_ += static_cast<char>(character);
      else
        text_ += format(character < 0x7F ? "\\char{}{{}}" : "U+{:04X}", std::uint32_t{character});
    }
    text_ += '}';
  }

  void write_out(Id id) {
    if (stack_low()) return deeper([&] { write_out(id); });
    spend(4);
    const auto& [form, parts, name] = table_[id];
    if (form == Form::Omega) put("w", "ω", "\\omega");
    if (form == Form::Bottom) put("bot", "⊥", "\\bot");
    if (form == Form::Atom) write_atom(name);
    if (form == Form::Variable)
      text_ += letter(variables_.emplace(id, variables_.size()).first->second, false);
    const bool encloses = form == Form::Returning || form == Form::Tuple;
    if (encloses) text_ += form == Form::Tuple ? '(' : '[';
    for (std::size_t at = 0; at < parts.size(); ++at) {
      if (at > 0 && form == Form::Arrow) put(" -> ", " → ", " \\to ");
      if (at > 0 && form == Form::Union) put(" | ", " ∪ ", " \\cup ");
      if (at > 0 && form == Form::Answer) put(" @ ", " @ ", " \\mathbin{@} ");
      if (at > 0 && form == Form::Intersection) put(" & ", " ∩ ", " \\cap ");
      if (at > 0 && form == Form::Product) put(" * ", " × ", " \\times ");
      if (at > 0 && form == Form::Tuple) text_ += ", ";
      write_within(parts[at], encloses ? Form::Arrow : form,
                   encloses || (at == 1 && (form == Form::Arrow || form == Form::Product)));
    }
    if (encloses) text_ += form == Form::Tuple ? ')' : ']';
  }

  const Table& table_;
  std::size_t signs_;
  std::string text_;
  std::unordered_map<Id, std::size_t> uses_;
  std::unordered_map<Id, std::size_t> variables_;
  std::unordered_map<Id, std::size_t> names_;
  std::vector<Id> named_;
};

}  // namespace

Id Table::make(Part part) {
  spend(20);
  std::size_t size = 1;
  for (const Id id : part.parts) size = std::min<std::size_t>(size + sizes_[id], 1'000'000'000);
  const auto [entry, fresh] = ids_.emplace(std::move(part), static_cast<Id>(parts_.size()));
  if (fresh) {
    parts_.push_back(&entry->first);
    sizes_.push_back(size);
  }
  return entry->second;
}

Id Table::all(Form form, const std::vector<Id>& members, Id otherwise) {
  std::set<Id> seen;
  std::vector<Id> different;
  std::ranges::copy_if(members, std::back_inserter(different),
                       [&](Id id) { return seen.insert(id).second; });
  if (different.size() > 1) return make({form, std::move(different)});
  return different.empty() ? otherwise : different[0];
}

Written write(const Table& table, const std::vector<Id>& roots, Signs signs, bool abbreviate) {
  constexpr std::size_t kShort = 24;
  Writer writer(table, signs);
  std::size_t size = 0;
  for (const Id root : roots) size += table.size(root);
  for (const Id root : roots) {
    if (abbreviate && size > kShort) writer.count_uses(root);
  }
  Written written;
  for (const Id root : roots) written.types.push_back(writer.text_of(root));
  written.definitions = writer.definitions();
  return written;
}

std::string write(const Table& table, Id root, Signs signs) {
  return write(table, {root}, signs, false).types[0];
}

}  // namespace mutilde::intersection
