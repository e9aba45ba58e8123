// The fast way to a pixel's fate in a parameter plane. Kernels find the critical points and follow their orbits, the threads
// put the branches together, and only the pixels that a kernel is unsure of go the way of host-points.ts.

import { orNaN, wantedBranch } from "../../analysis/family/lower-points.ts";
import type { Backends } from "../../kernel/backends/backends.ts";
import type { CpuThreads } from "../../kernel/backends/cpu/threads.ts";
import {
  type Engine,
  type Engines,
  fatesFor,
  isGpu,
  nextPowerOfTwo,
  type PackedFates,
  type Tile,
  type TileFates,
} from "../../kernel/backends/engine.ts";
import type { Recipe } from "../../kernel/backends/recipe.ts";
import { listOf, pickStarts, type Starts } from "../../kernel/backends/starts.ts";
import { addTotal, type Totals } from "../../kernel/backends/totals.ts";
import type { Word } from "../../kernel/compile/ir.ts";
import type { PixelStart } from "../../kernel/compile/pixel-start.ts";
import { isShared, leaseSharedMemory, returnSharedMemory } from "../../kernel/threads/shared-memory.ts";
import type { Chosen, Strided } from "../../kernel/tiles/branches.ts";
import { packedFates, partOf } from "../../kernel/tiles/packed.ts";
import type { Point } from "../../numbers/point.ts";
import { once } from "../../once.ts";
import { kindOf } from "../../scene/kinds.ts";
import { alone, orbitEngines } from "../orbits/engines.ts";
import { type Choice, type CpuName, isCpu } from "../precision/precisions.ts";
import { branchRecipe, closedFormOf } from "./closed-forms.ts";
import type { FamilyMethod } from "./family-method.ts";
import { enginesWithHostPoints } from "./host-points.ts";
import { type Outcome, RootWalk } from "./root-walk.ts";

/** A tile that needs lists has room for about so many points. */
const POINTS_IN_TILE = 2 ** 18;

/** The kernels of a plane, on one thread or on all. */
interface Kernels {
  /** The engine that follows the orbits of each branch. */
  readonly branches: readonly Engine[];
  /** What finds the points of all the branches. Without it, each branch's kernel finds its own. */
  readonly finder?: { readonly walk: RootWalk; readonly engine: Engine };
}

type BothKernels = Record<keyof Engines, Kernels>;

/** There are none for a line, whose few values are not worth a kernel, and none for a precision beyond float64. */
export async function enginesWithKernelPoints(
  backends: Backends,
  method: FamilyMethod,
  choice: Choice,
): Promise<Engines | undefined> {
  const { backend, precision } = choice;
  if (kindOf(method.scene).varies !== "xy" || backend === "reference") return undefined;
  if (precision === "dd" || precision === "multiprecision") return undefined;
  const start = precision === "df64" ? undefined : closedFormOf(method.family.all, precision);
  const kernels = await (start ? closedForms(backends, method, choice, start) : walking(backends, method, choice));
  if (!kernels) return undefined;

  // A few pixels are not worth waiting for a compiler or a second shader.
  const spare: Choice = { backend: backend === "wasm" ? "wasm" : "cpu", precision };
  const hostEngines = once(() => enginesWithHostPoints(backends, method, spare));
  const engineOf = (width: keyof Engines): Engine =>
    overPixels(backends.cpuThreads, method, kernels[width], async () => (await hostEngines())[width]);
  return { inline: engineOf("inline"), threaded: engineOf("threaded") };
}

async function closedForms(
  backends: Backends,
  { task, family, scene }: FamilyMethod,
  { backend, precision }: Choice,
  start: PixelStart,
): Promise<BothKernels> {
  const enginesOf = async (recipe: Recipe): Promise<Engines> => {
    if (isGpu(backend)) return alone(await backends[backend].engine(recipe, "f32"));
    return backends[backend as CpuName].engines(recipe, precision as Word);
  };
  const first = typeof scene.branch === "number" ? scene.branch : 1;
  const engines: Engines[] = [];
  for (let k = 0; k < family.points.most; k++) engines.push(await enginesOf(branchRecipe(task, start, first + k)));
  return {
    inline: { branches: engines.map(({ inline }) => inline) },
    threaded: { branches: engines.map(({ threaded }) => threaded) },
  };
}

async function walking(backends: Backends, method: FamilyMethod, choice: Choice): Promise<BothKernels | undefined> {
  const { task, family } = method;
  const walk = RootWalk.of(family.points, criticalPoints(method));
  if (!walk) return undefined;
  const finders = await backends[isCpu(choice.backend) ? choice.backend : "cpu"].engines(walk.recipe(task), "f64");
  const orbits = await orbitEngines(backends, task, choice);
  const kernelsOf = (width: keyof Engines): Kernels => ({
    branches: Array(family.points.most).fill(orbits[width]),
    finder: { walk, engine: finders[width] },
  });
  return { inline: kernelsOf("inline"), threaded: kernelsOf("threaded") };
}

/** The results of the walk are the x and y of each wanted point. */
function criticalPoints({ family: { points } }: FamilyMethod): Outcome {
  return {
    name: "critical points",
    resultsPerPixel: 2 * points.most,
    usualCount: 1,
    lower(c, lowering, powers) {
      const { values, isSure } = lowering.criticalPoints(powers);
      const wanted = points.recipe?.branch ? [wantedBranch(c, values)] : values;
      return [0, 1, ...wanted.map((point) => orNaN(c, isSure, point)).flatMap(({ re, im }) => [re, im])];
    },
  };
}

/** The work of finding the points is spread over about so many iterations. */
const USUAL_ITERATIONS = 10;

function overPixels(threads: CpuThreads, method: FamilyMethod, kernels: Kernels, host: () => Promise<Engine>): Engine {
  const { task, roots } = method;
  const { branches, finder } = kernels;
  const [engine] = branches;
  const orbitSeconds = engine.secondsPerIteration(roots.stableCount) * Math.sqrt(branches.length);
  const findingSeconds = (finder?.engine.secondsPerIteration(0) ?? 0) / USUAL_ITERATIONS;
  const seconds = orbitSeconds + findingSeconds;
  const largestTile = finder || branches.length > 1 ? POINTS_IN_TILE / Math.max(2, branches.length) : Infinity;
  return {
    ...engine,
    secondsPerIteration: () => seconds,
    bestTile: () => Math.min(largestTile, engine.bestTile?.(roots.stableCount) ?? Infinity),
    async expect(total) {
      await engine.expect?.((total * orbitSeconds) / seconds);
      await finder?.engine.expect?.((total * findingSeconds) / seconds);
    },
    async run(tile) {
      const table = task.rule.goal ? tile.roots : roots.points;
      const work = new TileOfBranches(threads, kernels, tile, table, task.rule.maxIter);
      await work.followBranches();
      if (work.unsure.length > 0) await work.redo(await host());
      return work.fates;
    },
  };
}

/** Takes a tile through its branches. What it needs on the way is in shared memory if the tile's own room is. */
class TileOfBranches {
  readonly unsure: number[] = [];
  private readonly threads: CpuThreads;
  private readonly kernels: Kernels;
  private readonly tile: Tile;
  private readonly roots: readonly Point[];
  private readonly maxIter: number;
  private readonly whole: PackedFates;
  private readonly isShared: boolean;
  private readonly borrowed: ArrayBufferView[] = [];
  private readonly lists: Starts[] = [];
  private room: PackedFates | undefined;
  private totals: Totals = new Map();

  constructor(threads: CpuThreads, kernels: Kernels, tile: Tile, roots: readonly Point[], maxIter: number) {
    this.threads = threads;
    this.kernels = kernels;
    this.tile = tile;
    this.roots = roots;
    this.maxIter = maxIter;
    const { label, iterations } = fatesFor(tile, false);
    this.whole = { label, iterations };
    this.isShared = isShared(label);
  }

  get fates(): TileFates {
    return { ...this.whole, totals: this.totals };
  }

  async followBranches(): Promise<void> {
    const { threads, tile, whole, roots } = this;
    const { branches } = this.kernels;
    const points = await this.findPoints();
    const places = branches.length > 1 ? this.borrow(Int32Array, tile.count) : undefined;

    let chosen: Chosen = { count: tile.count };
    for (let branch = 0; chosen.count > 0; branch++) {
      const { count } = chosen;
      const from = points && { values: points.subarray(2 * branch), stride: 2 * branches.length };
      const into = partOf(this.roomFor(branch), 0, count);
      const found = await branches[branch].run({ ...(await this.startsOf(chosen, from)), count, roots, into });
      if (found.label.buffer !== into.label.buffer) {
        into.label.set(found.label);
        into.iterations.set(found.iterations);
      }
      const next = branch < branches.length - 1 ? places : undefined;
      const { left, unsure, totals } = await threads.chore("mergeBranch", whole.label, into, chosen, whole, next);
      for (const pixel of unsure) this.unsure.push(pixel);
      this.totals = totals ?? this.totals;
      chosen = { count: left, places };
    }
    // After a failure a thread may still be writing, so the memory is then left to the collector.
    for (const array of this.borrowed) returnSharedMemory(array);
  }

  /** Gives the unsure pixels the fates that they have with the host's points. */
  async redo(host: Engine): Promise<void> {
    const { tile, unsure, totals } = this;
    const { label, iterations } = this.whole;
    const indices = unsure.map((pixel) => tile.first + pixel);
    const starts = pickStarts(tile.starts, indices);
    const redone = await host.run({ starts, first: 0, count: unsure.length, roots: tile.roots });
    for (const [k, pixel] of unsure.entries()) {
      addTotal(totals, label[pixel], -1, -iterations[pixel]);
      label[pixel] = redone.label[k];
      iterations[pixel] = redone.iterations[k];
      addTotal(totals, label[pixel], 1, iterations[pixel]);
    }
  }

  /** The first branch can have the tile's own room, if that holds the number of every root. */
  private roomFor(branch: number): PackedFates {
    const { whole, roots, maxIter } = this;
    const holdsRoots = roots.length <= 2 ** (8 * whole.label.BYTES_PER_ELEMENT - 1);
    if (branch === 0 && holdsRoots) return whole;
    if (!this.room) {
      const packing = { labels: roots.length, maxIter, forThreads: this.isShared };
      this.room = packedFates(nextPowerOfTwo(this.tile.count), packing);
      this.borrowed.push(this.room.label);
    }
    return this.room;
  }

  private async findPoints(): Promise<Float64Array | undefined> {
    const { finder, branches } = this.kernels;
    if (!finder) return undefined;
    const { starts, first, count } = this.tile;
    // The walk's own labels say nothing, and the first branch overwrites them.
    const into = this.isShared ? this.whole : undefined;
    const room = into && this.borrow(Float64Array, 2 * branches.length * count);
    const { results } = await finder.walk.run(finder.engine, { starts, first, count, into }, room);
    return results;
  }

  /** The starts of one branch's orbits, each with its value of the parameter. Without `from` the two are the same. */
  private async startsOf(chosen: Chosen, from: Strided | undefined): Promise<Pick<Tile, "starts" | "first">> {
    const { starts, first } = this.tile;
    const { x, y, isGrid } = starts;
    if (!from && !chosen.places) return { starts: { x, y, isGrid, varied: { x, y, isGrid } }, first };
    const values = this.list(0, chosen.count);
    const points = from && { from, to: this.list(1, chosen.count) };
    await this.threads.chore("listChosen", this.whole.label, { x, y, isGrid, first }, chosen, values, points);
    return { starts: { ...(points?.to ?? values), varied: values }, first: 0 };
  }

  /** The branches take turns with two lists. */
  private list(index: number, count: number): Starts {
    const { count: most } = this.tile;
    this.lists[index] ??= listOf(this.borrow(Float64Array, most), this.borrow(Float64Array, most));
    const { x, y } = this.lists[index];
    return listOf(x.subarray(0, count), y.subarray(0, count));
  }

  private borrow<Room extends Int32Array | Float64Array>(Type: ArrayType<Room>, length: number): Room {
    const bytes = nextPowerOfTwo(length * Type.BYTES_PER_ELEMENT);
    const array = new Type(
      (this.isShared ? leaseSharedMemory(bytes) : new ArrayBuffer(bytes)) as ArrayBuffer,
      0,
      length,
    );
    this.borrowed.push(array);
    return array;
  }
}

interface ArrayType<Room> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, length: number): Room;
}
