import { noiseOf } from "../../missed-features.ts";
import type { Problem } from "../../problem/problem.ts";
import { type SolverRun, sizeOf } from "../../solver.ts";
import { brief, SolverError } from "../../solver-error.ts";
import { type Discretise, largestDifference, type Space } from "../space/space.ts";
import { Inverter } from "./inverter.ts";
import { RULES, RuleChooser, type RuleName } from "./rule-choice.ts";
import { TransformedProblem } from "./transformed.ts";

/** Two rules may differ by this share of the solution's size. */
const DISAGREEMENT = 1e-3;

/** The coefficients in space at each wanted time. */
interface Inverted {
  readonly byMainRule: Float64Array[];
  readonly byCheckRule: Float64Array[];
  /** The main rule at the last time. */
  readonly lastRule: RuleName;
}

/**
 * The Laplace transform in time, over any space. Each wanted time takes one linear system for each point of an
 * inversion rule. A rule can fail without a sign, so a second one checks it.
 */
export function byTransform(problem: Problem, discretise: Discretise, rule: RuleName): SolverRun {
  return async (n, pause, { backends, onProgress }) => {
    const space = await discretise(problem, n, pause);
    const transformed = new TransformedProblem(problem, space);
    const chooser = new RuleChooser(problem, transformed, rule, pause);
    const inverter = new Inverter(transformed, pause, backends);
    // A run without progress only serves the estimate of another, and needs no check of its own.
    const isChecked = onProgress !== undefined && problem.scene.estimate !== false;
    const inverted = await invertAtEachTime(problem, space, chooser, inverter, isChecked, onProgress);

    const solution = space.solution(inverted.byMainRule);
    if (!solution.values.every((row) => row.every(Number.isFinite)))
      throw new SolverError("the solution overflows; end sooner, or lower shift in settings");
    const warnings = [...space.warnings, ...chooser.warnings];
    if (!isChecked) return { ...solution, warnings };

    const isEuler = inverted.lastRule === "euler";
    const check = {
      by: isEuler ? "a longer rule" : "a second inversion rule",
      values: space.solution(inverted.byCheckRule).values,
    };
    const gap = largestDifference(solution.values, check.values);
    const tolerance = DISAGREEMENT * sizeOf(check.values) + noiseOf(problem, space.nodes);
    if (!(gap <= tolerance)) {
      const advice = isEuler ? "raise contour, or use rbf-theta" : "put inversion: euler in settings";
      warnings.push(
        `${RULES[inverted.lastRule].title} and ${check.by} differ by ${brief(gap, 2)}, as happens where the solution oscillates or rises steeply; ${advice}`,
      );
    }
    return { ...solution, check, warnings };
  };
}

async function invertAtEachTime(
  { times, interval, profiles }: Problem,
  space: Space,
  chooser: RuleChooser,
  inverter: Inverter,
  isChecked: boolean,
  onProgress?: (share: number) => void,
): Promise<Inverted> {
  const [from] = interval;
  const byMainRule: Float64Array[] = [];
  const byCheckRule: Float64Array[] = [];
  let lastRule = chooser.wanted;
  for (const [timesDone, time] of times.entries()) {
    if (time === from) {
      const initial = space.coefficientsOf(profiles[0]);
      byMainRule.push(initial);
      byCheckRule.push(initial);
      continue;
    }
    const { main, check } = await chooser.choose(time - from, isChecked);
    lastRule = main.name;
    const points = main.quadrature.length + (check?.quadrature.length ?? 0);
    let pointsDone = 0;
    const onPoint = (): void => {
      pointsDone++;
      onProgress?.((timesDone + pointsDone / points) / times.length);
    };
    byMainRule.push(await inverter.invert(main.quadrature, main.data, onPoint));
    if (check) byCheckRule.push(await inverter.invert(check.quadrature, check.data, onPoint));
    if (!chooser.isWindowed) inverter.forgetSolutions();
  }
  return { byMainRule, byCheckRule, lastRule };
}
