-- Exceptions: `try` gives its body a way to raise, and passes what is raised to the handler.
set model cbv;

try = \body handler. catch done (handler (catch raised (throw done (body (\e. throw raised e)))));

-- The predecessor, which raises 99 on zero.
checked = \raise n. iszero n (\u. raise 99) (\u. pred n) I;

assert try (\raise. plus 10 (checked raise 3)) succ == 12;
main = try (\raise. plus 10 (checked raise 0)) succ;
assert main == 100;

-- A handler may raise to an outer one.
assert try (\outer. try (\inner. inner 1) (\e. outer (succ e))) (times 5) == 10;
