#include "tests/support/programs.hpp"

#include <array>
#include <map>

#include "base/text.hpp"
#include "tests/support/uses.hpp"

namespace mutilde {
namespace {

// In a template, I, B and L are an integer, a boolean and a list of integers, and S is a statement.
// A small i, l, f or k binds a new name of its sort (f takes and gives an integer, and k jumps)
// from ^ to $.
constexpr auto kIntegers = std::to_array<const char*>(
    {"(@ + I I)",
     "(@ - I I)",
     "(@ * I I)",
     "(@ + I I I)",
     "(@ - I)",
     "(@ quotient I 3)",
     "(@ modulo I -4)",
     "(@ remainder I 5)",
     "(@ max I I)",
     "(@ abs I)",
     "(@ length L)",
     "(@ apply + I L)",
     "(if B I I)",
     "(if B I I)",
     "(cond (B I) (B I) (else I))",
     "(cond ((@ memv I L) => car) (else I))",
     "(case I ((0 1) I) ((2 -1) I) (else I))",
     "(let ((%i I)) ^I)",
     "(let ((%l L)) ^I)",
     "(let* ((%i I) ^(%i I)) ^I)",
     "(let ((%f (lambda (z) (@ + z I)))) ^I)",
     "(@ (lambda (%i . %l) ^I) 2 3 4)",
     "(let () (define (g . z) (if (null? z) I (h (cdr z)))) (define (h z) (apply g z)) (g 1 2))",
     "(@ call/cc (lambda (%k) ^I))",
     "(@ call/cc (lambda (%k) ^(@ + 1 I)))",
     "(@ + 1 (call/cc (lambda (c) (@ for-each c L) I)))",
     "(let loop ((z L) (%i 0)) ^(if (null? z) I (@ loop (cdr z) (@ + (car z) I))))",
     "(do ((z 0 (+ z 1)) (%i 1 ^I)) ((= z 2) I))",
     "(@ call-with-values (lambda () (@ values I I)) -)",
     "(let-values (((%i %l) (@ values I L))) ^I)",
     "(or (and B I) I)",
     "(@ car (@ append L '(7)))",
     "(@ * I 4611686018427387904)",
     "(if (@ < I -6) (@ car L) I)"});
constexpr auto kBooleans = std::to_array<const char*>({"(@ < I I)", "(@ = I I)", "(@ >= I I I)",
                                                       "(@ even? I)", "(@ null? L)", "(not B)",
                                                       "(and B B)", "(or B B)", "(@ equal? L L)"});
constexpr auto kLists = std::to_array<const char*>(
    {"(@ cons I L)", "(@ list I I)", "(@ append L L)", "(@ reverse L)",
     "(@ map (lambda (%i) ^I$) L)", "(@ map + L '(1 2 3))", "(@ map - L)", "(if B L L)",
     "(let* ((y I) (z L)) `(,y ,@z 1))", "(@ cdr (@ cons 0 L))"});
constexpr auto kEffectful = std::to_array<const char*>(
    {"(begin S I)", "(begin S S I)", "(begin (when B S) I)", "(let ((%i I)) ^S I)",
     "(let ((v (make-vector 2 0))) (@ + (vector-ref v 1) (begin (@ vector-set! v 1 I) I) "
     "(vector-ref v 1)))",
     "(let ((p (list 1 2))) (@ - (car p) (begin (@ set-car! p I) I) (car p)))",
     "(let ((again #f) (z 0)) (let ((y (@ + I (call/cc (lambda (c) (set! again c) 1))))) (set! z "
     "(+ z 1)) (if (< z 3) (again y) y)))"});
constexpr auto kStatements =
    std::to_array<const char*>({"(@ display I)", "(@ write L)", "(set! V I)", "(set! V I)",
                                "(@ for-each display L)", "(unless B (display \"-\"))"});

// The templates of the other sorts of uses.hpp. The first two have no parts.
const std::map<char, std::vector<const char*>>& other_sorts() {
  static const std::map<char, std::vector<const char*>> templates{
      {'Y', {"'a", "'b", "(if B 'c Y)", "(string->symbol \"a\")"}},
      {'C', {"#\\a", "#\\1", "(if B #\\space C)", "(char-upcase C)"}},
      {'T', {"\"\"", "\"b a\"", "(@ string C C)", "(symbol->string Y)"}},
      {'W', {"(vector 1 2 3)", "(make-vector 3 0)", "(@ vector I I I)"}},
      {'F', {"-", "(lambda (z) (* z z))", "(lambda (%i) ^I)", "(vector-ref (vector F) 0)"}}};
  return templates;
}

// An integer that depends on all of a datum.
constexpr const char* kWeight = R"((define (weight x)
  (cond ((number? x) (modulo x 11)) ((pair? x) (modulo (+ (* 2 (weight (car x))) (weight (cdr x))) 11))
        ((vector? x) (+ 1 (weight (vector->list x)))) ((string? x) (+ 2 (weight (string->list x))))
        ((symbol? x) (weight (symbol->string x))) ((char? x) (weight (char->integer x))) (x 1) (else 0)))
)";

class Writer {
 public:
  Writer(Random& random, Effects effects) : random_(random), effects_(effects) {}

  std::string fill(std::string_view pattern, int depth) {
    const auto before = scope_;
    std::vector<std::pair<char, std::string>> waiting;
    std::string text;
    for (std::size_t at = 0; at < pattern.size(); ++at) {
      const char letter = pattern[at];
      if (letter == '%')
        text +=
            waiting.emplace_back(pattern[at + 1], format("{}{}", pattern[at + 1], ++names_)).second;
      else if (letter == '$')
        scope_ = before;
      else if (letter == '^')
        scope_.insert(scope_.end(), waiting.begin(), waiting.end());
      else
        text += letter >= 'A' && letter <= 'Z' ? part(letter, depth - 1) : std::string(1, letter);
      at += letter == '%' ? 1 : 0;
    }
    scope_ = before;
    return text;
  }

  void declare(char sort, const std::string& name) { scope_.emplace_back(sort, name); }

 private:
  std::string name_of(char sort) {
    std::vector<std::string> names;
    for (const auto& [own, name] : scope_) {
      if (own == sort) names.push_back(name);
    }
    return names.empty() ? "" : random_.pick(names);
  }

  std::string part(char sort, int depth) {
    const bool is_leaf = depth <= 0 || random_.percent(15);
    if (sort == 'V') return name_of('i');
    if (sort == 'X')
      return fill(is_leaf ? std::string(1, "IBLYCTW"[random_.below(7)])
                          : random_.pick(uses_of_everything()),
                  depth);
    if (const auto own = other_sorts().find(sort); own != other_sorts().end())
      return fill(own->second[random_.below(is_leaf ? 2 : own->second.size())], depth);
    if (sort == 'S') return fill(random_.pick(kStatements), depth);
    if (sort == 'B') return fill(is_leaf ? "(@ < I I)" : random_.pick(kBooleans), depth);
    if (sort == 'L') return is_leaf ? name_of('l') : fill(random_.pick(kLists), depth);
    if (is_leaf) return random_.percent(65) ? name_of('i') : std::to_string(random_.below(5));
    const std::string callee = random_.percent(25) ? name_of(random_.percent(50) ? 'f' : 'k') : "";
    if (!callee.empty()) return fill("(@ " + callee + " I)", depth);
    if (effects_ == Effects::All && random_.percent(45)) return fill("(weight X)", depth + 1);
    return fill(effects_ != Effects::None && random_.percent(25) ? random_.pick(kEffectful)
                                                                 : random_.pick(kIntegers),
                depth);
  }

  Random& random_;
  Effects effects_;
  std::vector<std::pair<char, std::string>> scope_;
  std::size_t names_ = 0;
};

}  // namespace

RandomProgram random_scheme(Random& random, Effects effects) {
  Writer writer(random, effects);
  writer.declare('l', "'(3 -1)");
  std::string text = writer.fill(
      "(define (down %i) (let ((n (min i1 4))) ^(if (< n 1) I (@ + (@ down (- n 1)) I))))\n", 2);
  if (effects == Effects::All) text += kWeight;
  writer.declare('f', "down");
  text += writer.fill("(define (main %i %i %l) ^I)\n", 4);
  return {text, format("(main {} {} '({} 0 2))", static_cast<int>(random.below(7)) - 2,
                       random.below(4), random.below(5))};
}

std::string with_plain_parts(const std::string& pattern, Random& random) {
  Writer writer(random, Effects::None);
  for (const char* number : {"-7", "12", "4611686018427387904"}) writer.declare('i', number);
  for (const char* list : {"'()", "(list 3 -1 0)"}) writer.declare('l', list);
  return writer.fill(pattern, 0);
}

std::string without_marks(std::string text) {
  for (std::size_t at = 0; (at = text.find("(@ ", at)) != std::string::npos;) text.erase(at + 1, 2);
  return text;
}

std::string mutant_of(const std::string& text, Random& random) {
  constexpr auto kChanges =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"(+ ", "(- "},
                                                                    {"(- ", "(+ "},
                                                                    {"(* ", "(+ "},
                                                                    {"(< ", "(<= "},
                                                                    {"(= ", "(< "},
                                                                    {"(>= ", "(> "},
                                                                    {"(max ", "(min "},
                                                                    {"(and ", "(or "},
                                                                    {"(even? ", "(odd? "},
                                                                    {"(modulo ", "(remainder "},
                                                                    {"(reverse ", "(append "},
                                                                    {" 0)", " 1)"},
                                                                    {" 1)", " 2)"},
                                                                    {" 2 ", " 3 "},
                                                                    {" 3)", " 4)"}});
  for (;;) {
    const auto& [from, to] = random.pick(kChanges);
    const std::size_t at = text.find(from, random.below(text.size()));
    if (at != std::string::npos) return std::string(text).replace(at, from.size(), to);
  }
}

}  // namespace mutilde
