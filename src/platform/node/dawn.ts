import { existsSync } from "node:fs";
import { DeviceError, UnusableGpuError } from "../../kernel/backends/engine.ts";
import { type Adapter, describeAdapter } from "../../kernel/platform.ts";

const GPU_DEVICE_FILES = ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"];
const SOFTWARE_DRIVER = "libegl1 libegl-mesa0 libgles2 libgl1-mesa-dri";

/** What Dawn's binary asks of each system. */
const NEEDS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: "macOS 15",
  linux: "glibc 2.34",
  win32: "the Visual C++ runtime",
};

type Dawn = Pick<typeof import("webgpu"), "create">;

/** What the search for an adapter depends on. */
export interface Machine {
  readonly system: NodeJS.Platform;
  hasFile(path: string): boolean;
  importDawn(): Promise<Dawn>;
}

const THIS_MACHINE: Machine = { system: process.platform, hasFile: existsSync, importDawn: () => import("webgpu") };

/** One of the graphics interfaces that Dawn can run on. */
interface Api {
  readonly flags: string[];
  readonly options: GPURequestAdapterOptions;
}

const SYSTEM_API: Api = { flags: [], options: {} };
/** Mesa's software driver runs compute shaders through this, and so does the real GPU under WSL. */
const OPENGL_ES: Api = { flags: ["backend=opengles"], options: { featureLevel: "compatibility" } };

/** Finds WebGPU adapters in Node. */
export class DawnAdapters {
  private readonly machine: Machine;
  /** The process crashes if an instance is collected while its devices live, so all are kept. */
  private readonly instances = new Map<Api, GPU>();
  private dawn: Promise<Dawn> | undefined;

  constructor(machine = THIS_MACHINE) {
    this.machine = machine;
  }

  /** Takes the first hardware adapter of any interface, and otherwise the first software one. */
  async request(hardwareOnly: boolean): Promise<Adapter> {
    const { system, hasFile } = this.machine;
    const isLinux = system === "linux";
    const mayHaveGpu = !isLinux || GPU_DEVICE_FILES.some((file) => hasFile(file));
    // Loading Dawn takes longer than most planes.
    if (hardwareOnly && !mayHaveGpu) throw new DeviceError("this machine has no GPU");

    const apis: Api[] = [];
    if (mayHaveGpu || process.env.VK_ICD_FILENAMES || process.env.VK_DRIVER_FILES) apis.push(SYSTEM_API);
    if (isLinux) apis.push(OPENGL_ES);
    let software: Adapter | undefined;
    for (const api of apis) {
      const adapter = await this.adapterOf(api);
      if (adapter && !(adapter.isSoftware && mayHaveGpu)) return adapter;
      software ??= adapter;
    }
    if (software) return software;
    const fix = isLinux
      ? `install a GPU driver, or Mesa's software one (on Debian: ${SOFTWARE_DRIVER})`
      : "update the GPU driver";
    throw new DeviceError(`no WebGPU adapter was found; ${fix}`);
  }

  private async adapterOf(api: Api): Promise<Adapter | undefined> {
    this.dawn ??= this.machine.importDawn().catch((cause) => {
      throw loadingError(cause, this.machine.system);
    });
    const dawn = await this.dawn;
    if (api === OPENGL_ES) process.env.EGL_PLATFORM ??= "surfaceless";
    const instance = this.instances.get(api) ?? dawn.create(api.flags);
    this.instances.set(api, instance);
    const adapter = await instance.requestAdapter({ powerPreference: "high-performance", ...api.options });
    return adapter ? describeAdapter(adapter) : undefined;
  }
}

/** A package that was left out is the user's choice. One that the system refuses is not, and the loader knows why. */
function loadingError(cause: NodeJS.ErrnoException, system: NodeJS.Platform): DeviceError {
  const what = 'the optional package "webgpu" did not load';
  if (cause.code === "ERR_MODULE_NOT_FOUND")
    return new DeviceError(`${what} (${cause.code}); run: npm install webgpu`, { cause });
  const reason = cause.message.trim().replace(/\s+/g, " ");
  return new UnusableGpuError(`${what} (${reason}); it needs ${NEEDS[system] ?? "Linux, macOS or Windows"}`, { cause });
}
