#include "tests/support/uses.hpp"

#include "base/text.hpp"

namespace mutilde {
namespace {

// Some primitives, and the operands that suit each of them.
constexpr auto kCalls = std::to_array<std::pair<const char*, const char*>>({
    {"+ * gcd lcm list vector append string string-append vector-append", ""},
    {"+ * - = < > <= >= min max gcd lcm", "I I"},
    {"+ * - = < > <= >= min max gcd lcm", "I I I"},
    {"- zero? positive? negative? even? odd? abs square exact floor ceiling round truncate "
     "numerator "
     "denominator exact? inexact? number->string",
     "I"},
    {"quotient remainder modulo truncate-quotient truncate-remainder floor-quotient "
     "floor-remainder",
     "I -3"},
    {"/", "(* 6 I) -3"},
    {"expt", "I 2"},
    {"sqrt", "(square I)"},
    {"number->string", "I 16"},
    {"string->number", "(number->string I)"},
    {"integer->char", "(+ 97 (modulo I 20))"},
    {"not null? pair? boolean? symbol? char? string? procedure? vector? number? integer? "
     "exact-integer? rational? real? complex? list? list-copy promise?",
     "X"},
    {"procedure?", "F"},
    {"eq? eqv? symbol=?", "Y Y"},
    {"eqv?", "I I"},
    {"eqv? char=? char<? char>? char<=? char>=? string", "C C"},
    {"equal? cons list vector", "X X"},
    {"boolean=?", "B B"},
    {"boolean=?", "B B B"},
    {"char->integer char-upcase char-downcase char-alphabetic? char-lower-case? char-upper-case? "
     "char-numeric? char-whitespace?",
     "C"},
    {"string=? string<? string>? string<=? string>=? string-append equal?", "T T"},
    {"string-length string->list string-copy", "T"},
    {"string->symbol", "(string-append \"s\" (symbol->string Y))"},
    {"symbol->string", "Y"},
    {"substring string-copy string->list", "(string-append \"abc\" T) 1 3"},
    {"string-ref", "(string-append T \"ab\") 1"},
    {"list->string", "(list C C)"},
    {"string-map", "char-upcase T"},
    {"car cdr", "(cons X X)"},
    {"length reverse list->vector", "L"},
    {"append", "L L"},
    {"append", "L L X"},
    {"list-tail list-ref", "(cons 1 (cons 2 L)) 1"},
    {"make-list make-vector", "(modulo I 3) X"},
    {"memq", "Y '(a b c)"},
    {"memv member", "I L"},
    {"member", "I L (lambda (a b) (= (abs a) (abs b)))"},
    {"assq", "Y '((a . 1) (b . 2))"},
    {"assv assoc", "I '((0 . a) (1 . b))"},
    {"assoc", "I '((0 . a) (1 . b)) ="},
    {"map", "F L"},
    {"map", "cons L L"},
    {"apply", "list I L"},
    {"call/cc call-with-current-continuation", "(lambda (k) (k X))"},
    {"call-with-values", "(lambda () (@ values X X)) cons"},
    {"values", "X"},
    {"vector-length vector->list vector-copy", "W"},
    {"vector-ref vector->list vector-copy", "W 1"},
    {"vector-append", "W W"},
    {"vector-map", "+ W W"},
    {"force", "(delay X)"},
    {"+ - * / = < > <= >= min max eqv? equal?", "(/ I 7) 2.5"},
    {"+ - * / = < > <= >= min max eqv? equal?", "(inexact I) (/ 2 3)"},
    {"quotient remainder modulo gcd lcm", "(inexact (modulo I 100)) -4"},
    {"- abs exact inexact floor ceiling truncate numerator denominator exact? inexact? integer? "
     "rational? nan? finite? infinite? number->string positive?",
     "(/ I 4.0)"},
    {"floor ceiling round truncate numerator denominator exact? integer? inexact", "(/ I 4)"},
    {"expt", "2/3 (- (modulo I 7) 3)"},
    {"sqrt", "(/ (square I) 9)"},
    {"sin tan asin atan exp", "0"},
    {"cos", "0"},
    {"acos log", "1"},
    {"char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?", "C (char-upcase C)"},
    {"string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?", "T (string-upcase T)"},
    {"char-foldcase digit-value", "C"},
    {"string-upcase string-downcase string-foldcase string->vector", "T"},
    {"make-string", "(modulo I 3) C"},
    {"vector->string", "(vector C C) 1"},
    {"error-object? read-error? file-error?", "X"},
});

constexpr auto kOthers = std::to_array<const char*>({
    "(let ((p (list 1 2))) (@ set-car! p X) p)",
    "(let ((p (list 1 2))) (@ set-cdr! p X) p)",
    "(let ((p (list 1 2))) (@ list-set! p 1 X) p)",
    "(let ((v W)) (@ vector-set! v 2 X) v)",
    "(let ((v W)) (@ vector-fill! v I 1) v)",
    "(let ((v W)) (@ vector-copy! v 1 W 1) v)",
    "(begin (@ display X) 0)",
    "(begin (@ write X) 0)",
    "(begin (@ write-string T) 0)",
    "(begin (@ write-char C) 0)",
    "(begin (when (> I 40) (@ newline)) 0)",
    "(begin (@ flush-output-port) 0)",
    "(begin (@ for-each display L) 0)",
    "(begin (@ for-each (lambda (a b) (display (- a b))) L L) 0)",
    "(begin (@ vector-for-each display W) 0)",
    "(begin (@ string-for-each display T) 0)",
    "(if (= I -77) (@ error \"no\" X) 0)",
    "(if (= I -77) (@ raise X) 0)",
    "(call-with-values (lambda () (@ floor/ I 4)) list)",
    "(call-with-values (lambda () (@ truncate/ I 4)) list)",
    "(call-with-values (lambda () (@ exact-integer-sqrt (abs I))) list)",
    "(force (@ make-promise X))",
    // Identity, and procedures and primitives in data.
    "(let ((p (list I))) (list (eq? p p) (eq? p (list (car p))) (eq? (cdr (cons 0 p)) p)))",
    "(let* ((v W) (p (cons v v))) (vector-set! (car p) 0 I) (list (cdr p) (eq? v (vector-copy "
    "v))))",
    "(let* ((f F) (l (list car f))) (list (eq? f (cadr l)) (eq? f (car l)) (length (memq f l))))",
    "(let ((p (cons 1 2))) (@ (vector-ref (vector set-car! set-cdr!) (modulo I 2)) p X) p)",
    "(let ((p (list 0))) (@ (cdr (assq 'same (list (cons 'same eq?)))) p (if B p (list 0))))",
    "(@ (car (@ list F F)) I)",
    // Forms.
    "(let* ((y X) (z L)) `#(,y (,@z . a)))",
    "(@ (λ (a . b) (cons b a)) X X)",
    "(@ (case-lambda ((a) a) ((a b) b) (c c)) X X)",
    "(letrec ((e (lambda (n) (or (< n 1) (o (- n 1))))) (o (lambda (n) (and (> n 0) (e (- n "
    "1)))))) "
    "(e (modulo I 7)))",
    "(letrec* ((a X) (b (list a))) b)",
    "(let*-values (((a b) (@ values X X)) ((c) (list b a))) c)",
    "(let () (define-values (a . b) (@ values X X)) (cons b a))",
    "(let ((p (delay-force (delay X)))) (@ list (force p) (force p)))",
    "(let () (define-record-type <point> (point x y) point? (x x-of set-x!) (y y-of)) (let ((p (@ "
    "point X X))) (set-x! p I) (list (point? p) (pair? p) (vector? p) (x-of p) (y-of p))))",
    "(let ((t I)) (define-syntax swap! (syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b "
    "t))) ((_) (syntax-error \"no\")))) (let ((u X)) (swap! t u) (list t u)))",
    "(let ((z I)) (let-syntax ((near (syntax-rules () ((_ e) (list z e))))) (let ((z 0) (list "
    "cons)) (near z))))",
    "(letrec-syntax ((any (syntax-rules () ((_) #f) ((_ e f ...) (let ((t e)) (if t t (any f "
    "...))))))) (let ((t X)) (any B B t)))",
    "(cond-expand ((or (not r7rs) (and no-such)) 0) (else X))",
    "(case Y ((a) => list) ((b c) X) (else #f))",
    // Runs that are longer than any threshold: of calls without recursion, of the data that
    // `equal?` takes on trust, of the machine's first stack and heap.
    "(let* ((t (lambda (f) (lambda (x) (f (f (f (f x))))))) (g (t (t (t (t (t (t -)))))))) (g I))",
    "(let ((a (make-list 1100 I))) (equal? a (list-copy a)))",
    "(let deep ((n (if (even? I) 30000 300))) (if (= n 0) (call/cc (lambda (c) (c 0))) (+ "
    "(car (list 1)) (deep (- n 1)))))",
});

constexpr auto kForTheOutside = std::to_array<const char*>({
    "(let ((s (make-string 3 C))) (@ string-set! s 1 #\\x) s)",
    "(let ((s (make-string 3 C))) (@ string-fill! s #\\x 1 2) s)",
    "(let ((s (make-string 3 C))) (@ string-copy! s 1 \"xyz\" 1 3) s)",
    "(let ((b (bytevector 1 2 3))) (@ bytevector-u8-set! b 1 255) (bytevector-u8-ref b 1))",
    "(let ((b (bytevector 1 2 3))) (@ bytevector-copy! b 1 b 0 2) (bytevector-u8-ref b 2))",
    "(bytevector-length (@ make-bytevector 2 7))",
    "(bytevector? (@ bytevector 1 2))",
    "(utf8->string (@ bytevector-append (bytevector 65) (bytevector 66)))",
    "(utf8->string (@ bytevector-copy (bytevector 65 66) 1 2))",
    "(@ bytevector-length (bytevector 1))",
    "(@ bytevector-u8-ref (bytevector 1 2) 1)",
    "(@ utf8->string (bytevector 65 66) 1)",
    "(bytevector-length (@ string->utf8 \"aλ\" 1))",
    "(@ read-string 2 (open-input-string T))",
    "(@ read (open-input-string \"(a . 1/2)\"))",
    "(let ((p (open-output-string))) (@ write-string \"abc\" p 1 2) (get-output-string p))",
    "(guard (e (#t (error-object? e))) (@ vector-ref (vector 1) 0))",
    "(@ dynamic-wind newline (lambda () X) newline)",
});

// Such as cadr, on a tree that is deep enough.
void add_selectors(std::vector<std::string>& uses, const std::string& letters,
                   const std::string& tree) {
  if (letters.size() >= 2) uses.push_back(format("(@ c{}r {})", letters, tree));
  if (letters.size() == 4) return;
  add_selectors(uses, letters + 'a', format("(cons {} 0)", tree));
  add_selectors(uses, letters + 'd', format("(cons 0 {})", tree));
}

}  // namespace

const std::vector<std::string>& uses_of_everything() {
  static const std::vector<std::string> all = [] {
    std::vector<std::string> uses(kOthers.begin(), kOthers.end());
    for (const auto& [names, operands] : kCalls) {
      for (const std::string& name : split(names, ' '))
        uses.push_back(format("(@ {} {})", name, operands));
    }
    add_selectors(uses, "", "I");
    return uses;
  }();
  return all;
}

std::vector<std::string> uses_beyond_the_kernel() {
  return {kForTheOutside.begin(), kForTheOutside.end()};
}

}  // namespace mutilde
