import { fatesFor, type TileFates } from "../engine.ts";
import { type Job, packData, startWords } from "../gpu/job.ts";

// The specification's flags. Dawn in Node has them only if they are copied into the global scope.
const [MAP_READ, COPY_SRC, COPY_DST, UNIFORM, STORAGE] = [0x01, 0x04, 0x08, 0x40, 0x80];
const WORKGROUP_SIZE = 64;
const HEADER_BYTES = 64;
const STATE_BYTES = 32;

/** Runs a tile in dispatches of at most `job.round` iterations. The layout is that of shaders/orbit.wgsl. */
export async function dispatch(device: GPUDevice, pipeline: GPUComputePipeline, job: Job): Promise<TileFates> {
  const { tile, uniforms, roots, quadrature, maxIter, withEnds, round } = job;
  const { starts, first, count } = tile;
  const { data, at } = packData(job, startWords(job, starts));

  const fateBytes = count * (withEnds ? 16 : 8);
  const [header, input, states, fates, readable] = [
    [HEADER_BYTES + uniforms.byteLength, UNIFORM | COPY_DST],
    [data.byteLength, STORAGE | COPY_DST],
    [STATE_BYTES * (round < maxIter ? count : 1), STORAGE],
    [fateBytes, STORAGE | COPY_SRC],
    [fateBytes, MAP_READ | COPY_DST],
  ].map(([size, usage]) => device.createBuffer({ size, usage }));
  try {
    device.queue.writeBuffer(header, HEADER_BYTES, uniforms);
    device.queue.writeBuffer(input, 0, data);
    const entries = [header, input, states, fates].map((buffer, binding) => ({ binding, resource: { buffer } }));
    const bindings = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
    for (let begin = 0; begin < maxIter; begin += round) {
      const where = [first, count, starts.x.length, starts.y.length, Number(starts.isGrid)];
      const when = [begin, Math.min(begin + round, maxIter), maxIter, 0];
      const tables = [at.roots, roots.length, at.quadrature, quadrature.length];
      device.queue.writeBuffer(header, 0, Uint32Array.from([...where, ...when, ...tables]));
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindings);
      pass.dispatchWorkgroups(Math.ceil(count / WORKGROUP_SIZE));
      pass.end();
      encoder.copyBufferToBuffer(fates, 0, readable, 0, fateBytes);
      device.queue.submit([encoder.finish()]);

      await readable.mapAsync(MAP_READ);
      const words = new Int32Array(readable.getMappedRange());
      if (!words.subarray(count, 2 * count).includes(0)) return copyOut(words, fatesFor(tile, withEnds));
      readable.unmap();
    }
    // Every orbit ends with a count of at least 1, so a dispatch that was dropped cannot pass for a result.
    throw new Error("the device did not finish its work");
  } finally {
    for (const buffer of [header, input, states, fates, readable]) buffer.destroy();
  }
}

function copyOut(words: Int32Array, fates: TileFates): TileFates {
  const count = fates.label.length;
  fates.label.set(words.subarray(0, count));
  fates.iterations.set(words.subarray(count, 2 * count));
  fates.ends?.set(new Float32Array(words.buffer, 8 * count, 2 * count));
  return fates;
}
