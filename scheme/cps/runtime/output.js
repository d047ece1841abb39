//# quoted
function quoted(text, quote) {
  const names = { "\n": "n", "\t": "t", "\r": "r", "\x07": "a", "\b": "b", "\\": "\\", [quote]: quote };
  const escape = (c) => (c in names ? "\\" + names[c] : c < " " ? `\\x${c.charCodeAt(0).toString(16)};` : c);
  return quote + Array.from(text, escape).join("") + quote;
}

//# atomText
function atomText(x, forReader) {
  const charNames = { " ": "space", "\n": "newline", "\t": "tab", "\r": "return", "\0": "null",
    "\x07": "alarm", "\b": "backspace", "\x1b": "escape", "\x7f": "delete" };
  if (x instanceof Str) return forReader ? quoted(x.text, '"') : x.text;
  if (x instanceof Char) return forReader ? "#\\" + (charNames[x.text] ?? (x.text < " " ? "x" + x.text.charCodeAt(0).toString(16) : x.text)) : x.text;
  if (typeof x === "symbol") {
    const odd = /^$|^[#'`,]|^\.$|^[+-]?\.?\d[\d./e]*$|[\s()[\]{}";|\\]/.test(x.description);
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

//# displayed
const displayed = (x) => new Str(show(x, false));

//# written
const written = (x) => new Str(show(x, true));

//# error
function error(parts, isRaised) {
  throw Object.assign(new Error(parts.map((part, at) => show(part, at > 0)).join(" ")), { parts, isRaised });
}

//# raise
const raise = (condition) => error([condition], true);

