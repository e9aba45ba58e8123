import { type Found, type Path, pointsAlong } from "../analysis/family/along.ts";
import { pointsAlongInThreads } from "../analysis/family/threads.ts";
import type { Backends } from "../kernel/backends/backends.ts";
import { type Engine, fatesFor, type Tile, type TileFates } from "../kernel/backends/engine.ts";
import { listOf, pickStarts, type Starts } from "../kernel/backends/starts.ts";
import { ABSENT } from "../language/stop-rule.ts";
import { Decimal } from "../numbers/decimal.ts";
import type { Point } from "../numbers/point.ts";
import type { Study } from "./study.ts";

/** Points are followed along a row for so many pixels and then found afresh, so that they do not depend on the tiles. */
export const STRETCH = 64;

const ZERO = Decimal.from(0);

/** From an engine for orbits to one for the pixels of the scene's kind. With `backends`, it may use their threads. */
export function overPixels(engine: Engine, { scene, task, roots, family }: Study, backends?: Backends): Engine {
  if (scene.kind === "convergence") {
    const run = (tile: Tile): Promise<TileFates> => {
      const pixels = pixelsOf(tile);
      const starts = { ...along(pixels, "x", task.iteration.isSystem), varied: along(pixels, "y") };
      return engine.run({ ...tile, starts, first: 0 });
    };
    return { ...engine, run };
  }
  if (!family) return engine;
  const { points } = family;
  const find = async (path: Path): Promise<Found> =>
    backends ? pointsAlongInThreads(backends, points, path) : pointsAlong(points, path);
  return {
    ...engine,
    secondsPerIteration: () => engine.secondsPerIteration(roots.stableCount) * Math.sqrt(family.points.most),
    run: (tile) =>
      criticalFates(engine, tile, find, task.rule.goal ? tile.roots : roots.points, scene.kind === "parameter"),
  };
}

function pixelsOf({ starts, first, count }: Tile): Starts {
  const indices = new Int32Array(count);
  for (let k = 0; k < count; k++) indices[k] = first + k;
  return pickStarts(starts, indices);
}

/** One coordinate of a list, as points of the real axis or of the diagonal. */
export function along(list: Starts, axis: "x" | "y", isDiagonal = false): Starts {
  const [x, exact] = [list[axis], list.exact?.[axis]];
  return {
    ...listOf(x, isDiagonal ? x : new Float64Array(x.length)),
    exact: exact && { x: exact, y: isDiagonal ? exact : exact.map(() => ZERO) },
  };
}

/** A pixel has the label 0 and the longest count if all its orbits reach a root, and otherwise the fate of the first that fails. */
async function criticalFates(
  engine: Engine,
  tile: Tile,
  find: (path: Path) => Promise<Found>,
  roots: readonly Point[],
  isComplex: boolean,
): Promise<TileFates> {
  const { starts, first, count } = tile;
  const isInRows = isComplex && starts.isGrid;
  // The points are followed from where their stretch begins, which may be before the tile.
  const lead = isInRows ? (first % starts.x.length) % STRETCH : 0;
  const pixels = pixelsOf({ ...tile, first: first - lead, count: count + lead });
  const values = isComplex ? pixels : along(pixels, "x");
  const isNeighbour = new Uint8Array(count + lead);
  for (let k = 0; isInRows && k < count + lead; k++) isNeighbour[k] = ((first - lead + k) % starts.x.length) % STRETCH;
  const found = await find({ re: values.x, im: values.y, isNeighbour });

  const { label, iterations } = fatesFor(tile, false);
  for (let k = 0; k < count; k++) label[k] = found.counts[lead + k] > 0 ? 0 : ABSENT;
  iterations.fill(0);
  for (let branch = 0; ; branch++) {
    const { chosen, x, y } = branchOf(found, branch, label, lead);
    if (chosen.length === 0) return { label, iterations };
    const fates = await engine.run({
      starts: listOf(x, y, pickStarts(values, chosen)),
      first: 0,
      count: chosen.length,
      roots,
    });
    for (let k = 0; k < chosen.length; k++) {
      const pixel = chosen[k] - lead;
      label[pixel] = Math.min(0, fates.label[k]);
      iterations[pixel] = Math.max(fates.label[k] < 0 ? 0 : iterations[pixel], fates.iterations[k]);
    }
  }
}

/** The values that have this branch and no failure yet, and its points there. */
function branchOf(
  { counts, places }: Found,
  branch: number,
  label: Int32Array,
  lead: number,
): { chosen: Int32Array; x: Float64Array; y: Float64Array } {
  const [chosen, x, y] = [new Int32Array(label.length), new Float64Array(label.length), new Float64Array(label.length)];
  const stride = places.length / counts.length;
  let size = 0;
  for (let k = lead; k < counts.length; k++) {
    if (label[k - lead] !== 0 || counts[k] <= branch) continue;
    chosen[size] = k;
    x[size] = places[stride * k + 2 * branch];
    y[size++] = places[stride * k + 2 * branch + 1];
  }
  return { chosen: chosen.subarray(0, size), x: x.subarray(0, size), y: y.subarray(0, size) };
}
