-- The product of a list, which leaves at once when it meets a 0.
set model cbv;

product = \list. callcc (\exit.
  list (\n rest u. iszero n (\v. exit 0) (\v. times n (rest u)) u) (\u. 1) I);

main = product (cons 2 (cons 3 (cons 4 nil)));
assert main == 24;

-- What follows the 0 is never multiplied, so it may even diverge.
assert product (cons 2 (cons 0 (cons (\f. Omega) nil))) == 0;
