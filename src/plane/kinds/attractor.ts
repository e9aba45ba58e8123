import type { Backends } from "../../kernel/backends/backends.ts";
import { listOf, type Starts } from "../../kernel/backends/starts.ts";
import { evenPoint } from "../../kernel/tiles/sample.ts";
import type { Point } from "../../numbers/point.ts";
import type { RenderOptions } from "../../progress.ts";
import { Dots } from "../diagram/dots.ts";
import type { Drawn } from "../diagram/drawn.ts";
import { OrbitRun } from "../diagram/orbit-run.ts";
import type { Setup } from "../setup.ts";

/** Left to itself, it adds batches of orbits until enough iterates are in view, so that a zoom does not thin out. */
const AUTO = { batch: 1000, batches: 16, enough: 100_000 };
/** A point that the analysis gave is on its attractor, whose basin may be narrow. */
const SPREAD = { typed: 1e-3, found: 1e-6 };

/** The later iterates of many orbits that start close together. */
export async function drawAttractor(
  backends: Backends,
  setup: Setup,
  { signal, onProgress }: RenderOptions,
): Promise<Drawn> {
  const { maxIter, seeds = "auto", highlight = 0 } = setup.scene;
  const run = new OrbitRun(backends, setup, Math.floor(maxIter / 2), signal);
  const dots = new Dots(setup, ["orbit", "iteration", "pointX", "pointY"]);
  const [size, batches] = seeds === "auto" ? [AUTO.batch, AUTO.batches] : [seeds, 1];
  for (let batch = 0; batch < batches && dots.count < AUTO.enough; batch++) {
    await run.follow(seedsOf(setup, batch * size, size), run.skip + 1, ({ x, y }, iteration) => {
      const label = Number(iteration > maxIter - highlight);
      for (let k = 0; k < size; k++)
        dots.add(
          dots.indexAlong("x", x[k]),
          dots.indexAlong("y", y[k]),
          label,
          batch * size + k + 1,
          iteration,
          x[k],
          y[k],
        );
      onProgress?.((batch + (iteration - run.skip) / (maxIter - run.skip)) / batches);
    });
  }
  onProgress?.(1);
  return { label: dots.label, iterations: dots.iterations, table: dots.table(), facts: await run.facts(dots.count) };
}

/** The first ones are the origins themselves. Those around a real point stay real, since its attractor may hold only them. */
function seedsOf({ scene, task, origins = [] }: Setup, first: number, count: number): Starts {
  const { spread = scene.start === undefined ? SPREAD.found : SPREAD.typed } = scene;
  const seeds = Array.from({ length: count }, (_, k): Point => {
    const [x, y] = origins[(first + k) % origins.length];
    const [u, v] = evenPoint(Math.floor((first + k) / origins.length)).map((share) => spread * (2 * share - 1));
    return [x + u, y === 0 && !task.iteration.isSystem ? 0 : y + v];
  });
  return listOf(
    Float64Array.from(seeds, ([x]) => x),
    Float64Array.from(seeds, ([, y]) => y),
  );
}
