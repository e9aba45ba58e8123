import { nodesOf } from "../../language/expression.ts";
import { type Iteration, ruleNodes, usesQuadrature } from "../../language/iteration.ts";
import { candidateRadius } from "../../language/stop-rule.ts";
import { bitsFor } from "../../numbers/multiprecision/mpfr.ts";
import type { Point } from "../../numbers/point.ts";
import { fateOf } from "../../reference/fate.ts";
import { type PlanarIteration, planar } from "../../reference/planar.ts";
import { PrecisePlane, roundedPoint } from "../../reference/precise.ts";
import type { Task } from "../compile/task.ts";
import { type Engine, fatesFor } from "./engine.ts";
import { exactStartAt, type Starts, startAt } from "./starts.ts";

export const REFERENCE_DEVICE = "CPU, interpreted";

const SECONDS_PER_NODE = { float64: 5e-8, multiprecision: 1e-6 };

/** How starts and roots become the interpreter's points, and its ends ours. */
interface Points<P> {
  start(starts: Starts, index: number): P;
  root(point: Point): P;
  rounded(point: P): Point;
}

export function referenceEngine(task: Task): Engine {
  const points: Points<Point> = { start: startAt, root: (point) => point, rounded: (point) => point };
  return { ...interpreting(task, planar(task.iteration), points, SECONDS_PER_NODE.float64), precision: "f64" };
}

export async function multiprecisionEngine(task: Task, digits: number): Promise<Engine> {
  const plane = await PrecisePlane.load(bitsFor(digits), task.iteration, task.listedRoots);
  const points: Points<ReturnType<PrecisePlane["point"]>> = {
    start: (starts, index) => plane.point(exactStartAt(starts, index)),
    root: (point) => plane.root(point),
    rounded: roundedPoint,
  };
  const secondsPerNode = SECONDS_PER_NODE.multiprecision * Math.max(1, (digits / 100) ** 1.5);
  const engine = interpreting(task, plane.iteration, points, secondsPerNode);
  return { ...engine, precision: "multiprecision", digits };
}

function interpreting<P>(
  { iteration, rule, withEnds }: Task,
  plane: PlanarIteration<P>,
  points: Points<P>,
  secondsPerNode: number,
): Omit<Engine, "precision"> {
  const nodes = nodesPerIteration(iteration);
  const isWanted = (end: P): boolean =>
    rule.goal === "none" || plane.compare(plane.newtonCorrection(end), candidateRadius(rule)) < 0;
  return {
    backend: "reference",
    device: REFERENCE_DEVICE,
    concurrency: 1,
    secondsPerIteration: (rootCount) => (nodes + rootCount) * secondsPerNode,
    async run(tile) {
      const { label, iterations, ends } = fatesFor(tile, withEnds);
      const roots = tile.roots.map(points.root);
      ends?.fill(Number.NaN);
      for (let k = 0; k < tile.count; k++) {
        const fate = fateOf(plane, rule, roots, points.start(tile.starts, tile.first + k));
        label[k] = fate.label;
        iterations[k] = fate.iterations;
        if (ends && isWanted(fate.end)) ends.set(points.rounded(fate.end), 2 * k);
      }
      return { label, iterations, ends };
    },
  };
}

/** A rough count of the nodes that the interpreter visits in one iteration. */
function nodesPerIteration(iteration: Iteration): number {
  const steps = ruleNodes(iteration.rule);
  const inSteps = steps.filter((node) => node.kind === "f" || node.kind === "divided").length;
  const inQuadrature = usesQuadrature(iteration) ? iteration.nodes : 0;
  const evaluations = inSteps + inQuadrature;
  return 4 * steps.length + 2 * evaluations * nodesOf(iteration.equations).length;
}
