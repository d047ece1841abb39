#lang eopl
;; The output is Racket's.
(define-datatype tree tree? (leaf (n integer?)) (node (label (maybe symbol?)) (parts (list-of tree?))))
(define (total t) (cases tree t (leaf (n) n) (node (label parts) (apply + (map total parts)))))
(eopl:printf "~s ~a~%" (total (node #f (list (leaf 1) (leaf 2)))) (cases tree (leaf 1) (node (a b) 0) (else (always? 1))))
(display (equal? (leaf 1) (leaf 1)))
(write (node 'a (list (leaf 1))))
(eopl:pretty-print '(1 "a"))

(define lexicon
  '((blank (whitespace) skip) (comment ("%" (arbno (not #\newline))) skip)
    (name (letter (arbno (or letter digit "?"))) symbol) (number (digit (arbno digit)) number) (number ("-" digit (arbno digit)) number)))
(define grammar
  '((program (expression) a-program)
    (expression (number) constant)
    (expression (name) variable)
    (expression ("-" "(" expression "," expression ")") difference)
    (expression ("let" (arbno name "=" expression) "in" expression) binding)
    (expression ("[" (separated-list expression ";") "]") sequence)))
(sllgen:make-define-datatypes lexicon grammar)
(define parse (sllgen:make-string-parser lexicon grammar))
(write (parse "let a = -1 lets = -(a, 2) % no\n in [a; []; 3]"))
(cases program (parse "x") (a-program (e) (display (expression? e))))
(display (length ((sllgen:make-string-scanner lexicon grammar) "let x")))
(newline)
