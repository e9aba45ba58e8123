import { type Engine, fatesFor, type Tile, type TileFates } from "../backends/engine.ts";
import { listOf, pickStarts, type Starts } from "../backends/starts.ts";
import type { MovingPoints } from "../family/points.ts";
import { ABSENT } from "../language/stop-rule.ts";
import { Decimal } from "../numbers/decimal.ts";
import type { Point } from "../numbers/point.ts";
import type { Study } from "./study.ts";

/** Points are followed along a row for so many pixels and then found afresh, so that they do not depend on the tiles. */
export const STRETCH = 64;

const ZERO = Decimal.from(0);

/** From an engine for orbits to one for the pixels of the scene's kind. */
export function overPixels(engine: Engine, { scene, task, roots, family }: Study): Engine {
  if (scene.kind === "convergence") {
    const run = (tile: Tile): Promise<TileFates> => {
      const pixels = pixelsOf(tile);
      const starts = { ...along(pixels, "x", task.iteration.isSystem), varied: along(pixels, "y") };
      return engine.run({ ...tile, starts, first: 0 });
    };
    return { ...engine, run };
  }
  if (!family) return engine;
  return {
    ...engine,
    secondsPerIteration: () => engine.secondsPerIteration(roots.stableCount) * Math.sqrt(family.points.most),
    run: (tile) =>
      criticalFates(
        engine,
        tile,
        family.points,
        task.rule.goal ? tile.roots : roots.points,
        scene.kind === "parameter",
      ),
  };
}

function pixelsOf({ starts, first, count }: Tile): Starts {
  const indices: number[] = [];
  for (let k = 0; k < count; k++) indices.push(first + k);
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
  points: MovingPoints,
  roots: readonly Point[],
  isComplex: boolean,
): Promise<TileFates> {
  const values = isComplex ? pixelsOf(tile) : along(pixelsOf(tile), "x");
  const { counts, found } = findPoints(points, tile, values, isComplex && tile.starts.isGrid);
  const { label, iterations } = fatesFor(tile, false);
  for (let k = 0; k < tile.count; k++) label[k] = counts[k] > 0 ? 0 : ABSENT;
  iterations.fill(0);

  for (let branch = 0; branch < points.most; branch++) {
    const pixels: number[] = [];
    for (let k = 0; k < tile.count; k++) if (label[k] === 0 && counts[k] > branch) pixels.push(k);
    if (pixels.length === 0) break;
    const starts = listOf(new Float64Array(pixels.length), new Float64Array(pixels.length), pickStarts(values, pixels));
    pixels.forEach((pixel, k) => {
      starts.x[k] = found[2 * (pixel * points.most + branch)];
      starts.y[k] = found[2 * (pixel * points.most + branch) + 1];
    });
    const fates = await engine.run({ starts, first: 0, count: pixels.length, roots });
    pixels.forEach((pixel, k) => {
      label[pixel] = Math.min(0, fates.label[k]);
      iterations[pixel] = Math.max(fates.label[k] < 0 ? 0 : iterations[pixel], fates.iterations[k]);
    });
  }
  return { label, iterations };
}

function findPoints(
  points: MovingPoints,
  { starts, first, count }: Tile,
  values: Starts,
  isInRows: boolean,
): { counts: Uint16Array; found: Float64Array } {
  const stride = 2 * points.most;
  const [counts, found, one] = [new Uint16Array(count), new Float64Array(stride * count), new Float64Array(stride)];
  const column = first % starts.x.length;
  for (let j = column - (column % STRETCH); isInRows && j < column; j++)
    points.write(starts.x[j], values.y[0], j % STRETCH > 0, one);
  for (let k = 0; k < count; k++) {
    counts[k] = points.write(values.x[k], values.y[k], isInRows && ((first + k) % starts.x.length) % STRETCH > 0, one);
    for (let j = 0; j < stride; j++) found[stride * k + j] = one[j];
  }
  return { counts, found };
}
