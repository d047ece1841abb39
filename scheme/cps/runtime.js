// The runtime of emitted JavaScript, of which a program gets just the parts that it needs. A part
// starts with `//#` and its name. What follows that are the procedures of the library of which it is
// a fast case: NAME/N for N operands, or NAME/* for any number in an array.

//# depth
let depth = 0;

//# Later
class Later {
  constructor(procedure, operands) {
    this.procedure = procedure;
    this.operands = operands;
  }
}

//# fail
function fail(message) {
  throw new Error(message);
}

//# enter
function enter(given, wanted) {
  if (given !== wanted) fail("a procedure was given the wrong number of arguments");
  return ++depth > 150;
}

//# later
const later = (procedure, ...operands) => new Later(procedure, operands);

//# run
// Calls go on the stack until it is deep. Then the next one is returned to here, and made afresh.
function run(start) {
  let result = start();
  while (result instanceof Later) {
    depth = 0;
    result = result.procedure(...result.operands);
  }
  return result;
}

//# output
let output = "";

//# flush
function flush() {
  if (typeof process !== "undefined") process.stdout.write(output);
  else if (output !== "") console.log(output.replace(/\n$/, ""));
  output = "";
}

//# print
function print(text) {
  output += text;
  if (output.length > 65536) flush();
}

//# main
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

//# missing
const missing = (what) => fail(what + " needs a full Scheme");

//# host
const host = (name) => (name in globalThis ? globalThis[name] : fail(name + " is not defined"));

//# Pair
class Pair {
  constructor(car, cdr) {
    this.car = car;
    this.cdr = cdr;
  }
}

//# Str
class Str {
  constructor(text) {
    this.text = text;
  }
  get points() {
    return (this.cached ??= Array.from(this.text));
  }
}

//# Char
class Char {
  static all = new Map();
  constructor(text) {
    if (Char.all.has(text)) return Char.all.get(text);
    this.text = text;
    Char.all.set(text, this);
  }
}

//# isNumber complex?/1
const isNumber = (x) => typeof x === "number" || typeof x === "bigint";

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

//# divide
function divide(all) {
  const [a, b] = all.length === 1 ? [1, all[0]] : [all[0], product(all.slice(1))];
  return remainder(a, b) === 0 ? quotient(a, b) : missing("a fraction");
}

//# power
const power = (a, b) => (number(b) < 0 ? missing("a fraction") : narrow(wide(a) ** wide(b)));

//# squareRoot
function squareRoot(n) {
  const square = wide(n);
  let root = square;
  while (root > 0n && root * root > square) root = (root + square / root) / 2n;
  return root * root === square && root >= 0n ? narrow(root) : missing("an inexact root");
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

//# not
const not = (x) => x === false;

//# isEq
const isEq = (a, b) => a === b;

//# isNull
const isNull = (x) => x === null;

//# isPair
const isPair = (x) => x instanceof Pair;

//# isBoolean
const isBoolean = (x) => typeof x === "boolean";

//# isSymbol
const isSymbol = (x) => typeof x === "symbol";

//# isProcedure
const isProcedure = (x) => typeof x === "function";

//# isChar
const isChar = (x) => x instanceof Char;

//# isString
const isString = (x) => x instanceof Str;

//# isVector
const isVector = (x) => Array.isArray(x);

//# pair
const pair = (x) => (x instanceof Pair ? x : fail("a pair was expected"));

//# cons
const cons = (a, b) => new Pair(a, b);

//# car
const car = (x) => pair(x).car;

//# cdr
const cdr = (x) => pair(x).cdr;

//# cadr cadr/1
const cadr = (x) => car(cdr(x));

//# cddr cddr/1
const cddr = (x) => cdr(cdr(x));

//# caar caar/1
const caar = (x) => car(car(x));

//# cdar cdar/1
const cdar = (x) => cdr(car(x));

//# caddr caddr/1
const caddr = (x) => car(cddr(x));

//# setCar
const setCar = (x, value) => void (pair(x).car = value);

//# setCdr
const setCdr = (x, value) => void (pair(x).cdr = value);

//# Cell
class Cell {
  constructor(kind, first, second) {
    this.kind = kind;
    this.first = first;
    this.second = second;
  }
}

//# box
const box = (value) => new Cell("box", value);

//# makeValues
const makeValues = (items) => new Cell("values", items);

//# makePromise
const makePromise = (done, content) => new Cell("promise", done, content);

//# makeRecord
const makeRecord = (type, fields) => new Cell("record", type, fields);

//# isValues
const isValues = (x) => x?.kind === "values";

//# isPromise
const isPromise = (x) => x?.kind === "promise";

//# isRecord
const isRecord = (x) => x?.kind === "record";

//# firstField
const firstField = (x) => x.first;

//# secondField
const secondField = (x) => x.second;

//# setFirstField
const setFirstField = (x, value) => void (x.first = value);

//# setSecondField
const setSecondField = (x, value) => void (x.second = value);

//# onto
const onto = (items, tail) => items.reduceRight((rest, item) => new Pair(item, rest), tail);

//# list list/*
const list = (items) => onto(items, null);

//# isList
function isList(x) {
  for (let behind = x, waits = true; x instanceof Pair; waits = !waits) {
    x = x.cdr;
    if (!waits) behind = behind.cdr;
    if (x === behind) return false;
  }
  return x === null;
}

//# toArray
function toArray(items) {
  if (!isList(items)) fail("a list was expected");
  const array = [];
  for (; items !== null; items = items.cdr) array.push(items.car);
  return array;
}

//# counted
function counted(operands, least, most) {
  if (operands.length < least || operands.length > most) enter(0, 1);
  return operands;
}

//# length length/1
const length = (items) => toArray(items).length;

//# append append/2
const append = (a, b) => onto(toArray(a), b);

//# reverse reverse/1
const reverse = (items) => list(toArray(items).reverse());

//# isEqual
// Once the data prove large, two objects that are being compared are taken to be equal.
function isEqual(left, right) {
  const merged = new Map();
  const classOf = (x) => {
    let root = x;
    while (merged.has(root)) root = merged.get(root);
    if (root !== x) merged.set(x, root);
    return root;
  };
  for (let pending = [left, right], met = 0; pending.length > 0; ) {
    const b = pending.pop();
    const a = pending.pop();
    if (a === b || (isString(a) && isString(b) && a.text === b.text)) continue;
    if (!(isPair(a) ? isPair(b) : isVector(a) && isVector(b) && a.length === b.length)) return false;
    if (++met > 1000 && classOf(a) === classOf(b)) continue;
    if (met > 1000) merged.set(classOf(a), classOf(b));
    if (isPair(a)) pending.push(a.cdr, b.cdr, a.car, b.car);
    else a.forEach((item, at) => pending.push(item, b[at]));
  }
  return true;
}

//# vector
const vector = (x) => (Array.isArray(x) ? x : fail("a vector was expected"));

//# index
const index = (at, beyond) => (number(at) >= 0 && at < beyond ? at : fail("an index is out of range"));

//# vectorOf vector/*
const vectorOf = (items) => items;

//# makeVector
const makeVector = (size, fill) => new Array(index(size, 2 ** 32)).fill(fill);

//# vectorLength
const vectorLength = (x) => vector(x).length;

//# vectorRef
const vectorRef = (x, at) => x[index(at, vector(x).length)];

//# vectorSet
const vectorSet = (x, at, value) => void (x[index(at, vector(x).length)] = value);

//# string
const string = (x) => (x instanceof Str ? x : fail("a string was expected"));

//# char
const char = (x) => (x instanceof Char ? x : fail("a character was expected"));

//# symbol
const symbol = (x) => (typeof x === "symbol" ? x : fail("a symbol was expected"));

//# codeOf
const codeOf = (x) => char(x).text.codePointAt(0);

//# charOf
const charOf = (code) =>
  new Char(String.fromCodePoint(index(code >= 0xd800 && code < 0xe000 ? -1 : code, 0x110000)));

//# ascii
const ascii = (x) => (codeOf(x) < 128 ? x.text : missing("the class of a character beyond ASCII"));

//# charUpcase
const charUpcase = (x) => new Char(ascii(x).toUpperCase());

//# charDowncase
const charDowncase = (x) => new Char(ascii(x).toLowerCase());

//# isAlphabetic
const isAlphabetic = (x) => /[a-z]/i.test(ascii(x));

//# isLowerCase
const isLowerCase = (x) => /[a-z]/.test(ascii(x));

//# isUpperCase
const isUpperCase = (x) => /[A-Z]/.test(ascii(x));

//# isNumeric
const isNumeric = (x) => /[0-9]/.test(ascii(x));

//# isWhitespace
const isWhitespace = (x) => /\s/.test(ascii(x));

//# sameChars
const sameChars = chain(codeOf, (a, b) => a === b);

//# charsRise
const charsRise = chain(codeOf, (a, b) => a < b);

//# charsFall
const charsFall = chain(codeOf, (a, b) => a > b);

//# charsDoNotFall
const charsDoNotFall = chain(codeOf, (a, b) => a <= b);

//# charsDoNotRise
const charsDoNotRise = chain(codeOf, (a, b) => a >= b);

//# sortKey
// Strings are ordered by code points, which JavaScript's own order is not.
const sortKey = (x) =>
  string(x).points.map((point) => point.codePointAt(0).toString(36).padStart(4, "0")).join("");

//# sameStrings
const sameStrings = chain((x) => string(x).text, (a, b) => a === b);

//# stringsRise
const stringsRise = chain(sortKey, (a, b) => a < b);

//# stringsFall
const stringsFall = chain(sortKey, (a, b) => a > b);

//# stringsDoNotFall
const stringsDoNotFall = chain(sortKey, (a, b) => a <= b);

//# stringsDoNotRise
const stringsDoNotRise = chain(sortKey, (a, b) => a >= b);

//# sameSymbols
const sameSymbols = chain(symbol, (a, b) => a === b);

//# stringOf
const stringOf = (all) => new Str(all.map((x) => char(x).text).join(""));

//# stringAppend
const stringAppend = (all) => new Str(all.map((x) => string(x).text).join(""));

//# stringLength
const stringLength = (x) => string(x).points.length;

//# stringRef
const stringRef = (x, at) => new Char(string(x).points[index(at, x.points.length)]);

//# substring
function substring(x, start = 0, end = stringLength(x)) {
  index(end, stringLength(x) + 1);
  return new Str(x.points.slice(index(start, end + 1), end).join(""));
}

//# symbolToString
const symbolToString = (x) => new Str(symbol(x).description);

//# stringToSymbol
const stringToSymbol = (x) => Symbol.for(string(x).text);

//# radixOf
const radixOf = (r) => (Number.isInteger(r) && r >= 2 && r <= 16 ? r : fail("that is no radix"));

//# numberToString
const numberToString = (n, radix = 10) => new Str(wide(n).toString(radixOf(radix)));

//# stringToNumber
function stringToNumber(x, radix = 10) {
  radixOf(radix);
  const digits = Array.from(string(x).text.replace(/^[+-]/, ""), (digit) => parseInt(digit, radix));
  if (digits.length === 0 || digits.some(Number.isNaN))
    return /[#/.]|^[+-]?\d+(e[+-]?\d+|@.*)$|[+-]\d*i$/i.test(x.text) ? missing("that number") : false;
  const size = digits.reduce((n, digit) => add(mul(n, radix), digit), 0);
  return x.text.startsWith("-") ? sub(0, size) : size;
}

//# quoted
function quoted(text, quote) {
  const names = { "\n": "n", "\t": "t", "\r": "r", "\x07": "a", "\b": "b", "\\": "\\", [quote]: quote };
  const escape = (c) => (c in names ? "\\" + names[c] : c < " " ? `\\x${c.charCodeAt(0).toString(16)};` : c);
  return quote + Array.from(text, escape).join("") + quote;
}

//# atomText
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
  if (x?.kind) return `#<${x.kind}>`;
  return x === null ? "()" : x === undefined ? "#<unspecified>" : String(x);
}

//# cyclesIn
// The objects that lie inside themselves.
function cyclesIn(value) {
  const isOpen = new Map();
  const labels = new Map();
  for (const pending = [[value]]; pending.length > 0; ) {
    const [x, closes] = pending.pop();
    if (!isPair(x) && !isVector(x)) continue;
    if (closes) isOpen.set(x, false);
    else if (isOpen.get(x)) labels.set(x, undefined);
    else if (!isOpen.has(x)) {
      isOpen.set(x, true);
      pending.push([x, true]);
      for (const part of isPair(x) ? [x.cdr, x.car] : [...x].reverse()) pending.push([part]);
    }
  }
  return labels;
}

//# show
// A JavaScript string among the pending parts is punctuation.
function show(value, forReader) {
  const labels = cyclesIn(value);
  let text = "";
  for (let pending = [value], used = 0; pending.length > 0; ) {
    let x = pending.pop();
    if (labels.get(x) !== undefined) x = `#${labels.get(x)}#`;
    if (labels.has(x)) text += `#${labels.set(x, used++).get(x)}=`;
    if (isVector(x)) {
      pending.push(list(x), "#");
    } else if (isPair(x)) {
      const parts = ["(", x.car];
      for (x = x.cdr; isPair(x) && !labels.has(x); x = x.cdr) parts.push(" ", x.car);
      if (x !== null) parts.push(" . ", x);
      pending.push(")");
      while (parts.length > 0) pending.push(parts.pop());
    } else {
      text += atomText(x, forReader);
    }
  }
  return text;
}

//# display
const display = (x) => print(show(x, false));

//# writeString
const writeString = (x) => print(string(x).text);

//# writeChar
const writeChar = (x) => print(char(x).text);

//# write
const write = (x) => print(show(x, true));

//# newline
const newline = () => print("\n");

//# raise
const raise = (parts) => fail(parts.map((part, at) => show(part, at > 0)).join(" "));

//# last %last/1
const last = (items) => toArray(pair(items)).pop();

//# butLast %but-last/1
const butLast = (items) => list(toArray(pair(items)).slice(0, -1));

//# pack
const pack = (all) => (all.length === 1 ? all[0] : makeValues(list(all)));

//# escapeTo %escape/1
const escapeTo = (k) => (...all) => k(pack(all.slice(0, -1)));

//# escapeToFirst %escape-first/1
const escapeToFirst = (k) => (...all) => k(pack(all.slice(1)));

//# fromHost %from-host/1
const fromHost = (f) => (typeof f === "function" ? (...all) => all.pop()(f(...all)) : f);

//# fromHostFirst %from-host-first/1
const fromHostFirst = (f) => (typeof f === "function" ? (k, ...all) => k(f(...all)) : f);

//# returning
function returning(start) {
  let returned = false;
  const result = run(() => start((value) => ((returned = true), value)));
  return returned ? result : fail("a jump cannot leave a procedure that the host has called");
}

//# toHost %to-host/1
const toHost = (f) => (typeof f === "function" ? (...all) => returning((k) => f(...all, k)) : f);

//# toHostFirst %to-host-first/1
const toHostFirst = (f) => (typeof f === "function" ? (...all) => returning((k) => f(k, ...all)) : f);
