import { largest } from "../../../numbers/lu.ts";
import { once } from "../../../once.ts";
import type { Pause } from "../../../pause.ts";
import type { Problem } from "../../problem/problem.ts";
import { brief, SolverError } from "../../solver-error.ts";
import { ratesOf, sampledFrequency } from "./data-rates.ts";
import { type DataTransform, fittedData, integratedData, tabledData } from "./data-transform.ts";
import { euler, hyperbola, type Quadrature, stehfest, talbot } from "./inversion.ts";
import { frequencyBound, growthBound } from "./modes.ts";
import type { TransformedProblem } from "./transformed.ts";

export const RULES = {
  talbot: { title: "Talbot's rule", usualCount: 28, make: talbot },
  hyperbola: { title: "the hyperbola", usualCount: 14, make: hyperbola },
  stehfest: { title: "Stehfest's rule", usualCount: 14, make: stehfest },
  euler: { title: "Euler's rule", usualCount: 45, make: euler },
};
export type RuleName = keyof typeof RULES;

/** One hyperbola for a whole window of times needs many more points than one for a single time. */
const USUAL_WINDOW_COUNT = 100;
/** Up to this many entries of the matrix, summed over the times, the check is always by Euler's longer rule. */
const CHEAP_ENTRIES = 50_000;
/** A contour can follow an oscillation through this many radians up to the last time. */
const FOLLOWED_RADIANS = 7;
/** The limit on Euler's points times the nodes, by how the data are transformed. */
const MAX_WORK = { tabled: 1e7, sampled: 5e5 };

/** A rule, with the number of its points if that is not the usual one. */
interface Candidate {
  readonly name: RuleName;
  readonly count?: number;
}

/** A rule at one time, with a transform of the data that suits it. */
export interface Inversion {
  readonly name: RuleName;
  readonly quadrature: Quadrature;
  readonly data: DataTransform;
}

/** The numbers of points for Euler's rule at one time. */
interface EulerCounts {
  /** With fewer, the points end below a frequency, and the rule settles on a wrong value. */
  readonly needed: number;
  /** The main rule has these. */
  readonly main: number;
  /** The rule that checks it has these. */
  readonly longer: number;
}

/** Decides which rule inverts the transform at each time, and which second rule checks it. */
export class RuleChooser {
  /** Whether one hyperbola serves all the times. */
  readonly isWindowed: boolean;
  /** The rule that is used wherever the data suit it. */
  readonly wanted: RuleName;
  /** It gains a warning whenever another rule has to stand in for the one that was asked for. */
  readonly warnings = new Set<string>();
  private readonly problem: Problem;
  private readonly transformed: TransformedProblem;
  private readonly pause: Pause;
  private readonly shift: number;
  private readonly tabled: DataTransform | undefined;
  private readonly dataFrequency: number;
  private readonly hasWaves: boolean;
  private readonly oscillates: boolean;
  /** Whether the scene leaves the rule open. */
  private readonly isFree: boolean;

  constructor(problem: Problem, transformed: TransformedProblem, solversRule: RuleName, pause: Pause) {
    const { scene, terms, times, interval } = problem;
    const { inversion, window, shift } = scene.settings ?? {};
    const { space } = transformed;
    const span = times[times.length - 1] - interval[0];
    const rates = ratesOf(problem);
    const orders = terms.map(({ order }) => order);
    this.problem = problem;
    this.transformed = transformed;
    this.pause = pause;

    const dataGrowth = Math.max(0, ...(rates ?? []).map(({ re }) => re));
    this.shift = shift ?? (span > 0 ? growthBound(transformed, dataGrowth, span) : 0);
    this.tabled = rates && tabledData(problem, space);
    this.dataFrequency = rates ? largest(rates.map(({ im }) => im)) : sampledFrequency(problem, space, span);
    this.hasWaves = Math.max(...orders) - Math.min(...orders) > 1;
    // Such problems have singularities far from the real axis, which a contour bends away from too soon.
    this.oscillates = this.hasWaves || this.dataFrequency * span > FOLLOWED_RADIANS;
    this.isFree = (scene.solver ?? "auto") === "auto" && scene.contour === undefined && !window;
    this.wanted = inversion === "euler" || (this.isFree && this.oscillates) ? "euler" : solversRule;
    this.isWindowed = this.wanted === "hyperbola" && window !== undefined;
  }

  /** The inversions at a time after the start. */
  async choose(time: number, isChecked: boolean): Promise<{ main: Inversion; check?: Inversion }> {
    const { wanted, shift } = this;
    const counts = this.eulerCounts(time);
    const firstSuited = this.dataMatcher(time, counts.longer);

    const first = await firstSuited(this.mainCandidates(counts));
    const isFreeChoice = this.isFree && first.name === "euler";
    if (first.name !== wanted && !isFreeChoice)
      this.warnings.add(
        `the data do not suit ${RULES[wanted].title}, so ${RULES[first.name].title} has inverted the transform`,
      );
    const window = this.problem.scene.settings?.window;
    const mainRule = this.isWindowed ? hyperbola(first.count, window) : RULES[first.name].make(first.count);
    const main = { name: first.name, quadrature: mainRule(time, shift), data: first.data };
    if (!isChecked) return { main };

    const second = await firstSuited(this.checkCandidates(first.name, counts));
    const checkRule = RULES[second.name].make(second.count);
    return { main, check: { name: second.name, quadrature: checkRule(time, shift), data: second.data } };
  }

  /** Point j of Euler's rule has the frequency π j / time. */
  private eulerCounts(time: number): EulerCounts {
    const { usualCount } = RULES.euler;
    const modeFrequency = this.hasWaves ? frequencyBound(this.transformed, time) : 0;
    const needed = usualCount + Math.floor((Math.max(this.dataFrequency, modeFrequency) * time) / Math.PI);
    const main = this.wanted === "euler" ? (this.problem.scene.contour ?? needed) : needed;
    const most = Math.max(needed, main);
    return { needed, main, longer: this.tabled ? most + usualCount : 2 * most };
  }

  private mainCandidates(counts: EulerCounts): Candidate[] {
    const onLine: Candidate = { name: "euler", count: counts.main };
    if (this.wanted === "euler") return [onLine, { name: "talbot" }];
    const count = this.problem.scene.contour ?? (this.isWindowed ? USUAL_WINDOW_COUNT : undefined);
    return [{ name: this.wanted, count }, onLine];
  }

  /** Euler's rule is the better check, since it does not share a contour's weakness, but it costs more. */
  private checkCandidates(main: RuleName, counts: EulerCounts): Candidate[] {
    const otherContour: Candidate = { name: main === "talbot" ? "hyperbola" : "talbot" };
    if (main === "euler") return [{ name: "euler", count: counts.longer }, otherContour];
    const isCheap = this.transformed.space.pattern.columns.length * this.problem.times.length <= CHEAP_ENTRIES;
    if (this.oscillates || isCheap) return [{ name: "euler", count: counts.needed }, otherContour];
    return [otherContour];
  }

  /** Gives a function that finds the first candidate for which the data have a transform. Each is computed once. */
  private dataMatcher(
    time: number,
    mostEulerPoints: number,
  ): (candidates: readonly Candidate[]) => Promise<Required<Candidate> & { data: DataTransform }> {
    const { problem, tabled, pause } = this;
    const { space } = this.transformed;
    const dataOnContour = once(async () => tabled ?? fittedData(problem, space, time, pause));
    const dataOnLine = once(async () => {
      if (mostEulerPoints * space.nodes[0].length > (tabled ? MAX_WORK.tabled : MAX_WORK.sampled))
        throw new SolverError(
          "the solution oscillates too often for a transform; end sooner, lower n, or use rbf-theta",
        );
      return tabled ?? integratedData(problem, space, time, mostEulerPoints, pause);
    });
    return async (candidates) => {
      for (const { name, count = RULES[name].usualCount } of candidates) {
        const data = await (name === "euler" ? dataOnLine() : dataOnContour());
        if (data) return { name, count, data };
      }
      throw new SolverError(
        `the source or a boundary value is not finite up to t = ${brief(problem.interval[0] + 2 * time)}, which its transform needs; check it, or use rbf-theta`,
      );
    };
  }
}
