;; The programs of `./dev bench scheme`. peers/direct.js has those without call/cc as JavaScript.

(define (tak x y z) (if (< y x) (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y)) z))

;; The same, with each result thrown to a continuation.
(define (ctak x y z) (call/cc (lambda (k) (throw-tak k x y z))))
(define (throw-tak k x y z)
  (if (< y x)
      (throw-tak k (ctak (- x 1) y z) (ctak (- y 1) z x) (ctak (- z 1) x y))
      (k z)))

(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(define (safe? column distance placed)
  (or (null? placed)
      (and (not (= (car placed) column))
           (not (= (car placed) (+ column distance)))
           (not (= (car placed) (- column distance)))
           (safe? column (+ distance 1) (cdr placed)))))
(define (place n left placed)
  (if (= left 0)
      1
      (do ((column 0 (+ column 1))
           (total 0 (if (safe? column 1 placed) (+ total (place n (- left 1) (cons column placed))) total)))
          ((= column n) total))))
(define (queens n) (place n n '()))

(define (count-up n) (do ((i 0 (+ i 1)) (sum 0 (+ sum i))) ((= i n) sum)))
(define (deep n) (if (= n 0) 0 (+ 1 (deep (- n 1)))))
