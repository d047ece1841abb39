;; Racket's forms, as far as a first course uses them.

(section courses)

(define-syntax %racket-local (syntax-rules () ((_ (definition ...) body ...) (let () definition ... body ...))))
(define-syntax %racket-begin0 (syntax-rules () ((_ first more ...) (let ((result first)) more ... result))))
(define-syntax %racket-thunk (syntax-rules () ((_ body ...) (lambda () body ...))))
(define-syntax %racket-test-case (syntax-rules () ((_ name body ...) (let () body ... (void)))))
(define-syntax %racket-with-handlers
  (syntax-rules ()
    ((_ ((fits? handler) ...) body ...) (guard (raised ((fits? raised) (handler raised)) ...) body ...))))
(define-syntax %racket-letrec (syntax-rules () ((_ bindings body ...) (letrec* bindings body ...))))

;; A sequence is a list, or is made into one; `in-naturals` is a record that holds the next number.
(define (%racket-in-naturals . start) (%record 'naturals (%start start)))
(define %racket-in-range %racket-range)
(define %racket-in-list identity)
(define %racket-in-vector vector->list)
(define %racket-in-string string->list)
(define (%sequence x) (cond ((vector? x) (vector->list x)) ((string? x) (string->list x)) ((number? x) (iota x)) (else x)))
(define (%sequence-first s) (if (pair? s) (car s) (%record-fields s)))
(define (%sequence-rest s) (if (pair? s) (cdr s) (%record 'naturals (+ (%record-fields s) 1))))
(define (%in-step body sequences)
  (do ((l (map %sequence sequences) (map %sequence-rest l))) ((memq '() l))
    (apply body (map %sequence-first l))))
(define-syntax %racket-for
  (syntax-rules () ((_ (clause ...) body ...) (%for () (clause ...) (let () body ...)))))
(define-syntax %racket-for*
  (syntax-rules ()
    ((_ () body ...) (let () body ... (void)))
    ((_ ((name sequence) more ...) body ...) (%racket-for ((name sequence)) (%racket-for* (more ...) body ...)))
    ((_ (keyword test more ...) body ...) (%racket-for (keyword test) (%racket-for* (more ...) body ...)))))
(define-syntax %for
  (syntax-rules (#:when #:unless)
    ((_ () () body) (begin body (void)))
    ((_ (taken ...) ((name sequence) more ...) body) (%for (taken ... (name sequence)) (more ...) body))
    ((_ ((name sequence) ...) () body) (%in-step (lambda (name ...) body) (list sequence ...)))
    ((_ taken (#:when test more ...) body) (%for taken () (when test (%for () (more ...) body))))
    ((_ taken (#:unless test more ...) body) (%for taken () (unless test (%for () (more ...) body))))))
(define-syntax %accumulate
  (syntax-rules ()
    ((_ loop clauses (result start) body ...)
     (let ((result start)) (loop clauses (set! result (let () body ...))) result))))
(define-syntax %racket-for/fold
  (syntax-rules () ((_ (binding) clauses body ...) (%accumulate %racket-for clauses binding body ...))))
(define-syntax %racket-for/list
  (syntax-rules ()
    ((_ clauses body ...) (reverse (%accumulate %racket-for clauses (l '()) (cons (let () body ...) l))))))
(define-syntax %racket-for*/list
  (syntax-rules ()
    ((_ clauses body ...) (reverse (%accumulate %racket-for* clauses (l '()) (cons (let () body ...) l))))))
(define-syntax %racket-for/sum
  (syntax-rules () ((_ clauses body ...) (%accumulate %racket-for clauses (sum 0) (+ (let () body ...) sum)))))
(define-syntax %racket-for/and
  (syntax-rules ()
    ((_ clauses body ...)
     (let/ec leave (%accumulate %racket-for clauses (last #t) (or (let () body ...) (leave #f)))))))
(define-syntax %racket-for/or
  (syntax-rules ()
    ((_ clauses body ...) (let/ec leave (%racket-for clauses (cond ((let () body ...) => leave))) #f))))

;; Patterns: _, names, constants, quotations, list, cons, vector, ?, and, or, and structures. A name
;; may stand twice only if it is `_`.
(define-syntax %racket-match
  (syntax-rules (#:when)
    ((_ (f operand ...) clause ...) (let ((x (f operand ...))) (%racket-match x clause ...)))
    ((_ x) (error "match: no clause fits" x))
    ((_ x (pattern #:when test body ...) clause ...)
     (let ((next (lambda () (%racket-match x clause ...))))
       (%match x pattern (if test (let () body ...) (next)) (next))))
    ((_ x (pattern body ...) clause ...)
     (let ((next (lambda () (%racket-match x clause ...)))) (%match x pattern (let () body ...) (next))))))
(define-syntax %match
  (syntax-rules ::: (_ ... quote quasiquote unquote list cons vector ? and or)
    ((match x _ yes no) yes)
    ((match x (quote datum) yes no) (if (equal? x 'datum) yes no))
    ((match x (quasiquote (unquote pattern)) yes no) (%match x pattern yes no))
    ((match x (quasiquote (a . b)) yes no) (%match x (cons (quasiquote a) (quasiquote b)) yes no))
    ((match x (quasiquote datum) yes no) (if (equal? x 'datum) yes no))
    ((match x (cons a b) yes no)
     (if (pair? x) (let ((head (car x)) (tail (cdr x))) (%match head a (%match tail b yes no) no)) no))
    ((match x (list) yes no) (if (null? x) yes no))
    ((match x (list (part :::) ...) yes no) (syntax-error "in a pattern, ... may follow only a name"))
    ((match x (list name ...) yes no) (if (list? x) (%match x name yes no) no))
    ((match x (list a b :::) yes no) (%match x (cons a (list b :::)) yes no))
    ((match x (vector a :::) yes no) (if (vector? x) (let ((l (vector->list x))) (%match l (list a :::) yes no)) no))
    ((match x (? fits? a :::) yes no) (if (fits? x) (%match x (and a :::) yes no) no))
    ((match x (and) yes no) yes)
    ((match x (and a b :::) yes no) (%match x a (%match x (and b :::) yes no) no))
    ((match x (or) yes no) no)
    ((match x (or a b :::) yes no) (%match x a yes (%match x (or b :::) yes no)))
    ((match x (name a :::) yes no)
     (if (and name (%is-structure? x) (eq? (vector-ref (%record-type x) 0) 'name))
         (let ((fields (%record-fields x))) (%match fields (vector a :::) yes no))
         no))
    ((match x atom yes no)
     (let-syntax ((choose (syntax-rules () ((choose atom named other) named) ((choose any named other) other))))
       (choose a-name (let ((atom x)) yes) (if (equal? x 'atom) yes no))))))
