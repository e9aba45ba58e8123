import { expect, test } from "vitest";
import { LeastSquares } from "../../src/numbers/least-squares.ts";
import { factoriseBand } from "../../src/numbers/sparse/banded.ts";
import { iterativeSolve } from "../../src/numbers/sparse/iterative.ts";
import { multiply, patternOf } from "../../src/numbers/sparse/matrix.ts";

const SIZE = 200;
const scattered = (k) => Math.sin(1 + k * k);
const rows = Array.from({ length: SIZE }, (_, i) =>
  [-14, -1, 0, 1, 9].map((step) => i + step).filter((j) => j >= 0 && j < SIZE),
);
const matrixWith = (diagonal) => ({
  ...patternOf(rows),
  values: Float64Array.from(
    rows.flatMap((row, i) =>
      row.flatMap((j) => (i === j ? diagonal(i) : [scattered(i + 3 * j), scattered(j - 7 * i)])),
    ),
  ),
});

test.each([
  ["the band, with zeros on its diagonal,", factoriseBand, (i) => (i % 3 ? [3, 1] : [0, 0])],
  ["iteration", iterativeSolve, (i) => (i % 11 ? [3, 2] : [0.9, 0])],
])("%s finds the vector that a product came from", (_, solverOf, diagonal) => {
  const [matrix, x] = [matrixWith(diagonal), Float64Array.from({ length: 2 * SIZE }, (_, k) => scattered(k))];
  const found = solverOf(matrix)(multiply(matrix, x));
  expect(Math.max(...found.map((value, k) => Math.abs(value - x[k])))).toBeLessThan(1e-9);
});

test("a singular band has no factors", () => {
  const pattern = patternOf([
    [0, 1],
    [0, 1],
  ]);
  expect(factoriseBand({ ...pattern, values: Float64Array.of(1, 0, 0, 1, 0, 1, -1, 0) })).toBeUndefined();
});

test("least squares fits a line, and drops a column that adds nothing", () => {
  const fit = new LeastSquares(
    [
      [1, 1, 1],
      [0, 1, 2],
      [2, 2, 2],
    ].map((column) => Float64Array.from(column)),
    1e-12,
  );
  const { values, miss } = fit.solve([0, 0, 3]);
  expect([fit.rank, values[0] + 2 * values[2], values[1], miss]).toEqual(
    [2, -0.5, 1.5, Math.sqrt(1.5)].map((one) => expect.closeTo(one, 13)),
  );
});
