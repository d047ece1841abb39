/// by name
  // A term is a function of its continuation: the list of its arguments, and then a caller.
  const fun = body => k => step(() => body(argument(k))(others(k)));
  const app1 = (m, n) => k => () => m({ first: n, rest: k });
  const bind = (m, body) => k => () => body(m)(k);
  const caller = (name, next = 1) => ({ name, next });
  const argument = k => k.first ?? unknown(`argument ${k.next} of ${k.name}`);
  const others = k => k.rest ?? caller(k.name, k.next + 1);

  // When a term calls the context, the context runs the argument that is next on its way.
  const unknown = name => k =>
    follow(`calls ${name}`, choice => {
      for (let skip = choice; skip > 0; --skip) k = others(k);
      return argument(k)(caller(here("the part")));
    });
/// by value
  // A term is a function of its continuation, and a value takes an argument and a continuation.
  const value = v => k => () => k(v);
  const fun = body => value((v, k) => step(() => body(value(v))(k)));
  const app1 = (m, n) => k => () => m(f => n(v => f(v, k)));
  const bind = (m, body) => k => () => m(v => body(value(v))(k));

  // When a term hands the context a value, the context calls that (0) or returns (1).
  const reply = (deed, v, k) =>
    follow(deed, choice =>
      choice === 0
        ? v(outside(here("the argument")), caller(here("the caller")))
        : k(outside(here("the result"))));
  const outside = name => (v, k) => reply(`calls ${name}`, v, k);
  const caller = name => v => reply(`returns to ${name}`, v);
  const unknown = name => value(outside(name));
/// pure
  let depth = 0;
  let steps = 0;
  const here = what => `${what} at depth ${depth}`;
  const follow = (deed, goOn) => (++depth > way.length ? deed : () => goOn(way[depth - 1]));
  const step = goOn => (++steps > limit ? "is still running at the limit" : goOn);

  const app = (m, ...ns) => ns.reduce((f, n) => app1(f, n), m);
  const mu = body => k => () => body(k)();
  const jump = (k, m) => () => () => m(k);
  const times = (n, f, x) => (n === 0 ? x : app(f, k => times(n - 1, f, x)(k)));
  const numeral = n => fun(f => fun(x => times(n, f, x)));

  // A call is not made but returned to this loop, so that the stack never grows.
  const report = (side, term) => {
    depth = steps = 0;
    let outcome = term(caller("the caller"));
    while (typeof outcome === "function") outcome = outcome();
    console.log(`${side}: ${outcome}`);
  };
/// with data
let steps = 0;

function spend(amount) {
  if ((steps += amount) > limit) fail("the limit");
}

globalThis.step = () => spend(1);

globalThis.weigh = (value) => (spend(show(value, false).length >> 4), value);

globalThis.report = (side, play) => {
  flush = () => {};
  output = "";
  steps = 0;
  let words;
  try {
    words = toArray(play()).map((word) => show(word, true)).join(" ");
  } catch {
    words = steps > limit ? "is still running at the limit" : "goes wrong";
  }
  const printing = output === "" ? "" : `prints ${JSON.stringify(output)} and `;
  console.log(`${show(side, false)}: ${printing}${words}`);
};
