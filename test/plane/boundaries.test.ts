import { expect, test } from "vitest";
import { render } from "../../src/node.ts";
import { measureBoundaries } from "../../src/plane/pixels/boundaries.ts";

function measure(size, labelAt, boxSize = 5) {
  const label = Int32Array.from({ length: size * size }, (_, k) => labelAt(k % size, Math.floor(k / size)));
  return measureBoundaries(label, { width: size, height: size, boxSize });
}

test.each([
  ["between two boxes of every size", 512, (x) => x < 256],
  ["across a plane that no box divides", 500, (_, y) => y < 123],
])("a straight boundary %s has dimension 1", (_, size, isLeft) => {
  expect(measure(size, isLeft).boxDimension).toBeCloseTo(1, 10);
});

test("a slanted line and a circle have dimension 1", () => {
  expect(measure(1000, (x, y) => y < 0.37 * x + 200).boxDimension).toBeCloseTo(1, 1);
  expect(measure(1000, (x, y) => Math.hypot(x - 490, y - 505) < 400).boxDimension).toBeCloseTo(1, 1);
});

test("a Sierpinski carpet has dimension log 8 / log 3", () => {
  const isHole = (x, y) => x + y > 0 && ((x % 3 === 1 && y % 3 === 1) || isHole(Math.floor(x / 3), Math.floor(y / 3)));
  const { boxDimension, uncertaintyExponent } = measure(3 ** 7, isHole);
  expect(Math.abs(boxDimension - Math.log(8) / Math.log(3))).toBeLessThan(0.02);
  expect(uncertaintyExponent).toBe(2 - boxDimension);
});

test("entropies have their closed forms", () => {
  const entropy = -0.4 * Math.log(0.4) - 0.6 * Math.log(0.6);
  expect(measure(100, (x) => (x < 52 ? 0 : -1))).toMatchObject({
    basinEntropy: expect.closeTo(entropy / 20, 12),
    boundaryEntropy: expect.closeTo(entropy, 12),
  });
  expect(measure(99, (x, y) => (x + y) % 3, 3).basinEntropy).toBeCloseTo(Math.log(3), 12);
  expect(measure(100, () => 0)).toEqual({
    basinEntropy: 0,
    boundaryEntropy: null,
    boxDimension: null,
    uncertaintyExponent: null,
  });
});

test("the two mean iteration counts differ in how failures count", async () => {
  const { report } = await render({ map: "z^2", x: [0, 2], y: [-1, 1], size: [2, 1], maxIter: 40 });
  expect(report).toMatchObject({ converged: 0.5, meanIterations: 1, meanIterationsAll: 20.5 });
});

test.each([
  [Int8Array, 7],
  [Int32Array, 40],
])("the stripes of a wide plane join without a seam, with %o and boxes of %i", (Labels, boxSize) => {
  const width = 33001;
  const height = 101;
  const labelAt = (x, y) => Math.floor(2 * Math.sin(x / 23) * Math.sin(y / 3 + x / 500));
  const label = Labels.from({ length: width * height }, (_, k) => labelAt(k % width, Math.floor(k / width)));
  const boxes = [];
  for (let y = 0; y + boxSize <= height; y += boxSize) {
    for (let x = 0; x + boxSize <= width; x += boxSize) {
      const shares = [0, 0, 0, 0];
      for (let k = 0; k < boxSize ** 2; k++)
        shares[label[(y + Math.floor(k / boxSize)) * width + x + (k % boxSize)] + 2] += 1 / boxSize ** 2;
      const present = shares.filter((share) => share > 0);
      boxes.push(present.length > 1 ? -present.reduce((sum, share) => sum + share * Math.log(share), 0) : 0);
    }
  }
  const entropy = boxes.reduce((sum, one) => sum + one);
  expect(measureBoundaries(label, { width, height, boxSize })).toMatchObject({
    basinEntropy: expect.closeTo(entropy / boxes.length, 10),
    boundaryEntropy: expect.closeTo(entropy / boxes.filter((one) => one > 0).length, 10),
  });
});
