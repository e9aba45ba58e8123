import { largest } from "../../numbers/lu.ts";
import { once } from "../../once.ts";
import { noiseOf } from "../missed-features.ts";
import type { Problem } from "../problem/problem.ts";
import { type SolverRun, sizeOf } from "../solver.ts";
import { brief, SolverError } from "../solver-error.ts";
import { type DataTransform, fittedData, frequencyOf, integratedData, ratesOf, tabledData } from "./data-transform.ts";
import { euler, hyperbola, stehfest, talbot } from "./inversion.ts";
import { Inverter } from "./inverter.ts";
import type { Discretise } from "./space.ts";
import { Transformed } from "./transformed.ts";

const RULES = {
  talbot: { title: "Talbot's rule", usual: 28, make: talbot },
  hyperbola: { title: "the hyperbola", usual: 14, make: hyperbola },
  stehfest: { title: "Stehfest's rule", usual: 14, make: stehfest },
  euler: { title: "Euler's rule", usual: 45, make: euler },
};
export type RuleName = keyof typeof RULES;

const WINDOW_NODES = 100;
/** Of the solution's size. */
const DISAGREEMENT = 1e-3;
/** Entries of the matrix, up to which the longer rule of Euler is always the second. */
const CHEAP = 50_000;
/** The radians up to the last time that a contour can follow. */
const FEW_TURNS = 7;
/** Of Euler's points times the nodes, by the kind of data. */
const MAX_WORK = { tabled: 1e7, sampled: 5e5 };

interface Choice {
  readonly name: RuleName;
  readonly count: number;
  readonly data: DataTransform;
}

/** The Laplace transform in time, over any space. */
export function byTransform(problem: Problem, discretise: Discretise, named: RuleName): SolverRun {
  const {
    scene,
    terms,
    interval: [from],
  } = problem;
  const { inversion, window, shift: givenShift } = scene.settings ?? {};
  const times = problem.times.map((time) => time - from);
  const [rates, span, orders] = [ratesOf(problem), times[times.length - 1], terms.map(({ order }) => order)];
  const isOpen = (scene.solver ?? "auto") === "auto" && scene.contour === undefined && !window;
  const hasWaves = Math.max(...orders) - Math.min(...orders) > 1;

  return async (n, pause, { backends, onProgress }) => {
    const space = await discretise(problem, n, pause);
    const transformed = new Transformed(problem, space);
    const least = Math.max(0, ...(rates ?? []).map(({ re }) => re));
    const shift = givenShift ?? (span > 0 ? transformed.growthBeyond(least, span) : 0);
    const tabled = rates && tabledData(problem, space);
    const frequency = rates ? largest(rates.map(({ im }) => im)) : frequencyOf(problem, space, span);
    // Such problems have singularities far from the real axis, which a contour bends away from too soon.
    const oscillates = hasWaves || frequency * span > FEW_TURNS;
    const wanted = inversion === "euler" || (isOpen && oscillates) ? "euler" : named;
    const isWindowed = wanted === "hyperbola" && !!window;
    const checks = !!onProgress && scene.estimate !== false;
    const warnings = new Set(space.warnings);

    /** The rule, and if it is to be checked the second. */
    async function choicesAt(time: number): Promise<Choice[]> {
      // Euler's rule settles on a wrong value if its points end below a frequency.
      const reach =
        RULES.euler.usual +
        Math.floor((Math.max(frequency, hasWaves ? transformed.fastestWave(time) : 0) * time) / Math.PI);
      const own = wanted === "euler" ? (scene.contour ?? reach) : reach;
      const longer = tabled ? Math.max(reach, own) + RULES.euler.usual : 2 * Math.max(reach, own);
      const onLine = once(async () => {
        if (longer * space.nodes[0].length > MAX_WORK[tabled ? "tabled" : "sampled"])
          throw new SolverError(
            "the solution oscillates too often for a transform; end sooner, lower n, or use rbf-theta",
          );
        return tabled ?? integratedData(problem, space, time, longer, pause);
      });
      const onContour = once(async () => tabled ?? fittedData(problem, space, time, pause));
      const firstOf = async (...options: [RuleName, number?][]): Promise<Choice> => {
        for (const [name, count = RULES[name].usual] of options) {
          const data = await (name === "euler" ? onLine() : onContour());
          if (data) return { name, count, data };
        }
        throw new SolverError(
          `the source or a boundary value is not finite up to t = ${brief(from + 2 * time)}, which its transform needs; check it, or use rbf-theta`,
        );
      };
      const first = await (wanted === "euler"
        ? firstOf(["euler", own], ["talbot"])
        : firstOf([wanted, scene.contour ?? (isWindowed ? WINDOW_NODES : undefined)], ["euler", own]));
      if (first.name !== wanted && !(isOpen && first.name === "euler"))
        warnings.add(
          `the data do not suit ${RULES[wanted].title}, so ${RULES[first.name].title} has inverted the transform`,
        );
      if (!checks) return [first];
      const contour: [RuleName] = [first.name === "talbot" ? "hyperbola" : "talbot"];
      const prefersLine = oscillates || first.name === "euler" || space.pattern.columns.length * times.length <= CHEAP;
      return [
        first,
        await (prefersLine ? firstOf(["euler", first.name === "euler" ? longer : reach], contour) : firstOf(contour)),
      ];
    }

    const inverter = new Inverter(transformed, pause, backends);
    const results: Float64Array[][] = [];
    let used = wanted;
    for (const time of times) {
      if (time === 0) {
        results.push(Array(2).fill(space.coefficientsOf(problem.profiles[0])));
        continue;
      }
      const choices = await choicesAt(time);
      used = choices[0].name;
      const rules = choices.map(({ name, count }, k) =>
        (isWindowed && k === 0 ? hyperbola(count, window) : RULES[name].make(count))(time, shift),
      );
      let done = 0;
      const onPoint = (): void =>
        onProgress?.((results.length + ++done / (rules[0].length + (rules[1]?.length ?? 0))) / times.length);
      const sums: Float64Array[] = [];
      for (const [k, rule] of rules.entries()) sums.push(await inverter.sum(rule, choices[k].data, onPoint));
      results.push(sums);
      if (!isWindowed) inverter.forget();
    }
    const solution = space.solution(results.map(([values]) => values));
    if (!solution.values.every((row) => row.every(Number.isFinite)))
      throw new SolverError("the solution overflows; end sooner, or lower shift in settings");
    if (!checks) return { ...solution, warnings: [...warnings] };

    const check = {
      by: used === "euler" ? "a longer rule" : "a second inversion rule",
      values: space.solution(results.map(([, values]) => values)).values,
    };
    const gap = largest(solution.values.map((row, k) => largest(row.map((value, i) => value - check.values[k][i]))));
    if (!(gap <= DISAGREEMENT * sizeOf(check.values) + noiseOf(problem, space.nodes)))
      warnings.add(
        `${RULES[used].title} and ${check.by} differ by ${brief(gap, 2)}, as happens where the solution oscillates or rises steeply; ${used === "euler" ? "raise contour, or use rbf-theta" : "put inversion: euler in settings"}`,
      );
    return { ...solution, check, warnings: [...warnings] };
  };
}
