import type { Complex } from "../../numbers/complex.ts";
import { largest } from "../../numbers/lu.ts";
import { answer } from "../../numbers/sparse/worker.ts";
import script from "../../numbers/sparse/worker.ts?script";
import { once } from "../../once.ts";
import type { Pause } from "../../pause.ts";
import type { Problem } from "../problem.ts";
import { sizeOf } from "../refine.ts";
import { brief, SolverError } from "../solver-error.ts";
import type { Aids, Run } from "../solvers/solver.ts";
import { type DataTransform, fittedData, integratedData, ratesOf, tabledData } from "./data-transform.ts";
import { euler, hyperbola, type Rule, stehfest, talbot } from "./inversion.ts";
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
/** Entries of the matrix: from which threads pay, and up to which the longer rule of Euler is always the second. */
const ENTRIES = { threaded: 8000, cheap: 50_000 };

/** The real part of the weighted sum of the solutions at a rule's points. */
class Inverter {
  private readonly problem: Transformed;
  private readonly pause: Pause;
  private readonly aids: Aids;
  private readonly known = new Map<string, Float64Array>();
  private readonly expected: number;
  private done = 0;

  constructor(problem: Transformed, pause: Pause, aids: Aids, expected: number) {
    [this.problem, this.pause, this.aids, this.expected] = [problem, pause, aids, expected];
  }

  /** With `keeps`, the solutions serve later rules with the same points. */
  async sum(rule: ReturnType<Rule>, data: DataTransform, keeps: boolean): Promise<Float64Array> {
    const [waiting, solutions] = [[...rule.keys()], [] as Float64Array[]];
    const work = async (): Promise<void> => {
      for (let k = waiting.shift(); k !== undefined; k = waiting.shift()) {
        const { point } = rule[k];
        const key = `${point.re} ${point.im}`;
        solutions[k] = this.known.get(key) ?? (await this.solve(point, data));
        if (keeps) this.known.set(key, solutions[k]);
        this.aids.onProgress?.(Math.min(1, ++this.done / this.expected));
      }
    };
    await Promise.all(Array.from({ length: this.aids.backends.platform.cores }, work)).finally(() => waiting.splice(0));
    return new Float64Array(solutions[0].length / 2).map((_, i) =>
      rule.reduce(
        (sum, { weight }, k) => sum + weight.re * solutions[k][2 * i] - weight.im * solutions[k][2 * i + 1],
        0,
      ),
    );
  }

  private async solve(s: Complex, data: DataTransform): Promise<Float64Array> {
    await this.pause();
    const request = { matrix: this.problem.matrixAt(s), right: this.problem.rightAt(s, data) };
    const here = (): Float64Array | undefined => answer(request)[0];
    const isLarge = request.matrix.columns.length >= ENTRIES.threaded;
    const solution = isLarge ? await this.aids.backends.threads(script).ask(request, [], here) : here();
    if (solution) return solution;
    throw new SolverError(
      "a linear system of the transform is singular or too ill-conditioned; check the conditions, or change n or the settings",
    );
  }
}

/** The Laplace transform in time, over any space. */
export function byTransform(problem: Problem, discretise: Discretise, named: RuleName): Run {
  const {
    scene,
    times,
    terms,
    interval: [from],
  } = problem;
  const { inversion, window, shift: givenShift } = scene.settings ?? {};
  const [rates, span] = [ratesOf(problem), times[times.length - 1] - from];
  const orders = terms.map(({ order }) => order);
  // Such problems have singularities far from the real axis, which a contour bends away from too soon.
  const oscillates =
    Math.max(...orders) - Math.min(...orders) > 1 || !!rates?.some(({ im }) => Math.abs(im) * span > 5);
  const isOpen = (scene.solver ?? "auto") === "auto" && scene.contour === undefined && !window;
  const first = inversion === "euler" || (isOpen && oscillates) ? "euler" : named;
  const isWindowed = first === "hyperbola" && !!window;
  const count = scene.contour ?? (isWindowed ? WINDOW_NODES : RULES[first].usual);

  return async (n, pause, aids) => {
    const space = await discretise(problem, n, pause);
    const transformed = new Transformed(problem, space);
    const least = Math.max(0, ...(rates ?? []).map(({ re }) => re));
    const shift = givenShift ?? (span > 0 ? transformed.growthBeyond(least, span) : 0);
    const tabled = rates && tabledData(problem, space);
    const checks = !!aids.onProgress && scene.estimate !== false;
    const isCheap = space.pattern.columns.length * times.length <= ENTRIES.cheap;
    const second = oscillates || isCheap || first === "euler" ? "euler" : first === "talbot" ? "hyperbola" : "talbot";
    const secondCount = first === "euler" ? 2 * count : RULES[second].usual;
    const solves = RULES[first].make(count)(1, 0).length + (checks ? RULES[second].make(secondCount)(1, 0).length : 0);
    const inverter = new Inverter(transformed, pause, aids, solves * times.length);
    const warnings = new Set(space.warnings);

    const [values, others]: Float64Array[][] = [[], []];
    for (const time of times.map((one) => one - from)) {
      if (time === 0) {
        for (const list of [values, others]) list.push(space.coefficientsOf(problem.profiles[0]));
        continue;
      }
      const fitted = once(async () => tabled ?? fittedData(problem, space, time, pause));
      const integrated = once(async () => tabled ?? integratedData(problem, space, time, pause));
      /** By the rule if the data suit it, and otherwise by the other kind of rule. */
      const invert = async (name: RuleName, size: number, isSecond: boolean): Promise<Float64Array> => {
        const data = await (name === "euler" ? integrated() : fitted());
        const keeps = isWindowed && !isSecond && !!tabled;
        if (data)
          return inverter.sum((keeps ? hyperbola(size, window) : RULES[name].make(size))(time, shift), data, keeps);
        const otherData = await (name === "euler" ? fitted() : integrated());
        if (!otherData)
          throw new SolverError(
            `the source or a boundary value is not finite up to t = ${brief(from + 2 * time)}, which its transform needs; check it, or use rbf-theta`,
          );
        const other = name !== "euler" ? "euler" : isSecond && first === "talbot" ? "hyperbola" : "talbot";
        if (!isSecond)
          warnings.add(
            `the data do not suit ${RULES[name].title}, so ${RULES[other].title} has inverted the transform`,
          );
        return inverter.sum(RULES[other].make(RULES[other].usual)(time, shift), otherData, false);
      };
      values.push(await invert(first, count, false));
      // The second is a longer one where the first has had to be Euler's.
      const isForced = first !== "euler" && checks && !(await fitted());
      if (checks)
        others.push(await invert(isForced ? "euler" : second, isForced ? 2 * RULES.euler.usual : secondCount, true));
    }
    const solution = space.solution(values);
    if (!solution.values.every((row) => row.every(Number.isFinite)))
      throw new SolverError("the solution overflows; end sooner, or lower shift in settings");
    if (!checks) return { ...solution, warnings: [...warnings] };

    const check = {
      by: first === "euler" ? "a longer rule" : "a second inversion rule",
      values: space.solution(others).values,
    };
    const gap = largest(solution.values.map((row, k) => largest(row.map((value, i) => value - check.values[k][i]))));
    if (!(gap <= DISAGREEMENT * sizeOf(check.values)))
      warnings.add(
        `${RULES[first].title} and ${check.by} differ by ${brief(gap, 2)}, as happens where the solution oscillates or rises steeply; ${first === "euler" ? "raise contour, or use rbf-theta" : "put inversion: euler in settings"}`,
      );
    return { ...solution, check, warnings: [...warnings] };
  };
}
