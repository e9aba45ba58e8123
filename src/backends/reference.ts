import type { Task } from "../compile/task.ts";
import { nodesOf } from "../language/expression.ts";
import { ruleNodes, usesQuadrature } from "../language/iteration.ts";
import { candidateRadius } from "../language/stop-rule.ts";
import { norm } from "../numbers/point.ts";
import { fateOf } from "../reference/fate.ts";
import { planar } from "../reference/planar.ts";
import { type Engine, fatesFor, startAt } from "./engine.ts";

export const REFERENCE_DEVICE = "CPU, interpreted";

const SECONDS_PER_NODE = 5e-8;

export function referenceEngine({ iteration, rule, withEnds }: Task): Engine {
  const interpreter = planar(iteration);
  const steps = ruleNodes(iteration.rule);
  const evaluations = steps.filter((node) => node.kind === "f" || node.kind === "divided").length;
  const nodes =
    4 * steps.length +
    nodesOf(iteration.equations).length * 2 * (evaluations + (usesQuadrature(iteration) ? iteration.nodes : 0));
  return {
    backend: "reference",
    device: REFERENCE_DEVICE,
    precision: "f64",
    concurrency: 1,
    secondsPerIteration: (rootCount) => (nodes + rootCount) * SECONDS_PER_NODE,
    async run(tile) {
      const { starts, first, count, roots } = tile;
      const { label, iterations, ends } = fatesFor(tile, withEnds);
      ends?.fill(Number.NaN);
      for (let k = 0; k < count; k++) {
        const fate = fateOf(interpreter, rule, roots, startAt(starts, first + k));
        [label[k], iterations[k]] = [fate.label, fate.iterations];
        if (ends && norm(interpreter.newtonCorrection(fate.end)) < candidateRadius(rule)) ends.set(fate.end, 2 * k);
      }
      return { label, iterations, ends };
    },
  };
}
