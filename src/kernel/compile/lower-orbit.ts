import type { Iteration } from "../../language/iteration.ts";
import { OUTCOMES, type StopRule } from "../../language/stop-rule.ts";
import type { Graph } from "./graph.ts";
import type { Value } from "./ir.ts";
import { LaurentPairs } from "./laurent.ts";
import { type Domain, FormulaLowering } from "./lower-formula.ts";
import { ProblemLowering } from "./lower-problem.ts";
import { lowerScheme } from "./lower-scheme.ts";
import { column, solve } from "./matrices.ts";
import type { Pair } from "./pairs.ts";
import type { Radius } from "./stop-settings.ts";
import { StopTests } from "./stop-tests.ts";
import type { Task } from "./task.ts";

/**
 * The parts of a pixel's loop, which together do what `fateOf` defines. The state is four numbers: the newest iterate
 * and the one before. Here a pair is a point of the plane, whether the unknowns are one complex number or two real ones.
 */
export class OrbitLowering {
  private readonly g: Graph;
  private readonly c: LaurentPairs;
  private readonly formulas: FormulaLowering;
  private readonly problem: ProblemLowering;
  private readonly iteration: Iteration;
  private readonly rule: StopRule;
  private readonly tests: StopTests;
  private readonly newest: Pair;
  private readonly before: Pair;

  constructor(graph: Graph, domain: Domain, { iteration, rule, slots }: Task) {
    this.g = graph;
    this.c = new LaurentPairs(graph);
    this.formulas = new FormulaLowering(this.c, domain);
    this.problem = new ProblemLowering(this.formulas, iteration);
    this.iteration = iteration;
    this.rule = rule;
    this.tests = new StopTests(this.c, { rule, slots });
    this.newest = this.c.pair(graph.input(0), graph.input(1));
    this.before = this.c.pair(graph.input(2), graph.input(3));
  }

  /** Gives the first state from the pixel's coordinates. For a method with memory, the iterate before is each unknown plus 1. */
  start(): Value[] {
    const { c, newest } = this;
    const before = this.point(this.unknowns(newest).map((coordinate) => c.add(coordinate, c.pair(1))));
    return [newest.re, newest.im, before.re, before.im];
  }

  /** Gives the next state, followed by whether the orbit ends there; with `mayGuess`, by whether it might. */
  step(mayGuess: boolean): Value[] {
    const { g, c, newest } = this;
    const { rule } = this.iteration;
    const state = { x: this.unknowns(newest), prev: this.unknowns(this.before) };
    for (const unknown of state.x) c.follow(unknown);
    const asWritten = this.point(
      "map" in rule
        ? rule.map.map((formula) => this.formulas.lower(formula, state.x))
        : lowerScheme(this.formulas, this.problem, rule.scheme, state, (point) => c.innerPoint(point)),
    );
    const next = c.lastPoint(asWritten);
    // In a system one coordinate often converges long before the other, so x alone says too little.
    const guess = mayGuess && !this.iteration.isSystem ? this.tests.mayBeAtRoot(next) : undefined;
    const ends = g.or(
      g.or(guess ?? this.hasSettled(next, newest), this.tests.hasEscaped(next)),
      this.tests.isBroken(next),
    );
    return [next.re, next.im, newest.re, newest.im, g.pixelCondition(ends)];
  }

  /**
   * Gives a state's label, which is the limit's while the orbit goes on. With `withEnds` the end point follows, whose x
   * is NaN unless a root may be there.
   */
  finish(withEnds: boolean): Value[] {
    const { g, c, newest, before } = this;
    const isBroken = this.tests.isBroken(newest);
    const end = c.select(isBroken, before, newest);
    const isFar = g.lt(this.tests.squared("farRadius"), c.squaredNorm(end));
    const lost = g.select(isFar, OUTCOMES.escaped, OUTCOMES.singular);
    const brokenDown = g.select(this.isNearRoot(end, "tol"), this.rootAt(end), lost);
    const label = g.select(isBroken, brokenDown, this.labelIfFinite(end));
    if (this.rule.goal === "none") return [label, end.re, end.im];
    if (!withEnds) return [label];
    return [label, g.select(this.hasShortCorrection(end, "candidateRadius"), end.re, Number.NaN), end.im];
  }

  /** Gives the label of `finish` with less work, if the orbit goes on or is at a root. Any other gets one below the limit's. */
  settle(): Value[] {
    return [this.g.select(this.tests.isBroken(this.newest), OUTCOMES.singular, this.labelIfFinite(this.newest))];
  }

  private labelIfFinite(end: Pair): Value {
    const { g, newest, before } = this;
    const unsettled = g.select(this.tests.hasEscaped(newest), OUTCOMES.escaped, OUTCOMES.limit);
    if (this.rule.goal === "none") return unsettled;
    if (this.rule.stop === "root") return g.select(this.isNearRoot(end, "tol"), this.rootAt(end), unsettled);
    const nearRoot = g.select(this.isNearRoot(end, "rootRadius"), this.rootAt(end), OUTCOMES.stalled);
    return g.select(this.hasSettled(newest, before), nearRoot, unsettled);
  }

  private rootAt(point: Pair): Value {
    const { goal } = this.rule;
    if (!goal) return this.tests.nearestRoot(point).index;
    return this.g.constant(goal === "none" ? OUTCOMES.stalled : 0);
  }

  private isNearRoot(point: Pair, radius: Radius): Value {
    const { g } = this;
    if (!this.rule.goal) return this.tests.isNearRoot(point, radius);
    const isNear = this.hasShortCorrection(point, radius);
    return "map" in this.iteration.rule ? g.and(isNear, this.attracts(point)) : isNear;
  }

  /** Whether Newton's correction |F'(x)^-1 F(x)| is below the radius, or F(x) is exactly 0. */
  private hasShortCorrection(point: Pair, radius: Radius): Value {
    const { g, c, problem } = this;
    const values = problem.value(this.unknowns(point));
    const correction = this.point(solve(c, problem.derivative(this.unknowns(point)), column(values)).flat());
    return g.or(this.tests.isShorter(correction, radius), c.isZero(this.point(values)));
  }

  /**
   * Whether a fixed point of a map G attracts. The equations are G(x) - x, so G' is their derivative plus the identity.
   * For one unknown the test is |G'| < 1. For two it is Jury's: det G' < 1 and |trace G'| < det G' + 1.
   */
  private attracts(point: Pair): Value {
    const { g, c } = this;
    const rows = this.problem.derivative(this.unknowns(point));
    if (!this.iteration.isSystem) return g.lt(c.squaredNorm(c.add(rows[0][0], c.pair(1))), 1);
    const topLeft = g.add(rows[0][0].re, 1);
    const bottomRight = g.add(rows[1][1].re, 1);
    const determinant = g.sub(g.mul(topLeft, bottomRight), g.mul(rows[0][1].re, rows[1][0].re));
    return g.and(g.lt(determinant, 1), g.lt(g.abs(g.add(topLeft, bottomRight)), g.add(determinant, 1)));
  }

  private hasSettled(next: Pair, x: Pair): Value {
    const { g, c } = this;
    const { stop, goal } = this.rule;
    if (goal === "none") return g.constant(0);
    if (stop === "root") return this.tests.isNearFoldedRoot(next) ?? this.isNearRoot(next, "tol");
    const byStep = stop === "residual" ? 0 : this.tests.isShorter(c.sub(next, x), "tol");
    const byResidual =
      stop === "step" ? 0 : this.tests.isShorter(this.point(this.problem.value(this.unknowns(next))), "tol");
    return g.or(byStep, byResidual);
  }

  private unknowns(point: Pair): Pair[] {
    return this.iteration.isSystem ? [this.c.pair(point.re), this.c.pair(point.im)] : [point];
  }

  private point(unknowns: readonly Pair[]): Pair {
    return this.iteration.isSystem ? this.c.pair(unknowns[0].re, unknowns[1].re) : unknowns[0];
  }
}
