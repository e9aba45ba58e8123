import type { Expr } from "../../language/expression.ts";
import { InputError } from "../../language/input-error.ts";
import { mentions } from "../../scene/override.ts";
import { checkAllUsed, parametersIn } from "../../scene/parameters.ts";
import type { Scene } from "../../scene/scene.ts";
import type { Condition, Interval } from "./conditions.ts";
import { type Domain, readDomain } from "./domain.ts";
import { type Equations, readEquations, sourcesOf } from "./equations.ts";
import type { OfVariables } from "./evaluate.ts";
import {
  boundaryConditions,
  checkBoundary,
  checkConditions,
  initialConditions,
  initialValues,
  profilesOf,
  withoutHead,
} from "./given-values.ts";
import { intervalOf, timesOf } from "./intervals.ts";
import type { PlacedTerm, PlainFunction } from "./slots.ts";
import { parseText, type Scope } from "./vocabulary.ts";

/** The derivatives of a system, or of one unknown, from the time and the unknowns. */
export type Slope = (time: number, unknowns: Float64Array, into: Float64Array) => void;

export interface Problem extends Equations {
  readonly scene: Scene;
  readonly terms: readonly PlacedTerm[];
  /** The highest of each unknown. */
  readonly orders: readonly number[];
  /** Of the first variable. */
  readonly interval: Interval;
  /** Of a partial differential equation, as are the times at which its values are wanted. */
  readonly space: Domain | undefined;
  readonly times: readonly number[];
  /** Of an ordinary equation all, and of a partial one those on the boundary. */
  readonly conditions: readonly Condition[];
  /** If the conditions are just these: the unknowns' values and derivatives at the start. */
  readonly initial: readonly (readonly number[])[] | undefined;
  /** The same of a partial differential equation, as formulas. */
  readonly profiles: readonly Expr[];
  /** The unknowns before the start. */
  readonly past: readonly Expr[] | undefined;
  readonly exact: readonly OfVariables[] | undefined;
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
  const inX = (): Interval => intervalOf(scene.domain?.x ?? scene.x, scene.domain ? ["domain", "x"] : ["x"], typed);
  const interval = variables[0] === "t" ? intervalOf(scene.t, ["t"], typed) : inX();
  if (variables[0] === "t" && !isPartial && scene.domain)
    throw new InputError("this equation has only the variable t; remove domain, or t for an equation in x", ["domain"]);
  if (!isPartial && Object.keys(scene.domain ?? {}).length > 1)
    throw new InputError("only an equation with t and derivatives in space has more than x here", ["domain"]);
  const space = isPartial ? readDomain(scene, typed) : undefined;
  const boundary = boundaryConditions(scene, space?.box[0] ?? interval, typed);
  const profiles = isPartial ? profilesOf(scene, orders[0], typed) : [];
  const start = isPartial ? { conditions: [], warnings: [] } : initialConditions(scene, interval[0], orders, typed);
  const conditions = [...start.conditions, ...boundary];
  if (!space) checkConditions(conditions, orders, interval, typed, scene);
  else if (boundary.length > 0 || scene.solver !== "homotopy") checkBoundary(boundary, space, typed);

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
      space,
      times: isPartial ? timesOf(scene, interval, typed) : [],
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
  const { equation, initial, boundary, t, domain, x, times, slice } = scene;
  const text = JSON.stringify([equation, initial, boundary, t, { ...domain, nodes: 0 }, x, times, slice]);
  const typed = [...evaluator.parameters.keys()].filter((name) => mentions({ f: text }, name));
  return checkAllUsed(new Set(evaluator.parameters.keys()), new Set([...parametersIn(trees), ...typed]), undefined);
}

function forEachUnknown(value: Scene["exact"], key: string, scope: Scope): Expr[] | undefined {
  if (value === undefined) return undefined;
  const sources = sourcesOf(value, key);
  if (sources.length === scope.unknowns.length)
    return sources.map((source) => parseText(withoutHead(source), scope, "formula"));
  throw new InputError(`expected a formula for each of ${scope.unknowns.join(", ")}, but got ${sources.length}`, [key]);
}
