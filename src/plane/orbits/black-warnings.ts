import type { RootRegistry } from "../../analysis/roots/root-registry.ts";
import { percent } from "../../kernel/tiles/sample.ts";
import type { SceneWithDefaults } from "../../scene/defaults.ts";
import type { Shares } from "../look.ts";

/** So many pixels may stall without a warning. With listed roots, the basins of the others are meant to be black. */
const STALLED_SHARE = { found: 0.05, listed: 0.95 };

const CHECK_SETTINGS = "no pixel reaches a root, so the picture is black; check maxIter, tol and the view";

/** Warns of black that comes from the settings and not from the method. `ifAllBlack` is what to say then. */
export function blackWarnings(
  scene: SceneWithDefaults,
  labels: RootRegistry,
  { attractors, outcomes }: Shares,
  ifAllBlack = CHECK_SETTINGS,
): string[] {
  if (labels.isExhausted)
    return ["orbits end at too many places to examine, so some roots may be missing; list the roots"];
  if (outcomes.stalled > (scene.roots === "auto" ? STALLED_SHARE.found : STALLED_SHARE.listed)) {
    const finding = `${percent(outcomes.stalled)} of pixels stop farther than rootRadius from every root, and are black`;
    return [`${finding}; at a multiple root or with a slow method, raise rootRadius or lower tol`];
  }
  return attractors.some(({ share }) => share > 0) ? [] : [ifAllBlack];
}
