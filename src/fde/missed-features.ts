// An estimate compares runs, so it knows nothing of what falls between the nodes of all of them.

import type { Expr } from "../language/expression.ts";
import { largest } from "../numbers/lu.ts";
import { type Nodes, nearest, positionOf } from "./pde/space/neighbours.ts";
import { lengthOf, type Position } from "./problem/domain.ts";
import type { Problem } from "./problem/problem.ts";
import { SPACE } from "./problem/slots.ts";
import { coordinatesOf, evenly, type SolverRun } from "./solver.ts";
import { brief } from "./solver-error.ts";

const PROBES = 6000;
/** By dimension: irrational steps, which spread the probes evenly. */
const STRIDES = [[0.6180339887], [0.7548776662, 0.5698402911], [0.8191725134, 0.6710436067, 0.5497004779]];
/** Of a function's range: how far it may pass the values at the nodes around. */
const OVERSHOOT = 0.25;

/** Where a function has a feature that some nodes do not show. */
type Watch = (nodes: Nodes) => Position | undefined;

const probesIn = (box: readonly (readonly [number, number])[]): Position[] =>
  Array.from({ length: PROBES }, (_, k) =>
    box.map((ends, axis) => ends[0] + lengthOf(ends) * ((0.5 + k * STRIDES[box.length - 1][axis]) % 1)),
  );

function watch(probes: readonly Position[], at: (position: Position) => number): Watch {
  const values = Float64Array.from(probes, at);
  return (nodes) => {
    const sorted = values.filter(Number.isFinite).sort();
    const slack = OVERSHOOT * (sorted[sorted.length - 1] - sorted[0]) + 1e-9 * largest(sorted);
    const known: number[] = [];
    const atNode = (node: number): number => (known[node] ??= at(positionOf(nodes, node)));
    return probes.find((probe, k) => {
      const [value, [first]] = [values[k], nearest(nodes, probe, 1)];
      const isOutermost = nodes.length === 1 && (probe[0] < nodes[0][0] || probe[0] > nodes[0][nodes[0].length - 1]);
      if (isOutermost || !(Math.abs(value - atNode(first)) > slack)) return false;
      const around = nearest(nodes, probe, 3 ** nodes.length).map(atNode);
      return value > Math.max(...around) + slack || value < Math.min(...around) - slack;
    });
  };
}

/** Of an ordinary equation's sources and coefficients, with each term at 0 and at 1. */
function watchesInTime({ evaluator, formulas, terms, interval }: Problem): Watch[] {
  const probes = probesIn([interval]);
  return formulas
    .filter((formula) => evaluator.slots.hasTime(formula))
    .flatMap((formula) =>
      [0, 1].map((level) => {
        const [compiled, values] = [evaluator.compile(formula), evaluator.slots.values()];
        for (const { slot } of terms) values[slot] = level;
        return watch(probes, ([time]) => compiled(values.fill(time, 0, 1)));
      }),
    );
}

function watchesInSpace({ evaluator, formulas, profiles, space, interval }: Problem): Watch[] {
  if (!space || space.nodes) return [];
  const { box, level } = space;
  const probes = probesIn(box);
  const inside = level ? probes.filter((probe) => level(probe) < 0) : probes;
  const ofFormula = (formula: Expr, time: number): Watch[] => {
    if (!evaluator.slots.readBy(formula).some((slot) => slot >= SPACE && slot < SPACE + box.length)) return [];
    const at = evaluator.ofVariables(formula);
    return [watch(inside, (position) => at(time, ...position))];
  };
  const hole: Watch = (nodes) =>
    level &&
    probes.find(
      (probe) =>
        level(probe) > 0 &&
        nearest(nodes, probe, 3 ** box.length).every((node) => level(positionOf(nodes, node)) < -1e-9),
    );
  return [
    ...profiles.flatMap((profile) => ofFormula(profile, interval[0])),
    ...ofFormula(formulas[0], 0.3 * interval[0] + 0.7 * interval[1]),
    hole,
  ];
}

/** A contour samples its source more finely than this. */
const CONTOUR_SAMPLES = 100;

export const hasSpike = (problem: Problem): boolean =>
  watchesInTime(problem).some((one) => one([evenly(problem.interval, CONTOUR_SAMPLES)]));

/** The same run, which says if the data have something between its points. */
export function watchingData(problem: Problem, run: SolverRun): SolverRun {
  let watches: Watch[] | undefined;
  return async (n, pause, aids) => {
    const computed = await run(n, pause, aids);
    const nodes = coordinatesOf(computed);
    watches ??= problem.space ? watchesInSpace(problem) : watchesInTime(problem);
    const where =
      aids.onProgress && watches.reduce<Position | undefined>((found, one) => found ?? one(nodes), undefined);
    const noise = problem.space ? noiseOf(problem, nodes) : 0;
    if (!where) return { ...computed, noise };
    const place = `${problem.variables.slice(-where.length).join(", ")} = ${where.map((part) => brief(part, 4)).join(", ")}`;
    const warning = `near ${place} the problem has a feature that falls between the points, so the result and its estimate miss it; raise n`;
    return { ...computed, noise, isCoarse: true, warnings: [...computed.warnings, warning] };
  };
}

/** What is left of a solution that has died away. */
export function noiseOf({ evaluator, profiles, interval }: Problem, nodes: Nodes): number {
  const at = evaluator.ofVariables(profiles[0]);
  return 1e-8 * largest(nodes[0].map((_, node) => at(interval[0], ...positionOf(nodes, node))));
}
