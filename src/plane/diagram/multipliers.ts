// What the two stability kinds share.

import { REFERENCE_DEVICE } from "../../kernel/backends/reference.ts";
import { FORMATS } from "../../kernel/compile/ir.ts";
import { resolves } from "../../kernel/tiles/grid.ts";
import { percent } from "../../kernel/tiles/sample.ts";
import type { Diagram } from "../kinds/kind.ts";
import type { Sampling } from "../sampling.ts";

/** A point attracts below this modulus. It is just under 1, so that rounding does not make a neutral point attract. */
export const ATTRACTS = 1 - 1e-12;

/** Where the multipliers were computed, and the share of a sample that the host confirms. */
export type Computed = Pick<Diagram["facts"], "backend" | "device" | "agreement">;

const ON_HOST: Computed = { backend: "reference", device: REFERENCE_DEVICE, agreement: 1 };

/** `warnings` are the kind's own. */
export function multiplierFacts(
  { scene, resolution }: Sampling,
  warnings: readonly string[] = [],
  computed = ON_HOST,
): Diagram["facts"] {
  const namesDevice = scene.backend !== "auto" && scene.backend !== computed.backend;
  const namesPrecision = (scene.precision !== "auto" && scene.precision !== "f64") || scene.digits !== undefined;
  const shared: string[] = [];
  if (namesDevice || namesPrecision)
    shared.push("multipliers come from the operator and not from orbits, so they are computed in float64 on the CPU");
  if (!resolves(resolution, FORMATS.f64, 16))
    shared.push("the pixels are nearly as close together as float64 can tell apart; widen the view");
  if (computed.agreement < 0.99)
    shared.push(
      `only ${percent(computed.agreement)} of sampled multipliers agree with the reference's, so parts of the picture may be wrong`,
    );
  return { ...computed, precision: "f64", warnings: [...shared, ...warnings] };
}
