#include "syntax/binary.hpp"

#include "base/text.hpp"
#include "syntax/enumeration.hpp"
#include "syntax/grammar.hpp"

namespace mutilde {
namespace {

class BitReader {
 public:
  explicit BitReader(const Source& source) : source_(source) {}

  std::vector<Parsed> read_all() {
    std::vector<Parsed> terms;
    do {
      const std::size_t begin = at_;
      terms.push_back({term(0), begin, at_});
      const std::size_t end = at_;
      if (skip_blanks() && source_.text().find('\n', end) > at_)
        source_.fail(at_, "the term has ended before this bit; a program's input is not read");
    } while (skip_blanks());
    return terms;
  }

 private:
  // Returns whether any text is left.
  bool skip_blanks() {
    const std::u32string& text = source_.text();
    while (at_ < text.size() && (plain_form(text[at_]) == ' ' || text[at_] == '\n')) ++at_;
    return at_ < text.size();
  }

  bool bit() {
    spend(1);
    if (!skip_blanks()) source_.fail(at_, "the bits end inside a term");
    const char32_t character = source_.text()[at_];
    if (character != '0' && character != '1')
      source_.fail(at_, "expected 0 or 1; bits that are packed into bytes belong in a .blc8 file");
    ++at_;
    return character == '1';
  }

  Term term(std::uint32_t depth) {
    if (stack_low()) return deeper([&] { return term(depth); });
    if (bit()) {
      const std::size_t start = at_ - 1;
      std::uint32_t index = 0;
      while (bit()) ++index;
      if (index >= depth) source_.fail(start, format("the index {} has no binder", index + 1));
      return variable(index);
    }
    if (!bit()) return lambda(generated_name(Kind::Lambda, depth), term(depth + 1));
    Term function = term(depth);
    return app(std::move(function), term(depth));
  }

  const Source& source_;
  std::size_t at_ = 0;
};

void write_bits(const Node& node, std::string& bits) {
  if (stack_low()) return deeper([&] { write_bits(node, bits); });
  spend(4);
  if (node.is_index()) {
    bits.append(node.number + 1, '1').push_back('0');
    return;
  }
  bits += node.is(Kind::Lambda) ? "00" : "01";
  write_bits(*node.first, bits);
  if (node.second) write_bits(*node.second, bits);
}

}  // namespace

std::vector<Parsed> parse_binary(const Source& source) { return BitReader(source).read_all(); }

std::string unpack_binary(const std::string& file, std::string_view bytes) {
  std::string bits;
  const auto next = [&] {
    spend(1);
    if (bits.size() == 8 * bytes.size()) throw InputError(file + " ends inside a term");
    const auto byte = static_cast<unsigned char>(bytes[bits.size() / 8]);
    return bits.append(((byte << bits.size() % 8) & 0x80) != 0 ? "1" : "0").back() == '1';
  };
  for (std::size_t wanted = 1; wanted > 0;) {
    if (!next()) {
      wanted += next() ? 1U : 0U;
      continue;
    }
    while (next()) {
    }
    --wanted;
  }
  const std::string_view rest = bytes.substr((bits.size() + 7) / 8);
  if (!rest.empty() && rest != "\n" && rest != "\r\n") {
    throw InputError(format("{} has {} after its term; a program's input is not read", file,
                            counted(rest.size(), "byte")));
  }
  return bits;
}

std::string print_binary(const Term& term) {
  const Term pure = expand_lets(term);
  if (const auto offence = find_offence(pure, kLambdaTerms))
    throw InputError("binary λ-calculus has only pure terms, but " + offence->cause);
  if (pure->has(HasFree)) {
    throw InputError(format("binary λ-calculus has only closed terms, but '{}' is free",
                            free_names({pure}).variables[0].text()));
  }
  if (pure->size == UINT32_MAX)
    throw LimitReached(Limit::Size, "the term has too many nodes to print");
  std::string bits;
  write_bits(*pure, bits);
  return bits;
}

std::string pack_binary(std::string_view bits) {
  std::string bytes((bits.size() + 7) / 8, 0);
  for (std::size_t at = 0; at < bits.size(); ++at) {
    if (bits[at] == '1') bytes[at / 8] = static_cast<char>(bytes[at / 8] | (0x80 >> at % 8));
  }
  return bytes;
}

}  // namespace mutilde
