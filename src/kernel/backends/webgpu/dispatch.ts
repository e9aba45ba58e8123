import { nextPowerOfTwo, type Tile, type TileFates } from "../engine.ts";
import { countBits } from "../gpu/fate-words.ts";
import { type Job, type Packed, packData, startWords } from "../gpu/job.ts";
import { pickStarts } from "../starts.ts";
import { PackedLayout, packerWgsl } from "./packer.ts";

// These are the specification's flags. Dawn in Node has them only if they are copied into the global scope.
const MAP_READ = 0x01;
const COPY_SRC = 0x04;
const COPY_DST = 0x08;
const UNIFORM = 0x40;
const STORAGE = 0x80;

const WORKGROUP_SIDE = 8;
const WORD_BYTES = 4;
/** The uniforms follow the other fields of the shader's `Tile` at this offset. */
const HEADER_BYTES = 64;
/** The size of the shader's `State`. */
const STATE_BYTES = 32;
/** This is room for the packer's `Layout`. */
const LAYOUT_BYTES = 32;
/** The packer reads the fates four at a time. */
const LEAST_BUFFER_BYTES = 16;

const USAGES = {
  header: UNIFORM | COPY_DST,
  data: STORAGE | COPY_DST,
  states: STORAGE,
  fates: STORAGE | COPY_SRC | COPY_DST,
  layout: UNIFORM | COPY_DST,
  packed: STORAGE | COPY_SRC,
  readable: MAP_READ | COPY_DST,
};

type BufferName = keyof typeof USAGES;
type Buffers = Record<BufferName, GPUBuffer>;

/** The bindings of each shader, in order. */
const ORBIT_BINDINGS = ["header", "data", "states", "fates"] as const;
const PACKER_BINDINGS = ["layout", "fates", "packed"] as const;

/** How a tile's starts are spread over the invocations. */
interface Spread extends Pick<Tile, "starts" | "first" | "count"> {
  /** The number of invocations in a row. */
  readonly columns: number;
}

/** Runs tiles in dispatches of at most `job.round` iterations. The layout is that of shaders/tile.wgsl. */
export class Dispatcher {
  private readonly device: GPUDevice;
  private readonly compile: (code: string) => Promise<GPUComputePipeline>;
  /** The packer's pipelines, by the size of what they write. */
  private readonly packers = new Map<number, Promise<GPUComputePipeline>>();
  /** Sets of buffers that no tile is using. */
  private readonly idle: Buffers[] = [];

  constructor(device: GPUDevice, compile: Dispatcher["compile"]) {
    this.device = device;
    this.compile = compile;
  }

  async run(pipeline: GPUComputePipeline, job: Job): Promise<TileFates> {
    const { device } = this;
    const spread = spreadOf(job.tile);
    const { data, at } = packData(job, startWords(job, spread.starts));
    const layout = new PackedLayout(job);
    const packer = await this.packerFor(layout);
    const buffers = this.borrow(job, data.byteLength, layout);
    device.queue.writeBuffer(buffers.layout, 0, layout.header());
    device.queue.writeBuffer(buffers.header, HEADER_BYTES, job.uniforms);
    device.queue.writeBuffer(buffers.data, 0, data);
    const orbitBindings = this.bind(pipeline, ORBIT_BINDINGS, buffers);
    const packerBindings = this.bind(packer, PACKER_BINDINGS, buffers);

    for (let begin = 0; begin < job.maxIter; begin += job.round) {
      device.queue.writeBuffer(buffers.header, 0, headerOf(job, spread, at, begin));
      // Errors would leave the buffers as the last tile had them.
      device.pushErrorScope("validation");
      const encoder = device.createCommandEncoder();
      if (begin === 0) encoder.clearBuffer(buffers.fates, 0, wordBytes(job));
      encodeDispatch(encoder, pipeline, orbitBindings, workgroupsOf(spread));
      encodeDispatch(encoder, packer, packerBindings, layout.workgroups);
      encoder.copyBufferToBuffer(buffers.packed, 0, buffers.readable, 0, layout.length);
      if (job.withEnds)
        encoder.copyBufferToBuffer(buffers.fates, wordBytes(job), buffers.readable, layout.length, endBytes(job));
      device.queue.submit([encoder.finish()]);

      const [error] = await Promise.all([
        device.popErrorScope(),
        buffers.readable.mapAsync(MAP_READ, 0, layout.length + endBytes(job)),
      ]);
      if (error) throw new Error(error.message);
      const finished = readFates(buffers.readable, job, layout);
      if (finished) {
        this.idle.push(buffers);
        return finished;
      }
    }
    // Every orbit ends with a count of at least 1, so a dispatch that was dropped cannot pass for a result.
    throw new Error("the device did not finish its work");
  }

  private packerFor({ packing }: PackedLayout): Promise<GPUComputePipeline> {
    const packer = this.packers.get(packing.bytes) ?? this.compile(packerWgsl(packing));
    this.packers.set(packing.bytes, packer);
    return packer;
  }

  private bind(pipeline: GPUComputePipeline, names: readonly BufferName[], buffers: Buffers): GPUBindGroup {
    const entries = names.map((name, binding) => ({ binding, resource: { buffer: buffers[name] } }));
    return this.device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  }

  /** Takes an idle set of buffers, and replaces those that are too small. */
  private borrow(job: Job, dataBytes: number, layout: PackedLayout): Buffers {
    const used = this.idle.pop();
    const buffer = (name: BufferName, size: number): GPUBuffer => {
      if (used && used[name].size >= size) return used[name];
      used?.[name].destroy();
      return this.device.createBuffer({
        size: nextPowerOfTwo(Math.max(size, LEAST_BUFFER_BYTES)),
        usage: USAGES[name],
      });
    };
    return {
      header: buffer("header", HEADER_BYTES + job.uniforms.byteLength),
      data: buffer("data", dataBytes),
      states: buffer("states", stateBytes(job)),
      fates: buffer("fates", wordBytes(job) + endBytes(job)),
      layout: buffer("layout", LAYOUT_BYTES),
      packed: buffer("packed", layout.length),
      readable: buffer("readable", layout.length + endBytes(job)),
    };
  }
}

function spreadOf({ starts, first, count }: Tile): Spread {
  if (!starts.isGrid) return { starts, first, count, columns: WORKGROUP_SIDE };
  if (starts.x.length >= WORKGROUP_SIDE) return { starts, first, count, columns: starts.x.length };
  // A narrow grid would have more rows of workgroups than a dispatch may, so it goes as a list.
  const indices = Array.from({ length: count }, (_, k) => first + k);
  return { starts: pickStarts(starts, indices), first: 0, count, columns: WORKGROUP_SIDE };
}

/** A fate is one word, and an end point is two more. */
const wordBytes = ({ tile }: Job): number => WORD_BYTES * tile.count;
const endBytes = (job: Job): number => (job.withEnds ? 2 * wordBytes(job) : 0);

function stateBytes(job: Job): number {
  if (job.stateBytes) return job.stateBytes * job.tile.count;
  // A single round keeps no states, but a binding cannot be empty.
  return job.round < job.maxIter ? STATE_BYTES * job.tile.count : STATE_BYTES;
}

/** The fields of the shader's `Tile`, in its order. */
function headerOf(job: Job, spread: Spread, at: Packed["at"], begin: number): Uint32Array<ArrayBuffer> {
  const fields = {
    first: spread.first,
    count: spread.count,
    width: spread.starts.x.length,
    height: spread.starts.y.length,
    is_grid: Number(spread.starts.isGrid),
    columns: spread.columns,
    begin,
    end: Math.min(begin + job.round, job.maxIter),
    max_iter: job.maxIter,
    count_bits: countBits(job.maxIter),
    zero: 0,
    roots: at.roots,
    roots_rows: job.roots.length,
    quadrature: at.quadrature,
    quadrature_rows: job.quadrature.length,
  };
  return Uint32Array.from(Object.values(fields));
}

function encodeDispatch(
  encoder: GPUCommandEncoder,
  pipeline: GPUComputePipeline,
  bindings: GPUBindGroup,
  [across, up]: readonly [number, number],
): void {
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, bindings);
  pass.dispatchWorkgroups(across, up);
  pass.end();
}

function workgroupsOf({ first, count, columns }: Spread): [number, number] {
  const rows = (first + count) / columns;
  return [Math.ceil(columns / WORKGROUP_SIDE), Math.ceil(rows / WORKGROUP_SIDE)];
}

/** Reads a mapped buffer and unmaps it. The result is undefined if an orbit is still running. */
function readFates(readable: GPUBuffer, job: Job, layout: PackedLayout): TileFates | undefined {
  const mapped = readable.getMappedRange(0, layout.length + endBytes(job));
  const finished = layout.take(mapped);
  finished?.ends?.set(new Float32Array(mapped, layout.length, 2 * job.tile.count));
  readable.unmap();
  return finished;
}
