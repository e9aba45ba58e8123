import type { PlaneScene } from "../../scene/checked.ts";
import type { KindName } from "../../scene/scene.ts";
import * as basins from "./basins.ts";
import type { Dynamics, PrepareKind, PrepareOptions } from "./kind.ts";

/** All but the usual kind load when first needed, which keeps the start of a small picture short. */
const MODULES: Record<KindName, () => Promise<{ prepare: PrepareKind }>> = {
  basins: async () => basins,
  convergence: () => import("./convergence.ts"),
  parameter: () => import("./parameter.ts"),
  "parameter-line": () => import("./parameter-line.ts"),
  bifurcation: () => import("./bifurcation.ts"),
  flow: () => import("./flow.ts"),
  attractor: () => import("./attractor.ts"),
  stability: () => import("./stability.ts"),
  "stability-line": () => import("./stability-line.ts"),
};

export async function dynamicsOf(scene: PlaneScene, options: PrepareOptions = {}): Promise<Dynamics> {
  const { prepare } = await MODULES[scene.kind]();
  return prepare(scene, options);
}
