import { Backends } from "../../src/kernel/backends/backends.ts";
import { nodePlatform } from "../../src/platform/node/platform.ts";

/** Back ends on the real adapter, which may pass for hardware, and whose devices `onDevice` may tamper with. */
export function backendsWith({ isSoftware = true, onDevice = () => {} }) {
  async function requestAdapter() {
    const { adapter, name } = await nodePlatform.requestAdapter(false);
    async function requestDevice() {
      const device = await adapter.requestDevice();
      onDevice(device);
      return device;
    }
    return { adapter: { requestDevice }, name, isSoftware };
  }
  return new Backends({ ...nodePlatform, gpuStartSeconds: 0, requestAdapter });
}
