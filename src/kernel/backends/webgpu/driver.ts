import { Recent } from "../../../recent.ts";
import type { Platform } from "../../platform.ts";
import { DeviceError } from "../engine.ts";
import type { Driver } from "../gpu/job.ts";
import { SHADER } from "../gpu/spell.ts";
import { Dispatcher } from "./dispatch.ts";
import { emitWgsl } from "./emit.ts";

export const webGpuDriver = (platform: Platform): Driver => ({
  backend: "webgpu",
  // While one tile is computed, the one before is copied and the next one waits in the queue.
  concurrency: 3,
  target: SHADER,
  emit: emitWgsl,
  async open(hardwareOnly) {
    const { adapter, name, isSoftware } = await platform.requestAdapter(hardwareOnly);
    const device = await adapter.requestDevice().catch((cause) => {
      throw new DeviceError(`${name} gave no device: ${cause}`, { cause });
    });
    let isLost = false;
    void device.lost.then(() => {
      isLost = true;
    });
    const pipelines = new Recent<Promise<GPUComputePipeline>>(16);
    const dispatcher = new Dispatcher(device, (code) => createPipeline(device, code));
    return {
      name,
      isSoftware,
      isLost: () => isLost,
      async compile(code) {
        const pipeline = await pipelines.get(code, () => createPipeline(device, code));
        return (job) => dispatcher.run(pipeline, job);
      },
    };
  },
});

async function createPipeline(device: GPUDevice, code: string): Promise<GPUComputePipeline> {
  try {
    return await device.createComputePipelineAsync({
      layout: "auto",
      compute: { module: device.createShaderModule({ code }) },
    });
  } catch (cause) {
    throw new DeviceError(`the device refused the shader: ${cause}; try the backend "wasm"`, { cause });
  }
}
