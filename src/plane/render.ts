import type { Backends } from "../backends/backends.ts";
import { InputError } from "../language/input-error.ts";
import { type Scene, withDefaults } from "../scene/scene.ts";
import { checkScene } from "../scene/schema.ts";
import { sizeOf } from "../scene/view.ts";
import type { Plane } from "./report.ts";
import { setUp } from "./setup.ts";
import { type RenderOptions, Survey } from "./survey.ts";
import { relabel } from "./traced.ts";

/** Two arrays of this many 32-bit numbers take 2 GiB. */
const MAX_SIDE_IN_MEMORY = 16384;

/** Computes a whole plane into memory. */
export async function renderPlane(backends: Backends, scene: Scene, options: RenderOptions = {}): Promise<Plane> {
  const began = performance.now();
  const [width, height] = sizeOf(withDefaults(checkScene(scene)));
  if (width * height > MAX_SIDE_IN_MEMORY ** 2) {
    const limit = `${MAX_SIDE_IN_MEMORY} x ${MAX_SIDE_IN_MEMORY}`;
    throw new InputError(`${width} x ${height} pixels do not fit in memory; use at most ${limit}`, ["size"]);
  }
  const survey = await Survey.prepare(backends, setUp(scene), options, began);
  const { label, iterations } = await survey.rows(0, height);
  const report = await survey.report();
  if (!survey.setup.registry.isComplete) renumber(label, survey.tally.reportedRoots());
  const { x, y } = survey.setup.grid;
  return { label, iterations, x, y, report };
}

function renumber(label: Int32Array, order: readonly number[]): void {
  const numbers = new Int32Array(order.reduce((most, root) => Math.max(most, root), 0) + 1);
  for (const [index, root] of order.entries()) numbers[root] = index;
  relabel(label, numbers);
}
