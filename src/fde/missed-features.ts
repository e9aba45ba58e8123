// An estimate compares runs, so it knows nothing of what falls between the nodes of all of them. The problem's data are
// therefore sampled at many probes, and compared there with their values at the nodes around.

import type { Expr } from "../language/expression.ts";
import { largest } from "../numbers/lu.ts";
import { kroneckerPoint } from "./pde/space/kronecker.ts";
import { type Nodes, nearest, positionOf } from "./pde/space/neighbours.ts";
import type { Position } from "./problem/domain.ts";
import type { Interval } from "./problem/intervals.ts";
import type { Problem } from "./problem/problem.ts";
import { SPACE, TIME } from "./problem/slots.ts";
import { coordinatesOf, evenly, type SolverRun } from "./solver.ts";
import { brief } from "./solver-error.ts";

const PROBES = 6000;
/** A function may pass its values at the nodes around by this share of its range. */
const OVERSHOOT = 0.25;
/** A contour samples its source more finely than this. */
const CONTOUR_SAMPLES = 100;

/** Finds a position where the data have a feature that the nodes do not show. */
type Detector = (nodes: Nodes) => Position | undefined;

/** The same run, which warns if the data have something between its points. */
export function watchingData(problem: Problem, run: SolverRun): SolverRun {
  let detectors: Detector[] | undefined;
  return async (n, pause, aids) => {
    const computed = await run(n, pause, aids);
    const nodes = coordinatesOf(computed);
    detectors ??= problem.space ? detectorsInSpace(problem) : detectorsInTime(problem);
    const onlyServesEstimate = !aids.onProgress;
    const missed = onlyServesEstimate ? undefined : firstMissed(detectors, nodes);
    const noise = problem.space ? noiseOf(problem, nodes) : 0;
    if (!missed) return { ...computed, noise };
    const names = problem.variables.slice(-missed.length).join(", ");
    const coordinates = missed.map((part) => brief(part, 4)).join(", ");
    const warning = `near ${names} = ${coordinates} the problem has a feature that falls between the points, so the result and its estimate miss it; raise n`;
    return { ...computed, noise, isCoarse: true, warnings: [...computed.warnings, warning] };
  };
}

/** Whether an ordinary equation's data have a feature too narrow for a contour's convolution. */
export const hasSpike = (problem: Problem): boolean =>
  firstMissed(detectorsInTime(problem), [evenly(problem.interval, CONTOUR_SAMPLES)]) !== undefined;

/** The size of what is left of a solution that has died away. */
export function noiseOf({ evaluator, profiles, interval }: Problem, nodes: Nodes): number {
  const profile = evaluator.ofVariables(profiles[0]);
  return 1e-8 * largest(nodes[0].map((_, node) => profile(interval[0], ...positionOf(nodes, node))));
}

function firstMissed(detectors: readonly Detector[], nodes: Nodes): Position | undefined {
  for (const detect of detectors) {
    const position = detect(nodes);
    if (position) return position;
  }
  return undefined;
}

function probesIn(box: readonly Interval[]): Position[] {
  return Array.from({ length: PROBES }, (_, k) => kroneckerPoint(box, k));
}

/** A node and its neighbours on a grid would be so many. */
const nodesAround = (nodes: Nodes, position: Position): number[] => nearest(nodes, position, 3 ** nodes.length);

/** Finds a probe at which a function lies well above or below its values at all the nodes around. */
function peakDetector(probes: readonly Position[], valueAt: (position: Position) => number): Detector {
  const values = Float64Array.from(probes, valueAt);
  return (nodes) => {
    const sorted = values.filter(Number.isFinite).sort();
    const slack = OVERSHOOT * (sorted[sorted.length - 1] - sorted[0]) + 1e-9 * largest(sorted);
    const known: number[] = [];
    const atNode = (node: number): number => {
      known[node] ??= valueAt(positionOf(nodes, node));
      return known[node];
    };
    const [xs] = nodes;
    return probes.find((probe, k) => {
      const isBeyondEnds = nodes.length === 1 && (probe[0] < xs[0] || probe[0] > xs[xs.length - 1]);
      if (isBeyondEnds) return false;
      // The nearest node alone clears most probes.
      const value = values[k];
      const [closest] = nearest(nodes, probe, 1);
      if (!(Math.abs(value - atNode(closest)) > slack)) return false;
      const around = nodesAround(nodes, probe).map(atNode);
      return value > Math.max(...around) + slack || value < Math.min(...around) - slack;
    });
  };
}

/** Finds a probe outside the domain that has only inner nodes around it. */
function holeDetector(probes: readonly Position[], level: (position: Position) => number): Detector {
  return (nodes) => {
    const isInner = (node: number): boolean => level(positionOf(nodes, node)) < -1e-9;
    return probes.find((probe) => level(probe) > 0 && nodesAround(nodes, probe).every(isInner));
  };
}

/** With every term at 0 an ordinary equation shows its source, and with every term at 1 its coefficients too. */
function detectorsInTime({ evaluator, formulas, terms, interval }: Problem): Detector[] {
  const probes = probesIn([interval]);
  const withTermsAt = (formula: Expr, termValue: number): Detector => {
    const compiled = evaluator.compile(formula);
    const values = evaluator.slots.values();
    for (const { slot } of terms) values[slot] = termValue;
    return peakDetector(probes, ([time]) => {
      values[TIME] = time;
      return compiled(values);
    });
  };
  return formulas
    .filter((formula) => evaluator.slots.hasTime(formula))
    .flatMap((formula) => [withTermsAt(formula, 0), withTermsAt(formula, 1)]);
}

/** Looks at the initial profiles, at the source at one time within the interval, and at the domain's shape. */
function detectorsInSpace({ evaluator, formulas, profiles, space, interval }: Problem): Detector[] {
  if (!space || space.nodes) return [];
  const { box, level } = space;
  const [from, to] = interval;
  const probes = probesIn(box);
  const inside = level ? probes.filter((probe) => level(probe) < 0) : probes;
  const isCoordinate = (slot: number): boolean => slot >= SPACE && slot < SPACE + box.length;

  const detectors: Detector[] = [];
  const watch = (formula: Expr, time: number): void => {
    if (!evaluator.slots.readBy(formula).some(isCoordinate)) return;
    const valueAt = evaluator.ofVariables(formula);
    detectors.push(peakDetector(inside, (position) => valueAt(time, ...position)));
  };
  for (const profile of profiles) watch(profile, from);
  watch(formulas[0], 0.3 * from + 0.7 * to);
  if (level) detectors.push(holeDetector(probes, level));
  return detectors;
}
