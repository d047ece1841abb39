#lang racket
;; The calculus lmmt-t in PLT Redex. It takes every single step out of the terms in a file, and prints
;; the seconds that the stepping took and the number of different steps.
(require redex/reduction-semantics)

(define-language T
  (c ::= (cut v e))
  (v ::= x (lam x v) (mu x c))
  (E ::= x (push v E))
  (e ::= E (mut x c))
  (x ::= variable-not-otherwise-mentioned)
  (Cc ::= hole (cut Cv e) (cut v Ce))
  (Cv ::= (lam x Cv) (mu x Cc))
  (Ce ::= (push Cv E) (push v Ce) (mut x Cc))
  #:binding-forms
  (lam x v #:refers-to x)
  (mu x c #:refers-to x)
  (mut x c #:refers-to x))

(define at-root
  (reduction-relation
   T
   (--> (cut (lam x v_1) (push v_2 E)) (cut (substitute v_1 x v_2) E) "->")
   (--> (cut (mu x c) E) (substitute c x E) "mu")
   (--> (cut v (mut x c)) (substitute c x v) "mu~")))

(define anywhere (context-closure at-root T Cv))

(module+ main
  (define terms (file->list (vector-ref (current-command-line-arguments) 0)))
  (define start (current-inexact-milliseconds))
  (define reducts (for/list ([term terms]) (apply-reduction-relation anywhere term)))
  (define seconds (/ (- (current-inexact-milliseconds) start) 1000))
  (define (same? left right) (alpha-equivalent? T left right))
  (printf "~a ~a\n" seconds (for/sum ([each reducts]) (length (remove-duplicates each same?)))))
