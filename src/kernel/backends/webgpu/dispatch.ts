import { fatesFor, type TileFates } from "../engine.ts";
import { countBits, unpackFates } from "../gpu/fate-words.ts";
import { type Job, packData, startWords } from "../gpu/job.ts";
import { pickStarts } from "../starts.ts";

// The specification's flags. Dawn in Node has them only if they are copied into the global scope.
const [MAP_READ, COPY_SRC, COPY_DST, UNIFORM, STORAGE] = [0x01, 0x04, 0x08, 0x40, 0x80];
const WORKGROUP_SIDE = 8;
const HEADER_BYTES = 64;
const STATE_BYTES = 32;

/** The first four are the shader's bindings. */
const USAGES = [UNIFORM | COPY_DST, STORAGE | COPY_DST, STORAGE, STORAGE | COPY_SRC | COPY_DST, MAP_READ | COPY_DST];

/** Runs tiles in dispatches of at most `job.round` iterations. The layout is that of shaders/tile.wgsl. */
export class Dispatcher {
  private readonly device: GPUDevice;
  /** Sets of buffers that no tile is using. */
  private readonly idle: GPUBuffer[][] = [];

  constructor(device: GPUDevice) {
    this.device = device;
  }

  async run(pipeline: GPUComputePipeline, job: Job): Promise<TileFates> {
    const { device } = this;
    const { tile, uniforms, roots, quadrature, maxIter, withEnds, round } = job;
    const { count } = tile;
    // A narrow grid would have more rows of workgroups than a dispatch may.
    const isNarrow = tile.starts.isGrid && tile.starts.x.length < WORKGROUP_SIDE;
    const { starts, first } = isNarrow
      ? {
          starts: pickStarts(
            tile.starts,
            Array.from({ length: count }, (_, k) => tile.first + k),
          ),
          first: 0,
        }
      : tile;
    const { data, at } = packData(job, startWords(job, starts));
    const columns = starts.isGrid ? starts.x.length : WORKGROUP_SIDE;
    const fateBytes = count * (withEnds ? 12 : 4);
    const stateBytes = job.stateBytes ? job.stateBytes * count : STATE_BYTES * (round < maxIter ? count : 1);
    const buffers = this.borrow([
      HEADER_BYTES + uniforms.byteLength,
      data.byteLength,
      stateBytes,
      fateBytes,
      fateBytes,
    ]);
    const [header, input, , fates, readable] = buffers;
    device.queue.writeBuffer(header, HEADER_BYTES, uniforms);
    device.queue.writeBuffer(input, 0, data);
    const entries = buffers.slice(0, 4).map((buffer, binding) => ({ binding, resource: { buffer } }));
    const bindings = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });

    const result = fatesFor(tile, withEnds);
    for (let begin = 0; begin < maxIter; begin += round) {
      const where = [first, count, starts.x.length, starts.y.length, Number(starts.isGrid), columns];
      const when = [begin, Math.min(begin + round, maxIter), maxIter, countBits(maxIter), 0];
      const tables = [at.roots, roots.length, at.quadrature, quadrature.length];
      device.queue.writeBuffer(header, 0, Uint32Array.from([...where, ...when, ...tables]));
      // Errors would leave the buffers as the last tile had them.
      device.pushErrorScope("validation");
      const encoder = device.createCommandEncoder();
      if (begin === 0) encoder.clearBuffer(fates, 0, 4 * count);
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindings);
      pass.dispatchWorkgroups(
        Math.ceil(columns / WORKGROUP_SIDE),
        Math.ceil((first + count) / columns / WORKGROUP_SIDE),
      );
      pass.end();
      encoder.copyBufferToBuffer(fates, 0, readable, 0, fateBytes);
      device.queue.submit([encoder.finish()]);

      const [error] = await Promise.all([device.popErrorScope(), readable.mapAsync(MAP_READ, 0, fateBytes)]);
      if (error) throw new Error(error.message);
      const mapped = readable.getMappedRange(0, fateBytes);
      const finished = unpackFates(new Int32Array(mapped, 0, count), maxIter, result);
      finished?.ends?.set(new Float32Array(mapped, 4 * count, 2 * count));
      readable.unmap();
      if (!finished) continue;
      this.idle.push(buffers);
      return finished;
    }
    // Every orbit ends with a count of at least 1, so a dispatch that was dropped cannot pass for a result.
    throw new Error("the device did not finish its work");
  }

  private borrow(sizes: readonly number[]): GPUBuffer[] {
    const used = this.idle.pop() ?? [];
    return sizes.map((size, k) => {
      if (used[k]?.size >= size) return used[k];
      used[k]?.destroy();
      return this.device.createBuffer({ size: 2 ** Math.ceil(Math.log2(size)), usage: USAGES[k] });
    });
  }
}
