import { type Starts, startAt } from "../backends/engine.ts";
import { FORMATS } from "../compile/ir.ts";
import type { Task } from "../compile/task.ts";
import type { Root } from "../dynamics/algebraic-roots.ts";
import type { RootRegistry } from "../dynamics/root-registry.ts";
import { type Iteration, usesQuadrature } from "../language/iteration.ts";
import { abs, complex, distance as complexDistance } from "../numbers/complex.ts";
import { complex64 } from "../numbers/float64.ts";
import { distance, norm, type Point } from "../numbers/point.ts";
import { Interpreter } from "../reference/interpreter.ts";
import { planar } from "../reference/planar.ts";
import type { Plan } from "./choose-engine.ts";
import type { Report } from "./report.ts";
import { resolves, samplePixels } from "./sample.ts";

// Each function names one way in which a picture can mislead, and gives no text or one.

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const show = (point: Point): string => `(${point.map((part) => Number(part.toPrecision(7))).join(", ")})`;
const radiusOf = ({ rule }: Task): [string, number] =>
  rule.stop === "root" ? ["tol", rule.tol] : ["rootRadius", rule.rootRadius];

export function precisionWarnings({ engine, sensitivity }: Plan, grid: Starts, agreement: number): string[] {
  const fix = engine.precision === "f32" ? "use the precision f64" : "widen the view or lower the size";
  if (!resolves(grid, FORMATS[engine.precision].bits, 2)) {
    return [
      `the pixels are closer together than ${engine.precision} can tell apart, so the picture is in blocks; ${fix}`,
    ];
  }
  const disagreement = `only ${percent(agreement)} of sampled pixels agree with the float64 reference`;
  // Before the word on chaos, which vouches for the shares: in f32 those may be off as well.
  if (agreement < 0.99 && engine.precision === "f32") return [`${disagreement}; ${fix}`];
  if (sensitivity > 0.01) {
    const finding = `${percent(sensitivity)} of sampled pixels change when their start moves by a float64 rounding error`;
    return [`${finding}; the plane is chaotic there, so rely on its shares and not on single pixels`];
  }
  return agreement < 0.99 ? [`${disagreement}; the plane is sensitive to rounding, so rely on its shares`] : [];
}

export function rootWarnings(task: Task, roots: readonly Root[]): string[] {
  const [name, radius] = radiusOf(task);
  const blurred = roots.find((root) => root.error + Number.EPSILON * norm(root.point) > radius);
  if (blurred) {
    return [
      `float64 fixes the root near ${show(blurred.point)} less closely than ${name}, so orbits may miss it; raise ${name}`,
    ];
  }
  const points = roots.map((root) => root.point).sort((a, b) => a[0] - b[0]);
  for (const [i, point] of points.entries()) {
    for (let j = i + 1; j < points.length && points[j][0] - point[0] < 2 * radius; j++) {
      if (distance(point, points[j]) >= 2 * radius) continue;
      return [
        `the roots ${show(point)} and ${show(points[j])} are closer than twice ${name}, so their basins mix; lower ${name}`,
      ];
    }
  }
  return [];
}

export function listedRootWarnings(task: Task, listed: readonly Point[]): string[] {
  const [name, radius] = radiusOf(task);
  const problem = planar(task.iteration);
  const stray = listed.find((point) => norm(problem.newtonCorrection(point)) > radius);
  return stray
    ? [`the listed point ${show(stray)} is not within ${name} of a root; check it, or give more digits`]
    : [];
}

/** Doubles the nodes at a few pixels, which shows both too few nodes and an f that is not analytic along the way. */
export function quadratureWarnings(iteration: Iteration, grid: Starts): string[] {
  if (!usesQuadrature(iteration)) return [];
  const [coarse, fine] = [1, 2].map(
    (factor) => new Interpreter(complex64, { ...iteration, nodes: factor * iteration.nodes }),
  );
  const points = samplePixels(grid, 64).map((index) => complex(...startAt(grid, index)));
  const unsettled = points.filter((z) => {
    const value = fine.fractionalDerivative(z);
    return complexDistance(coarse.fractionalDerivative(z), value) > 1e-5 * abs(value);
  });
  if (unsettled.length === 0) return [];
  const finding = `the fractional derivative has not settled with ${iteration.nodes} nodes at ${percent(unsettled.length / points.length)} of sampled pixels`;
  return [`${finding}; raise nodes, or move terminal if f has a singularity or a cut on the way from it`];
}

/** Black that comes from the settings and not from the method. With listed roots, other roots are meant to be black. */
export function blackWarnings(
  registry: RootRegistry,
  hasListedRoots: boolean,
  { converged, outcomes }: Pick<Report, "converged" | "outcomes">,
): string[] {
  if (registry.isExhausted)
    return ["orbits end at too many places to examine, so some roots may be missing; list the roots"];
  if (outcomes.stalled > (hasListedRoots ? 0.95 : 0.05)) {
    const finding = `${percent(outcomes.stalled)} of pixels stop farther than rootRadius from every root, and are black`;
    return [`${finding}; at a multiple root or with a slow method, raise rootRadius or lower tol`];
  }
  return converged === 0 ? ["no pixel reaches a root, so the picture is black; check maxIter, tol and the view"] : [];
}
