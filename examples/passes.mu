-- A compiler's passes on Scheme programs. Each is proved right on its example, and then shown with a bug.
set scheme on;

-- Inlining. The bug copies an argument that has an effect.
(define (double x) (+ x x))
(define (before f) (double (f 1)))
assert before == (lambda (f) (let ((x (f 1))) (+ x x)));
equal before, (lambda (f) (+ (f 1) (f 1)));

-- Constant folding. The bug takes `quotient` and `modulo` to round the same way.
(define (scale n) (+ (* 2 (* 3 n)) (- 10 (* 2 5))))
assert scale == (lambda (n) (* 6 n)) with signature "int -> any";
equal (lambda (n) (+ (* 4 (quotient n 4)) (modulo n 4))), (lambda (n) n) with signature "int -> any";

-- Unrolling. The bug leaves out the test between the two copies.
(define (sum n) (if (<= n 0) 0 (+ n (sum (- n 1)))))
(define (unrolled n)
  (cond ((<= n 0) 0) ((<= (- n 1) 0) n) (else (+ n (+ (- n 1) (unrolled (- n 2)))))))
(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))
(define (hasty n) (if (<= n 0) 1 (* n (* (- n 1) (hasty (- n 2))))))
assert sum == unrolled with signature "int -> any";
equal fact, hasty with signature "nat -> any";

-- Contification: a procedure that always returns to one place takes that place into its body. The bug does
-- so though one call returns elsewhere.
(define (joined b x) (define (f y) (* y y)) (+ 1 (if b (f x) (f (+ x 1)))))
(define (nested b x) (define (f y) (* y y)) (+ 1 (if b (f x) (f (f x)))))
assert joined == (lambda (b x) (define (f y) (+ 1 (* y y))) (if b (f x) (f (+ x 1))));
equal nested, (lambda (b x) (define (f y) (+ 1 (* y y))) (if b (f x) (f (f x)))) with signature "(bool, int) -> any";

-- Fusion. The bug fuses two maps of unknown functions, whose calls then come in another order.
(define (each f items) (if (null? items) '() (let ((y (f (car items)))) (cons y (each f (cdr items))))))
(define (inc x) (+ x 1))
assert (lambda (l) (each double (each inc l))) == (lambda (l) (each (lambda (x) (double (inc x))) l))
  with signature "list int -> any";
equal (lambda (f g l) (each f (each g l))), (lambda (f g l) (each (lambda (x) (f (g x))) l))
  with signature "(int -> int, int -> int, list int) -> any";
