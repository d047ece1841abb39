;; Backtracking. A choice returns a candidate; `fail` jumps back into the last choice, which then
;; returns again.

(define (fail) (error "there is no solution"))

(define (choose candidates)
  (let ((earlier fail))
    (call/cc
      (lambda (return)
        (for-each (lambda (candidate)
                    (call/cc (lambda (retry)
                               (set! fail (lambda () (retry #f)))
                               (return candidate))))
                  candidates)
        (earlier)))))

(define (triangle sides)
  (let* ((a (choose sides)) (b (choose sides)) (c (choose sides)))
    (if (= (+ (* a a) (* b b)) (* c c)) (list a b c) (fail))))

(write (triangle '(1 2 3 4 5 6)))
(newline)
