import { compileKernel, quadratureTable, stepCost, uniformValues } from "../../compile/kernel.ts";
import type { Task } from "../../compile/task.ts";
import type { Point } from "../../numbers/point.ts";
import { DeviceError, type Engine, type Tile, type TileFates } from "../engine.ts";
import type { Adapter, Platform } from "../platform.ts";
import { Recent } from "../recent.ts";
import { runTile, type Shader } from "./dispatch.ts";
import { emitWgsl, uniformsOf, uniformVectors, WGSL } from "./emit.ts";

interface Connection extends Adapter {
  readonly device: GPUDevice;
  readonly pipelines: Recent<Promise<GPUComputePipeline>>;
}

/** Cautious: a slow integrated GPU, and two cores for a software one. */
const SECONDS_PER_OPERATION = { hardware: 1e-11, software: 1e-10 };
/** Desktop systems reset a GPU after about 2 s in one dispatch. */
const DISPATCH_SECONDS = 0.25;
/** Half of what llvmpipe allows an invocation, which leaves room for the loop that labels the orbit. */
const MAX_LOOP_PASSES = 32000;

/** Compiles tasks to WGSL compute shaders, and owns the device. */
export class WebGpuBackend {
  private readonly platform: Platform;
  private connection: Promise<Connection> | undefined;

  constructor(platform: Platform) {
    this.platform = platform;
  }

  /** The device, or a `DeviceError`. With `hardwareOnly`, a software adapter counts as none. */
  async connect(hardwareOnly = false): Promise<Connection> {
    // Set before any await, so that callers at the same time share one device.
    this.connection = this.connection?.catch(() => this.open(hardwareOnly)) ?? this.open(hardwareOnly);
    const connection = await this.connection;
    if (hardwareOnly && connection.isSoftware) throw new DeviceError(`${connection.name} is not a GPU`);
    return connection;
  }

  async engine(task: Task, hardwareOnly = false): Promise<Engine> {
    const kernel = compileKernel(task, "f32", WGSL);
    const code = emitWgsl(kernel);
    const quadrature = quadratureTable(kernel, task);
    const prepare = async (roots: readonly Point[]): Promise<Shader> => {
      const uniforms = new Float32Array(4 * uniformVectors(kernel));
      uniforms.set(uniformValues(uniformsOf(kernel), task, roots));
      const { device, pipelines } = await this.connect(hardwareOnly);
      const pipeline = await pipelines.get(code, () => createPipeline(device, code));
      return { device, pipeline, uniforms, quadrature, maxIter: task.rule.maxIter, withEnds: task.withEnds };
    };
    await prepare([]);

    const { name, isSoftware } = await this.connect(hardwareOnly);
    const costOf = (roots: number) => stepCost(kernel, { roots, quadrature: quadrature.length });
    const secondsPerIteration = (roots: number): number =>
      costOf(roots).operations * SECONDS_PER_OPERATION[isSoftware ? "software" : "hardware"];
    const attempt = async (tile: Tile): Promise<TileFates> => {
      // A GPU takes as long for a few starts as for as many as it has lanes.
      const inTime = DISPATCH_SECONDS / (secondsPerIteration(tile.roots.length) * Math.max(tile.count, 4096));
      const round = Math.min(inTime, MAX_LOOP_PASSES / costOf(tile.roots.length).passes);
      return runTile(await prepare(tile.roots), tile, Math.max(1, Math.floor(round)));
    };
    // If the device was lost, the second attempt runs on a new one.
    const run = (tile: Tile): Promise<TileFates> =>
      attempt(tile)
        .catch(() => new Promise((resume) => setTimeout(resume, 50)).then(() => attempt(tile)))
        .catch((cause) =>
          Promise.reject(new DeviceError(`${name} failed: ${cause}; try the backend "wasm"`, { cause })),
        );
    return { backend: "webgpu", device: name, precision: "f32", concurrency: 2, secondsPerIteration, run };
  }

  private async open(hardwareOnly: boolean): Promise<Connection> {
    const adapter = await this.platform.requestAdapter(hardwareOnly);
    const device = await adapter.adapter.requestDevice().catch((cause) => {
      throw new DeviceError(`${adapter.name} gave no device: ${cause}`, { cause });
    });
    void device.lost.then(() => {
      this.connection = undefined;
    });
    return { ...adapter, device, pipelines: new Recent(16) };
  }
}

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
