import { complex, mul, ONE, sub, ZERO } from "../../src/numbers/complex.ts";

/** Uniform on (0, 1), by the multiplicative generator of Park and Miller. */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

const timesLinear = (p, root) => [...p, ZERO].map((value, k) => sub(p[k - 1] ?? ZERO, mul(root, value)));

export const fromRoots = (roots) => roots.reduce(timesLinear, [ONE]);

export const reals = (values) => values.map((value) => complex(value));

/** Terms are [coefficient, power of x, power of y]. */
export function bivariate(...terms) {
  const rows = [];
  for (const [coefficient, i, j] of terms) {
    while (rows.length <= i) rows.push([]);
    while (rows[i].length <= j) rows[i].push(0);
    rows[i][j] += coefficient;
  }
  return rows;
}

const termsOf = (p) => p.flatMap((row, i) => row.map((coefficient, j) => [coefficient, i, j]));

export const sum = (...summands) => bivariate(...summands.flatMap(termsOf));

export const product = (...factors) =>
  factors.reduce((p, q) =>
    bivariate(...termsOf(p).flatMap(([a, i, j]) => termsOf(q).map(([b, k, l]) => [a * b, i + k, j + l]))),
  );

export const power = (p, exponent) => product(...Array(exponent).fill(p));

/** a x + b y + c */
export const line = (a, b, c) => [[c, b], [a]];

export const circle = (x, y, radius) => sum(power(line(1, 0, -x), 2), power(line(0, 1, -y), 2), [[-radius * radius]]);
