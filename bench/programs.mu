-- Programs in which no work can be skipped. Each `main_…` is closed, pure and normalises to `yes`.

yes = \t f. t;
no  = \t f. f;
fix = \f. (\x. f (x x)) (\x. f (x x));

-- Scott numerals and lists.
zero = \z s. z;
next = \n z s. s n;
one  = next zero;
from = \c. c next zero;
add  = fix (\add m n. m n (\p. next (add p n)));
mul  = fix (\mul m n. m zero (\p. add n (mul p n)));
dec  = \n. n zero (\p. p);
le   = fix (\le m n. m yes (\p. n no (\q. le p q)));
same = fix (\same m n. m (n yes (\q. no)) (\p. n no (\q. same p q)));
none = \n c. n;
link = \h t n c. c h t;
down = fix (\down n. n none (\p. link n (down p)));
size = fix (\size l. l zero (\h t. next (size t)));
by   = \m n f. m (n f);

fib = fix (\fib n. n zero (\p. p one (\q. add (fib p) (fib q))));
main_fib = same (fib (from 28)) (add (fib (from 27)) (fib (from 26)));

fac = fix (\fac n. n one (\p. mul n (fac p)));
main_fac = same (fac (from 10)) (from (by (by 60 60) (by 42 24)));

tak = fix (\tak x y z. le x y z (tak (tak (dec x) y z) (tak (dec y) z x) (tak (dec z) x y)));
main_tak = same (tak (from 24) (from 16) (from 8)) (from 9);

insert = fix (\insert x l. l (link x none) (\h t. le x h (link x l) (link h (insert x t))));
sort   = fix (\sort l. l none (\h t. insert h (sort t)));
rising = fix (\rising n l. l yes (\h t. same h n (rising (next n) t) no));
main_sort = rising one (sort (down (from 300)));

differ = \m n. same m n no yes;
safe   = fix (\safe q d l. l yes (\h t.
           differ q h (differ q (add h d) (differ (add q d) h (safe q (next d) t) no) no) no));
place  = fix (\place n left placed. left one (\rest.
           fix (\try q. q zero (\p. add (safe q one placed (place n rest (link q placed)) zero) (try p))) n));
main_queens = same (place (from 9) (from 9) none) (from 352);

-- Church numerals: subtraction by repeated predecessor.
less = \n f x. n (\g h. h (g f)) (\u. x) (\u. u);
main_minus = by 30 100 less (by 100 30) (\x. no) yes;

-- With control, and by value. No peer has these.
-- By name: the first number whose square is at least 90,000 is thrown out of an endless search.
main_search = same (catch found (fix (\try n. le (from (by 300 300)) (mul n n) (throw found n) (try (next n))) zero)) (from 300);
-- By value: the parity of a million, in a loop that jumps at each turn.
main_parity = by 1000 1000 (\b. callcc (\k. b (\u. k no) (\u. k yes) I)) yes;
