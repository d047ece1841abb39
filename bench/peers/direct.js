// The programs of ../programs.scm, as one would write them in JavaScript.
const tak = (x, y, z) => (y < x ? tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) : z);

const fib = (n) => (n < 2 ? n : fib(n - 1) + fib(n - 2));

function isSafe(column, placed) {
  for (let distance = 1; placed !== null; placed = placed.rest, ++distance) {
    const other = placed.column;
    if (other === column || other === column + distance || other === column - distance) return false;
  }
  return true;
}

function place(n, left, placed) {
  if (left === 0) return 1;
  let total = 0;
  for (let column = 0; column < n; ++column) {
    if (isSafe(column, placed)) total += place(n, left - 1, { column, rest: placed });
  }
  return total;
}

const programs = { tak, fib, queens: (n) => place(n, n, null) };
console.log(String(programs[process.argv[2]](...process.argv.slice(3).map(Number))));
