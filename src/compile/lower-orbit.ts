import type { Iteration } from "../language/iteration.ts";
import { candidateRadius, OUTCOMES, type StopRule } from "../language/stop-rule.ts";
import { abscissasOf, type Point } from "../numbers/point.ts";
import type { Graph } from "./graph.ts";
import type { Host } from "./inputs.ts";
import type { Value } from "./ir.ts";
import { LaurentPairs } from "./laurent.ts";
import { type Domain, FormulaLowering } from "./lower-formula.ts";
import { ProblemLowering } from "./lower-problem.ts";
import { lowerScheme } from "./lower-scheme.ts";
import { column, solve } from "./matrices.ts";
import type { Pair } from "./pairs.ts";
import type { Task } from "./task.ts";

/** Up to so many roots, or x coordinates of roots, are uniforms, which is much faster than a loop over a table. */
const MAX_SLOTS = { roots: 8, abscissas: 24 };

export function stopSettings<T>(rule: StopRule, roots: readonly Point[], host: Host<T>): [string, T][] {
  const { from } = host.numbers;
  const slots = (name: string, count: number, values: readonly T[]): [string, T][] =>
    Array.from({ length: count }, (_, k) => [`${name} ${k}`, values[k] ?? from(Infinity)]);
  const [xs, ys] = [0, 1].map((axis) => roots.slice(0, MAX_SLOTS.roots).map((point) => host.root(point)[axis]));
  const abscissas = abscissasOf(roots).map((x) => host.root(roots.find((point) => point[0] === x) as Point)[0]);
  const { tol, rootRadius, escapeRadius = Infinity, farRadius } = rule;
  const radii = Object.entries({ tol, rootRadius, escapeRadius, farRadius, candidateRadius: candidateRadius(rule) });
  return [
    ...slots("root x", MAX_SLOTS.roots, xs),
    ...slots("root y", MAX_SLOTS.roots, ys),
    ...slots("abscissa", MAX_SLOTS.abscissas, abscissas),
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
    const { stop, goal } = this.rule;
    const root = goal ? g.constant(goal === "none" ? OUTCOMES.stalled : 0) : this.nearestRoot(end)[1];
    const atRoot = this.isNearRoot(end, "tol");

    const isFar = g.lt(this.squared("farRadius"), c.squaredNorm(end));
    const brokenDown = g.select(atRoot, root, g.select(isFar, OUTCOMES.escaped, OUTCOMES.singular));
    const unsettled = g.select(this.hasEscaped(newest), OUTCOMES.escaped, OUTCOMES.limit);
    if (goal === "none") return [g.select(isBroken, brokenDown, unsettled), end.re, end.im];
    const nearRoot = g.select(this.isNearRoot(end, "rootRadius"), root, OUTCOMES.stalled);
    const regular =
      stop === "root"
        ? g.select(atRoot, root, unsettled)
        : g.select(this.hasSettled(newest, before), nearRoot, unsettled);
    const label = g.select(isBroken, brokenDown, regular);
    if (!withEnds) return [label];
    return [label, g.select(this.hasShortCorrection(end, "candidateRadius"), end.re, Number.NaN), end.im];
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
    if (stop === "root") return this.isNearRoot(next, "tol");
    const byStep = stop !== "residual" && this.isShorter(c.sub(next, x), "tol");
    const byResidual = stop !== "step" && this.isShorter(this.point(this.problem.value(this.unknowns(next))), "tol");
    return g.or(byStep || 0, byResidual || 0);
  }

  /**
   * Compares x alone, in a third of the operations when roots come in conjugate pairs. Not for a system, where one
   * coordinate often converges long before the other.
   */
  private mayBeAtRoot(point: Pair): Value | undefined {
    const { g, slots } = this;
    const { stop, goal } = this.rule;
    if (stop !== "root" || goal || this.iteration.isSystem || slots.abscissas > MAX_SLOTS.abscissas) return undefined;
    const gaps = Array.from({ length: slots.abscissas || 1 }, (_, k) =>
      this.c.squaredNorm(this.c.pair(g.sub(point.re, g.setting(`abscissa ${k}`)))),
    );
    return g.op(
      "le",
      gaps.reduce((least, gap) => g.op("min", least, gap)),
      this.squared("tol"),
    );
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
