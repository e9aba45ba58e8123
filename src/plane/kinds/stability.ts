// The stability plane. Over a complex parameter, a pixel has the label 0 where some strange fixed point attracts, and its
// count is the least modulus of their multipliers.

import { multipliersAt } from "../../analysis/family/multipliers.ts";
import { WHITE } from "../../color.ts";
import { countOf } from "../../kernel/backends/starts.ts";
import { ABSENT, OUTCOMES } from "../../language/stop-rule.ts";
import { pausing } from "../../pause.ts";
import type { RenderOptions } from "../../progress.ts";
import { resolveView } from "../../scene/view.ts";
import { ON_WHITE } from "../diagram/dots.ts";
import { ATTRACTS, multiplierFacts } from "../diagram/multipliers.ts";
import { STRETCH } from "../families/critical-orbits.ts";
import { type FamilyMethod, familyDynamics, readFamily } from "../families/family-method.ts";
import { PARAMETER_REACH } from "../families/views.ts";
import { complexAxes } from "../look.ts";
import { groupLabels } from "../orbits/method.ts";
import type { Sampling } from "../sampling.ts";
import type { Diagram, PrepareKind } from "./kind.ts";

/** The count that stands for a modulus of 1. */
const FULL_MODULUS = 100;

const BLANK = "no strange fixed point attracts anywhere in this view, so the picture is white";

export const prepare: PrepareKind = async (checked, options) => {
  const method = await readFamily(checked, options);
  return {
    ...familyDynamics(method),
    labels: groupLabels(method, [{ type: "fixed", points: [] }]),
    view: () => resolveView(method.scene, [PARAMETER_REACH]),
    computation: { type: "diagram", draw: (_, sampling, work) => draw(method, sampling, work) },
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
  { family }: FamilyMethod,
  sampling: Sampling,
  { signal, onProgress }: RenderOptions,
): Promise<Diagram> {
  const { x, y } = sampling.grid;
  const label = new Int32Array(countOf(sampling.grid));
  const iterations = new Int32Array(label.length);
  const modulus = new Float64Array(label.length).fill(Infinity);
  const pause = pausing(signal);
  for (let i = 0; i < y.length; i++) {
    for (let j = 0; j < x.length; j++) {
      const pixel = i * x.length + j;
      const points = multipliersAt(family, [x[j], y[i]], j % STRETCH > 0);
      for (const point of points) if (point.modulus < modulus[pixel]) modulus[pixel] = point.modulus;
      if (points.length === 0) label[pixel] = ABSENT;
      else label[pixel] = modulus[pixel] < ATTRACTS ? 0 : OUTCOMES.limit;
      iterations[pixel] = Math.round(FULL_MODULUS * Math.min(1, modulus[pixel]));
    }
    await pause();
    onProgress?.((i + 1) / y.length);
  }
  return { label, iterations, table: { modulus }, facts: multiplierFacts(sampling, label.includes(0) ? [] : [BLANK]) };
}
