import { Recent } from "../../../recent.ts";
import type { Precision } from "../../compile/ir.ts";
import { compileKernel, statementsOf } from "../../compile/kernel.ts";
import { kernelKey } from "../../compile/kernel-key.ts";
import type { Task } from "../../compile/task.ts";
import { type CpuKernel, cpuEngines, threadCount } from "../cpu/engines.ts";
import type { CpuThreads } from "../cpu/threads.ts";
import { DeviceError, type Engines } from "../engine.ts";
import type { Recipe } from "../recipe.ts";
import { assemble, i32, set, v128 } from "./binary.ts";
import { emitWasm, WASM } from "./emit.ts";

const MACHINE = "WebAssembly SIMD";
const KEPT_KERNELS = 16;

/** The threads keep instances by this number, so it counts over all back ends of the process. */
let nextModuleId = 0;

/** Compiles tasks to WebAssembly SIMD. */
export class WasmBackend {
  private readonly threads: CpuThreads;
  private readonly kernels = new Recent<Promise<CpuKernel>>(KEPT_KERNELS);

  constructor(threads: CpuThreads) {
    this.threads = threads;
  }

  /** Gives the device's name, or throws a `DeviceError`. */
  device(): string {
    const probe = assemble({ parameters: 0, integers: 0, vectors: 1, body: set(0, v128.splat32(i32.constant(0))) });
    if (!globalThis.WebAssembly?.validate(probe))
      throw new DeviceError("this JavaScript engine has no WebAssembly SIMD");
    return `CPU, ${MACHINE}, ${threadCount(this.threads.cores)}`;
  }

  async engines(task: Task, precision: Precision, recipe?: Recipe): Promise<Engines> {
    return cpuEngines(this.threads, await this.compile(task, precision, recipe), task, recipe);
  }

  /** The length of the kernel's code. */
  async operations(task: Task, precision: Precision, recipe?: Recipe): Promise<number> {
    const { kernel } = await this.compile(task, precision, recipe);
    return statementsOf(kernel).length;
  }

  private compile(task: Task, precision: Precision, recipe: Recipe | undefined): Promise<CpuKernel> {
    return this.kernels.get(kernelKey(task, precision) + (recipe?.key ?? ""), async () => {
      this.device();
      const kernel = recipe?.compile(precision, WASM) ?? compileKernel(task, precision, WASM);
      const { bytes, constants } = recipe?.wasm(kernel) ?? emitWasm(kernel);
      const moduleId = nextModuleId++;
      const code = { backend: "wasm", moduleId, module: await WebAssembly.compile(bytes) } as const;
      return { kernel, code, machine: MACHINE, constants };
    });
  }
}
