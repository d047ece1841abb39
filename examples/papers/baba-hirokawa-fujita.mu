-- Baba, Hirokawa and Fujita, "Parallel reduction in type free λμ-calculus".
set calculus lambda-mu;

-- Section 1: M has a renaming redex and a structural one. N2 needs two steps to catch up with N1,
-- which is why Parigot's parallel reduction has no diamond.
M  = (mu a. [a] mu b. [a] x) y;
N1 = (mu a. [a] x) y;
N2 = mu a. [a] (mu b. [a] x y) y;
assert M ->> N1 with rules renaming;
assert M ->> N2 with rules structural;
assert N1 ->> mu a. [a] x y;
assert N2 ->> mu a. [a] x y;

-- Rule 9 of Definition 2.1 takes those two steps as one.
reduce M with develop;
reduce N2 with develop;

-- The paper's syntax lets a named term stand anywhere. Such terms reduce, but have no denotation.
assert (mu a. ([a] x) z) y ->> mu a. ([a] x y) z;

-- Section 4: by value, a function is passed to the named terms as well, and [a] M is a value.
assert f (mu a. [a] x) ->> mu a. [a] f x with calculus lambda-mu-v;
assert (\x. x x) ([a] y) ->> ([a] y) ([a] y) with calculus lambda-mu-v;
assert f (mu a. [b] x) == mu a. [b] x with model cbv;
assert f (mu a. [b] x) != mu a. [b] x with model cbn;

-- Section 5: the rule η*.
P = mu a. [a] (mu b. [c] x) y z;
assert P ->> mu a. [c] x;
assert P ->> (mu b. [c] x) y z with rules eta_mu;
assert (mu b. [c] x) y z ->> mu a. [c] x;
