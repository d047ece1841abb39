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
    if (a === b || (isString(a) && isString(b) && a.text === b.text) || a?.equals?.(b)) continue;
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
const index = (at, beyond) => (typeof at === "number" && at >= 0 && at < beyond ? at : fail("an index is out of range"));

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

