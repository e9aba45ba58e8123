// The stability plane. Over a complex parameter, a pixel has the label 0 where some strange fixed point attracts, and its
// count is the least modulus of their multipliers.

import { WHITE } from "../../color.ts";
import type { Backends } from "../../kernel/backends/backends.ts";
import type { RenderOptions } from "../../progress.ts";
import { resolveView } from "../../scene/view.ts";
import { ON_WHITE } from "../diagram/dots.ts";
import { multiplierFacts } from "../diagram/multipliers.ts";
import { type FamilyMethod, familyDynamics, readFamily } from "../families/family-method.ts";
import { FULL_MODULUS, Moduli } from "../families/moduli.ts";
import { PARAMETER_REACH } from "../families/views.ts";
import { complexAxes } from "../look.ts";
import { groupLabels } from "../orbits/method.ts";
import type { Sampling } from "../sampling.ts";
import type { Diagram, PrepareKind } from "./kind.ts";

const BLANK = "no strange fixed point attracts anywhere in this view, so the picture is white";

export const prepare: PrepareKind = async (checked, options) => {
  const method = await readFamily(checked, options);
  return {
    ...familyDynamics(method),
    labels: groupLabels(method, [{ type: "fixed", points: [] }]),
    view: () => resolveView(method.scene, [PARAMETER_REACH]),
    computation: { type: "diagram", draw: (backends, sampling, work) => draw(backends, method, sampling, work) },
    look: {
      figure: { palette: "viridis", iterationRange: [0, FULL_MODULUS] },
      axisLabels: complexAxes(method.varied),
      outcomeColors: ON_WHITE,
      counts: { label: "|multiplier|", perUnit: FULL_MODULUS },
      legend: ({ attractors: [stable] }, coloring) => [
        { color: coloring.ofRoot(stable), name: "some attract", share: stable.share },
        { color: WHITE, name: "none does", share: 1 - stable.share },
      ],
    },
  };
};

async function draw(
  backends: Backends,
  method: FamilyMethod,
  sampling: Sampling,
  options: RenderOptions,
): Promise<Diagram> {
  const moduli = new Moduli(method, sampling.grid);
  const computed = await moduli.compute(backends, options);
  const { label, iterations, modulus } = moduli;
  const facts = multiplierFacts(sampling, label.includes(0) ? [] : [BLANK], computed);
  return { label, iterations, table: { modulus }, facts };
}
