import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { DeviceError } from "../../kernel/backends/engine.ts";
import type { Platform } from "../../kernel/platform.ts";
import { Replies } from "../../kernel/threads/replies.ts";
import { DawnAdapters } from "./dawn.ts";

// The import is dynamic, since the host program's flags decide whether this text is a module or a script. Each answer
// waits for the one before, since the replies are matched by their order.
const LISTENER = `import("node:worker_threads").then(({ parentPort }) => {
  let last = Promise.resolve();
  parentPort.on("message", (request) => {
    last = last.then(async () => parentPort.postMessage(...(await dynplaneWorker.answer(request))));
  });
});`;

const adapters = new DawnAdapters();

export const nodePlatform: Platform = {
  cores: availableParallelism(),

  startThread(script) {
    const worker = new Worker(`${script}\n${LISTENER}`, { eval: true, execArgv: [] });
    const replies = new Replies();
    worker.on("message", (reply) => {
      replies.receive(reply);
      // An idle thread must not keep the program from ending.
      if (replies.isIdle) worker.unref();
    });
    worker.on("error", (error) => replies.fail(error));
    worker.on("exit", (code) => replies.fail(new Error(`a thread ended with status ${code}`)));
    worker.unref();
    return {
      ask(message, transfer) {
        worker.ref();
        return replies.expect(() => worker.postMessage(message, transfer));
      },
      stop: () => void worker.terminate(),
    };
  },

  locate: (name) => pathToFileURL(createRequire(import.meta.url).resolve(name)).href,

  gpuStartSeconds: 0.4,
  requestAdapter: (hardwareOnly) => adapters.request(hardwareOnly),

  loadToolchain: async () => (await import("./native/toolchain.ts")).systemToolchain(),

  async loadGpuJs() {
    try {
      return createRequire(import.meta.url)("gpu.js");
    } catch (cause) {
      throw new DeviceError('the optional package "gpu.js" did not load; run: npm install gpu.js', { cause });
    }
  },

  createWebGl() {
    throw new DeviceError('WebGL runs only in a browser, as in "dynplane explore"; here, use "webgpu" or "wasm"');
  },
};
