import { Recent } from "../../../recent.ts";
import { inputsOf } from "../../compile/inputs.ts";
import { FORMATS, type Precision } from "../../compile/ir.ts";
import { compileKernel, type Kernel, stepCost } from "../../compile/kernel.ts";
import { kernelKey } from "../../compile/kernel-key.ts";
import type { Task } from "../../compile/task.ts";
import type { Platform } from "../../platform.ts";
import { ThreadPool } from "../../threads/pool.ts";
import { DeviceError, type Engine, type Engines, type Tile } from "../engine.ts";
import type { Recipe } from "../recipe.ts";
import { wordsOf } from "../starts.ts";
import { assemble, i32, set, v128 } from "./binary.ts";
import { emitWasm, WASM } from "./emit.ts";
import { Runner } from "./runner.ts";
import type { Request } from "./worker.ts";
import script from "./worker.ts?script";
import type { Program } from "./workspace.ts";

const SECONDS_PER_OPERATION = { f32: 0.8e-10, f64: 1.6e-10 };

/** With several under way, no thread idles while answers are stored or garbage is collected. */
const TILES_PER_THREAD = 4;

const deviceName = (threads: number): string => `CPU, WebAssembly SIMD, ${threads} thread${threads > 1 ? "s" : ""}`;

interface Compiled extends Pick<Program, "module" | "moduleId"> {
  readonly kernel: Kernel;
  readonly constants: readonly number[];
}

/** Compiles tasks to WebAssembly SIMD, and owns the threads that run them. */
export class WasmBackend {
  private readonly cores: number;
  private readonly pool: ThreadPool;
  private readonly runner = new Runner();
  private readonly kernels = new Recent<Promise<Compiled>>(16);
  private nextModuleId = 0;

  constructor(platform: Platform) {
    this.cores = platform.cores;
    this.pool = new ThreadPool(platform, script);
  }

  /** Gives the device's name, or throws a `DeviceError`. */
  device(): string {
    const probe = assemble({ parameters: 0, integers: 0, vectors: 1, body: set(0, v128.splat32(i32.constant(0))) });
    if (!globalThis.WebAssembly?.validate(probe))
      throw new DeviceError("this JavaScript engine has no WebAssembly SIMD");
    return deviceName(this.cores);
  }

  warmUp(): void {
    this.pool.startAll();
  }

  /** The same kernel on all cores, and on the calling thread alone, for work that is not worth starting threads. */
  async engines(task: Task, precision: Precision, recipe?: Recipe): Promise<Engines> {
    const device = this.device();
    const key = kernelKey(task, precision) + (recipe?.key ?? "");
    const { kernel, constants, module, moduleId } = await this.kernels.get(key, () =>
      this.compile(task, precision, recipe),
    );
    const { word, words } = FORMATS[precision];
    const { withRoots, ...inputs } = await inputsOf(kernel, task);
    const quadrature = recipe?.table ?? inputs.quadrature;
    const requestFor = (tile: Tile): Request => {
      const { fixed, roots } = withRoots(tile.roots);
      const program: Program = {
        module,
        moduleId,
        word,
        words,
        fixed: [...fixed, ...constants],
        roots,
        quadrature,
        maxIter: task.rule.maxIter,
        withEnds: task.withEnds,
      };
      const { starts, ...rest } = tile;
      return { program, tile: { ...rest, isGrid: starts.isGrid, columns: wordsOf(starts, { word, words }) } };
    };
    const { runner } = this;
    const inline: Engine = {
      backend: "wasm",
      device: deviceName(1),
      precision,
      mirrors: kernel.mirrors,
      concurrency: 1,
      secondsPerIteration(roots) {
        const cost = recipe?.cost(kernel) ?? stepCost(kernel, { roots, quadrature: quadrature.length });
        return cost.operations * SECONDS_PER_OPERATION[word];
      },
      async run(tile) {
        const request = requestFor(tile);
        return runner.run(request.program, request.tile);
      },
    };
    const run: Engine["run"] = (tile) =>
      this.pool.ask(requestFor(tile), tile.spare ? [tile.spare] : [], () => inline.run(tile));
    return { inline, threaded: { ...inline, device, concurrency: TILES_PER_THREAD * this.cores, run } };
  }

  private async compile(task: Task, precision: Precision, recipe: Recipe | undefined): Promise<Compiled> {
    const kernel = recipe?.compile(precision, WASM) ?? compileKernel(task, precision, WASM);
    const { bytes, constants } = recipe?.wasm(kernel) ?? emitWasm(kernel);
    const moduleId = this.nextModuleId++;
    return { kernel, constants, moduleId, module: await WebAssembly.compile(bytes) };
  }
}
