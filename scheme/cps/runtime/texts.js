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

//# changed
const changed = (x, text) => (Array.from(text).length === 1 ? new Char(text) : x);

//# charUpcase
const charUpcase = (x) => changed(x, char(x).text.toUpperCase());

//# charDowncase
const charDowncase = (x) => new Char(Array.from(char(x).text.toLowerCase())[0]);

//# folded
const folded = (text) => Array.from(text, (c) => (c === "\u0131" ? c : c.toLowerCase().toUpperCase().toLowerCase())).join("");

//# charFoldcase
const charFoldcase = (x) => changed(x, folded(char(x).text));

//# stringUpcase
const stringUpcase = (x) => new Str(string(x).text.toUpperCase());

//# stringDowncase
const stringDowncase = (x) => new Str(string(x).text.toLowerCase());

//# stringFoldcase
const stringFoldcase = (x) => new Str(folded(string(x).text));

//# isAlphabetic
const isAlphabetic = (x) => /\p{L}/u.test(char(x).text);

//# isLowerCase
const isLowerCase = (x) => /\p{Ll}/u.test(char(x).text);

//# isUpperCase
const isUpperCase = (x) => /\p{Lu}/u.test(char(x).text);

//# isNumeric
const isNumeric = (x) => /\p{Nd}/u.test(char(x).text);

//# isWhitespace
const isWhitespace = (x) => /\p{White_Space}/u.test(char(x).text);

//# digitValue
function digitValue(x) {
  let run = 0;
  while (isNumeric(charOf(codeOf(x) - run))) run++;
  return run > 0 && (run - 1) % 10;
}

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

//# sameFoldedChars
const sameFoldedChars = (all) => sameChars(all.map(charFoldcase));

//# foldedCharsRise
const foldedCharsRise = (all) => charsRise(all.map(charFoldcase));

//# foldedCharsFall
const foldedCharsFall = (all) => charsFall(all.map(charFoldcase));

//# foldedCharsDoNotFall
const foldedCharsDoNotFall = (all) => charsDoNotFall(all.map(charFoldcase));

//# foldedCharsDoNotRise
const foldedCharsDoNotRise = (all) => charsDoNotRise(all.map(charFoldcase));

//# sameFoldedStrings
const sameFoldedStrings = (all) => sameStrings(all.map(stringFoldcase));

//# foldedStringsRise
const foldedStringsRise = (all) => stringsRise(all.map(stringFoldcase));

//# foldedStringsFall
const foldedStringsFall = (all) => stringsFall(all.map(stringFoldcase));

//# foldedStringsDoNotFall
const foldedStringsDoNotFall = (all) => stringsDoNotFall(all.map(stringFoldcase));

//# foldedStringsDoNotRise
const foldedStringsDoNotRise = (all) => stringsDoNotRise(all.map(stringFoldcase));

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

//# range
// The bounds of a part, of which either may be left out.
function range(size, bounds) {
  const end = bounds.length > 1 ? index(bounds[1], size + 1) : size;
  return [bounds.length > 0 ? index(bounds[0], end + 1) : 0, end];
}

//# substring
const substring = (x, ...bounds) => new Str(string(x).points.slice(...range(x.points.length, bounds)).join(""));

//# makeString
const makeString = (size, fill = new Char(" ")) => new Str(char(fill).text.repeat(index(size, 2 ** 29)));

//# editable
// From now on, the text follows the points.
function editable(x) {
  const points = string(x).points;
  if (!x.isEdited) Object.defineProperties(x, { isEdited: { value: true }, text: { get: () => points.join("") } });
  return points;
}

//# stringSet
const stringSet = (x, at, c) => void (editable(x)[index(at, x.points.length)] = char(c).text);

//# stringFill
const stringFill = (x, c, ...bounds) => void editable(x).fill(char(c).text, ...range(x.points.length, bounds));

//# copyInto
function copyInto(target, at, source, bounds) {
  const part = source.slice(...range(source.length, bounds));
  index(at, target.length - part.length + 1);
  part.forEach((item, offset) => (target[at + offset] = item));
}

//# stringCopyInto
const stringCopyInto = (x, at, source, ...bounds) => copyInto(editable(x), at, string(source).points, bounds);

//# Bytes
class Bytes extends Uint8Array {
  toString() {
    return `#u8(${this.join(" ")})`;
  }
  equals(other) {
    return other instanceof Bytes && this.length === other.length && this.every((byte, at) => byte === other[at]);
  }
}

//# bytes
const bytes = (x) => (x instanceof Bytes ? x : fail("a bytevector was expected"));

//# bytesOf
const bytesOf = (all) => Bytes.from(all, (byte) => index(byte, 256));

//# makeBytes
const makeBytes = (size, fill = 0) => new Bytes(index(size, 2 ** 32)).fill(index(fill, 256));

//# bytesAppend
const bytesAppend = (all) => Bytes.from(all.flatMap((x) => Array.from(bytes(x))));

//# bytesCopy
const bytesCopy = (x, ...bounds) => bytes(x).slice(...range(x.length, bounds));

//# bytesLength
const bytesLength = (x) => bytes(x).length;

//# bytesRef
const bytesRef = (x, at) => x[index(at, bytes(x).length)];

//# bytesSet
const bytesSet = (x, at, byte) => void (x[index(at, bytes(x).length)] = index(byte, 256));

//# bytesCopyInto
const bytesCopyInto = (x, at, source, ...bounds) => copyInto(bytes(x), at, bytes(source), bounds);

//# encode
const encode = (x, ...bounds) => new Bytes(new TextEncoder().encode(substring(x, ...bounds).text));

//# decode
const decode = (x, ...bounds) =>
  new Str(new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytesCopy(x, ...bounds)));

//# tokens
const tokens = new Map();

//# token
const token = (name) => tokens.get(name) ?? tokens.set(name, { kind: name.description, name }).get(name);

//# isOther
const isOther = (x) => x instanceof Uint8Array || typeof x?.name === "symbol";

//# nameOfOther
const nameOfOther = (x) => x.name ?? false;

//# symbolToString
const symbolToString = (x) => new Str(symbol(x).description);

//# stringToSymbol
const stringToSymbol = (x) => Symbol.for(string(x).text);

//# radixOf
const radixOf = (r) => (Number.isInteger(r) && r >= 2 && r <= 16 ? r : fail("that is no radix"));

//# numberToString
const numberToString = (n, radix = 10) => new Str(wide(n).toString(radixOf(radix)));

