#lang racket/base
(provide (rename-out [count! next]) swap! (struct-out cell))
(define count 0)
(define (count!) (set! count (add1 count)) count)
(struct cell (value))
(define-syntax-rule (swap! a b) (let ((t a)) (count!) (set! a b) (set! b t)))
'required
