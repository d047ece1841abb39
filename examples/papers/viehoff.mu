-- Viehoff, "Call-by-name, call-by-value and abstract machines" (2012).

-- Examples 1 to 3: λ.
type (\x y. x) (\z. z);
assert (\x. x) ((\y. y) (\z. z)) ->> (\x. x) (\z. z) with calculus lambda;
assert (\x. x) ((\y. y) (\z. z)) ->> \z. z with calculus lambda-v, strategy value;
machine K I Omega with kind krivine, trace;

-- Examples 4 to 7, and Lemma 9: λμ. Example 5 drops an application in its middle steps.
set calculus lambda-mu;
type callcc;
assert (mu a. [a] mu b. [a] x) y z ->> mu a. [a] x y z;
assert (throw a m) n1 n2 ->> throw a m;
assert catch a throw a m ->> catch a m;
assert catch a throw b m ->> throw b m;
assert throw a throw b m ->> throw b m;
assert catch a m ->> m with eta;
assert catch a ((\x. throw a x) (\y. y)) ->> \y. y with eta;
machine (mu a. [a] mu b. [a] \x. x) (\y. y) with kind mu-k, trace;

-- Examples 8 to 11: into λ̄μ and back. A covariable that ends in _ is the paper's ᾱ.
translate I (I I) with by delta;
translate x (y z) with by phi;
translate mu a_. <y | z :: a_> with by psi;
translate callcc with by phi;
type \x. mu a. <x | (\y. mu b. <y | a>) :: a> with calculus lambda-bar-mu;

-- Lemma 30 and Examples 12 to 15: λ̄μ.
set calculus lambda-bar-mu;
assert mu a. <throw b v | w :: a> ->> throw b v;
assert catch a throw a v ->> catch a v;
assert catch a throw b v ->> throw b v;
assert throw b throw a v ->> throw a v;
assert mu a. <throw b (mu d. <I | a>) | I :: a> ->> mu a. <mu d. <I | a> | b>;
assert mu a. <\x y. y | (throw b v) :: a> ->> mu a. <\y. y | a>;
assert mu a. <mu b. <I | I :: b> | I :: a> ->> mu a. <I | a> with strategy weak-head;
machine mu a. <mu b. <I | I :: b> | I :: a> with kind lambda-bar-mu, trace;
assert mu b. <mu a. <K | I :: a> | b> ->> mu b. <\y z. z | b> with strategy weak-head;
machine mu b. <mu a. <K | I :: a> | b> with kind lambda-bar-mu, trace;

-- Example 16: λ̄μμ̃ is not confluent.
fork = <\y z k. z | (mu a. <I | b>) :: b>;
assert fork ->> <I | b> with calculus lmmt;
assert fork ->> <\z k. z | b> with calculus lmmt;

-- Examples 17 and 19: I (I I) by value and by name.
nested = mu a. <I | (mu b. <I | I :: b>) :: a>;
assert nested ->> mu a. <I | I :: mu~ x. <x | a>> with calculus lmmt-cbv, strategy weak-head;
assert nested ->> mu a. <mu b. <I | I :: b> | a> with calculus lmmt-cbn, strategy weak-head;
assert nested ->> mu a. <I | a> with calculus lmmt-cbv, strategy weak-head;
assert nested ->> mu a. <I | a> with calculus lmmt-cbn, strategy weak-head;
machine nested with kind lmmt-cbn, trace;
machine nested with kind lmmt-cbv, trace;

-- Lemma 40 and Example 18: by value, a throw in an argument escapes.
set calculus lmmt-cbv;
assert mu a. <\x. v | (throw b w) :: a> ->> throw b w;
assert mu a. <\x. v | (throw b (mu d. <y | a>)) :: a> ->> mu a. <mu d. <y | a> | b>;

-- Definition 31 lets μ capture any stack. Outside the T fragment, the model by name rejects that.
assert <mu a. <y | b> | z :: mu~ x. <w | c>> ->> <y | b> with calculus lmmt-cbn;
assert <mu a. <y | b> | z :: mu~ x. <w | c>> != <y | b> with model cbn;
