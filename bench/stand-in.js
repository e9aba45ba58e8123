// A WebGPU device that costs nothing, to find how fast the host alone can go. It knows no shader and no layout, so it is
// the same for every release: work that it has not seen is done by the real adapter, and answered from memory from then on.
// That holds for tiles that take one dispatch, whose result depends on nothing but what was written for them.
import { createHash } from "node:crypto";

class StandInBuffer {
  /** What was last written at each offset. */
  written = new Map();

  constructor(device, descriptor) {
    this.device = device;
    this.descriptor = descriptor;
    this.size = descriptor.size;
  }

  get real() {
    this.made ??= this.device.real.createBuffer(this.descriptor);
    return this.made;
  }

  async mapAsync(...range) {
    this.mapped = await this.device.answer(this, range);
  }

  getMappedRange() {
    return this.mapped;
  }

  unmap() {}

  destroy() {
    this.made?.destroy();
  }
}

/** Notes each command as the work that it `names`, and a way to `replay` it on the real device. */
class StandInEncoder {
  commands = [];

  clearBuffer(buffer, ...range) {
    this.commands.push({ names: [], replay: (encoder) => encoder.clearBuffer(buffer.real, ...range) });
  }

  copyBufferToBuffer(source, from, target, to, length) {
    const replay = (encoder) => encoder.copyBufferToBuffer(source.real, from, target.real, to, length);
    this.commands.push({ names: [String([from, to, length])], replay });
    target.commands = this.commands;
  }

  beginComputePass() {
    const chosen = {};
    const dispatchWorkgroups = (...counts) => {
      const { pipeline, group } = chosen;
      const inputs = group.entries.flatMap(({ resource }) => [...resource.buffer.written.values()]);
      const replay = (encoder, device) => replayDispatch(encoder, device, pipeline.real, group, counts);
      this.commands.push({ names: [pipeline.name, String(counts), ...inputs], replay });
    };
    return {
      setPipeline: (pipeline) => Object.assign(chosen, { pipeline }),
      setBindGroup: (_, group) => Object.assign(chosen, { group }),
      dispatchWorkgroups,
      end() {},
    };
  }

  finish() {}
}

function replayDispatch(encoder, device, pipeline, group, counts) {
  const entries = group.entries.map(({ binding, resource: { buffer } }) => {
    for (const [offset, bytes] of buffer.written) device.queue.writeBuffer(buffer.real, offset, bytes);
    return { binding, resource: { buffer: buffer.real } };
  });
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(...counts);
  pass.end();
}

const digest = (parts) => parts.reduce((hash, part) => hash.update(part), createHash("sha1")).digest("hex");

class StandInDevice {
  answers = new Map();
  queue = {
    writeBuffer(buffer, offset, data) {
      buffer.written.set(offset, data.slice());
    },
    submit() {},
  };

  constructor(real, onMiss) {
    this.real = real;
    this.lost = real.lost;
    this.onMiss = onMiss;
  }

  createBuffer = (descriptor) => new StandInBuffer(this, descriptor);
  createCommandEncoder = () => new StandInEncoder();
  createBindGroup = (descriptor) => descriptor;
  createShaderModule = (descriptor) => descriptor;
  pushErrorScope() {}
  popErrorScope = async () => null;

  async createComputePipelineAsync({ layout, compute: { module } }) {
    const compute = { module: this.real.createShaderModule(module) };
    const real = await this.real.createComputePipelineAsync({ layout, compute });
    return { real, name: digest([module.code]), getBindGroupLayout() {} };
  }

  async answer({ commands, real: readable }, range) {
    const key = digest(commands.flatMap(({ names }) => names));
    if (!this.answers.has(key)) {
      this.onMiss();
      const encoder = this.real.createCommandEncoder();
      for (const { replay } of commands) replay(encoder, this.real);
      this.real.queue.submit([encoder.finish()]);
      await readable.mapAsync(...range);
      this.answers.set(key, readable.getMappedRange(...range.slice(1)).slice(0));
      readable.unmap();
    }
    // No device answers within the task that asked.
    await new Promise(setImmediate);
    return this.answers.get(key);
  }
}

/** The first runs fill the memory. More than one may be needed, since tiles finish in another order meanwhile. */
const MAX_TRIES = 8;

/** Tiles are sized by `performance.now`. With that stopped they are the same in every run, as on a device that takes no time. */
async function timedWithClockStopped(run) {
  const stopped = performance.now();
  performance.now = () => stopped;
  await run().finally(() => delete performance.now);
  return (performance.now() - stopped) / 1000;
}

/** From now on every device of this process is a stand-in. Gives a function that times a run in which none did any work. */
export async function installStandIn() {
  const { prototype } = (await import("webgpu")).globals.GPUAdapter;
  const { requestDevice } = prototype;
  let misses = 0;
  prototype.requestDevice = async function () {
    return new StandInDevice(await requestDevice.call(this), () => misses++);
  };
  return async (run) => {
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      misses = 0;
      const seconds = await timedWithClockStopped(run);
      if (misses === 0) return seconds;
    }
    throw new Error("the stand-in device met new tiles in every run");
  };
}
