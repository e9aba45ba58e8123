import { timed } from "../race.js";
import { wgslOf } from "./shaders.js";

let instance;

/** On the adapter that dynplane takes: the system's own, or else Mesa's. The buffers are kept between runs. */
export async function wgslContender(job, size, deviceName) {
  const { create, globals } = await import("webgpu");
  const isMesa = /OpenGL ES/.test(deviceName);
  instance ??= create(isMesa ? ["backend=opengles"] : []);
  const options = { powerPreference: "high-performance", ...(isMesa && { featureLevel: "compatibility" }) };
  const adapter = await instance.requestAdapter(options);
  if (!deviceName.includes(adapter.info.device)) throw new Error(`${adapter.info.device} is not ${deviceName}`);
  const device = await adapter.requestDevice();

  const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = globals.GPUBufferUsage;
  const [fates, readable] = [STORAGE | COPY_SRC, MAP_READ | COPY_DST].map((usage) =>
    device.createBuffer({ size: 4 * size * size, usage }),
  );
  const module = device.createShaderModule({ code: wgslOf(job, size) });
  const pipeline = await device.createComputePipelineAsync({ layout: "auto", compute: { module } });
  const entries = [{ binding: 0, resource: { buffer: fates } }];
  const bindings = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });

  async function run() {
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindings);
    pass.dispatchWorkgroups(size / 8, size / 8);
    pass.end();
    encoder.copyBufferToBuffer(fates, 0, readable, 0, fates.size);
    device.queue.submit([encoder.finish()]);
    await readable.mapAsync(globals.GPUMapMode.READ);
    const words = new Int32Array(readable.getMappedRange()).slice();
    readable.unmap();
    return words;
  }
  return {
    seconds: () => timed(run),
    labels: async () => (await run()).map((word) => (word & 255) - 1),
    close: () => device.destroy(),
  };
}
