;; Exceptions: `try` gives its body a way to throw, and passes what is thrown to the handler.

(define (try body handler)
  (call/cc (lambda (done) (handler (call/cc (lambda (throw) (done (body throw))))))))

(define (divide throw a b) (if (= b 0) (throw 'division-by-zero) (quotient a b)))

(write (list (try (lambda (throw) (+ 10 (divide throw 6 3))) list)
             (try (lambda (throw) (+ 10 (divide throw 6 0))) list)))
(newline)
