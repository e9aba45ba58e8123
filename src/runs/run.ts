import { type Iteration, usesQuadrature } from "../language/iteration.ts";
import type { Pause } from "../pause.ts";
import { evaluateConstant } from "../reference/formulas.ts";
import { Interpreter } from "../reference/interpreter.ts";
import { economise } from "./economise.ts";
import type { Job, Result } from "./job.ts";
import { OrbitFollower } from "./orbit-follower.ts";
import { Quadratures } from "./quadratures.ts";
import { inSpace, type Space } from "./space.ts";

/** Does one run on this thread. */
export function runJob(given: Job, pause: Pause): Promise<Result> {
  const iteration = economised(given.iteration);
  const job = { ...given, iteration };
  return inSpace(iteration.isSystem, job.digits, async (space) => {
    const start = job.start.map((expr) => evaluateConstant(space.arithmetic, expr));
    if (usesQuadrature(iteration)) return runWithQuadrature(job, space, start, pause);
    return new OrbitFollower(job, space, new Interpreter(space.arithmetic, iteration), start).follow(pause);
  });
}

function economised(iteration: Iteration): Iteration {
  const { rule, isSystem } = iteration;
  return "map" in rule ? iteration : { ...iteration, rule: { scheme: economise(rule.scheme, isSystem) } };
}

/** The orbit may go where the derivative is harder than at the start, and is then followed again with more nodes. */
async function runWithQuadrature<T>(job: Job, space: Space<T>, start: readonly T[], pause: Pause): Promise<Result> {
  const quadratures = new Quadratures(space.arithmetic, job.iteration);
  const nodesFor = (least: number, points: readonly T[]): number =>
    job.choosesNodes ? quadratures.enoughNodes(least, points) : least;
  let nodes = nodesFor(job.iteration.nodes, start);
  for (;;) {
    const attempt = { ...job, iteration: { ...job.iteration, nodes } };
    const follower = new OrbitFollower(attempt, space, quadratures.interpreterWith(nodes), start);
    const result = await follower.follow(pause);
    const points = result.outcome === "diverged" ? start : [...start, ...follower.landmarks()];
    const needed = nodesFor(nodes, points);
    if (needed === nodes) return { ...result, quadrature: { nodes, bits: quadratures.correctBits(nodes, points) } };
    nodes = needed;
  }
}
