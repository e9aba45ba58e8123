import { existsSync } from "node:fs";
import { DeviceError } from "../../kernel/backends/engine.ts";
import { type Adapter, describeAdapter } from "../../kernel/platform.ts";

const GPU_DEVICE_FILES = ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"];
const SOFTWARE_DRIVER = "libegl1 libegl-mesa0 libgles2 libgl1-mesa-dri";

/** The process crashes if an instance is collected while its devices live, so all are kept. */
const instances = new Map<string, GPU>();

/** Tries the system's own API first, then OpenGL ES, through which Mesa's software driver runs compute shaders. */
export async function requestDawnAdapter(hardwareOnly: boolean): Promise<Adapter> {
  const isLinux = process.platform === "linux";
  const mayHaveGpu = !isLinux || GPU_DEVICE_FILES.some((file) => existsSync(file));
  // Loading Dawn takes longer than most planes.
  if (hardwareOnly && !mayHaveGpu) throw new DeviceError("this machine has no GPU");

  const dawn = await loadDawn();
  const request = (flag: string, options: GPURequestAdapterOptions): Promise<GPUAdapter | null> => {
    const instance = instances.get(flag) ?? dawn.create(flag ? [flag] : []);
    instances.set(flag, instance);
    return instance.requestAdapter({ powerPreference: "high-performance", ...options });
  };
  const namesVulkanDriver = Boolean(process.env.VK_ICD_FILENAMES || process.env.VK_DRIVER_FILES);
  let adapter = mayHaveGpu || namesVulkanDriver ? await request("", {}) : null;
  if (!adapter && isLinux) {
    process.env.EGL_PLATFORM ??= "surfaceless";
    adapter = await request("backend=opengles", { featureLevel: "compatibility" });
  }
  if (adapter) return describeAdapter(adapter);
  const fix = isLinux
    ? `install a GPU driver, or Mesa's software one (on Debian: ${SOFTWARE_DRIVER})`
    : "update the GPU driver";
  throw new DeviceError(`no WebGPU adapter was found; ${fix}`);
}

function loadDawn(): Promise<typeof import("webgpu")> {
  return import("webgpu").catch((cause) => {
    const reason = `the optional package "webgpu" did not load (${cause.code ?? cause}); run: npm install webgpu`;
    throw new DeviceError(reason, { cause });
  });
}
