import type { Platform } from "../platform.ts";
import { ThreadPool } from "../threads/pool.ts";
import { FastestCpu } from "./cpu/fastest.ts";
import { CpuThreads } from "./cpu/threads.ts";
import { type AnyPrecision, type BackendName, DeviceError, type GpuName } from "./engine.ts";
import { GPU_PRECISIONS, GpuBackend } from "./gpu/backend.ts";
import { gpuJsDriver } from "./gpujs/driver.ts";
import { MultiprecisionBackend } from "./multiprecision/backend.ts";
import { NativeBackend } from "./native/backend.ts";
import { Notices } from "./notices.ts";
import { REFERENCE_DEVICE } from "./reference.ts";
import { WasmBackend } from "./wasm/engine.ts";
import { webGlDriver } from "./webgl/driver.ts";
import { webGpuDriver } from "./webgpu/driver.ts";

export interface Device {
  readonly backend: BackendName;
  readonly precisions: readonly AnyPrecision[];
  readonly available: boolean;
  /** What it runs on, if it is available. */
  readonly device?: string;
  /** Why it is not available, and what would help. */
  readonly reason?: string;
}

export const PRECISIONS_OF: Record<BackendName, readonly AnyPrecision[]> = {
  webgpu: GPU_PRECISIONS,
  webgl: GPU_PRECISIONS,
  gpujs: ["f32"],
  native: ["f32", "f64", "dd"],
  wasm: ["f32", "df64", "f64", "dd"],
  reference: ["f64", "multiprecision"],
};

/** The back ends of one process. They keep their threads, devices and compiled kernels between renders. */
export class Backends {
  readonly platform: Platform;
  readonly cpuThreads: CpuThreads;
  readonly wasm: WasmBackend;
  readonly native: NativeBackend;
  /** Either of those two, whichever pays. */
  readonly cpu: FastestCpu | WasmBackend;
  readonly multiprecision: MultiprecisionBackend;
  readonly webgpu: GpuBackend;
  readonly webgl: GpuBackend;
  readonly gpujs: GpuBackend;
  readonly notices = new Notices();
  private readonly pools = new Map<string, ThreadPool>();

  /** `cpuScript` is for a program that has more for the CPU's threads to do than kernels. */
  constructor(platform: Platform, cpuScript?: string) {
    this.platform = platform;
    this.cpuThreads = new CpuThreads(platform, cpuScript);
    this.wasm = new WasmBackend(this.cpuThreads);
    this.native = new NativeBackend(this.cpuThreads, platform.loadToolchain);
    this.cpu = platform.loadToolchain ? new FastestCpu(this.wasm, this.native) : this.wasm;
    this.multiprecision = new MultiprecisionBackend(platform);
    this.webgpu = new GpuBackend(webGpuDriver(platform));
    this.webgl = new GpuBackend(webGlDriver(platform));
    this.gpujs = new GpuBackend(gpuJsDriver(platform));
  }

  /** The threads that run a script, for other work than kernels. */
  threads(script: string): ThreadPool {
    const pool = this.pools.get(script) ?? new ThreadPool(this.platform, script);
    this.pools.set(script, pool);
    return pool;
  }

  devices(): Promise<Device[]> {
    const gpu = (backend: GpuName): Promise<Device> =>
      probe(backend, async () => {
        const { name } = await this[backend].connect();
        const hasDoubleWords = await this[backend].hasDoubleWords();
        return hasDoubleWords ? { device: name } : { device: name, precisions: ["f32"] };
      });
    return Promise.all([
      gpu("webgpu"),
      probe("wasm", async () => ({ device: this.wasm.device() })),
      probe("reference", async () => ({ device: REFERENCE_DEVICE })),
      gpu("webgl"),
      gpu("gpujs"),
      probe("native", async () => ({ device: await this.native.device() })),
    ]);
  }
}

async function probe(backend: BackendName, examine: () => Promise<Partial<Device>>): Promise<Device> {
  const precisions = PRECISIONS_OF[backend];
  try {
    return { backend, precisions, available: true, ...(await examine()) };
  } catch (error) {
    if (!(error instanceof DeviceError)) throw error;
    return { backend, precisions, available: false, reason: error.message };
  }
}
