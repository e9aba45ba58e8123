import type { Expr } from "../language/expression.ts";
import { InputError, type KeyPath, type Source } from "../language/input-error.ts";
import { mentions } from "../scene/override.ts";
import { checkAllUsed, parametersIn } from "../scene/parameters.ts";
import type { Scene } from "../scene/scene.ts";
import { type Condition, type Interval, sourceOf } from "./conditions.ts";
import { type Equations, readEquations, sourcesOf } from "./equations.ts";
import {
  boundaryConditions,
  checkBoundary,
  checkConditions,
  initialConditions,
  initialValues,
  profilesOf,
  withoutHead,
} from "./given-values.ts";
import type { PlacedTerm, PlainFunction } from "./slots.ts";
import { parseText, type Scope } from "./vocabulary.ts";

/** The derivatives of a system, or of one unknown, from the time and the unknowns. */
export type Slope = (time: number, unknowns: Float64Array, into: Float64Array) => void;

export interface Problem extends Equations {
  readonly scene: Scene;
  readonly terms: readonly PlacedTerm[];
  /** The highest of each unknown. */
  readonly orders: readonly number[];
  /** Of the first variable, and in a partial differential equation of the second. */
  readonly interval: Interval;
  readonly space: Interval | undefined;
  /** Of an ordinary equation all, and of a partial one those on the boundary. */
  readonly conditions: readonly Condition[];
  /** If the conditions are just these: the unknowns' values and derivatives at the start. */
  readonly initial: readonly (readonly number[])[] | undefined;
  /** The same of a partial differential equation, as formulas. */
  readonly profiles: readonly Expr[];
  /** The unknowns before the start. */
  readonly past: readonly Expr[] | undefined;
  readonly exact: readonly ((time: number, space?: number) => number)[] | undefined;
  /** A program's own right side, which stands for that of the equations. */
  readonly slope?: Slope;
  readonly warnings: readonly string[];
}

export function readProblem(scene: Scene, functions?: ReadonlyMap<string, PlainFunction>): Problem {
  const typed = readEquations(scene, functions);
  const { evaluator, unknowns, variables } = typed;
  const formulas = typed.formulas.map((formula) => ({ ...evaluator.withoutZeros(formula), place: formula.place }));
  const terms = evaluator.slots.termsIn(...formulas);
  const orders = unknowns.map((_, k) =>
    Math.max(...terms.filter(({ unknown }) => unknown === k).map(({ order }) => order)),
  );
  const idle = orders.findIndex((order) => !(order > 0));
  if (idle >= 0)
    throw new InputError(
      `no derivative of ${unknowns[idle]} in ${variables[0]} has an order above 0; check the orders and the coefficients`,
      ["equation"],
    );

  const isPartial = variables.length > 1;
  const space = (): Interval => intervalOf(scene.domain?.x ?? scene.x, scene.domain ? ["domain", "x"] : ["x"], typed);
  const interval = variables[0] === "t" ? intervalOf(scene.t, ["t"], typed) : space();
  if (variables[0] === "t" && !isPartial && scene.domain)
    throw new InputError("this equation has only the variable t; remove domain, or t for an equation in x", ["domain"]);
  const ends = isPartial ? space() : interval;
  const boundary = boundaryConditions(scene, ends, typed);
  const profiles = isPartial ? profilesOf(scene, orders[0], typed) : [];
  const start = isPartial ? { conditions: [], warnings: [] } : initialConditions(scene, interval[0], orders, typed);
  const conditions = [...start.conditions, ...boundary];
  if (isPartial) checkBoundary(boundary, ends, typed);
  else checkConditions(conditions, orders, interval, typed, scene);

  const [past, exact] = (["past", "exact"] as const).map((key) => forEachUnknown(scene[key], key, typed));
  const trees = [
    ...typed.formulas,
    ...conditions.map(({ formula }) => formula),
    ...profiles,
    ...(past ?? []),
    ...(exact ?? []),
  ];
  const isDelayed = terms.some(({ delay }) => delay > 0);
  const warnings = [
    ...start.warnings,
    ...unusedWarnings(scene, trees, typed),
    ...(isDelayed && !past
      ? [`before ${variables[0]} = ${interval[0]} the unknown is taken as 0; give past to confirm or change that`]
      : []),
  ];
  return {
    ...{
      ...typed,
      formulas,
      scene,
      terms,
      orders,
      interval,
      space: isPartial ? ends : undefined,
      conditions,
      profiles,
      past,
    },
    initial: isPartial ? undefined : initialValues(conditions, orders, interval[0], typed),
    exact: exact?.map((formula) => evaluator.ofVariables(formula)),
    warnings,
  };
}

/** Orders, delays and the ends of intervals have become numbers, so their parameters are looked for in the text. */
export function unusedWarnings(scene: Scene, trees: readonly Expr[], { evaluator }: Scope): string[] {
  const { equation, initial, boundary, t, domain, x } = scene;
  const text = JSON.stringify([equation, initial, boundary, t, domain, x]);
  const typed = [...evaluator.parameters.keys()].filter((name) => mentions({ f: text }, name));
  return checkAllUsed(new Set(evaluator.parameters.keys()), new Set([...parametersIn(trees), ...typed]), undefined);
}

function numberOf(source: Source, scope: Scope): number {
  const formula = parseText(source, scope, "formula");
  const value = scope.evaluator.constant(formula);
  if (value !== undefined && Number.isFinite(value)) return value;
  throw new InputError(
    "expected a finite number; give one, or a formula in the parameters",
    formula.place ?? source.path,
  );
}

export function intervalOf(typed: Scene["t"], path: KeyPath, scope: Scope): Interval {
  const [name, example] = path[0] === "t" ? ["t", "t: [0, 5]"] : ["x", "domain: { x: [0, 1] }"];
  if (typed === undefined) throw new InputError(`the interval of ${name} is missing; give it as ${example}`, []);
  const [from, to] = typed.map((end, k) => numberOf(sourceOf(end, [...path, k]), scope));
  if (from < to) return [from, to];
  throw new InputError(`expected [low, high] with low < high, as in ${example}`, path);
}

function forEachUnknown(value: Scene["exact"], key: string, scope: Scope): Expr[] | undefined {
  if (value === undefined) return undefined;
  const sources = sourcesOf(value, key);
  if (sources.length === scope.unknowns.length)
    return sources.map((source) => parseText(withoutHead(source), scope, "formula"));
  throw new InputError(`expected a formula for each of ${scope.unknowns.join(", ")}, but got ${sources.length}`, [key]);
}
