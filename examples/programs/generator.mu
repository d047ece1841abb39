-- A generator: the producer is written as a plain loop, and is suspended at each yield.
set model cbv;

-- Each yield hands the consumer a value and a way to resume. It takes the place to jump to, and
-- returns the place for the next one.
yield = \consumer value. callcc (\resume. consumer (pair value resume));
next = \producer. callcc producer;

-- 1, 2, 3, … for ever.
naturals = Z (\loop n consumer. loop (succ n) (yield consumer n)) 1;

-- The sum of the first n values.
sum = \n producer.
  fst (n (\state. let item = next (snd state) in pair (plus (fst state) (fst item)) (snd item))
         (pair 0 producer));

main = sum 5 naturals;
assert main == 15;
