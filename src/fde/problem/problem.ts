import type { Expr } from "../../language/expression.ts";
import { InputError, wrongValue } from "../../language/input-error.ts";
import { mentions } from "../../scene/override.ts";
import { checkAllUsed, parametersIn } from "../../scene/parameters.ts";
import type { Scene } from "../../scene/scene.ts";
import { readBoundaryConditions } from "./boundary.ts";
import { checkOrdinaryConditions, checkPartialConditions } from "./check-conditions.ts";
import type { Condition } from "./conditions.ts";
import { type Domain, readDomain } from "./domain.ts";
import { sourcesOf, withoutHead } from "./entries.ts";
import { type Equations, readEquations } from "./equations.ts";
import type { OfVariables } from "./evaluate.ts";
import { initialValues, readInitialConditions, readProfiles } from "./initial.ts";
import { type Interval, intervalOf, timesOf } from "./intervals.ts";
import { isPartial, type Scope } from "./scope.ts";
import type { PlacedTerm, PlainFunction } from "./slots.ts";
import { parseText } from "./vocabulary.ts";

/** Writes the derivatives of a system, or of one unknown, from the time and the unknowns. */
export type Slope = (time: number, unknowns: Float64Array, into: Float64Array) => void;

/** A differential equation with its domain and its conditions, parsed and checked. */
export interface Problem extends Equations {
  readonly scene: Scene;
  readonly terms: readonly PlacedTerm[];
  /** The highest order of each unknown. */
  readonly orders: readonly number[];
  /** The interval of the first variable. */
  readonly interval: Interval;
  /** Only a partial differential equation has a domain in space. */
  readonly space: Domain | undefined;
  /** The times at which a partial differential equation's values are wanted. */
  readonly times: readonly number[];
  /** All the conditions of an ordinary equation, and those on the boundary of a partial one. */
  readonly conditions: readonly Condition[];
  /** Each unknown's value and derivatives at the start, if the conditions of an ordinary equation are just these. */
  readonly initial: readonly (readonly number[])[] | undefined;
  /** The formulas for u and u_t at the start of a partial differential equation. */
  readonly profiles: readonly Expr[];
  /** The unknowns before the start, for an equation with a delay. */
  readonly past: readonly Expr[] | undefined;
  readonly exact: readonly OfVariables[] | undefined;
  /** A program's own right side, which stands for that of the equations. */
  readonly slope?: Slope;
  readonly warnings: readonly string[];
}

/** What picks one solution out of all that the equations have. */
type Data = Pick<Problem, "space" | "conditions" | "profiles" | "warnings">;

export function readProblem(scene: Scene, functions?: ReadonlyMap<string, PlainFunction>): Problem {
  const equations = readEquations(scene, functions);
  const { evaluator, variables } = equations;
  const formulas = equations.formulas.map((formula) => ({ ...evaluator.withoutZeros(formula), place: formula.place }));
  const terms = evaluator.slots.termsIn(...formulas);
  const orders = highestOrders(terms, equations);
  const interval = readInterval(scene, equations);
  const data = isPartial(equations)
    ? readPartialData(scene, orders[0], equations)
    : readOrdinaryData(scene, interval, orders, equations);
  const { space, conditions, profiles } = data;
  const past = formulaForEachUnknown(scene, "past", equations);
  const exact = formulaForEachUnknown(scene, "exact", equations);

  const trees = [equations.formulas, conditions.map(({ formula }) => formula), profiles, past ?? [], exact ?? []];
  const warnings = [...data.warnings, ...unusedWarnings(scene, trees.flat(), equations)];
  if (!past && terms.some(({ delay }) => delay > 0))
    warnings.push(
      `before ${variables[0]} = ${interval[0]} the unknown is taken as 0; give past to confirm or change that`,
    );
  return {
    ...equations,
    formulas,
    scene,
    terms,
    orders,
    interval,
    space,
    times: space ? timesOf(scene, interval, equations) : [],
    conditions,
    profiles,
    past,
    initial: space ? undefined : initialValues(conditions, orders, interval[0], equations),
    exact: exact?.map((formula) => evaluator.ofVariables(formula)),
    warnings,
  };
}

function highestOrders(terms: readonly PlacedTerm[], { unknowns, variables }: Scope): number[] {
  return unknowns.map((name, k) => {
    const highest = Math.max(...terms.filter(({ unknown }) => unknown === k).map(({ order }) => order));
    if (highest > 0) return highest;
    throw new InputError(
      `no derivative of ${name} in ${variables[0]} has an order above 0; check the orders and the coefficients`,
      ["equation"],
    );
  });
}

function readInterval({ t, x, domain }: Scene, scope: Scope): Interval {
  if (scope.variables[0] === "t") {
    const interval = intervalOf(t, ["t"], scope);
    if (!domain || isPartial(scope)) return interval;
    throw new InputError("this equation has only the variable t; remove domain, or t for an equation in x", ["domain"]);
  }
  if (!domain) return intervalOf(x, ["x"], scope);
  const interval = intervalOf(domain.x ?? x, ["domain", "x"], scope);
  if (Object.keys(domain).length <= 1) return interval;
  throw new InputError("only an equation with t and derivatives in space has more than x here", ["domain"]);
}

function readOrdinaryData(scene: Scene, interval: Interval, orders: readonly number[], scope: Scope): Data {
  const boundary = readBoundaryConditions(scene, interval, scope);
  const initial = readInitialConditions(scene, interval[0], orders, scope);
  const conditions = [...initial.conditions, ...boundary];
  checkOrdinaryConditions(conditions, orders, interval, scope, scene);
  return { space: undefined, conditions, profiles: [], warnings: initial.warnings };
}

function readPartialData(scene: Scene, order: number, scope: Scope): Data {
  const space = readDomain(scene, scope);
  const conditions = readBoundaryConditions(scene, space.box[0], scope);
  const profiles = readProfiles(scene, order, scope);
  // The homotopy series ignores the boundary, so it needs no conditions there.
  if (conditions.length > 0 || scene.solver !== "homotopy") checkPartialConditions(conditions, space, scope);
  return { space, conditions, profiles, warnings: [] };
}

function formulaForEachUnknown(scene: Scene, key: "past" | "exact", scope: Scope): Expr[] | undefined {
  if (scene[key] === undefined) return undefined;
  const sources = sourcesOf(scene[key], key);
  if (sources.length === scope.unknowns.length)
    return sources.map((source) => parseText(withoutHead(source), scope, "formula"));
  throw wrongValue(`expected a formula for each of ${scope.unknowns.join(", ")}, but got ${sources.length}`, [key]);
}

/** Orders, delays and the ends of intervals have become numbers, so their parameters are looked for in the text. */
export function unusedWarnings(scene: Scene, trees: readonly Expr[], { evaluator }: Scope): string[] {
  const { equation, initial, boundary, t, domain, x, times, slice } = scene;
  // The nodes are many, and plain numbers.
  const text = JSON.stringify([equation, initial, boundary, t, { ...domain, nodes: 0 }, x, times, slice]);
  const given = [...evaluator.parameters.keys()];
  const typed = given.filter((name) => mentions({ f: text }, name));
  return checkAllUsed(new Set(given), new Set([...parametersIn(trees), ...typed]), undefined);
}
