import type { Iteration } from "../../language/iteration.ts";
import { candidateRadius, OUTCOMES, type StopRule } from "../../language/stop-rule.ts";
import type { Point } from "../../numbers/point.ts";
import type { Graph } from "./graph.ts";
import type { Host } from "./host.ts";
import type { Value } from "./ir.ts";
import { LaurentPairs } from "./laurent.ts";
import { type Domain, FormulaLowering } from "./lower-formula.ts";
import { ProblemLowering } from "./lower-problem.ts";
import { lowerScheme } from "./lower-scheme.ts";
import { column, solve } from "./matrices.ts";
import type { Pair } from "./pairs.ts";
import { foldedRoots, withDistinctX } from "./slots.ts";
import type { Task } from "./task.ts";

/** Up to so many roots, or x coordinates of roots, are uniforms, which is much faster than a loop over a table. */
const MAX_SLOTS = { roots: 8, abscissas: 24 };

export function stopSettings<T>({ rule, slots }: Task, roots: readonly Point[], host: Host<T>): [string, T][] {
  const { from } = host.numbers;
  const filled = (name: string, count: number, points: readonly Point[], axis: number): [string, T][] =>
    Array.from({ length: count }, (_, k) => [`${name} ${k}`, points[k] ? host.root(points[k])[axis] : from(Infinity)]);
  const both = (name: string, points: readonly Point[]): [string, T][] =>
    ["x", "y"].flatMap((letter, axis) => filled(`${name} ${letter}`, MAX_SLOTS.roots, points, axis));
  const folded = foldedRoots(roots, slots.folds);
  const { tol, rootRadius, escapeRadius = Infinity, farRadius } = rule;
  const radii = Object.entries({ tol, rootRadius, escapeRadius, farRadius, candidateRadius: candidateRadius(rule) });
  return [
    ...both("root", roots),
    ...both("folded", folded),
    ...filled("abscissa", MAX_SLOTS.abscissas, withDistinctX(folded), 0),
    // As decimals, so that 1e-3 is a thousandth in every precision.
    ...radii.map(([name, radius]): [string, T] => [name, from(radius < Infinity ? String(radius) : radius)]),
  ];
}

/**
 * The three parts of a pixel's loop. The state is four numbers: the newest iterate and the one before. Here a pair is a
 * point of the plane, whether the unknowns are one complex number or two real ones.
 */
export class OrbitLowering {
  private readonly g: Graph;
  private readonly c: LaurentPairs;
  private readonly formulas: FormulaLowering;
  private readonly problem: ProblemLowering;
  private readonly iteration: Iteration;
  private readonly rule: StopRule;
  private readonly slots: Task["slots"];
  private readonly newest: Pair;
  private readonly before: Pair;

  constructor(graph: Graph, domain: Domain, { iteration, rule, slots }: Task) {
    this.slots = slots;
    this.g = graph;
    this.c = new LaurentPairs(graph);
    this.formulas = new FormulaLowering(this.c, domain);
    this.problem = new ProblemLowering(this.formulas, iteration);
    this.iteration = iteration;
    this.rule = rule;
    this.newest = this.c.pair(graph.input(0), graph.input(1));
    this.before = this.c.pair(graph.input(2), graph.input(3));
  }

  /** From the pixel's coordinates to the first state. */
  start(): Value[] {
    const { c, newest } = this;
    const before = this.point(this.unknowns(newest).map((coordinate) => c.add(coordinate, c.pair(1))));
    return [newest.re, newest.im, before.re, before.im];
  }

  /** From a state to the next, followed by whether the orbit ends there; with `mayGuess`, by whether it might. */
  step(mayGuess: boolean): Value[] {
    const { g, c, newest } = this;
    c.follow(newest);
    const { rule } = this.iteration;
    const state = { x: this.unknowns(newest), prev: this.unknowns(this.before) };
    const asWritten = this.point(
      "map" in rule
        ? rule.map.map((formula) => this.formulas.lower(formula, state.x))
        : lowerScheme(this.formulas, this.problem, rule.scheme, state),
    );
    const next = c.simplified(asWritten);
    const guess = mayGuess ? this.mayBeAtRoot(next) : undefined;
    const ends = g.or(g.or(guess ?? this.hasSettled(next, newest), this.hasEscaped(next)), this.isBroken(next));
    return [next.re, next.im, newest.re, newest.im, g.pixelCondition(ends)];
  }

  /** From a state to its label, which is the limit's while the orbit goes on. With `withEnds`, then also the end point if a root may be there, or else NaN. */
  finish(withEnds: boolean): Value[] {
    const { g, c, newest, before } = this;
    const isBroken = this.isBroken(newest);
    const end = c.select(isBroken, before, newest);
    const isFar = g.lt(this.squared("farRadius"), c.squaredNorm(end));
    const lost = g.select(isFar, OUTCOMES.escaped, OUTCOMES.singular);
    const brokenDown = g.select(this.isNearRoot(end, "tol"), this.rootAt(end), lost);
    const label = g.select(isBroken, brokenDown, this.labelIfFinite(end));
    if (this.rule.goal === "none") return [label, end.re, end.im];
    if (!withEnds) return [label];
    return [label, g.select(this.hasShortCorrection(end, "candidateRadius"), end.re, Number.NaN), end.im];
  }

  /** The label of `finish` for an orbit that goes on or is at a root, with less work. For any other, one below the limit's. */
  settle(): Value[] {
    return [this.g.select(this.isBroken(this.newest), OUTCOMES.singular, this.labelIfFinite(this.newest))];
  }

  private labelIfFinite(end: Pair): Value {
    const { g, newest, before } = this;
    const unsettled = g.select(this.hasEscaped(newest), OUTCOMES.escaped, OUTCOMES.limit);
    if (this.rule.goal === "none") return unsettled;
    if (this.rule.stop === "root") return g.select(this.isNearRoot(end, "tol"), this.rootAt(end), unsettled);
    const nearRoot = g.select(this.isNearRoot(end, "rootRadius"), this.rootAt(end), OUTCOMES.stalled);
    return g.select(this.hasSettled(newest, before), nearRoot, unsettled);
  }

  private rootAt(point: Pair): Value {
    const { goal } = this.rule;
    return goal ? this.g.constant(goal === "none" ? OUTCOMES.stalled : 0) : this.nearestRoot(point)[1];
  }

  private isNearRoot(point: Pair, radius: string): Value {
    const { g } = this;
    if (!this.rule.goal) return g.lt(this.nearestRoot(point)[0], this.squared(radius));
    const isNear = this.hasShortCorrection(point, radius);
    return "map" in this.iteration.rule ? g.and(isNear, this.attracts(point)) : isNear;
  }

  private hasShortCorrection(point: Pair, radius: string): Value {
    const { g, c, problem } = this;
    const values = problem.value(this.unknowns(point));
    const correction = this.point(solve(c, problem.derivative(this.unknowns(point)), column(values)).flat());
    return g.or(this.isShorter(correction, radius), c.isZero(this.point(values)));
  }

  /** Of a map, whose equations are its step less the identity. For two unknowns it is Jury's test. */
  private attracts(point: Pair): Value {
    const { g, c } = this;
    const rows = this.problem.derivative(this.unknowns(point));
    if (!this.iteration.isSystem) return g.lt(c.squaredNorm(c.add(rows[0][0], c.pair(1))), 1);
    const [first, second] = [0, 1].map((k) => g.add(rows[k][k].re, 1));
    const determinant = g.sub(g.mul(first, second), g.mul(rows[0][1].re, rows[1][0].re));
    return g.and(g.lt(determinant, 1), g.lt(g.abs(g.add(first, second)), g.add(determinant, 1)));
  }

  private hasSettled(next: Pair, x: Pair): Value {
    const { g, c } = this;
    const { stop, goal } = this.rule;
    if (goal === "none") return g.constant(0);
    if (stop === "root") return (!goal && this.isNearFoldedRoot(next)) || this.isNearRoot(next, "tol");
    const byStep = stop !== "residual" && this.isShorter(c.sub(next, x), "tol");
    const byResidual = stop !== "step" && this.isShorter(this.point(this.problem.value(this.unknowns(next))), "tol");
    return g.or(byStep || 0, byResidual || 0);
  }

  /**
   * Compares x alone, in less than half the operations. Not for a system, where one
   * coordinate often converges long before the other.
   */
  private mayBeAtRoot(point: Pair): Value | undefined {
    const { g, slots } = this;
    const { stop, goal } = this.rule;
    if (stop !== "root" || goal || this.iteration.isSystem || slots.abscissas > MAX_SLOTS.abscissas) return undefined;
    const gaps = Array.from({ length: slots.abscissas || 1 }, (_, k) =>
      this.c.squaredNorm(this.c.pair(g.sub(this.folded(point).re, g.setting(`abscissa ${k}`)))),
    );
    return g.op(
      "le",
      gaps.reduce((least, gap) => g.op("min", least, gap)),
      this.squared("tol"),
    );
  }

  /** Roots that are mirror images of each other share one distance. */
  private isNearFoldedRoot(point: Pair): Value | undefined {
    const { g, c, slots } = this;
    if (slots.folded === slots.roots || slots.folded > MAX_SLOTS.roots) return undefined;
    const gaps = Array.from({ length: slots.folded }, (_, k) =>
      c.squaredNorm(c.sub(this.folded(point), c.pair(g.setting(`folded x ${k}`), g.setting(`folded y ${k}`)))),
    );
    return g.lt(
      gaps.reduce((least, gap) => g.op("min", least, gap)),
      this.squared("tol"),
    );
  }

  private folded({ re, im }: Pair): Pair {
    const [x, y] = [re, im].map((part, axis) => (this.slots.folds[axis] ? this.g.abs(part) : part));
    return this.c.pair(x, y);
  }

  private hasEscaped(point: Pair): Value {
    const { g, c } = this;
    if (this.rule.escapeRadius === undefined) return g.constant(0);
    // Divided first, since the radius may be too large to square.
    return g.lt(1, c.squaredNorm(c.scale(point, g.div(1, g.setting("escapeRadius")))));
  }

  /** Its squared distance and its number. */
  private nearestRoot(point: Pair): Value[] {
    const { g, c, slots } = this;
    const distanceTo = (x: Value, y: Value): Value => c.squaredNorm(c.sub(point, c.pair(x, y)));
    const nearer = ([least, nearest]: Value[], [distance, number]: Value[]): Value[] => [
      g.op("min", least, distance),
      g.select(g.lt(distance, least), number, nearest),
    ];
    if (slots.roots > MAX_SLOTS.roots) {
      const row = [distanceTo(g.column(1), g.column(2)), g.column(0)];
      return g.fold("roots", [Infinity, 0], nearer([g.carried(0), g.carried(1)], row));
    }
    return Array.from({ length: Math.max(1, slots.roots) }, (_, k) => [
      distanceTo(g.setting(`root x ${k}`), g.setting(`root y ${k}`)),
      g.constant(k),
    ]).reduce(nearer);
  }

  /** One test serves both coordinates, since their sum is finite only if they are. */
  private isBroken(point: Pair): Value {
    return this.g.op("nonfinite", this.g.add(point.re, point.im));
  }

  /** NaN is tested apart, since a GPU may compare it either way. */
  private isShorter(vector: Pair, radius: string): Value {
    const squared = this.c.squaredNorm(vector);
    return this.g.and(this.g.lt(squared, this.squared(radius)), this.g.op("finite", squared));
  }

  private squared(setting: string): Value {
    return this.g.mul(this.g.setting(setting), this.g.setting(setting));
  }

  private unknowns(point: Pair): Pair[] {
    return this.iteration.isSystem ? [this.c.pair(point.re), this.c.pair(point.im)] : [point];
  }

  private point(unknowns: readonly Pair[]): Pair {
    return this.iteration.isSystem ? this.c.pair(unknowns[0].re, unknowns[1].re) : unknowns[0];
  }
}
