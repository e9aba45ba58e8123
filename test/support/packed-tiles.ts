// A tile with known fates: (x, y) goes to (x - 1, y), and so reaches the root (0, y) in x steps, if there is that root.

import { recipeOf } from "../../src/kernel/backends/recipe.ts";
import { countTotals } from "../../src/kernel/backends/totals.ts";
import { openSlots } from "../../src/kernel/compile/slots.ts";
import { packedFates } from "../../src/kernel/tiles/packed.ts";
import { OUTCOMES } from "../../src/language/stop-rule.ts";
import { taskOf } from "./plans.ts";

/** These fill bytes to the brim or just outgrow them, begin and end within rows, and span several rows of totals. */
export const PACKED_TILES = [
  { roots: 3, maxIter: 50, width: 61, first: 0, count: 1 },
  { roots: 3, maxIter: 255, width: 4100, first: 7, count: 20003 },
  { roots: 3, maxIter: 256, width: 301, first: 300, count: 1207 },
  { roots: 128, maxIter: 9, width: 11, first: 3, count: 1433 },
  { roots: 129, maxIter: 9, width: 11, first: 3, count: 1433 },
];

const listed = (totals) => JSON.stringify([...totals].sort(([a], [b]) => a - b));

/** Runs such a tile into the room that a plane would give it, and tells what is wrong with the result. */
export async function packedTileFaults(backend, { roots: rootCount, maxIter, width, first, count }) {
  const task = taskOf({ map: ["x1 - 1", "x2"], roots: [[0, 0]], maxIter });
  const engine = await backend.engine(recipeOf({ ...task, withEnds: false, slots: openSlots(rootCount) }), "f32");
  const x = Float64Array.from({ length: width }, (_, k) => k + 1);
  const y = Float64Array.from({ length: Math.ceil((first + count) / width) }, (_, k) => k);
  const roots = Array.from({ length: rootCount }, (_, k) => [0, k]);
  const into = packedFates(count, { labels: rootCount, maxIter, forThreads: false });
  const { totals } = await engine.run({ starts: { x, y, isGrid: true }, first, count, roots, into });

  const expected = Array.from({ length: count }, (_, k) => {
    const steps = x[(first + k) % width];
    const row = Math.floor((first + k) / width);
    return row < rootCount && steps <= maxIter ? [row, steps] : [OUTCOMES.limit, maxIter];
  });
  const label = expected.map((fate) => fate[0]);
  const iterations = expected.map((fate) => fate[1]);
  const faults = [];
  if (label.some((value, k) => value !== into.label[k])) faults.push("labels");
  if (iterations.some((value, k) => value !== into.iterations[k])) faults.push("counts");
  if (listed(totals) !== listed(countTotals(label, iterations))) faults.push("totals");
  return faults;
}
