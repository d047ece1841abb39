-- One program, two answers. By name the argument is dropped unused; by value it runs, and jumps.
main = callcc (\k. (\unused. 1) (k 2));

assert main == 1 with model cbn;
assert main == 2 with model cbv;
