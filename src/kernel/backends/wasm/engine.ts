import { Recent } from "../../../recent.ts";
import type { Precision } from "../../compile/ir.ts";
import { statementsOf } from "../../compile/kernel.ts";
import { type CpuKernel, cpuEngines, threadCount } from "../cpu/engines.ts";
import type { CpuThreads } from "../cpu/threads.ts";
import { DeviceError, type Engines } from "../engine.ts";
import { codeKey, type Recipe } from "../recipe.ts";
import { assemble, i32, set, v128 } from "./binary.ts";
import { emitWasm, WASM } from "./emit.ts";

const MACHINE = "WebAssembly SIMD";
const KEPT_KERNELS = 16;

/** The threads keep instances by this number, so it counts over all back ends of the process. */
let nextModuleId = 0;

/** Compiles recipes to WebAssembly SIMD. */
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

  async engines(recipe: Recipe, precision: Precision): Promise<Engines> {
    return cpuEngines(this.threads, await this.compile(recipe, precision), recipe);
  }

  /** The length of the kernel's code. */
  async operations(recipe: Recipe, precision: Precision): Promise<number> {
    const { kernel } = await this.compile(recipe, precision);
    return statementsOf(kernel).length;
  }

  private compile(recipe: Recipe, precision: Precision): Promise<CpuKernel> {
    return this.kernels.get(codeKey(recipe, precision), async () => {
      this.device();
      const kernel = recipe.compile(precision, WASM);
      const { bytes, constants } = recipe.loops ? recipe.loops.wasm(kernel) : emitWasm(kernel);
      const moduleId = nextModuleId++;
      const code = { backend: "wasm", moduleId, module: await WebAssembly.compile(bytes) } as const;
      return { kernel, code, machine: MACHINE, constants };
    });
  }
}
