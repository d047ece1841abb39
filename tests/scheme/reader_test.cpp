#include "scheme/syntax/reader.hpp"

#include <cmath>

#include "scheme/syntax/number.hpp"
#include "tests/scheme/support.hpp"

namespace mutilde::scheme {
namespace {

std::string reread(const std::string& text) {
  return write_datum(read_data(Source("", text, Source::Spelling::AsWritten)).at(0).stripped());
}

TEST_CASE("integers of any size agree with those of 128 bits, and read as they are written") {
  Random random(1);
  const auto wide = [](__int128_t value) {
    return Integer(static_cast<std::int64_t>(value >> 62U)) * (1LL << 62U) +
           static_cast<std::int64_t>(value & ((1LL << 62U) - 1));
  };
  for (int turn = 0; turn < 2000; ++turn) {
    const auto a =
        turn == 0 ? INT64_MIN : static_cast<std::int64_t>(random.next()) >> random.below(64);
    const auto b =
        turn == 0 ? -1 : (static_cast<std::int64_t>(random.next()) >> (2 + random.below(62))) | 1;
    const __int128_t product = __int128_t{a} * b;
    REQUIRE(Integer(a) * b == wide(product));
    REQUIRE(Integer(a) + a - b == wide(__int128_t{a} + a - b));
    REQUIRE((Integer(a) * b + 3) / b == wide((product + 3) / b));
    REQUIRE((Integer(a) * b + 3) % b == wide((product + 3) % b));
    const unsigned radix = 2 + static_cast<unsigned>(random.below(15));
    REQUIRE(Integer::read(wide(product).text(radix), radix) == wide(product));
  }
  CHECK((Integer(1LL << 50U) * (1LL << 50U)).text() == "1267650600228229401496703205376");
}

TEST_CASE("each flonum is read back from its text, and from its exact value") {
  Random random(3);
  for (int turn = 0; turn < 3000; ++turn) {
    std::uint64_t bits = 0;
    for (int part = 0; part < 4; ++part) bits = bits << 16U | random.below(65536);
    const double real = turn % 3 == 0 ? std::ldexp(static_cast<double>(bits), -turn % 90)
                                      : std::bit_cast<double>(turn % 10 == 1 ? bits >> 12U : bits);
    const Atom number = flonum(real);
    INFO(number_text(number));
    REQUIRE(read_number(number_text(number)) == number);
    if (const std::optional<Atom> exact = as_exact(number)) REQUIRE(as_double(*exact) == real);
  }
  CHECK(number_text(*read_number("9007199254740993.0")) == "9007199254740992.0");
  CHECK(number_text(*read_number("2.4703282292062327e-324")) == "0.0");
  CHECK(number_text(*read_number("2.4703282292062328e-324")) == "5.0e-324");
  CHECK(number_text(*read_number("1e99999999999999999999")) == "+inf.0");
}

TEST_CASE("the data of R7RS are read, and written back") {
  for (const auto& [text, written] : std::vector<std::pair<std::string, std::string>>{
           {"[a (b . c) . [d]]", "(a (b . c) d)"},
           {"; x\n#| a #| b |# |# #;(1 #;2) #; #; 3 4 5", "5"},
           {"'`(,a ,@b)", "(quote (quasiquote ((unquote a) (unquote-splicing b))))"},
           {"(#xff #b-101 #e12 +7 1+ - ... a.b 1.50 2/4 #i1/4 #e1.5 1e21 -0.0)",
            "(255 -5 12 7 1+ - ... a.b 1.5 1/2 0.25 3/2 1.0e21 -0.0)"},
           {R"((#\a #\( #\space #\x41 #\x #\λ #true #F))",
            R"((#\a #\( #\space #\A #\x #\λ #t #f))"},
           {"\"a\\n\\\"\\x3bb; \\\n   b\"", R"("a\n\"λ b")"},
           {"(|a b| |1| |a|)", "(|a b| |1| a)"},
           {"#(1 (2) #u8(3 4))", "#(1 (2) #u8(3 4))"},
           {"#!fold-case ABC", "abc"},
           {"#!/bin/guile -s\n!#\n\u00A01", "1"},
           {"\"e\u0301\u2028\"", "\"e\u0301\u2028\""}}) {
    CHECK(reread(text) == written);
    CHECK(reread(written) == written);
  }
}

TEST_CASE("bad Scheme is refused with its place and cause") {
  for (const auto& row : std::vector<std::pair<std::string, std::string>>{
           {"(f\n (g x)", "1:1: this is never closed"},
           {"(f [x)", "1:6: expected ']'"},
           {"x)", "1:2: expected an expression"},
           {"\"ab", "1:1: this quotation"},
           {"#| a", "1:1: this comment"},
           {"(a . b c)", "1:8: only one datum"},
           {"'", "1:2: expected a datum"},
           {"#\\foo", "no character has the name"},
           {"\"\\xd800;\"", "1:2: \\x takes"},
           {"(f ‘a)", "1:4: this is a typographic"},
           {"#lang typed/racket", "lacks the language typed/racket"},
           {"(+ 1 2+3i)", "1:6: complex numbers are not supported"},
           {"1/0", "divides by zero"},
           {"(if)", "1:1: expected (if TEST THEN [ELSE])"},
           {"(let ((x)) x)", "1:7: expected a binding"},
           {"(lambda (x x) x)", "1:12: 'x' is bound twice"},
           {"(lambda (x) (define y 1))", "must end in an expression"},
           {"(f (define x 1))", "1:5: define belongs"},
           {"(map if l)", "1:6: 'if' is a keyword"},
           {"(cond (else 1) (2))", "else must be the last"},
           {"()", "the empty list is written"},
           {"(set! car 1)", "is imported"},
           {"1\n (define-macro a b)", "2:3: define-macro is not supported"},
           {"(define-structure (p keyword-constructor))", "without options"},
           {"(define (f) (eval a b))", "1:14: eval is not supported"},
           {"(guard e 2)", "1:1: in the macro 'guard'"},
           {"(import (my lib))", "1:9: the library (my lib) is not standard"}}) {
    INFO(row.first << ": " << complaint([&] { read_program(row.first); }));
    CHECK(has(complaint([&] { read_program(row.first); }), row.second));
  }
}

TEST_CASE("any keyword or primitive can be shadowed, and the written program means the same") {
  for (const auto& [text, value] : std::vector<std::pair<std::string, std::string>>{
           {"(let ((if list) (else #f)) (cond (else 1) (#t (if 1 2 3))))", "(1 2 3)"},
           {"(let ((=> #f)) (cond (1 => 2)))", "2"},
           {"(let ((cons 1) (append 2) (list 3)) `(,cons ,@'(4) ,list))", "(1 4 3)"},
           {"(let ((t 5) (key 1)) (or (car '(#f)) (case (+ 1 1) ((2) (+ t key)))))", "6"},
           {"(define (list . x) 'mine) (define (when x) x) (cons (when (list)) `(,(if #t 1)))",
            "(mine 1)"},
           {"(define lambda 3) (define (f) (let g () lambda)) (f)", "3"},
           {"(define old car) (define (car p) (+ 1 (old p))) (car '(1))", "2"},
           {"(define (f) (length 0)) (define (length x) 7) (f)", "7"},
           {"(let ((loop 1)) (do ((i 0 (+ i loop))) ((= i 3) i)))", "3"},
           {"(define (guard x) x) (guard 1)", "1"},
           {"((lambda (quote) '1) -)", "-1"},
           {"(import (prefix (scheme base) s:) (rename (scheme base) (car first))) (s:if #t (first "
            "'(1)) 2)",
            "1"},
           {"(let ((|a b| '(|c d|))) |a b|)", "(|c d|)"}}) {
    INFO(text << "\n" << write_program(read_program(text)));
    CHECK(ran(text) == value);
    CHECK(ran(write_program(read_program(text))) == value);
  }
}

TEST_CASE("a random program is written so that it does the same, at any width") {
  Random random(2);
  for (std::size_t turn = 0; turn < 200; ++turn) {
    const RandomProgram program = random_scheme(random, Effects::Some);
    const std::string text = without_marks(program.definitions + program.expression);
    INFO(text);
    REQUIRE(ran(write_program(read_program(text), Imports::Always, 20 * (turn % 6))) == ran(text));
  }
}

TEST_CASE("Scheme that is nested deeply is read, run and written") {
  const std::size_t depth = 20'000;
  for (const std::string& text :
       {repeated("(+ 1 ", depth) + "0" + repeated(")", depth),
        "(let ((x 0)) " + repeated("(let ((x (+ x 1))) ", depth) + "x)" + repeated(")", depth),
        "(length '(" + repeated("1 ", depth - 1) + repeated("(", depth) + repeated(")", depth) +
            "))"})
    CHECK(ran(write_program(read_program(text))) == "20000");
}

}  // namespace
}  // namespace mutilde::scheme
