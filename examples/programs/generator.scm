;; A generator: the producer is a plain loop, and is suspended at each yield.

;; Hands the consumer a value and a way to resume, and returns the consumer of the next value.
(define (yield consumer value) (call/cc (lambda (resume) (consumer (cons value resume)))))

(define (naturals consumer)
  (let loop ((n 1) (consumer consumer))
    (loop (+ n 1) (yield consumer n))))

(define (take n producer)
  (if (= n 0)
      '()
      (let ((item (call/cc producer)))
        (cons (car item) (take (- n 1) (cdr item))))))

(write (take 5 naturals))
(newline)
