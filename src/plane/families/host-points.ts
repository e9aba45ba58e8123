// The plain way to a pixel's fate: the host finds its critical points, and an engine follows their orbits. It serves the
// reference, deep views and lines, and the pixels of a plane that a kernel is unsure of.

import { type Found, type Path, pointsAlong } from "../../analysis/family/along.ts";
import { pointsAlongInThreads } from "../../analysis/family/threads.ts";
import type { Backends } from "../../kernel/backends/backends.ts";
import {
  type Engine,
  type Engines,
  fatesFor,
  type Labels,
  type Tile,
  type TileFates,
} from "../../kernel/backends/engine.ts";
import { listOf, pickStarts } from "../../kernel/backends/starts.ts";
import { ABSENT } from "../../language/stop-rule.ts";
import { kindOf } from "../../scene/kinds.ts";
import { orbitEngines } from "../orbits/engines.ts";
import type { Choice } from "../precision/precisions.ts";
import { along, pixelsOf } from "./axes.ts";
import type { FamilyMethod } from "./family-method.ts";

/** Points are followed along a row for so many pixels and then found afresh, so that they do not depend on the tiles. */
export const STRETCH = 64;

export async function enginesWithHostPoints(
  backends: Backends,
  method: FamilyMethod,
  choice: Choice,
): Promise<Engines> {
  const { points } = method.family;
  const { inline, threaded } = await orbitEngines(backends, method.task, choice);
  return {
    inline: overPixels(inline, method, async (path) => pointsAlong(points, path)),
    threaded: overPixels(threaded, method, (path) => pointsAlongInThreads(backends, points, path)),
  };
}

type FindPoints = (path: Path) => Promise<Found>;

/** From an engine for orbits to one for values of the parameter. */
function overPixels(engine: Engine, { scene, task, roots, family }: FamilyMethod, find: FindPoints): Engine {
  const isComplex = kindOf(scene).varies === "xy";
  return {
    ...engine,
    secondsPerIteration: () => engine.secondsPerIteration(roots.stableCount) * Math.sqrt(family.points.most),
    run: (tile) => criticalFates(engine, task.rule.goal ? tile : { ...tile, roots: roots.points }, find, isComplex),
  };
}

/** A pixel has the label 0 and the longest count if all its orbits reach a root, and otherwise the fate of the first that fails. */
async function criticalFates(engine: Engine, tile: Tile, find: FindPoints, isComplex: boolean): Promise<TileFates> {
  const { starts, first, count, roots } = tile;
  const isInRows = isComplex && starts.isGrid;
  const placeInStretch = (pixel: number): number => (isInRows ? (pixel % starts.x.length) % STRETCH : 0);
  // The points are followed from where their stretch begins, which may be before the tile.
  const lead = placeInStretch(first);
  const pixels = pixelsOf({ ...tile, first: first - lead, count: count + lead });
  const values = isComplex ? pixels : along(pixels, "x");
  const isNeighbour = new Uint8Array(count + lead);
  for (let k = 0; k < count + lead; k++) isNeighbour[k] = placeInStretch(first - lead + k);
  const found = await find({ re: values.x, im: values.y, isNeighbour });

  const { label, iterations } = fatesFor(tile, false);
  for (let k = 0; k < count; k++) label[k] = found.counts[lead + k] > 0 ? 0 : ABSENT;
  iterations.fill(0);
  for (let branch = 0; ; branch++) {
    const { chosen, x, y } = branchOf(found, branch, label, lead);
    if (chosen.length === 0) return { label, iterations };
    const orbits = listOf(x, y, pickStarts(values, chosen));
    const fates = await engine.run({ starts: orbits, first: 0, count: chosen.length, roots });
    for (let k = 0; k < chosen.length; k++) {
      const pixel = chosen[k] - lead;
      const hasFailed = fates.label[k] < 0;
      label[pixel] = hasFailed ? fates.label[k] : 0;
      iterations[pixel] = hasFailed ? fates.iterations[k] : Math.max(iterations[pixel], fates.iterations[k]);
    }
  }
}

/** The values that have this branch and no failure yet, and its points there. */
function branchOf(
  { counts, places }: Found,
  branch: number,
  label: Labels,
  lead: number,
): { chosen: Int32Array; x: Float64Array; y: Float64Array } {
  const chosen = new Int32Array(label.length);
  const x = new Float64Array(label.length);
  const y = new Float64Array(label.length);
  const stride = places.length / counts.length;
  let size = 0;
  for (let k = lead; k < counts.length; k++) {
    if (label[k - lead] !== 0 || counts[k] <= branch) continue;
    chosen[size] = k;
    x[size] = places[stride * k + 2 * branch];
    y[size] = places[stride * k + 2 * branch + 1];
    size++;
  }
  return { chosen: chosen.subarray(0, size), x: x.subarray(0, size), y: y.subarray(0, size) };
}
