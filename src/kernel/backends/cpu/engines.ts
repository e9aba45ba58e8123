import { FORMATS } from "../../compile/ir.ts";
import type { Kernel } from "../../compile/kernel.ts";
import type { Engine, Engines, Tile } from "../engine.ts";
import type { Recipe } from "../recipe.ts";
import { wordsOf } from "../starts.ts";
import type { MachineCode } from "./program.ts";
import type { CpuThreads } from "./threads.ts";
import { runTile, type TileRequest } from "./worker.ts";

/** These are WebAssembly's times. Native kernels report them too, so that naming one changes no other choice. */
const SECONDS_PER_OPERATION = { f32: 0.8e-10, f64: 1.6e-10 };

/** With several under way, no thread idles while answers are stored or garbage is collected. */
export const TILES_PER_THREAD = 4;

export const threadCount = (threads: number): string => (threads === 1 ? "1 thread" : `${threads} threads`);

export interface CpuKernel {
  readonly kernel: Kernel;
  readonly code: MachineCode;
  /** What the report says that it runs on. */
  readonly machine: string;
  /** The emitter's own constants, which follow the kernel's fixed values. */
  readonly constants: readonly number[];
}

/** The same kernel on all cores, and on the calling thread alone, for work that is not worth starting threads. */
export async function cpuEngines(
  threads: CpuThreads,
  { kernel, code, machine, constants }: CpuKernel,
  recipe: Recipe,
): Promise<Engines> {
  const { precision, mirrors } = kernel;
  const { word, words } = FORMATS[precision];
  const { maxIter, withEnds, markedIterations } = recipe;
  const inputs = await recipe.inputs(kernel);
  const { quadrature } = inputs;
  const requestFor = ({ starts, roots: points, ...rest }: Tile): TileRequest => {
    const { fixed, roots } = inputs.withRoots(points);
    return {
      code,
      program: { word, words, fixed: [...fixed, ...constants], roots, quadrature, maxIter, withEnds, markedIterations },
      tile: { ...rest, isGrid: starts.isGrid, columns: wordsOf(starts, { word, words }) },
    };
  };
  const inline: Engine = {
    backend: code.backend,
    device: `CPU, ${machine}, ${threadCount(1)}`,
    precision,
    mirrors,
    concurrency: 1,
    secondsPerIteration(roots) {
      const cost = recipe.cost(kernel, { roots, quadrature: quadrature.length });
      return cost.operations * SECONDS_PER_OPERATION[word];
    },
    run: (tile) => runTile(requestFor(tile)),
  };
  const threaded: Engine = {
    ...inline,
    device: `CPU, ${machine}, ${threadCount(threads.cores)}`,
    concurrency: TILES_PER_THREAD * threads.cores,
    writesInPlace: !withEnds,
    run: (tile) => threads.run(requestFor(tile)),
  };
  return { inline, threaded };
}
