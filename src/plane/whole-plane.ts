import type { Backends } from "../kernel/backends/backends.ts";
import { relabel } from "../kernel/tiles/traced.ts";
import { InputError } from "../language/input-error.ts";
import { LIMITS } from "../limits.ts";
import type { RenderOptions } from "../progress.ts";
import type { SceneWithDefaults } from "../scene/defaults.ts";
import { sizeOf } from "../scene/view.ts";
import { BoundaryMeter } from "./boundaries.ts";
import type { BoundaryMeasures, Plane, Report } from "./report.ts";
import type { Setup } from "./setup.ts";
import { Survey } from "./survey.ts";

export function checkFitsMemory(scene: SceneWithDefaults): void {
  const [width, height] = sizeOf(scene);
  if (width * height <= LIMITS.sideInMemory ** 2) return;
  const fix = `use at most ${LIMITS.sideInMemory} x ${LIMITS.sideInMemory}, or ask for a figure alone`;
  throw new InputError(`the arrays of ${width} x ${height} pixels do not fit in memory; ${fix}`, ["size"]);
}

/** The whole plane, into memory. */
export async function surveyPlane(
  backends: Backends,
  setup: Setup,
  options: RenderOptions,
  began = performance.now(),
): Promise<Plane> {
  const { x, y, exact } = setup.grid;
  const survey = await Survey.prepare(backends, setup, options, began);
  survey.checkMeanwhile();
  const { label, iterations } = await survey.rows(0, y.length);
  const facts = await survey.report();
  if (!setup.registry.isComplete) renumber(label, survey.tally.reportedRoots());

  // Measured when first read, since that takes as long as a cheap plane and an interactive caller never asks.
  let measures: BoundaryMeasures | undefined;
  const measure = (name: keyof BoundaryMeasures): number | null => {
    measures ??= new BoundaryMeter(x.length, y.length, setup.scene.boxSize).addRows(label).measures();
    return measures[name];
  };
  const names = ["basinEntropy", "boundaryEntropy", "boxDimension", "uncertaintyExponent"] as const;
  for (const name of names) Object.defineProperty(facts, name, { enumerable: true, get: () => measure(name) });
  const digits = exact && { exact: { x: exact.x.map(String), y: exact.y.map(String) } };
  return { label, iterations, x, y, ...digits, report: facts as Report, scene: setup.pinned };
}

function renumber(label: Int32Array, order: readonly number[]): void {
  const numbers = new Int32Array(order.reduce((most, root) => Math.max(most, root), 0) + 1);
  for (const [index, root] of order.entries()) numbers[root] = index;
  relabel(label, numbers);
}
