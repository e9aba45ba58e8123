import { DeviceError } from "../../kernel/backends/engine.ts";
import type { GpuJs } from "../../kernel/backends/gpujs/library.ts";
import { describeAdapter, type Platform } from "../../kernel/platform.ts";
import { Replies } from "../../kernel/threads/replies.ts";

// Each answer waits for the one before, since the replies are matched by their order. A rejection alone would go unheard.
const LISTENER = `let last = Promise.resolve();
onmessage = ({ data }) => {
  last = last.then(async () => postMessage(...(await dynplaneWorker.answer(data)))).catch(reportError);
};`;

export const browserPlatform: Platform = {
  cores: globalThis.navigator?.hardwareConcurrency || 1,

  startThread(script) {
    const worker = new Worker(URL.createObjectURL(new Blob([script, "\n", LISTENER], { type: "text/javascript" })));
    const replies = new Replies();
    worker.onmessage = ({ data }) => replies.receive(data);
    worker.onerror = (event) => replies.fail(new Error(event.message));
    return {
      ask: (message, transfer) => replies.expect(() => worker.postMessage(message, transfer)),
      stop: () => worker.terminate(),
    };
  },

  async requestAdapter() {
    const gpu = globalThis.navigator?.gpu;
    if (!gpu)
      throw new DeviceError("this browser has no WebGPU, or the page is not served over HTTPS or from localhost");
    const adapter = await gpu.requestAdapter({ powerPreference: "high-performance" });
    if (!adapter) throw new DeviceError("this browser offers no WebGPU adapter; check its graphics settings");
    return describeAdapter(adapter);
  },

  // The library is a global, since bundlers would fail on the import of a package that is not installed.
  async loadGpuJs() {
    const { GPU } = globalThis as { GPU?: Partial<GpuJs> };
    if (GPU?.CPUKernel) return { ...GPU, GPU: GPU.GPU ?? GPU } as GpuJs;
    throw new DeviceError('this page has not loaded gpu.js; add its script, or use the backend "auto"');
  },

  createWebGl() {
    const canvas = globalThis.OffscreenCanvas ? new OffscreenCanvas(1, 1) : undefined;
    const gl = canvas?.getContext("webgl2", { antialias: false, depth: false, powerPreference: "high-performance" });
    if (!gl) throw new DeviceError("this browser offers no WebGL2; check its graphics settings");
    return gl;
  },
};
