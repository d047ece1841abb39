// The runtime of emitted JavaScript. Each paragraph defines one name, and a program gets just the
// paragraphs that it needs. "Scheme:" names the primitives that a paragraph is: NAME/N for N
// operands, NAME/* for any number in an array, and NAME for all the counts that it takes.

let depth = 0;

class Later {
  constructor(procedure, operands) {
    this.procedure = procedure;
    this.operands = operands;
  }
}

function fail(message) {
  throw new Error(message);
}

function enter(given, wanted) {
  if (given !== wanted) fail("a procedure was given the wrong number of arguments");
  return ++depth > 150;
}

const later = (procedure, ...operands) => new Later(procedure, operands);

// Calls go on the stack until it is deep. Then the next one is returned to here, and made afresh.
function run(start) {
  let result = start();
  while (result instanceof Later) {
    depth = 0;
    result = result.procedure(...result.operands);
  }
  return result;
}

let output = "";

// Scheme: flush-output-port/0
function flush() {
  if (typeof process !== "undefined") process.stdout.write(output);
  else if (output !== "") console.log(output.replace(/\n$/, ""));
  output = "";
}

function print(text) {
  output += text;
  if (output.length > 65536) flush();
}

function main(program) {
  try {
    program();
    flush();
  } catch (error) {
    flush();
    console.error("error: " + error.message);
    if (typeof process !== "undefined") process.exitCode = 1;
  }
}

const missing = (what) => fail(what + " needs a full Scheme");

const host = (name) => (name in globalThis ? globalThis[name] : fail(name + " is not defined"));

class Pair {
  constructor(car, cdr) {
    this.car = car;
    this.cdr = cdr;
  }
}

class Str {
  constructor(text) {
    this.text = text;
  }
  get points() {
    return (this.cached ??= Array.from(this.text));
  }
}

class Char {
  static all = new Map();
  constructor(text) {
    if (Char.all.has(text)) return Char.all.get(text);
    this.text = text;
    Char.all.set(text, this);
  }
}

// Scheme: number?/1 integer?/1 exact-integer?/1 rational?/1 real?/1 complex?/1
const isNumber = (x) => typeof x === "number" || typeof x === "bigint";

const number = (x) => (isNumber(x) ? x : fail("a number was expected"));

// An integer is a Number if that is exact, and otherwise a BigInt.
const narrow = (n) => (n >= -9007199254740991n && n <= 9007199254740991n ? Number(n) : n);

const wide = (x) => BigInt(number(x));

const isSafe = (n) => n <= 9007199254740991 && n >= -9007199254740991;

const areSmall = (a, b) => typeof a === "number" && typeof b === "number";

// Scheme: +/2
const add = (a, b) => (areSmall(a, b) && isSafe(a + b) ? a + b : narrow(wide(a) + wide(b)));

// Scheme: -/2
const sub = (a, b) => (areSmall(a, b) && isSafe(a - b) ? a - b : narrow(wide(a) - wide(b)));

// Scheme: */2
const mul = (a, b) => (areSmall(a, b) && isSafe(a * b) ? a * b + 0 : narrow(wide(a) * wide(b)));

// Scheme: +/*
const sum = (all) => all.reduce(add, 0);

// Scheme: -/*
const difference = (all) => (all.length === 1 ? sub(0, all[0]) : all.reduce(sub));

// Scheme: */*
const product = (all) => all.reduce(mul, 1);

// Scheme: remainder/2
const remainder = (a, b) => (areSmall(a, b) && b !== 0 ? (a % b) + 0 : narrow(wide(a) % wide(b)));

// Scheme: quotient/2
const quotient = (a, b) =>
  areSmall(a, b) && b !== 0 ? (a - (a % b)) / b + 0 : narrow(wide(a) / wide(b));

// Scheme: modulo/2
function modulo(a, b) {
  const rest = remainder(a, b);
  return rest !== 0 && rest < 0 !== b < 0 ? add(rest, b) : rest;
}

// Scheme: //*
function divide(all) {
  const [a, b] = all.length === 1 ? [1, all[0]] : [all[0], product(all.slice(1))];
  return remainder(a, b) === 0 ? quotient(a, b) : missing("a fraction");
}

// Scheme: expt/2
const power = (a, b) => (number(b) < 0 ? missing("a fraction") : narrow(wide(a) ** wide(b)));

// Scheme: sqrt/1
function squareRoot(n) {
  const square = wide(n);
  let root = square;
  while (root > 0n && root * root > square) root = (root + square / root) / 2n;
  return root * root === square && root >= 0n ? narrow(root) : missing("an inexact root");
}

// Scheme: =/2
const same = (a, b) => (areSmall(a, b) ? a === b : number(a) === number(b));

// Scheme: </2
const less = (a, b) => (areSmall(a, b) ? a < b : number(a) < number(b));

// Scheme: >/2
const greater = (a, b) => less(b, a);

// Scheme: <=/2
const atMost = (a, b) => !less(b, a);

// Scheme: >=/2
const atLeast = (a, b) => !less(a, b);

const chain = (key, holds) => (all) =>
  all.map(key).every((item, at, keys) => at === 0 || holds(keys[at - 1], item));

// Scheme: =/*
const allSame = chain(number, (a, b) => a === b);

// Scheme: </*
const rising = chain(number, (a, b) => a < b);

// Scheme: >/*
const falling = chain(number, (a, b) => a > b);

// Scheme: <=/*
const notFalling = chain(number, (a, b) => a <= b);

// Scheme: >=/*
const notRising = chain(number, (a, b) => a >= b);

// Scheme: zero?/1
const isZero = (n) => same(n, 0);

// Scheme: positive?/1
const isPositive = (n) => less(0, n);

// Scheme: negative?/1
const isNegative = (n) => less(n, 0);

// Scheme: even?/1
const isEven = (n) => remainder(n, 2) === 0;

// Scheme: odd?/1
const isOdd = (n) => remainder(n, 2) !== 0;

// Scheme: abs/1
const abs = (n) => (less(n, 0) ? sub(0, n) : n);

// Scheme: min/2
const min = (a, b) => (less(b, a) ? b : a);

// Scheme: max/2
const max = (a, b) => (less(a, b) ? b : a);

// Scheme: not/1
const not = (x) => x === false;

// Scheme: eq?/2 eqv?/2
const isEq = (a, b) => a === b;

// Scheme: null?/1
const isNull = (x) => x === null;

// Scheme: pair?/1
const isPair = (x) => x instanceof Pair;

// Scheme: boolean?/1
const isBoolean = (x) => typeof x === "boolean";

// Scheme: symbol?/1
const isSymbol = (x) => typeof x === "symbol";

// Scheme: procedure?/1
const isProcedure = (x) => typeof x === "function";

// Scheme: char?/1
const isChar = (x) => x instanceof Char;

// Scheme: string?/1
const isString = (x) => x instanceof Str;

// Scheme: vector?/1
const isVector = (x) => Array.isArray(x);

const pair = (x) => (x instanceof Pair ? x : fail("a pair was expected"));

// Scheme: cons/2
const cons = (a, b) => new Pair(a, b);

// Scheme: car/1
const car = (x) => pair(x).car;

// Scheme: cdr/1
const cdr = (x) => pair(x).cdr;

// Scheme: cadr/1
const cadr = (x) => car(cdr(x));

// Scheme: cddr/1
const cddr = (x) => cdr(cdr(x));

// Scheme: caar/1
const caar = (x) => car(car(x));

// Scheme: cdar/1
const cdar = (x) => cdr(car(x));

// Scheme: caddr/1
const caddr = (x) => car(cddr(x));

// Scheme: set-car!/2
const setCar = (x, value) => void (pair(x).car = value);

// Scheme: set-cdr!/2
const setCdr = (x, value) => void (pair(x).cdr = value);

// Scheme: %box/1
const box = (value) => ({ value });

// Scheme: %unbox/1
const unbox = (x) => x.value;

// Scheme: %set-box!/2
const setBox = (x, value) => void (x.value = value);

const onto = (items, tail) => items.reduceRight((rest, item) => new Pair(item, rest), tail);

// Scheme: list/*
const list = (items) => onto(items, null);

// Scheme: list->vector/1
function toArray(items) {
  const array = [];
  for (; items !== null; items = items.cdr) array.push(car(items));
  return array;
}

function counted(operands, least, most) {
  if (operands.length < least || operands.length > most) enter(0, 1);
  return operands;
}

// Scheme: length/1
const length = (items) => toArray(items).length;

// Scheme: append/2
const append = (a, b) => onto(toArray(a), b);

// Scheme: reverse/1
const reverse = (items) => list(toArray(items).reverse());

// Scheme: equal?/2
function isEqual(left, right) {
  const pending = [left, right];
  while (pending.length > 0) {
    const b = pending.pop();
    const a = pending.pop();
    if (a === b) continue;
    if (isPair(a) && isPair(b)) pending.push(a.cdr, b.cdr, a.car, b.car);
    else if (isVector(a) && isVector(b)) pending.push(list(a), list(b));
    else if (!isString(a) || !isString(b) || a.text !== b.text) return false;
  }
  return true;
}

const vector = (x) => (Array.isArray(x) ? x : fail("a vector was expected"));

const index = (at, beyond) => (number(at) >= 0 && at < beyond ? at : fail("an index is out of range"));

// Scheme: vector/*
const vectorOf = (items) => items;

// Scheme: make-vector
const makeVector = (size, fill) => new Array(index(size, 2 ** 32)).fill(fill);

// Scheme: vector-length/1
const vectorLength = (x) => vector(x).length;

// Scheme: vector-ref/2
const vectorRef = (x, at) => x[index(at, vector(x).length)];

// Scheme: vector-set!/3
const vectorSet = (x, at, value) => void (x[index(at, vector(x).length)] = value);

const string = (x) => (x instanceof Str ? x : fail("a string was expected"));

const char = (x) => (x instanceof Char ? x : fail("a character was expected"));

const symbol = (x) => (typeof x === "symbol" ? x : fail("a symbol was expected"));

// Scheme: char->integer/1
const codeOf = (x) => char(x).text.codePointAt(0);

// Scheme: integer->char/1
const charOf = (code) =>
  new Char(String.fromCodePoint(index(code >= 0xd800 && code < 0xe000 ? -1 : code, 0x110000)));

const ascii = (x) => (codeOf(x) < 128 ? x.text : missing("the class of a character beyond ASCII"));

// Scheme: char-upcase/1
const charUpcase = (x) => new Char(ascii(x).toUpperCase());

// Scheme: char-downcase/1
const charDowncase = (x) => new Char(ascii(x).toLowerCase());

// Scheme: char-alphabetic?/1
const isAlphabetic = (x) => /[a-z]/i.test(ascii(x));

// Scheme: char-lower-case?/1
const isLowerCase = (x) => /[a-z]/.test(ascii(x));

// Scheme: char-upper-case?/1
const isUpperCase = (x) => /[A-Z]/.test(ascii(x));

// Scheme: char-numeric?/1
const isNumeric = (x) => /[0-9]/.test(ascii(x));

// Scheme: char-whitespace?/1
const isWhitespace = (x) => /\s/.test(ascii(x));

// Scheme: char=?/*
const sameChars = chain(codeOf, (a, b) => a === b);

// Scheme: char<?/*
const charsRise = chain(codeOf, (a, b) => a < b);

// Scheme: char>?/*
const charsFall = chain(codeOf, (a, b) => a > b);

// Scheme: char<=?/*
const charsDoNotFall = chain(codeOf, (a, b) => a <= b);

// Scheme: char>=?/*
const charsDoNotRise = chain(codeOf, (a, b) => a >= b);

// Strings are ordered by code points, which JavaScript's own order is not.
const sortKey = (x) =>
  string(x).points.map((point) => point.codePointAt(0).toString(36).padStart(4, "0")).join("");

// Scheme: string=?/*
const sameStrings = chain((x) => string(x).text, (a, b) => a === b);

// Scheme: string<?/*
const stringsRise = chain(sortKey, (a, b) => a < b);

// Scheme: string>?/*
const stringsFall = chain(sortKey, (a, b) => a > b);

// Scheme: string<=?/*
const stringsDoNotFall = chain(sortKey, (a, b) => a <= b);

// Scheme: string>=?/*
const stringsDoNotRise = chain(sortKey, (a, b) => a >= b);

// Scheme: symbol=?/*
const sameSymbols = chain(symbol, (a, b) => a === b);

// Scheme: string/*
const stringOf = (all) => new Str(all.map((x) => char(x).text).join(""));

// Scheme: string-append/*
const stringAppend = (all) => new Str(all.map((x) => string(x).text).join(""));

// Scheme: string-length/1
const stringLength = (x) => string(x).points.length;

// Scheme: string-ref/2
const stringRef = (x, at) => new Char(string(x).points[index(at, x.points.length)]);

// Scheme: substring string-copy
function substring(x, start = 0, end = stringLength(x)) {
  index(end, stringLength(x) + 1);
  return new Str(x.points.slice(index(start, end + 1), end).join(""));
}

// Scheme: symbol->string/1
const symbolToString = (x) => new Str(symbol(x).description);

// Scheme: string->symbol/1
const stringToSymbol = (x) => Symbol.for(string(x).text);

// Scheme: number->string
const numberToString = (n, radix = 10) => new Str(wide(n).toString(radix));

// Scheme: string->number
function stringToNumber(x, radix = 10) {
  const digits = Array.from(string(x).text.replace(/^[+-]/, ""), (digit) => parseInt(digit, radix));
  if (digits.length === 0 || digits.some(Number.isNaN))
    return /[#/.]|^[+-]?\d+(e[+-]?\d+|@.*)$|[+-]\d*i$/i.test(x.text) ? missing("that number") : false;
  const size = digits.reduce((n, digit) => add(mul(n, radix), digit), 0);
  return x.text.startsWith("-") ? sub(0, size) : size;
}

function quoted(text, quote) {
  const names = { "\n": "n", "\t": "t", "\r": "r", "\x07": "a", "\b": "b", "\\": "\\", [quote]: quote };
  const escape = (c) => (c in names ? "\\" + names[c] : c < " " ? `\\x${c.charCodeAt(0).toString(16)};` : c);
  return quote + Array.from(text, escape).join("") + quote;
}

function atomText(x, forReader) {
  const charNames = { " ": "space", "\n": "newline", "\t": "tab", "\r": "return", "\0": "null" };
  if (x instanceof Str) return forReader ? quoted(x.text, '"') : x.text;
  if (x instanceof Char) return forReader ? "#\\" + (charNames[x.text] ?? x.text) : x.text;
  if (typeof x === "symbol") {
    const odd = /^$|^[#'`,]|^\.$|^[+-]?\.?\d+$|[\s()[\]{}";|\\]/.test(x.description);
    return forReader && odd ? quoted(x.description, "|") : x.description;
  }
  if (typeof x === "boolean") return x ? "#t" : "#f";
  if (typeof x === "function") return "#<procedure>";
  return x === null ? "()" : x === undefined ? "#<unspecified>" : String(x);
}

// A JavaScript string among the pending parts is punctuation.
function show(value, forReader) {
  let text = "";
  for (const pending = [value]; pending.length > 0; ) {
    let x = pending.pop();
    if (Array.isArray(x)) {
      pending.push(list(x), "#");
    } else if (x instanceof Pair) {
      const parts = [];
      for (; x instanceof Pair; x = x.cdr) parts.push(parts.length === 0 ? "(" : " ", x.car);
      if (x !== null) parts.push(" . ", x);
      pending.push(")");
      while (parts.length > 0) pending.push(parts.pop());
    } else {
      text += atomText(x, forReader);
    }
  }
  return text;
}

// Scheme: display/1 write-string/1 write-char/1
const display = (x) => print(show(x, false));

// Scheme: write/1
const write = (x) => print(show(x, true));

// Scheme: newline/0
const newline = () => print("\n");

// Scheme: error/* raise/*
const raise = (parts) => fail(parts.map((part, at) => show(part, at > 0)).join(" "));

// Scheme: %last/1
const last = (items) => toArray(pair(items)).pop();

// Scheme: %but-last/1
const butLast = (items) => list(toArray(pair(items)).slice(0, -1));

const pack = (all) => (all.length === 1 ? all[0] : list([Symbol.for("%multiple-values%"), ...all]));

// Scheme: %escape/1
const escapeTo = (k) => (...all) => k(pack(all.slice(0, -1)));

// Scheme: %escape-first/1
const escapeToFirst = (k) => (...all) => k(pack(all.slice(1)));

// Scheme: %from-host/1
const fromHost = (f) => (typeof f === "function" ? (...all) => all.pop()(f(...all)) : f);

// Scheme: %from-host-first/1
const fromHostFirst = (f) => (typeof f === "function" ? (k, ...all) => k(f(...all)) : f);

function returning(start) {
  let returned = false;
  const result = run(() => start((value) => ((returned = true), value)));
  return returned ? result : fail("a jump cannot leave a procedure that the host has called");
}

// Scheme: %to-host/1
const toHost = (f) => (typeof f === "function" ? (...all) => returning((k) => f(...all, k)) : f);

// Scheme: %to-host-first/1
const toHostFirst = (f) => (typeof f === "function" ? (...all) => returning((k) => f(k, ...all)) : f);
