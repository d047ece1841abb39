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
  } catch (thrown) {
    flush();
    if (thrown.isSuccess) return;
    console.error("error: " + thrown.message);
    if (typeof process !== "undefined") process.exitCode = 1;
  }
}

//# stop
// No handler is told of it.
function stop(message, isSuccess = false) {
  throw Object.assign(new Error(message), { isFinal: true, isSuccess });
}

//# missing
const missing = (what) => stop(what + " needs a full Scheme");

//# host
const host = (name) => (name in globalThis ? globalThis[name] : stop(name + " is not defined"));

//# exit
const exit = (code = 0) => stop("the program exits with " + show(code, true), code === 0 || code === true);

//# handler
let handler = false;

//# onWrong
const onWrong = (procedure) => void (handler = procedure);

//# runHandling
function runHandling(start) {
  for (;;) {
    try {
      return run(start);
    } catch (thrown) {
      if (handler === false || thrown.isFinal) throw thrown;
      const parts = list(thrown.parts ?? [new Str(thrown.message)]);
      const condition = thrown.isRaised ? parts.car : makeRecord(Symbol.for("error"), parts);
      start = () => handler(condition);
    }
  }
}

//# dynamicFields
const dynamicFields = new Array(6).fill(null);

//# dynamicState
const dynamicState = () => dynamicFields;

//# currentSecond
const currentSecond = () => new Flonum(Date.now() / 1000);

//# currentJiffy
const currentJiffy = () => Math.round((performance.timeOrigin + performance.now()) * 1000);

//# complain
function complain(x) {
  flush();
  if (typeof process !== "undefined") process.stderr.write(x.text);
  else console.error(x.text);
}

//# unread
const unread = { points: [], at: 0, decoder: new TextDecoder() };

//# nextOfInput
function nextOfInput(takes) {
  while (unread.at === unread.points.length) {
    flush();
    const block = new Uint8Array(65536);
    const size = typeof require === "function" ? require("fs").readSync(0, block) : 0;
    if (size === 0) return false;
    unread.points = Array.from(unread.decoder.decode(block.subarray(0, size), { stream: true }));
    unread.at = 0;
  }
  return new Char(unread.points[takes === false ? unread.at : unread.at++]);
}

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

//# ending %ending/1
const ending = (f) => f && ((condition) => f(condition, (value) => value));

//# endingFirst %ending-first/1
const endingFirst = (f) => f && ((condition) => f((value) => value, condition));

