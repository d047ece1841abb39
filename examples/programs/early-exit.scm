;; The product of a list, which leaves at once when it meets a 0.

(define (product numbers)
  (call/cc
    (lambda (exit)
      (let loop ((rest numbers))
        (cond ((null? rest) 1)
              ((= (car rest) 0) (exit 0))
              (else (* (car rest) (loop (cdr rest)))))))))

;; What follows the 0 is never looked at, so it need not be a number.
(write (list (product '(2 3 4)) (product '(2 0 oops))))
(newline)
