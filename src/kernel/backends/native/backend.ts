import { once } from "../../../once.ts";
import { Recent } from "../../../recent.ts";
import type { Precision } from "../../compile/ir.ts";
import type { Kernel } from "../../compile/kernel.ts";
import { cpuEngines, threadCount } from "../cpu/engines.ts";
import type { CpuThreads } from "../cpu/threads.ts";
import { DeviceError, type Engines } from "../engine.ts";
import { codeKey, type Recipe } from "../recipe.ts";
import type { BuildOptions, Library, Toolchain } from "./toolchain.ts";

/** A kernel in C, and its library once that has been found or built. */
interface Compiled {
  readonly kernel: Kernel;
  readonly source: string;
  library?: Library;
}

const KEPT_KERNELS = 16;

/** Compiles recipes to C with vectors of the machine's own width, and builds them with its compiler. */
export class NativeBackend {
  private readonly threads: CpuThreads;
  private readonly toolchain: () => Promise<Toolchain>;
  private readonly kernels = new Recent<Promise<Compiled>>(KEPT_KERNELS);

  constructor(threads: CpuThreads, loadToolchain: (() => Promise<Toolchain>) | undefined) {
    this.threads = threads;
    this.toolchain = once(async () => {
      if (loadToolchain) return loadToolchain();
      throw new DeviceError('native code runs only in Node; here, use "wasm" or "auto"');
    });
  }

  /** Gives the device's name, or throws a `DeviceError`. */
  async device(): Promise<string> {
    const toolchain = await this.toolchain();
    const compiler = await toolchain.probe();
    return `CPU, ${toolchain.instructions()} by ${compiler}, ${threadCount(this.threads.cores)}`;
  }

  /** Waits for the compiler if the kernel is not in the cache. Throws a `DeviceError` if it cannot be built. */
  async engines(recipe: Recipe, precision: Precision, options?: BuildOptions): Promise<Engines> {
    const compiled = await this.compile(recipe, precision);
    compiled.library ??= await (await this.toolchain()).build(compiled.source, options);
    return this.enginesOf(compiled, compiled.library, recipe);
  }

  /** The engines, if an earlier run has built their kernel. */
  async enginesIfBuilt(recipe: Recipe, precision: Precision): Promise<Engines | undefined> {
    const compiled = await this.compile(recipe, precision);
    compiled.library ??= await (await this.toolchain()).find(compiled.source);
    return compiled.library && this.enginesOf(compiled, compiled.library, recipe);
  }

  private async enginesOf({ kernel }: Compiled, library: Library, recipe: Recipe): Promise<Engines> {
    const instructions = (await this.toolchain()).instructions();
    const code = { backend: "native", library } as const;
    return cpuEngines(this.threads, { kernel, code, machine: `${instructions} vectors`, constants: [] }, recipe);
  }

  private compile(recipe: Recipe, precision: Precision): Promise<Compiled> {
    return this.kernels.get(codeKey(recipe, precision), async () => {
      const instructions = (await this.toolchain()).instructions();
      const { emitC, NATIVE } = await import("./emit.ts");
      const kernel = recipe.compile(precision, NATIVE);
      return { kernel, source: recipe.loops ? await recipe.loops.c(kernel) : emitC(kernel, instructions) };
    });
  }
}
