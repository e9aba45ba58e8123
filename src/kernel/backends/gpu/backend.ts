import { Recent } from "../../../recent.ts";
import { RATE } from "../../compile/ir.ts";
import type { Kernel } from "../../compile/kernel.ts";
import { DeviceError, type Engine, type Tile, type TileFates, UnusableGpuError } from "../engine.ts";
import { codeKey, type Recipe } from "../recipe.ts";
import { DispatchBudget } from "./budget.ts";
import { checkLabelsFit } from "./fate-words.ts";
import type { Connection, Driver } from "./job.ts";
import { keepsDoubleWords, keepsNonFinite } from "./self-test.ts";
import { uniformVectors } from "./spell.ts";

export const GPU_PRECISIONS = ["f32", "df64"] as const;
export type GpuPrecision = (typeof GPU_PRECISIONS)[number];

/** A lost device is given so long to come back. */
const RETRY_MILLISECONDS = 50;

const LACKS_NON_FINITE = "fails the self-test of infinities and NaN";

/** A kernel, and its code with and without the means to resume an orbit. */
interface Compiled {
  readonly kernel: Kernel;
  readonly codes: Map<boolean, string>;
}

/** Compiles recipes to shaders, and owns the device. */
export class GpuBackend {
  private readonly driver: Driver;
  private connection: Promise<Connection> | undefined;
  private readonly kernels = new Recent<Compiled>(16);
  private readonly doubleWordTests = new WeakMap<Connection, Promise<boolean>>();
  private readonly nonFiniteTests = new WeakMap<Connection, Promise<boolean>>();

  constructor(driver: Driver) {
    this.driver = driver;
  }

  /** Gives the device, or throws a `DeviceError`. With `hardwareOnly`, a software one counts as none. */
  async connect(hardwareOnly = false): Promise<Connection> {
    const open = (): Promise<Connection> => this.driver.open(hardwareOnly);
    const reopenIfLost = (last: Connection): Connection | Promise<Connection> => (last.isLost() ? open() : last);
    // This is set before any await, so that callers at the same time share one device.
    this.connection = this.connection ? this.connection.then(reopenIfLost, open) : open();
    const connection = await this.connection;
    if (hardwareOnly && connection.isSoftware) throw new DeviceError(`${connection.name} is not a GPU`);
    return connection;
  }

  /** Whether double words survive this device's shader compiler. */
  async hasDoubleWords(): Promise<boolean> {
    // Double words need operations on bits.
    if (this.driver.backend === "gpujs") return false;
    const connection = await this.connect();
    const verdict = this.doubleWordTests.get(connection) ?? keepsDoubleWords((recipe) => this.build(recipe, "df64"));
    this.doubleWordTests.set(connection, verdict);
    return verdict;
  }

  /** Gives the device as `connect` does, if it can be trusted without the user's say. */
  async connectTrusted(hardwareOnly: boolean): Promise<Connection> {
    const connection = await this.connect(hardwareOnly);
    if (await this.hasNonFinite(connection)) return connection;
    throw new UnusableGpuError(`${connection.name} ${LACKS_NON_FINITE}`);
  }

  async engine(recipe: Recipe, precision: GpuPrecision): Promise<Engine> {
    const connection = await this.connect();
    const { name } = connection;
    if (precision === "df64" && !(await this.hasDoubleWords()))
      throw new DeviceError(`${name} fails the self-test of df64; use the backend "auto" or "wasm"`);
    const engine = await this.build(recipe, precision);
    if (await this.hasNonFinite(connection)) return engine;
    const warning = `${name} ${LACKS_NON_FINITE}, so orbits that break down may be mislabelled; use the backend "auto"`;
    return { ...engine, current: () => ({ backend: engine.backend, device: name, warning }) };
  }

  /** Whether infinities and NaN survive this device's shader compiler. */
  private hasNonFinite(connection: Connection): Promise<boolean> {
    const verdict = this.nonFiniteTests.get(connection) ?? keepsNonFinite((recipe) => this.build(recipe, "f32"));
    this.nonFiniteTests.set(connection, verdict);
    return verdict;
  }

  private async build(recipe: Recipe, precision: GpuPrecision): Promise<Engine> {
    const { backend, concurrency, target, emit } = this.driver;
    const { kernel, codes } = this.kernels.get(codeKey(recipe, precision), () => ({
      kernel: recipe.compile(precision, target),
      codes: new Map(),
    }));
    const inputs = await recipe.inputs(kernel);
    const { quadrature } = inputs;
    const { maxIter, withEnds, loops } = recipe;
    if (loops && !loops.wgsl) throw new Error("this recipe has no shader");
    const stateBytes = loops?.stateBytes;
    const shader = async (resumes: boolean) => {
      const code = codes.get(resumes) ?? loops?.wgsl?.(kernel) ?? emit(kernel, resumes);
      codes.set(resumes, code);
      return (await this.connect()).compile(code, kernel);
    };

    const { name, isSoftware } = await this.connect();
    const costOf = (roots: number) => recipe.cost(kernel, { roots, quadrature: quadrature.length });
    const budget = new DispatchBudget(costOf, isSoftware, maxIter);
    const alwaysResumes = budget.needsRounds(recipe.maxRoots);
    // A shader that the device refuses is reported here, and not with the first tile.
    await shader(alwaysResumes);

    const attempt = async (tile: Tile): Promise<TileFates> => {
      checkLabelsFit(tile.roots.length, maxIter);
      const round = budget.roundFor(tile.count, tile.roots.length);
      const { fixed, roots } = inputs.withRoots(tile.roots);
      const uniforms = packUniforms(kernel, fixed);
      const run = await shader(alwaysResumes || round < maxIter);
      return run({ kernel, tile, uniforms, roots, quadrature, maxIter, withEnds, round, stateBytes });
    };
    return {
      backend,
      device: name,
      precision,
      concurrency,
      mirrors: kernel.mirrors,
      secondsPerIteration: (roots) => budget.secondsPerIteration(roots),
      bestTile: (roots) => budget.bestTile(roots, stateBytes),
      run: (tile) => tryTwice(name, () => attempt(tile)),
    };
  }
}

/** The constants among the fixed values are in the code, so only the others are passed. */
export function packUniforms(kernel: Kernel, fixed: readonly number[]): Float32Array<ArrayBuffer> {
  const uniforms = new Float32Array(4 * uniformVectors(kernel));
  uniforms.set(fixed.filter((_, k) => kernel.fixed[k].rate === RATE.uniform));
  return uniforms;
}

/** If the device was lost, the second attempt runs on a new one. */
async function tryTwice(device: string, attempt: () => Promise<TileFates>): Promise<TileFates> {
  try {
    return await attempt();
  } catch {
    await new Promise((resume) => setTimeout(resume, RETRY_MILLISECONDS));
  }
  try {
    return await attempt();
  } catch (cause) {
    throw new DeviceError(`${device} failed: ${cause}; try the backend "wasm"`, { cause });
  }
}
