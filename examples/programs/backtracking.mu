-- Backtracking. A choice returns a candidate with a way to reject it; rejecting jumps back into the
-- choice, which then returns again.
set model cbv;

-- `choose n fail` offers n, n - 1, …, 1, and then calls fail.
choose = \n fail. callcc (\return.
  snd (n (\state. pair (succ (fst state)) (\u.
            (\v. snd state v) (callcc (\retry. return (pair (fst state) retry)))))
         (pair 1 fail)) I);

require = \test fail. test I fail I;

-- The first a and b up to 5 with a · b = 12 and a ≤ b, as the digits of one number.
main =
  let first = choose 5 (\u. abort 0); a = fst first in
  let second = choose 5 (snd first); b = fst second in
  let checked = require (and (eq (times a b) 12) (leq a b)) (snd second) in
  plus (times 10 a) b;

assert main == 34;
