// The stability line. Over a real parameter, each strange fixed point has a curve of its multiplier's modulus, and the
// columns in which one of them attracts have the label 0.

import { multipliersAt, type StrangePoint } from "../../analysis/family/multipliers.ts";
import type { Rgb } from "../../color.ts";
import { countOf } from "../../kernel/backends/starts.ts";
import { OUTCOMES } from "../../language/stop-rule.ts";
import type { Point } from "../../numbers/point.ts";
import type { RenderOptions } from "../../progress.ts";
import { padded, type Range } from "../../scene/view.ts";
import { curvesOf, firstBranchOf } from "../diagram/curves.ts";
import { ON_WHITE } from "../diagram/dots.ts";
import { ATTRACTS, multiplierFacts } from "../diagram/multipliers.ts";
import { type FamilyMethod, familyDynamics, readFamily } from "../families/family-method.ts";
import { graphView } from "../families/views.ts";
import { type Look, labelOfName } from "../look.ts";
import { groupLabels } from "../orbits/method.ts";
import type { Curve } from "../report.ts";
import type { Sampling } from "../sampling.ts";
import type { Diagram, PrepareKind } from "./kind.ts";

const TINT: Rgb = [226, 240, 217];

export const prepare: PrepareKind = async (checked, options) => {
  const method = await readFamily(checked, options);
  return {
    ...familyDynamics(method),
    labels: groupLabels(method, [{ type: "fixed", points: [] }]),
    view: () => graphView(method, (values) => heightsAt(method, values)),
    computation: { type: "diagram", draw: async (_, sampling, work) => draw(method, sampling, work) },
    look: lookOf(method),
  };
};

/** The range always has the level at which stability changes. */
function heightsAt({ scene, family }: FamilyMethod, values: readonly Point[]): Range {
  const moduli = values.flatMap((value) => multipliersAt(family, value).map(({ modulus }) => modulus));
  if (scene.logarithmic) return padded([0, ...moduli.map(Math.log10)]);
  const [, top] = padded([1, ...moduli]);
  return [0, top];
}

function lookOf({ scene, varied }: FamilyMethod): Look {
  return {
    figure: { palette: ["#0072b2", "#d55e00"], shading: false },
    axisLabels: [labelOfName(varied), scene.logarithmic ? "log$_{10}$ |multiplier|" : "|multiplier|"],
    outcomeColors: ON_WHITE,
    tint: TINT,
    counts: { label: "Iterates", perUnit: 1 },
    curves: {
      level: scene.logarithmic ? 0 : 1,
      nameOf: ({ isOfInfinity }, k) => (isOfInfinity ? "infinity" : `point ${firstBranchOf(scene) + k}`),
    },
    legend({ attractors: [stable] }, coloring, curves) {
      if (stable.share === 0) return [...curves];
      return [...curves, { color: coloring.ofPixel(stable, 0), name: "some attract", share: stable.share }];
    },
  };
}

function draw({ family }: FamilyMethod, sampling: Sampling, { onProgress }: RenderOptions): Diagram {
  const { grid } = sampling;
  const columns = Array.from(grid.x, (value) => multipliersAt(family, [value, 0]));
  const row = columns.map((points) => (points.some(({ modulus }) => modulus < ATTRACTS) ? 0 : OUTCOMES.limit));
  const label = new Int32Array(countOf(grid));
  for (let at = 0; at < label.length; at += row.length) label.set(row, at);
  onProgress?.(1);
  return {
    label,
    iterations: new Int32Array(label.length),
    table: tableOf(sampling, columns),
    curves: [...modulusCurves(sampling, columns, false), ...modulusCurves(sampling, columns, true)],
    facts: multiplierFacts(sampling),
  };
}

function tableOf({ scene, grid }: Sampling, columns: readonly StrangePoint[][]): Record<string, Float64Array> {
  const rows = columns.flatMap((points, j) =>
    points.map(({ point, modulus }, k) => [grid.x[j], firstBranchOf(scene) + k, ...point, modulus]),
  );
  const names = ["parameter", "branch", "pointX", "pointY", "modulus"];
  return Object.fromEntries(names.map((name, k) => [name, Float64Array.from(rows, (row) => row[k])]));
}

/** The curves of the finite points, or the one of infinity. */
function modulusCurves({ scene, grid }: Sampling, columns: readonly StrangePoint[][], isOfInfinity: boolean): Curve[] {
  const heights = columns.map((points) =>
    points
      .filter(({ point }) => (point[0] === Infinity) === isOfInfinity)
      .map(({ modulus }) => (scene.logarithmic ? Math.log10(modulus) : modulus)),
  );
  return curvesOf(grid.x, heights).map((curve) => ({ ...curve, isOfInfinity }));
}
