import type { Backends } from "../kernel/backends/backends.ts";
import type { Engine } from "../kernel/backends/engine.ts";
import { recipeOf } from "../kernel/backends/recipe.ts";
import type { OrbitShader, ResidentDevice, ResidentName } from "../kernel/backends/resident/device.ts";
import { FIRST_LABEL } from "../kernel/backends/totals.ts";
import type { PixelPlan } from "../plane/plan.ts";
import { sizeOf } from "../scene/view.ts";

/** The colours of all labels and counts are worked out for each frame, so there may be only so many. */
const MOST_COLORS = 2 ** 17;
/** After so many failures in a row, pictures no longer try to stay on a device. */
const MOST_FAILURES = 3;

/** All viewers of a process share its devices. */
const DEVICES = new WeakMap<Backends, Map<ResidentName, Promise<ResidentDevice | undefined>>>();

/** Decides which pictures stay on a GPU, and finds their shaders. */
export class Residence {
  /** How many pictures in a row have failed on a device. */
  failures = 0;
  private readonly backends: Backends;

  constructor(backends: Backends) {
    this.backends = backends;
  }

  /** The shader that does the work of an engine, if the plan's pixels need nothing else from the host. */
  async shaderLike({ backend, precision }: Engine, plan: PixelPlan): Promise<OrbitShader | undefined> {
    const { computation, labels, rule } = plan.dynamics;
    const { task, isPlain } = computation;
    if (backend !== "webgpu" && backend !== "webgl") return undefined;
    if (precision !== "f32" && precision !== "df64") return undefined;
    // Only the host can name a root that an orbit reveals, or follow an orbit on to a cycle.
    if (!task || !isPlain || task.withEnds || plan.labelOthers) return undefined;
    if ((labels.roots.length - FIRST_LABEL) * (rule.maxIter + 1) > MOST_COLORS) return undefined;
    if (!globalThis.OffscreenCanvas || this.failures >= MOST_FAILURES) return undefined;

    const device = await this.deviceOf(backend);
    if (!device || Math.max(...sizeOf(plan.scene)) > device.passes.largestSide) return undefined;
    // The engine itself still works if the device refuses this form of its shader.
    return device.shaderFor(recipeOf(task), precision, labels.points).catch(() => undefined);
  }

  /** One that was lost is opened again. One that could not be opened is not tried twice. */
  private deviceOf(backend: ResidentName): Promise<ResidentDevice | undefined> {
    const { backends } = this;
    const open = async (): Promise<ResidentDevice | undefined> => {
      const { ResidentDevice } = await import("../kernel/backends/resident/device.ts");
      const { isSoftware } = await backends[backend].connect();
      return ResidentDevice.open(backends.platform, backend, isSoftware);
    };
    const devices = DEVICES.get(backends) ?? new Map<ResidentName, Promise<ResidentDevice | undefined>>();
    DEVICES.set(backends, devices);
    const opening = devices.get(backend)?.then((last) => (last?.passes.isLost() ? open() : last)) ?? open();
    const device = opening.catch(() => undefined);
    devices.set(backend, device);
    return device;
  }
}
