;; The ways to place n queens so that none attacks another, and the first of them.

(define (safe? column placed)
  (let loop ((others placed) (distance 1))
    (or (null? others)
        (and (not (= (car others) column))
             (not (= (abs (- (car others) column)) distance))
             (loop (cdr others) (+ distance 1))))))

;; Calls `found` on each solution, and adds up its results.
(define (search n found)
  (let place ((row 0) (placed '()))
    (if (= row n)
        (found placed)
        (do ((column 0 (+ column 1))
             (total 0 (if (safe? column placed)
                          (+ total (place (+ row 1) (cons column placed)))
                          total)))
            ((= column n) total)))))

(define (queens n) (search n (lambda (solution) 1)))

(define (first-solution n) (call/cc (lambda (return) (search n return) #f)))

(write (list (queens 6) (first-solution 6)))
(newline)
