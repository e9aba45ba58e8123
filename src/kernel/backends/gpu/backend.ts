import { Recent } from "../../../recent.ts";
import { inputsOf } from "../../compile/inputs.ts";
import { RATE } from "../../compile/ir.ts";
import { compileKernel, type Kernel, stepCost } from "../../compile/kernel.ts";
import { kernelKey } from "../../compile/kernel-key.ts";
import type { Task } from "../../compile/task.ts";
import { DeviceError, type Engine, type Tile, type TileFates } from "../engine.ts";
import type { Recipe } from "../recipe.ts";
import { checkLabelsFit } from "./fate-words.ts";
import type { Connection, Driver } from "./job.ts";
import { passesSelfTest } from "./self-test.ts";
import { uniformVectors } from "./spell.ts";

export const GPU_PRECISIONS = ["f32", "df64"] as const;
export type GpuPrecision = (typeof GPU_PRECISIONS)[number];

/** Cautious: a slow integrated GPU, and two cores for a software one. */
const SECONDS_PER_OPERATION = { hardware: 1e-11, software: 1e-10 };
/** Desktop systems reset a GPU after about 2 s in one dispatch. */
const DISPATCH_SECONDS = 0.25;
/** So many starts keep a GPU busy. If it can finish them in one dispatch, its shader need not keep their states. */
const FULL_TILE = 2 ** 16;
/** Half of what every device allows a buffer. */
const MAX_STATE_BYTES = 2 ** 26;
/** Half of what llvmpipe allows an invocation, which leaves room for the loop that labels the orbit. */
const MAX_LOOP_PASSES = 32000;

/** Compiles tasks to shaders, and owns the device. */
export class GpuBackend {
  private readonly driver: Driver;
  private connection: Promise<Connection> | undefined;
  private readonly kernels = new Recent<{ kernel: Kernel; codes: Map<boolean, string> }>(16);
  private readonly selfTests = new WeakMap<Connection, Promise<boolean>>();

  constructor(driver: Driver) {
    this.driver = driver;
  }

  /** The device, or a `DeviceError`. With `hardwareOnly`, a software one counts as none. */
  async connect(hardwareOnly = false): Promise<Connection> {
    const open = (): Promise<Connection> => this.driver.open(hardwareOnly);
    // Set before any await, so that callers at the same time share one device.
    this.connection = this.connection?.then((last) => (last.isLost() ? open() : last), open) ?? open();
    const connection = await this.connection;
    if (hardwareOnly && connection.isSoftware) throw new DeviceError(`${connection.name} is not a GPU`);
    return connection;
  }

  /** Whether double words survive this device's shader compiler. */
  async hasDoubleWords(): Promise<boolean> {
    // Double words need operations on bits.
    if (this.driver.backend === "gpujs") return false;
    const connection = await this.connect();
    const verdict = this.selfTests.get(connection) ?? passesSelfTest((task) => this.build(task, "df64"));
    this.selfTests.set(connection, verdict);
    return verdict;
  }

  async engine(task: Task, precision: GpuPrecision, recipe?: Recipe): Promise<Engine> {
    if (precision === "f32" || (await this.hasDoubleWords())) return this.build(task, precision, recipe);
    const { name } = await this.connect();
    throw new DeviceError(`${name} fails the self-test of df64; use the backend "auto" or "wasm"`);
  }

  private async build(task: Task, precision: GpuPrecision, recipe?: Recipe): Promise<Engine> {
    const { backend, concurrency, target, emit } = this.driver;
    const { kernel, codes } = this.kernels.get(kernelKey(task, precision) + (recipe?.key ?? ""), () => ({
      kernel: recipe?.compile(precision, target) ?? compileKernel(task, precision, target),
      codes: new Map(),
    }));
    const inputs = await inputsOf(kernel, task);
    const { table: quadrature = inputs.quadrature, stateBytes } = recipe ?? {};
    const { maxIter } = task.rule;
    const compiled = async (resumes: boolean) => {
      const code = codes.get(resumes) ?? recipe?.wgsl(kernel) ?? emit(kernel, resumes);
      codes.set(resumes, code);
      return (await this.connect()).compile(code, kernel);
    };

    const { name, isSoftware } = await this.connect();
    const costOf = (roots: number) =>
      recipe?.cost(kernel) ?? stepCost(kernel, { roots, quadrature: quadrature.length });
    const secondsPerIteration = (roots: number): number =>
      costOf(roots).operations * SECONDS_PER_OPERATION[isSoftware ? "software" : "hardware"];
    const roundFor = (count: number, roots: number): number => {
      // A GPU takes as long for a few starts as for as many as it has lanes.
      const inTime = DISPATCH_SECONDS / (secondsPerIteration(roots) * Math.max(count, 4096));
      return Math.max(1, Math.floor(Math.min(inTime, MAX_LOOP_PASSES / costOf(roots).passes)));
    };
    const needsRounds = (roots: number): boolean => roundFor(FULL_TILE, roots) < maxIter;
    const bestTile = (roots: number): number =>
      Math.min(
        MAX_STATE_BYTES / (stateBytes ?? 1),
        needsRounds(roots) ? Infinity : (0.999 * DISPATCH_SECONDS) / (secondsPerIteration(roots) * maxIter),
      );
    await compiled(needsRounds(task.slots.roots));
    const attempt = async (tile: Tile): Promise<TileFates> => {
      checkLabelsFit(tile.roots.length, maxIter);
      const round = roundFor(tile.count, tile.roots.length);
      const { fixed, roots } = inputs.withRoots(tile.roots);
      const uniforms = new Float32Array(4 * uniformVectors(kernel));
      uniforms.set(fixed.filter((_, k) => kernel.fixed[k].rate === RATE.uniform));
      const run = await compiled(round < maxIter || needsRounds(task.slots.roots));
      return run({ kernel, tile, uniforms, roots, quadrature, maxIter, withEnds: task.withEnds, round, stateBytes });
    };
    // If the device was lost, the second attempt runs on a new one.
    const run = (tile: Tile): Promise<TileFates> =>
      attempt(tile)
        .catch(() => new Promise((resume) => setTimeout(resume, 50)).then(() => attempt(tile)))
        .catch((cause) =>
          Promise.reject(new DeviceError(`${name} failed: ${cause}; try the backend "wasm"`, { cause })),
        );
    return {
      backend,
      device: name,
      precision,
      concurrency,
      mirrors: kernel.mirrors,
      secondsPerIteration,
      bestTile,
      run,
    };
  }
}
