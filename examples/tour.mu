-- A tour of mutilde. Run it with  ./dev run examples/tour.mu  and read along.

-- 1. What does a term denote?
--
-- By name, a continuation is a list of arguments: K = R^K × K. The responses R are 0 and 1, where 0
-- is "no answer". At rank 2 there are just six continuations.
domain K with rank 2, list;

-- A denotation says on which of them a term answers. Only the least ones are shown. The identity
-- answers if its argument always does (⊤), or if it answers when given ⊤, and is given ⊤.
denote \x. x with rank 2;

-- By value the model is W = C^W, and a continuation is a function from values to responses.
denote \x. x with model cbv, rank 1;

-- 2. The same meaning, through continuation-passing style.
cps \x. x;
denote \x. x with rank 2, via cps;

-- 3. Are two terms equal?
--
-- Equality is proved for the limit model. It is not guessed from tables.
twice = \f x. f (f x);
equal twice twice, 4;
equal callcc (\k. f (k x)), x with model cbv;

-- If they differ, a witness shows it, and the last two lines replay it. By name the argument of f
-- may never run, so the jump may never happen.
equal callcc (\k. f (k x)), x;

-- 4. Recursion has a meaning too.
equal Y, Theta;
tree Y;

-- 5. Does reduction keep the meaning?
reduce (mu a. [a] f (mu b. [a] x)) y with trace;
check (mu a. [a] f (mu b. [a] x)) y;

-- A rule can be judged once and for all. β for any argument is sound by name, but not by value.
law (\x. ?M[x]) ?N = ?M[?N];
law (\x. ?M[x]) ?N = ?M[?N] with model cbv;
