#lang sicp
;; The output is Racket's.
(list (inc 1) (dec 1) nil true (identity "a") 6.1e-5 1e21)
(display (list "a" 0.0001 1e7))
(write "b")
(cons-stream 1 (error "never"))
(integer? (runtime))
(define ring (list 1))
(define (twice f) {lambda (x) (f (f x))})
((twice inc) 1)
