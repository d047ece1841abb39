-- Audebaud, "Explicit substitutions for the λμ-calculus" (1994).
-- Braces hold the paper's notation, in which indices count from 1.

-- Section 2.1: de Bruijn's notation.
assert {\ (\ 2) 1} ->> \x. (\y. x) x with steps 0, strategy normal;

-- Section 3: the paper's favourite example, under the binders of x and f.
M = \x f. (mu a. [a] f (mu d. [a] f x)) n;
M' = \x f. mu a. [a] f (mu d. [a] f x n) n;
assert M ->> M' with calculus lambda-mu;
translate M with to lambda-mu-env;
translate M' with to lambda-mu-env;

-- Section 4.1: the same step in λμenv. Mu makes a substitution, and the other rules carry it out.
set calculus lambda-mu-env;
begun = {\ \ mu ([1] 2 (mu [2] 3 4))<n<^> / id>};
assert M ->> begun with rules Mu;
assert begun ->> {\ \ mu [n<^> | 1<id>] (2 (mu [2] 3 4))<n<^> / id>} with rules NamTerm, FRefArg;
assert begun ->> M' with rules subst;
assert begun == M;

-- Proposition 4.3: the measure falls at each step of Subst.
reduce {\ mu ([1] 2)<2 / id>} with rules subst, trace, measure, de-bruijn;

-- Theorem 5.6: each step keeps the meaning of the λμ-term that is represented.
check (mu a. [a] x) y;
