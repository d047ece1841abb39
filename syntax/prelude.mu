-- The names that every term may use. A binder or a definition hides them.

I = \x. x;
K = \x y. x;
S = \x y z. x z (y z);
B = \f g x. f (g x);
C = \f x y. f y x;
W = \f x. f x x;

-- Recursion. Z is the one to use by value.
Omega = (\x. x x) (\x. x x);
Y     = \f. (\x. f (x x)) (\x. f (x x));
Z     = \f. (\x. f (\v. x x v)) (\x. f (\v. x x v));
Theta = (\x f. f (x x f)) (\x f. f (x x f));
J     = Y (\j x y. x (j y));

-- Booleans. By value, `if` evaluates both branches.
true  = \t f. t;
false = \t f. f;
if    = \b t f. b t f;
not   = \b. b false true;
and   = \a b. a b false;
or    = \a b. a true b;

pair = \a b p. p a b;
fst  = \p. p true;
snd  = \p. p false;

-- Church numerals. Subtraction stops at 0.
succ   = \n f x. f (n f x);
pred   = \n f x. n (\g h. h (g f)) (\u. x) (\u. u);
plus   = \m n f x. m f (n f x);
minus  = \m n. n pred m;
times  = \m n f x. m (n f) x;
power  = \m n f x. n m f x;
iszero = \n. n (\x. false) true;
leq    = \m n. iszero (minus m n);
eq     = \m n. and (leq m n) (leq n m);

-- A list is its right fold.
nil    = \c n. n;
cons   = \x l c n. c x (l c n);
isnil  = \l. l (\x r. false) true;
head   = \l. l (\x r. x) nil;
tail   = \l c n. l (\x r g. g x (r c)) (\g. n) (\x r. r);
fold   = \c n l. l c n;
map    = \f l c n. l (\x. c (f x)) n;
append = \l m c n. l c (m c n);
length = \l f x. l (\y. f) x;

callcc  = \x. mu a. [a] x (\y. mu d. [a] y);
abort   = \x. mu d. [tp] x;
control = \x. mu a. [tp] x (\y. mu d. [a] y);
