//# isNumber complex?/1
const isNumber = (x) => typeof x === "number" || typeof x === "bigint";

//# isExactInteger
const isExactInteger = (x) => typeof x === "number" || typeof x === "bigint";

//# isInteger
const isInteger = isNumber;

//# isRational
const isRational = isNumber;

//# number
const number = (x) => (isNumber(x) ? x : fail("a number was expected"));

//# narrow
// An integer is a Number if that is exact, and otherwise a BigInt.
const narrow = (n) => (n >= -9007199254740991n && n <= 9007199254740991n ? Number(n) : n);

//# wide
const wide = (x) => BigInt(number(x));

//# isSafe
const isSafe = (n) => n <= 9007199254740991 && n >= -9007199254740991;

//# areSmall
const areSmall = (a, b) => typeof a === "number" && typeof b === "number";

//# add
const add = (a, b) => (areSmall(a, b) && isSafe(a + b) ? a + b : narrow(wide(a) + wide(b)));

//# sub
const sub = (a, b) => (areSmall(a, b) && isSafe(a - b) ? a - b : narrow(wide(a) - wide(b)));

//# mul
const mul = (a, b) => (areSmall(a, b) && isSafe(a * b) ? a * b + 0 : narrow(wide(a) * wide(b)));

//# sum
const sum = (all) => all.reduce(add, 0);

//# difference
const difference = (all) => (all.length === 1 ? sub(0, all[0]) : all.reduce(sub));

//# product
const product = (all) => all.reduce(mul, 1);

//# remainder
const remainder = (a, b) => (areSmall(a, b) && b !== 0 ? (a % b) + 0 : narrow(wide(a) % wide(b)));

//# quotient
const quotient = (a, b) =>
  areSmall(a, b) && b !== 0 ? (a - (a % b)) / b + 0 : narrow(wide(a) / wide(b));

//# modulo
function modulo(a, b) {
  const rest = remainder(a, b);
  return rest !== 0 && rest < 0 !== b < 0 ? add(rest, b) : rest;
}

//# same
const same = (a, b) => (areSmall(a, b) ? a === b : number(a) === number(b));

//# less
const less = (a, b) => (areSmall(a, b) ? a < b : number(a) < number(b));

//# greater
const greater = (a, b) => less(b, a);

//# atMost
const atMost = (a, b) => !less(b, a);

//# atLeast
const atLeast = (a, b) => !less(a, b);

//# chain
const chain = (key, holds) => (all) =>
  all.map(key).every((item, at, keys) => at === 0 || holds(keys[at - 1], item));

//# allSame
const allSame = chain(number, (a, b) => a === b);

//# rising
const rising = chain(number, (a, b) => a < b);

//# falling
const falling = chain(number, (a, b) => a > b);

//# notFalling
const notFalling = chain(number, (a, b) => a <= b);

//# notRising
const notRising = chain(number, (a, b) => a >= b);

//# isZero zero?/1
const isZero = (n) => same(n, 0);

//# isPositive positive?/1
const isPositive = (n) => less(0, n);

//# isNegative negative?/1
const isNegative = (n) => less(n, 0);

//# isEven even?/1
const isEven = (n) => remainder(n, 2) === 0;

//# isOdd odd?/1
const isOdd = (n) => remainder(n, 2) !== 0;

//# abs abs/1
const abs = (n) => (less(n, 0) ? sub(0, n) : n);

//# min min/2
const min = (a, b) => (less(b, a) ? b : a);

//# max max/2
const max = (a, b) => (less(a, b) ? b : a);

