//# Flonum
// In a program that may meet fractions or flonums, a part of this file takes the place of an earlier
// one of its name.
class Flonum {
  constructor(real) {
    this.real = real;
  }
  equals(other) {
    return other instanceof Flonum && Object.is(this.real, other.real);
  }
  toString() {
    const size = Math.abs(this.real);
    const sign = this.real < 0 || Object.is(this.real, -0) ? "-" : "";
    if (!Number.isFinite(size)) return (sign || "+") + (size > 0 ? "inf.0" : "nan.0");
    const [mantissa, exponent] = size.toExponential().split("e");
    const digits = mantissa.replace(".", "");
    const before = Number(exponent) + 1;
    if (before < -2 || (before > 7 && before > digits.length + 3))
      return `${sign}${digits[0]}.${digits.slice(1) || 0}e${before - 1}`;
    if (before <= 0) return `${sign}0.${"0".repeat(-before)}${digits}`;
    return `${sign}${digits.slice(0, before).padEnd(before, "0")}.${digits.slice(before) || 0}`;
  }
}

//# Fraction
class Fraction {
  constructor(above, below) {
    this.above = above;
    this.below = below;
  }
  equals(other) {
    return other instanceof Fraction && this.above === other.above && this.below === other.below;
  }
  toString(radix) {
    return this.above.toString(radix) + "/" + this.below.toString(radix);
  }
}

//# isNumber complex?/1
const isNumber = (x) => isExactInteger(x) || x instanceof Flonum || x instanceof Fraction;

//# isFlonum
const isFlonum = (x) => number(x) instanceof Flonum;

//# isInteger
const isInteger = (x) => isExactInteger(x) || (x instanceof Flonum && Number.isInteger(x.real));

//# isRational
const isRational = (x) => isNumber(x) && (!isFlonum(x) || Number.isFinite(x.real));

//# isEq
const isEq = (a, b) => a === b || (typeof a === "object" && isNumber(a) && a.equals(b));

//# fraction
function fraction(above, below) {
  if (below === 0n) fail("division by zero");
  let [common, rest] = [below, above];
  while (rest !== 0n) [common, rest] = [rest, common % rest];
  if (common < 0n !== below < 0n) common = -common;
  return below === common ? narrow(above / common) : new Fraction(above / common, below / common);
}

//# terms
// The numerator and the denominator of the exact value.
function terms(x) {
  if (x instanceof Fraction) return [x.above, x.below];
  if (!isFlonum(x)) return [BigInt(x), 1n];
  if (!Number.isFinite(x.real)) fail("a finite number was expected");
  let [scaled, below] = [x.real, 1n];
  for (; !Number.isInteger(scaled); scaled *= 2) below *= 2n;
  return [BigInt(scaled), below];
}

//# bitsOf
const bitsOf = (n) => (n < 0n ? -n : n).toString(2).length;

//# real
// The nearest double. A quotient is found with spare bits, and one more if anything was left over.
function real(x) {
  if (x instanceof Flonum) return x.real;
  if (!(x instanceof Fraction)) return Number(number(x));
  if (x.above < 0n) return -real(new Fraction(-x.above, x.below));
  const shift = Math.min(56 - bitsOf(x.above) + bitsOf(x.below), 1076);
  const [top, bottom] = shift > 0 ? [x.above << BigInt(shift), x.below] : [x.above, x.below << BigInt(-shift)];
  const digits = (top / bottom) | (top % bottom === 0n ? 0n : 1n);
  const spare = BigInt(Math.max(bitsOf(digits) - 53, shift - 1074));
  const rounded = (digits + (1n << (spare - 1n)) - 1n + ((digits >> spare) & 1n)) >> spare;
  return Number(rounded) * 2 ** (Number(spare) - shift);
}

//# inexact
const inexact = (x) => new Flonum(real(x));

//# exact
const exact = (x) => fraction(...terms(x));

//# asExactAs
const asExactAs = (x, other) => (isFlonum(other) ? inexact(x) : number(x));

//# hasFlonum
const hasFlonum = (a, b) => a instanceof Flonum || b instanceof Flonum;

//# exactly
const exactly = (a, b, combine) => combine(...terms(a), ...terms(b));

//# add
function add(a, b) {
  if (areSmall(a, b) && isSafe(a + b)) return a + b;
  return hasFlonum(a, b) ? new Flonum(real(a) + real(b)) : exactly(a, b, (n, d, m, e) => fraction(n * e + m * d, d * e));
}

//# sub
function sub(a, b) {
  if (areSmall(a, b) && isSafe(a - b)) return a - b;
  return hasFlonum(a, b) ? new Flonum(real(a) - real(b)) : exactly(a, b, (n, d, m, e) => fraction(n * e - m * d, d * e));
}

//# mul
function mul(a, b) {
  if (areSmall(a, b) && isSafe(a * b)) return a * b + 0;
  return hasFlonum(a, b) ? new Flonum(real(a) * real(b)) : exactly(a, b, (n, d, m, e) => fraction(n * m, d * e));
}

//# over
function over(a, b) {
  if (b === 0) fail("division by zero");
  return hasFlonum(a, b) ? new Flonum(real(a) / real(b)) : exactly(a, b, (n, d, m, e) => fraction(n * e, d * m));
}

//# sum
const sum = (all) => (all.length === 0 ? 0 : all.map(number).reduce(add));

//# difference
const difference = (all) => (all.length === 1 ? mul(all[0], -1) : all.reduce(sub));

//# divide
const divide = (all) => (all.length === 1 ? over(1, all[0]) : all.reduce(over));

//# onIntegers
function onIntegers(a, b, combine) {
  if (!isInteger(a) || !isInteger(b)) fail("an integer was expected");
  return asExactAs(asExactAs(narrow(combine(terms(a)[0], terms(b)[0])), a), b);
}

//# remainder
const remainder = (a, b) => (areSmall(a, b) && b !== 0 ? (a % b) + 0 : onIntegers(a, b, (n, m) => n % m));

//# quotient
const quotient = (a, b) => (areSmall(a, b) && b !== 0 ? (a - (a % b)) / b + 0 : onIntegers(a, b, (n, m) => n / m));

//# modulo
function modulo(a, b) {
  const rest = remainder(a, b);
  return !same(rest, 0) && less(rest, 0) !== less(b, 0) ? add(rest, b) : rest;
}

//# floor
function floor(x) {
  if (isFlonum(x)) return new Flonum(Math.floor(x.real));
  return x instanceof Fraction ? narrow(x.above / x.below - (x.above < 0n ? 1n : 0n)) : x;
}

//# denominator
const denominator = (x) => asExactAs(narrow(terms(x)[1]), x);

//# order
// It has the sign of a - b, by their exact values; or is NaN.
function order(a, b) {
  const isDouble = (x) => typeof x === "number" || x instanceof Flonum;
  if (isDouble(a) && isDouble(b)) return real(a) === real(b) ? 0 : real(a) - real(b);
  if (isRational(a) && isRational(b)) return exactly(a, b, (n, d, m, e) => Number(n * e - m * d));
  return (isRational(a) ? 0 : real(a)) - (isRational(b) ? 0 : real(b));
}

//# same
const same = (a, b) => (areSmall(a, b) ? a === b : order(a, b) === 0);

//# less
const less = (a, b) => (areSmall(a, b) ? a < b : order(a, b) < 0);

//# atMost
const atMost = (a, b) => (areSmall(a, b) ? a <= b : order(a, b) <= 0);

//# atLeast
const atLeast = (a, b) => atMost(b, a);

//# allSame
const allSame = chain(number, same);

//# rising
const rising = chain(number, less);

//# falling
const falling = chain(number, greater);

//# notFalling
const notFalling = chain(number, atMost);

//# notRising
const notRising = chain(number, atLeast);

//# isEven even?/1
const isEven = (n) => same(remainder(n, 2), 0);

//# isOdd odd?/1
const isOdd = (n) => !isEven(n);

//# abs abs/1
const abs = (n) => (less(n, 0) ? sub(0, n) : add(n, 0));

//# chosen
const chosen = (n, other) => (same(other, other) ? asExactAs(n, other) : other);

//# min min/2
const min = (a, b) => (less(b, a) ? chosen(b, a) : chosen(a, b));

//# max max/2
const max = (a, b) => (less(a, b) ? chosen(b, a) : chosen(a, b));

//# realValue
// A function of a finite number gives NaN where its value is complex.
const realValue = (x, value) => (Number.isNaN(value) && isRational(x) ? missing("a complex number") : new Flonum(value));

//# power
function power(a, b) {
  if (!isExactInteger(number(b))) return real(a) === 1 ? new Flonum(1) : realValue(isRational(b) ? a : b, real(a) ** real(b));
  let [result, base] = [isEq(a, new Flonum(0)) ? new Flonum(1) : 1, b < 0 ? over(1, a) : number(a)];
  for (let rest = BigInt(b < 0 ? -b : b); rest > 0n; rest /= 2n) {
    if (rest % 2n !== 0n) result = mul(result, base);
    if (rest > 1n) base = mul(base, base);
  }
  return result;
}

//# squareRoot
function squareRoot(x) {
  if (less(x, 0)) missing("a complex number");
  if (isFlonum(x)) return new Flonum(Math.sqrt(x.real));
  const rootOf = (square) => {
    let root = 1n << BigInt((bitsOf(square) >> 1) + 1);
    while (root * root > square) root = (root + square / root) / 2n;
    return root;
  };
  const root = fraction(...terms(x).map(rootOf));
  if (same(mul(root, root), x)) return root;
  if (real(x) >= 2 ** -1022 && real(x) < Infinity) return new Flonum(Math.sqrt(real(x)));
  const [above, below] = terms(x);
  return new Flonum(real(fraction(rootOf((above * below) << 128n), below << 64n)));
}

//# exp
const exp = (x) => new Flonum(Math.exp(real(x)));

//# log
function log(...all) {
  const ofInteger = (n) => {
    const dropped = bitsOf(n) >= 1000 ? bitsOf(n) - 900 : 0;
    return Math.log(Number(n >> BigInt(dropped))) + dropped * Math.LN2;
  };
  const [top, bottom = 1] = all.map((x) => {
    if (less(x, 0)) missing("a complex number");
    if (isFlonum(x) || (real(x) >= 2 ** -1022 && real(x) < 2 ** 999)) return Math.log(real(x));
    const [above, below] = terms(x);
    return ofInteger(above) - ofInteger(below);
  });
  return new Flonum(top / bottom);
}

//# sin
const sin = (x) => (x === 0 ? 0 : realValue(x, Math.sin(real(x))));

//# cos
const cos = (x) => (x === 0 ? 1 : realValue(x, Math.cos(real(x))));

//# tan
const tan = (x) => (x === 0 ? 0 : realValue(x, Math.tan(real(x))));

//# asin
const asin = (x) => (x === 0 ? 0 : realValue(x, Math.asin(real(x))));

//# acos
const acos = (x) => (x === 1 ? 0 : realValue(x, Math.acos(real(x))));

//# atan
function atan(y, ...x) {
  if (x.length > 0) return new Flonum(Math.atan2(real(y), real(x[0])));
  return y === 0 ? 0 : new Flonum(Math.atan(real(y)));
}

//# numberToString
const numberToString = (n, radix = 10) =>
  radixOf(radix) !== 10 && isFlonum(n) ? missing("a flonum in that radix") : new Str((isFlonum(n) || n instanceof Fraction ? n : BigInt(n)).toString(radix));

//# magnitudeIn
function magnitudeIn(text, radix, exactness) {
  const decimal = radix === 10 && /[.e]/.test(text) && /^(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/.exec(text);
  if (decimal && exactness !== "e") return new Flonum(Number(text));
  if (decimal) return mul(narrow(BigInt(decimal[1] + decimal[2])), power(10, (decimal[3] ?? 0) - decimal[2].length));
  const parts = text.split("/").map((part) => Array.from(part, (digit) => parseInt(digit, radix)));
  if (parts.length > 2 || parts.some((part) => part.length === 0 || part.some(Number.isNaN))) return false;
  const [above, below = 1] = parts.map((part) => part.reduce((n, digit) => add(mul(n, radix), digit), 0));
  return below !== 0 && (exactness === "i" ? inexact(over(above, below)) : over(above, below));
}

//# stringToNumber
function stringToNumber(x, radix = 10) {
  const [, prefixes, sign, text] = /^(#[bodx](?:#[ei])?|#[ei](?:#[bodx])?|)([+-]?)(.*)$/s.exec(string(x).text.toLowerCase());
  const exactness = /[ei]/.exec(prefixes)?.[0];
  let size = magnitudeIn(text, { b: 2, o: 8, d: 10, x: 16 }[/[bodx]/.exec(prefixes)] ?? radixOf(radix), exactness);
  if (sign && exactness !== "e" && /^(inf|nan)\.0$/.test(text)) size = new Flonum(text === "inf.0" ? Infinity : NaN);
  if (size === false) return /^[+-]?[\d./e]*([+-][\d./e]*i|\d@[+-]?[\d./e]+)$/.test(x.text) && missing("a complex number");
  return sign === "-" ? mul(size, -1) : size;
}
