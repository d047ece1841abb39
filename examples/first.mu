-- What does a term denote? Read o as "it answers".
denote \x. x with rank 2;
type callcc with intersection;

-- Are two terms equal? If not, there is a counterexample that you can run.
equal Y, Theta;
equal callcc (\k. f (k x)), x;

-- What does it compute?
normalize (\x y. y x) (K a b) I;
