import type { Precision } from "../../compile/ir.ts";
import { compileKernel, quadratureTable, stepCost, uniformValues } from "../../compile/kernel.ts";
import type { Task } from "../../compile/task.ts";
import { DeviceError, type Engine, type Tile, type TileFates } from "../engine.ts";
import type { Platform } from "../platform.ts";
import { Recent } from "../recent.ts";
import { assemble, i32, set, v128 } from "./binary.ts";
import { emitWasm, WASM } from "./emit.ts";
import { ThreadPool } from "./pool.ts";
import { type Program, Runner } from "./runner.ts";

const SECONDS_PER_OPERATION = { f32: 0.8e-10, f64: 1.6e-10 };

const deviceName = (threads: number): string => `CPU, WebAssembly SIMD, ${threads} thread${threads > 1 ? "s" : ""}`;

/** Compiles tasks to WebAssembly SIMD, and owns the threads that run them. */
export class WasmBackend {
  private readonly cores: number;
  private pool: ThreadPool | undefined;
  private readonly runner = new Runner();
  private readonly modules = new Recent<Promise<Pick<Program, "module" | "moduleId">>>(16);
  private compiled = 0;

  constructor(platform: Platform) {
    this.cores = platform.cores;
    this.pool = new ThreadPool(platform);
  }

  /** Its name, or a `DeviceError`. */
  device(): string {
    const probe = assemble({ parameters: 0, integers: 0, vectors: 1, body: set(0, v128.splat32(i32.constant(0))) });
    if (!globalThis.WebAssembly?.validate(probe))
      throw new DeviceError("this JavaScript engine has no WebAssembly SIMD");
    return deviceName(this.cores);
  }

  warmUp(): void {
    try {
      this.pool?.startAll();
    } catch {
      this.pool = undefined;
    }
  }

  /** The same kernel on all cores, and on the calling thread alone, for work that is not worth starting threads. */
  async engines(task: Task, precision: Precision): Promise<{ threaded: Engine; inline: Engine }> {
    const device = this.device();
    const kernel = compileKernel(task, precision, WASM);
    const { bytes, constants } = emitWasm(kernel);
    const compile = async () => ({ moduleId: this.compiled++, module: await WebAssembly.compile(bytes) });
    const module = await this.modules.get(bytes.join(), compile);
    const quadrature = quadratureTable(kernel, task);
    const programFor = ({ roots }: Tile): Program => ({
      ...module,
      precision,
      fixed: [...uniformValues(kernel.fixed, task, roots), ...constants],
      quadrature,
      maxIter: task.rule.maxIter,
      withEnds: task.withEnds,
    });
    const inline: Engine = {
      backend: "wasm",
      device: deviceName(1),
      precision,
      concurrency: 1,
      secondsPerIteration: (roots) =>
        stepCost(kernel, { roots, quadrature: quadrature.length }).operations * SECONDS_PER_OPERATION[precision],
      run: async (tile) => this.runner.run(programFor(tile), tile),
    };
    const run: Engine["run"] = async (tile): Promise<TileFates> => {
      try {
        if (this.pool) return await this.pool.run({ program: programFor(tile), tile });
      } catch {
        // A page's security policy or Node's permissions may forbid threads. A fault of the kernel will recur below.
        this.pool = undefined;
      }
      return inline.run(tile);
    };
    // Two tiles a thread, so that none idles while its answer is being stored.
    return { inline, threaded: { ...inline, device, concurrency: 2 * this.cores, run } };
  }
}
