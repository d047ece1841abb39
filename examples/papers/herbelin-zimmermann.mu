-- Herbelin and Zimmermann, "An operational account of call-by-value minimal and classical
-- λ-calculus in natural deduction form" (2010 revision).
set model cbv;
set calculus lambda-cbv;

-- Introduction: Plotkin's rule is stuck on this term, and let_app uncovers the redex.
hidden = ((\x y. y) (z t)) u;
reduce hidden with calculus lambda-v;
assert hidden ->> (let x = z t in \y. y) u with rules operational;
assert (let x = z t in \y. y) u ->> let x = z t in (\y. y) u with rules let_app;
assert hidden ->> let x = z t in u;
assert hidden == (\x. u) (z t);

-- The σ rule would change the order of evaluation.
assert ((\x y. m x y) (n n)) (p p) != (\y. (\x. m x y) (n n)) (p p);

-- Section 1.4: the pseudo-redex becomes a let, whose typing has the subformula property.
assert (\x. x) (y z) ->> let x = y z in x with rules operational;
type let x = y z in x with derivation;

-- Section 1.6: Moggi's rules name what Figure 1 leaves in place.
assert I (I I) ->> let y = I I in I y with calculus moggi;
assert I (I I) ->> I with calculus moggi, strategy standard;
assert let y = x z in y u ->> x z u with rules eta_let;
assert x z u ->> let y = x z in y u with calculus moggi;

-- Proposition 1 fails with the observational rules: this term has two normal forms.
peak = let x = z y in x (let w = z y in y);
assert peak ->> z y (let w = z y in y);
assert peak ->> let x = z y in let w = z y in x y;
check peak with property confluence;

-- Section 2.1: let_mu uncovers a μ-redex, and η is kept from the critical pair of David and Py.
set calculus lambda-mu-tp;
assert (let x = y z in mu a. [a] \x. x) t ->> (mu a. [a] let x = y z in \x. x) t with rules let_mu;
assert (let x = y z in mu a. [a] \x. x) t ->> let x = y z in t;
assert \x. (mu a. [a] f (mu d. [a] g)) x ->> \x. mu a. [a] f (mu d. [a] g x) x with rules mu_v;

-- Section 2.3: the axioms of Sabry and Felleisen.
assert callcc (\k. k (m k)) == callcc (\k. m k);                                    -- C_current
assert callcc (\d. m m) == m m;                                                     -- C_elim
assert e (callcc m) == callcc (\k. e (m (\f. k (e f))));                            -- C_lift
assert callcc (\k. c (\u. e (k (m u)))) == callcc (\k. c (\u. k (m u)));            -- C_abort
assert callcc (\k. (\z. m z k) (n n)) == (\z. callcc (\k. m z k)) (n n);            -- C_tail
assert e (abort (m m)) == abort (m m);                                              -- Abort

-- And μ in terms of callcc and abort.
assert mu a. [a] f (\x. mu b. [a] x) == callcc (\ka. abort (ka (f (\x. callcc (\kb. abort (ka x))))));
