import type { Family } from "../../analysis/family/family.ts";
import { pointsAt } from "../../analysis/family/points.ts";
import type { Backends } from "../../kernel/backends/backends.ts";
import { listOf, pickStarts } from "../../kernel/backends/starts.ts";
import { InputError } from "../../language/input-error.ts";
import { hasMemory } from "../../language/iteration.ts";
import type { RenderOptions } from "../../progress.ts";
import { Dots } from "../diagram/dots.ts";
import { curvesOf, type Drawn } from "../diagram/drawn.ts";
import { Exponents } from "../diagram/lyapunov.ts";
import { OrbitRun } from "../diagram/orbit-run.ts";
import { along } from "../pixel-orbits.ts";
import type { Setup } from "../setup.ts";
import { Stepper } from "../stepper.ts";

const DRAWN_ITERATES = 100;

/** The later iterates of each value's orbits, over that value: their real parts, or in a system the first unknown. */
export async function drawBifurcation(
  backends: Backends,
  setup: Setup,
  { signal, onProgress }: RenderOptions,
): Promise<Drawn> {
  const { scene, task, grid } = setup;
  const { maxIter } = scene;
  if (scene.lyapunov && hasMemory(task.iteration))
    throw new InputError("a method that uses the iterate before has no exponent here; remove lyapunov", ["lyapunov"]);
  const run = new OrbitRun(backends, setup, maxIter - Math.min(DRAWN_ITERATES, Math.ceil(maxIter / 2)), signal);
  const { points } = setup.family as Family;
  const columns = Array.from(grid.x, (value) => pointsAt(points, [value, 0]));
  const firstBranch = typeof scene.branch === "number" ? scene.branch : 1;
  const orbits = columns.flatMap((starts, column) =>
    starts.map((start, k) => ({ start, column, branch: firstBranch + k })),
  );
  const values = pickStarts(
    along(grid, "x"),
    orbits.map(({ column }) => column),
  );
  const [x, y] = [0, 1].map((axis) => Float64Array.from(orbits, ({ start }) => start[axis]));

  const dots = new Dots(setup, ["parameter", "branch", "iteration", "value", "orbit"]);
  // Differences need float64, whatever draws the dots.
  const exact = new Stepper(
    backends,
    task,
    { backend: scene.backend === "reference" ? "reference" : "wasm", precision: "f64" },
    signal,
  );
  const exponents = scene.lyapunov ? new Exponents(exact, orbits.length, task.iteration.isSystem) : undefined;
  const first = 1 + (exponents ? Math.min(run.skip, Math.floor(maxIter / 2)) : run.skip);
  await run.follow(listOf(x, y, values), first, async (iterates, iteration) => {
    await exponents?.add(iterates);
    for (let k = 0; iteration > run.skip && k < orbits.length; k++) {
      const { column, branch } = orbits[k];
      dots.add(column, dots.indexAlong("y", iterates.x[k]), 0, values.x[k], branch, iteration, iterates.x[k], k);
    }
    onProgress?.((iteration + 1 - first) / (maxIter + 1 - first));
  });

  const { orbit, ...table } = dots.table();
  const drawn = { label: dots.label, iterations: dots.iterations, table, facts: await run.facts(dots.count) };
  if (!exponents) return drawn;
  const heights = columns.map((): number[] => []);
  for (const [k, { column }] of orbits.entries()) heights[column].push(exponents.of(k));
  // One curve, of the largest: those of a symmetric pair would hide each other.
  const largest = heights.map((column) => [
    column.reduce((most, one) => (most >= one || Number.isNaN(one) ? most : one), Number.NaN),
  ]);
  return {
    ...drawn,
    table: { ...table, lyapunov: orbit.map((k) => exponents.of(k)) },
    curves: curvesOf(grid.x, largest),
  };
}
