-- Familiar optimisations, judged by name and by value. `valid` means for every instance.

-- Inlining is always sound by name. By value it needs a value, or a use that is evaluated next.
law let x = ?M in ?N[x] = ?N[?M] with model cbn;
law let x = ?M in ?N[x] = ?N[?M] with model cbv;
law let x = ?V in ?N[x] = ?N[?V] with model cbv;
law let x = ?M in ?F[x] = ?F[?M] with model cbv;

-- A dead let may diverge or jump.
law let x = ?M in ?N = ?N with model cbn;
law let x = ?M in ?N = ?N with model cbv;

-- Common subexpressions: by value, the second evaluation can be observed.
law let x = ?M in let y = ?M in ?N[x, y] = let x = ?M in ?N[x, x] with model cbn;
law let x = ?M in let y = ?M in ?N[x, y] = let x = ?M in ?N[x, x] with model cbv;

-- η delays a computation.
law \x. ?M x = ?M with model cbn;
law \x. ?M x = ?M with model cbv;
law \x. ?V x = ?V with model cbv;

-- Reordering two lets.
law let x = ?M in let y = ?N in ?M2[x, y] = let y = ?N in let x = ?M in ?M2[x, y] with model cbn;
law let x = ?M in let y = ?N in ?M2[x, y] = let y = ?N in let x = ?M in ?M2[x, y] with model cbv;

-- The axioms of Sabry and Felleisen, as a calculus. All hold by value; by name, three do not.
calculus sabry-felleisen {
  rule C_current: callcc (\k. k ?M[k]) => callcc (\k. ?M[k]);
  rule C_elim:    callcc (\d. ?M) => ?M;
  rule C_lift:    ?F[callcc ?M] => callcc (\k. ?F[?M (\f. k ?F[f])]);
  rule C_abort:   callcc (\k. ?N (\u. ?F[k ?M[k, u]])) => callcc (\k. ?N (\u. k ?M[k, u]));
  rule C_tail:    callcc (\k. (\z. ?M[z, k]) ?N) => (\z. callcc (\k. ?M[z, k])) ?N;
  rule Abort:     ?F[abort ?M] => abort ?M;
}
law with calculus sabry-felleisen, model cbv;
law with calculus sabry-felleisen, model cbn;

-- An optimiser's rule, added to a calculus. A sweep finds the smallest program that it breaks.
calculus hasty extends lambda-cbv { rule drop: let x = ?M in ?N => ?N; }
check with calculus hasty, size 7;
