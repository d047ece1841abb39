#lang racket
;; The output is Racket's.
(require rackunit (prefix-in m: "module.rkt") (only-in "module.rkt" [swap! exchange!]))

(list empty null (empty? 1) (cons? '(1)) (rest '(1 2)) (add1 1) (sub1 1) (sqr 3) (foldl cons '() '(1 2)) (foldr cons '() '(1 2)))
(list (andmap odd? '(1)) (ormap even? '(1)) (build-list 2 add1) (list* 1 '(2)) (void) (void? (void 1)) 'a "b" #\c ''d)
(displayln (format "~a ~s ~v~~" "a" "b" 'c))
(printf "~a~n" (list 1e21 1e13 1.5e-5 -0.0001 2.5 1e7))
(begin (print 'a) (writeln "b") (println '(c)) (write "d") (fprintf (current-output-port) "~a\n" (~a 1 'b "c")))
(values 1 (number->string 1e-7))

(struct point (x [y #:mutable]) #:transparent)
(define-struct secret (word))
(define p (point 1 (list 'a)))
(set-point-y! p '(b))
(list p (make-secret 1) (equal? p (point 1 '(b))) (secret-word (make-secret 2)) (member p (list (point 1 '(b)))) (assoc 1 '((1))))
(cons 1 (cons (vector p) (box p)))
(display (list p (box "a")))

(list (remove 1 '(1 2 1)) (remove* '(1) '(1 2 1)) (remove-duplicates '(1 1)) (filter-not odd? '(1 2)) (findf odd? '(2 3)) (memf odd? '(2 3)))
(list (index-of '(a b) 'b) (list-set '(1 2) 1 0) (flatten '(1 (2 . 3))) (range 3) (range 3 0 -2) (argmin - '(1 2)) (argmax - '(1 2)))
(list (build-vector 2 -) (make-vector 1) (string-join '("a" "b") ", ") (string-split " a  b ") (string-split "a,,b" ",") (string-trim " a "))
(list ((const 1) 2) ((compose - +) 1 2) ((negate odd?) 1) ((curryr - 1) 3) pi (exact-round 2.5) (exact-floor 2.5) (sgn -2) (natural? 0))
(list (< -1 (random 3) 3) (< 0 (random) 1) (random 2 3) (real? (current-inexact-milliseconds)) (integer? (current-milliseconds)))
(let ((m (mcons 1 2)) (b (box 0))) (set-mcar! m 3) (set-mcdr! m 4) (set-box! b 5) (list (mpair? m) (mcar m) (mcdr m) (box? b) (unbox b)))
(define table (make-hash '((a . 1) (b . 2))))
(hash-set! table 'a 3)
(hash-remove! table 'b)
(hash-update! table 'a add1)
(list table (hash? (make-hasheq)) (hash-ref table 'z 0) (hash-has-key? table 'a) (hash-count table) (hash-keys table) (hash-values table))
(hash->list (hash-set (hash 1 2) 1 3))

(with-handlers ([string? list] [exn:fail? exn-message]) (error 'f "~a ~s" 1 "x"))
(with-handlers ([exn? exn-message]) (error "no" 'a))
(list (local [(define a 1)] (begin0 a 2)) ((thunk 1)) (let/cc k (k 1)) (let/ec k 2) (letrec ([a 1] [b a]) b) (with-input-from-string "a" read))
(list (call/ec (lambda (k) (k 1))) (call-with-escape-continuation (lambda (k) 2)))
(define (f a [b (+ a 1)] . c) (when a (define d b) (list d c)))
(list (f 1) (f 1 2 3))
(for ([i (in-range 2)] [c (in-string "ab")]) (display (cons i c)))
(for* ([i 2] #:when (odd? i) [j (in-vector #(1 2))]) (display j))
(list (for/list ([i (in-naturals 1)] [x (in-list '(a b))] #:unless (= i 1)) x) (for*/list ([i 2] [j 2]) (+ i j)) (for/sum ([i 4]) i))
(list (for/fold ([l '()]) ([i "ab"]) (cons i l)) (for/and ([i 3]) (< i 2)) (for/or ([i 3]) (and (> i 0) i)))
(define (kind x)
  (match x
    [(or 0 "zero") 'none]
    [(? number? n) #:when (> n 9) 'large]
    [(list 'add a rest ...) (cons a rest)]
    [`(neg ,(and a (cons _ _))) a]
    [(vector a) a]
    [(point a _) a]
    [_ 'other]))
(map kind (list 0 10 1 '(add 1 2 3) '(neg (1)) (vector 'v) p))

(define count 5)
(let ((a 1) (b 2)) (exchange! a b) (list a b (m:next) (m:next) count (m:cell-value (m:cell 3))))
(test-case "checks that hold are silent"
  (check-equal? p p) (check-not-equal? 1 2) (check-eqv? 1 1) (check-eq? 'a 'a) (check-= 1 1.05 0.1) (check-true #t) (check-false #f)
  (check-not-false 0) (check-pred odd? 1) (check-exn exn:fail? (lambda () (car 0))))
(module+ main 'main)
(module+ test 'never)
'last
