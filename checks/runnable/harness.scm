;;; by name
  ;; A term is a procedure of its continuation: the list of its arguments, and then a caller.
  (define (fun body) (lambda (k) (step (lambda () ((body (argument k)) (others k))))))
  (define (app1 m n) (lambda (k) (m (cons n k))))
  (define (bind m body) (lambda (k) ((body m) k)))
  (define (caller name) (vector name 1))
  (define (argument k)
    (if (pair? k)
        (car k)
        (unknown (string-append "argument " (number->string (vector-ref k 1)) " of " (vector-ref k 0)))))
  (define (others k) (if (pair? k) (cdr k) (vector (vector-ref k 0) (+ (vector-ref k 1) 1))))

  ;; When a term calls the context, the context runs the argument that is next on its way.
  (define (unknown name)
    (lambda (k)
      (follow (string-append "calls " name)
              (lambda (choice)
                (do ((skip choice (- skip 1)) (k k (others k)))
                    ((= skip 0) ((argument k) (caller (here "the part")))))))))
;;; by value
  ;; A term is a procedure of its continuation, and a value takes an argument and a continuation.
  (define (value v) (lambda (k) (k v)))
  (define (fun body) (value (lambda (v k) (step (lambda () ((body (value v)) k))))))
  (define (app1 m n) (lambda (k) (m (lambda (f) (n (lambda (v) (f v k)))))))
  (define (bind m body) (lambda (k) (m (lambda (v) ((body (value v)) k)))))

  ;; When a term hands the context a value, the context calls that (0) or returns (1).
  (define (reply deed v k)
    (follow deed
            (lambda (choice)
              (if (= choice 0)
                  (v (function (here "the argument")) (caller (here "the caller")))
                  (k (function (here "the result")))))))
  (define (function name) (lambda (v k) (reply (string-append "calls " name) v k)))
  (define (caller name) (lambda (v) (reply (string-append "returns to " name) v #f)))
  (define (unknown name) (value (function name)))
;;; pure
  (define depth 0)
  (define steps 0)
  (define (here what) (string-append what " at depth " (number->string depth)))
  (define (follow deed go-on)
    (set! depth (+ depth 1))
    (if (> depth (vector-length way)) deed (go-on (vector-ref way (- depth 1)))))
  (define (step go-on)
    (set! steps (+ steps 1))
    (if (> steps limit) "is still running at the limit" (go-on)))

  (define (app m . ns) (if (null? ns) m (apply app (app1 m (car ns)) (cdr ns))))
  (define (mu body) (lambda (k) ((body k) #f)))
  (define (jump k m) (lambda (ignored) (m k)))
  (define (numeral n)
    (define (times n f x) (if (= n 0) x (app f (lambda (k) ((times (- n 1) f x) k)))))
    (fun (lambda (f) (fun (lambda (x) (times n f x))))))

  (define (report side term)
    (set! depth 0)
    (set! steps 0)
    (for-each display (list side ": " (term (caller "the caller")) "\n")))
;;; with data
(define steps 0)
(define give-up #f)

(define (count! amount)
  (set! steps (+ steps amount))
  (when (> steps limit) (give-up '(is still running at the limit))))

(define (step) (count! 1))

;; An assigned variable is a box.
(define (box value) (vector value))
(define (unbox cell) (vector-ref cell 0))
(define (set-box! cell value) (vector-set! cell 0 value))

(define (weigh value)
  (count! (cond ((exact-integer? value) (quotient (string-length (number->string value 16)) 16))
                ((string? value) (quotient (string-length value) 16))
                ((list? value) (quotient (length value) 16))
                (else 0)))
  value)

(define (report side run)
  (let* ((port (open-output-string))
         (words (call/cc
                 (lambda (end)
                   (set! steps 0)
                   (set! give-up end)
                   (with-exception-handler
                    (lambda (condition) (end '(goes wrong)))
                    (lambda () (parameterize ((current-output-port port)) (run)))))))
         (printed (get-output-string port)))
    (display side)
    (display ":")
    (do ((words (if (string=? printed "") words `(prints ,printed and ,@words)) (cdr words)))
        ((null? words))
      (display " ")
      (write (car words)))
    (newline)))
