-- Lescanne and Likavec, "Understanding untyped λ̄μμ̃ calculus" (2004).

-- Section 2.2: the critical pair has two results.
pair' = <mu a. <y | b> | mu~ x. <z | c>>;
assert pair' ->> <y | b> with calculus lmmt, rules mu;
assert pair' ->> <z | c> with calculus lmmt, rules mu~;
assert <y | b> != <z | c>;
check pair' with calculus lmmt, property confluence;

-- Section 2.3: T gives way to μ̃, and Q to μ. Each model agrees with its fragment.
assert pair' ->> <z | c> with calculus lmmt-t;
assert pair' ->> <y | b> with calculus lmmt-q;
assert pair' == <z | c> with model cbn;
assert pair' == <z | c> with model cbn-stop;
assert pair' == <y | b> with model cbv;

-- A call takes one step in T, and two in Q.
assert <\x. x | y :: a> ->> <y | a> with calculus lmmt-t, rules "->";
assert <\x. x | y :: a> ->> <y | mu~ x. <x | a>> with calculus lmmt-q;

-- Definition 3.3: G* contracts all the redexes that are there, and no new one.
reduce <\f. mu a. <f | y :: a> | (\x. x) :: b> with calculus lmmt-t, develop;

-- Theorems 4.4, 5.6 and 5.9.
law with calculus lmmt-t, model cbn-stop;
law with calculus lmmt-q, model cbv;
law with calculus lmmt-t, model cbn;

-- Definition 4.1 does not validate η, and Definition 5.7 does.
assert \x. f x != f with model cbn-stop;
assert \x. f x == f with model cbn;
