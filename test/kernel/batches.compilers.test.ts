// A CPU kernel takes a tile in batches and rounds, and in an order of its own. Every result has to come back to its place.
import { describe, expect, test } from "vitest";
import { openSlots } from "../../src/kernel/compile/slots.ts";
import { OUTCOMES } from "../../src/language/stop-rule.ts";
import { orbitEngines } from "../../src/plane/orbits/engines.ts";
import { studio } from "../../src/platform/node/studio.ts";
import { taskOf } from "../support/plans.ts";

const MAX_ITER = 200;
const ROWS = 11;
const ROOTS = Array.from({ length: ROWS }, (_, row) => [0, row]);

/** From the whole number x, the root in the same row is x steps away. */
const abscissaOf = (column) => 1 + ((37 * column) % 251);

describe.each([
  ["wasm", "f64"],
  ["native", "f64"],
  ["native", "f32"],
  ["native", "dd"],
])("on %s in %s", (backend, precision) => {
  // The rows are too short for strips, a whole number of vectors, a little less, a little more, and longer than a batch.
  test.each([37, 128, 141, 259, 2101])("a tile that begins and ends within rows of %i starts", async (width) => {
    const task = {
      ...taskOf({ map: "z - 1", roots: ROOTS, maxIter: MAX_ITER }),
      slots: openSlots(ROWS),
      withEnds: true,
    };
    const { inline } = await orbitEngines(studio.backends, task, { backend, precision });
    const x = Float64Array.from({ length: width }, (_, column) => abscissaOf(column));
    const starts = { x, y: Float64Array.from(ROOTS, ([, y]) => y), isGrid: true };
    const first = 19;
    const count = ROWS * width - first - 6;
    const expected = Array.from({ length: count }, (_, k) => {
      const steps = x[(first + k) % width];
      const row = Math.floor((first + k) / width);
      return steps <= MAX_ITER ? [row, steps, row] : [OUTCOMES.limit, MAX_ITER, row];
    });

    const inBytes = { label: new Int8Array(count), iterations: new Uint8Array(count) };
    for (const into of [undefined, inBytes]) {
      const { label, iterations, ends } = await inline.run({ starts, first, count, roots: ROOTS, into });
      // Only an orbit without a root tells where it ended.
      const endY = (k) => (label[k] < 0 ? ends[2 * k + 1] : label[k]);
      expect(expected.map((_, k) => [label[k], iterations[k], endY(k)]).join()).toBe(expected.join());
    }
  });
});
