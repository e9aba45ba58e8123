import type { Precision } from "../compile/ir.ts";
import { type BackendName, DeviceError } from "./engine.ts";
import type { Platform } from "./platform.ts";
import { REFERENCE_DEVICE } from "./reference.ts";
import { WasmBackend } from "./wasm/engine.ts";
import { WebGpuBackend } from "./webgpu/engine.ts";

export interface Device {
  readonly backend: BackendName;
  readonly precisions: readonly Precision[];
  readonly available: boolean;
  /** What it runs on, if it is available. */
  readonly device?: string;
  /** Otherwise why not, and what would help. */
  readonly reason?: string;
}

/** The back ends of one process. They keep their threads, devices and compiled kernels between renders. */
export class Backends {
  readonly wasm: WasmBackend;
  readonly webgpu: WebGpuBackend;

  constructor(platform: Platform) {
    this.wasm = new WasmBackend(platform);
    this.webgpu = new WebGpuBackend(platform);
  }

  devices(): Promise<Device[]> {
    return Promise.all([
      probe("webgpu", ["f32"], async () => (await this.webgpu.connect()).name),
      probe("wasm", ["f32", "f64"], async () => this.wasm.device()),
      probe("reference", ["f64"], async () => REFERENCE_DEVICE),
    ]);
  }
}

async function probe(backend: BackendName, precisions: Precision[], name: () => Promise<string>): Promise<Device> {
  try {
    return { backend, precisions, available: true, device: await name() };
  } catch (error) {
    if (!(error instanceof DeviceError)) throw error;
    return { backend, precisions, available: false, reason: error.message };
  }
}
