import type { GpuJs } from "./backends/gpujs/library.ts";
import type { Toolchain } from "./backends/native/toolchain.ts";

/** A thread that answers each message with one message. */
export interface Thread {
  ask(message: unknown, transfer: ArrayBuffer[]): Promise<unknown>;
  /** Ends the thread at once, whatever it is doing. */
  stop(): void;
}

export interface Adapter {
  readonly adapter: GPUAdapter;
  readonly name: string;
  readonly isSoftware: boolean;
}

/** All that differs between Node and a browser. */
export interface Platform {
  readonly cores: number;
  /** Runs a script that defines `dynplaneWorker.answer`. Throws where threads are not allowed. */
  startThread(script: string): Thread;
  /** The address from which a thread can import a package, where there is one. */
  locate?(name: string): string;
  /** How long it takes to load a GPU's driver and open the device, where the process has to do that itself. */
  readonly gpuStartSeconds?: number;
  /** Throws a `DeviceError` that says why there is no adapter. With `hardwareOnly` it may give up early. */
  requestAdapter(hardwareOnly: boolean): Promise<Adapter>;
  /** Throws a `DeviceError` that says why there is no context. */
  createWebGl(): WebGL2RenderingContext;
  /** Throws a `DeviceError` that says why the package is missing. */
  loadGpuJs(): Promise<GpuJs>;
  /** Absent where no native code can run, as in a browser. */
  loadToolchain?(): Promise<Toolchain>;
}

const SOFTWARE = /llvmpipe|lavapipe|softpipe|swiftshader|basic render|\bwarp\b/i;

/** Drivers do not all admit to being software, so their names are checked too. */
export function describeDevice(name: string, admitsSoftware = false): Omit<Adapter, "adapter"> {
  const isSoftware = admitsSoftware || SOFTWARE.test(name);
  return { name: isSoftware ? `${name} (software)` : name, isSoftware };
}

export function describeAdapter(adapter: GPUAdapter): Adapter {
  const { vendor, architecture, device, description, isFallbackAdapter } = adapter.info;
  const parts = [device || vendor, description || architecture].filter(Boolean);
  const name = parts.length > 0 ? parts.join(", ") : "unnamed adapter";
  return { adapter, ...describeDevice(name, isFallbackAdapter || SOFTWARE.test(architecture)) };
}
