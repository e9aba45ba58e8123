import { expect, test } from "vitest";
import { solve } from "../../src/node.ts";
import { real64 } from "../../src/numbers/float64.ts";
import { interpreterOf, refusal } from "../support/scenes.ts";

const POINT = [2, 3, 5, 7];
const valuesOf = (f) => interpreterOf({ f, params: { n: 4 } }, real64).problem.value(POINT);

test.each([
  ["x_i - 2 sum(x_k^2, k != i)", [2 - 166, 3 - 156, 5 - 124, 7 - 76]],
  ["x[i] - 2 sum(x[k]^2, k = 1..n, k ≠ i)", [2 - 166, 3 - 156, 5 - 124, 7 - 76]],
  ["x(i) - 2*sum(x(k)^2, k=1:n, k~=i)", [2 - 166, 3 - 156, 5 - 124, 7 - 76]],
  [String.raw`x_{i} - 2\sum_{k=1, k\neq i}^{n} x_k^2`, [2 - 166, 3 - 156, 5 - 124, 7 - 76]],
  [String.raw`\sum_{j=1}^{i} \frac{x_j}{j} - i`, [1, 1.5, 3.5 + 5 / 3 - 3, 3.5 + 5 / 3 + 7 / 4 - 4]],
  [
    "x_i - t_i sum(t_j x_j, j = 1, 2, ..., n) + t_{i+1} t_1, t_i = 2i",
    [2 - 204 + 8, 3 - 408 + 12, 5 - 612 + 16, 7 - 816 + 20],
  ],
  [String.raw`x_{i-1} + x_{i+1}, 1 \le i \le n, x_0 = x_{n+1} = 1`, [4, 7, 10, 6]],
  ["sum(x_j, j = max(1, i-1)..min(n, i+1)), i = 1, 2, …, n", [5, 10, 15, 12]],
  ["prod(x_k, k = 1..i-1) x_i = n", [-2, 2, 26, 206]],
  ["x_i^2 x_{i+1} - 1, x_{n+1} = x_1", [11, 44, 174, 97]],
  [
    ["x_i x_{i+1} - 1, i = 1, ..., n-1", "x_n x_1 - 1"],
    [5, 14, 34, 13],
  ],
  ["u_{j-1} - 2u_j + u_{j+1} + t; j = 1..n; u_0 = 1; u_{n+1} = 0; h = 1/(n+1); t = j h", [0.2, 1.4, 0.6, -8.2]],
  [
    ["x_1 - 1", "x_i - x_{i-1}, i = 2..n"],
    [1, 1, 2, 2],
  ],
])("%j", (f, expected) => {
  expect(valuesOf(f)).toEqual(expected.map((value) => expect.closeTo(value, 12)));
});

test.each([
  ["x_i x_{i+1} - 1", "x_{i+1}", "x_{n+1} = x_{1} for a cycle"],
  ["x_i + x_k", "k", "give its range"],
  ["x_i + x", "x", "needs an index"],
  ["x_i + x_{i/3}", "i/3", "whole number"],
  ["x_i + sum(x_k)", "sum", "write sum(term, k = 1..n)"],
  ["x_i + h, h = 2h", "h", "defined by itself"],
  ["x_i, x_1 = 0", "x", "one of the unknowns"],
  ["x_i, 3", "3", "expected a range"],
  ["x_i, i = 2..n", undefined, "3 equations for n = 4"],
])("%s is refused at %s", (f, at, reason) => {
  expect(refusal(() => valuesOf(f))).toEqual({ at, reason: expect.stringContaining(reason) });
});

test("a size has to be given, and has a limit", async () => {
  await expect(solve({ f: "x_i^2 - 1", start: 2 })).rejects.toThrow("give n in params");
  await expect(solve({ f: "x_i^2 - 1", start: 2, params: { n: 1001 } })).rejects.toThrow("from 1 to 1000");
  await expect(solve({ f: "x_i - sum(x_k, k)", start: 2, params: { n: 600 } })).rejects.toThrow("lower n");
});

test("Bratu's problem on a grid approaches its closed form, with the square of the spacing", async () => {
  const f = "x_{i-1} - 2x_i + x_{i+1} + h^2 exp(x_i), x_0 = 0, x_{n+1} = 0, h = 1/(n+1)";
  const { runs } = await solve({ f, start: "i (n + 1 - i) / (2 n^2)", sweep: { n: [99, 199] }, tol: 1e-13 });
  let theta = 1;
  for (let k = 0; k < 100; k++) theta = Math.SQRT2 * Math.cosh(theta / 4);
  const [coarse, fine] = runs.map(({ x }) => x[x.length >> 1] - 2 * Math.log(Math.cosh(theta / 4)));
  expect(coarse / fine).toBeCloseTo(4, 2);
});
