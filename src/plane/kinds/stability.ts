import type { Family } from "../../analysis/family/family.ts";
import { multipliersAt } from "../../analysis/family/multipliers.ts";
import { REFERENCE_DEVICE } from "../../kernel/backends/reference.ts";
import { countOf } from "../../kernel/backends/starts.ts";
import { FORMATS } from "../../kernel/compile/ir.ts";
import { resolves } from "../../kernel/tiles/grid.ts";
import { ABSENT, OUTCOMES } from "../../language/stop-rule.ts";
import { pausing } from "../../pause.ts";
import type { RenderOptions } from "../../progress.ts";
import { curvesOf, type Drawn } from "../diagram/drawn.ts";
import { STRETCH } from "../pixel-orbits.ts";
import type { Curve } from "../report.ts";
import type { Setup } from "../setup.ts";

/** A modulus of 1, in the counts by which a stability plane is coloured. */
export const FULL_MODULUS = 100;

/** Just below 1, so that rounding does not make a point attract that is neutral for every value. */
const ATTRACTS = 1 - 1e-12;

function factsOf({ scene, resolution }: Setup): Drawn["facts"] {
  const names =
    !["auto", "reference"].includes(scene.backend) || !["auto", "f64"].includes(scene.precision) || scene.digits;
  const warnings = [
    ...(names
      ? ["multipliers come from the operator and not from orbits, so they are computed in float64 on the CPU"]
      : []),
    ...(resolves(resolution, FORMATS.f64, 16)
      ? []
      : ["the pixels are nearly as close together as float64 can tell apart; widen the view"]),
  ];
  return { backend: "reference", device: REFERENCE_DEVICE, precision: "f64", agreement: 1, warnings };
}

/** Over a complex parameter: the label 0 where some strange fixed point attracts, and the least modulus of a multiplier. */
export async function drawStabilityPlane(setup: Setup, { signal, onProgress }: RenderOptions): Promise<Drawn> {
  const { x, y } = setup.grid;
  const [label, iterations] = [0, 1].map(() => new Int32Array(countOf(setup.grid)));
  const modulus = new Float64Array(label.length).fill(Infinity);
  const pause = pausing(signal);
  for (let i = 0, pixel = 0; i < y.length; i++) {
    for (let j = 0; j < x.length; j++, pixel++) {
      const found = multipliersAt(setup.family as Family, [x[j], y[i]], j % STRETCH > 0);
      for (const one of found) if (one.modulus < modulus[pixel]) modulus[pixel] = one.modulus;
      label[pixel] = found.length === 0 ? ABSENT : modulus[pixel] < ATTRACTS ? 0 : OUTCOMES.limit;
      iterations[pixel] = Math.round(FULL_MODULUS * Math.min(1, modulus[pixel]));
    }
    await pause();
    onProgress?.((i + 1) / y.length);
  }
  const facts = factsOf(setup);
  const blank = label.includes(0)
    ? []
    : ["no strange fixed point attracts anywhere in this view, so the picture is white"];
  return { label, iterations, table: { modulus }, facts: { ...facts, warnings: [...facts.warnings, ...blank] } };
}

/** Over a real parameter: a curve for each point. The label is 0 in the columns where one of them attracts. */
export async function drawStabilityLine(setup: Setup, { onProgress }: RenderOptions): Promise<Drawn> {
  const { scene, grid } = setup;
  const columns = Array.from(grid.x, (value) => multipliersAt(setup.family as Family, [value, 0]));
  const first = typeof scene.branch === "number" ? scene.branch : 1;
  const rows = columns.flatMap((found, j) =>
    found.map(({ point, modulus }, k) => [grid.x[j], first + k, ...point, modulus]),
  );
  const names = ["parameter", "branch", "pointX", "pointY", "modulus"];
  const table = Object.fromEntries(names.map((name, k) => [name, Float64Array.from(rows, (row) => row[k])]));
  const curvesFor = (isOfInfinity: boolean): Curve[] => {
    const chosen = columns.map((found) => found.filter(({ point }) => (point[0] === Infinity) === isOfInfinity));
    const heights = chosen.map((found) =>
      found.map(({ modulus }) => (scene.logarithmic ? Math.log10(modulus) : modulus)),
    );
    return curvesOf(grid.x, heights).map((curve) => ({ ...curve, isOfInfinity }));
  };
  const verdicts = columns.map((found) => (found.some(({ modulus }) => modulus < ATTRACTS) ? 0 : OUTCOMES.limit));
  const label = new Int32Array(countOf(grid));
  for (let at = 0; at < label.length; at += verdicts.length) label.set(verdicts, at);
  onProgress?.(1);
  return {
    label,
    iterations: new Int32Array(label.length),
    table,
    curves: [false, true].flatMap(curvesFor),
    facts: factsOf(setup),
  };
}
