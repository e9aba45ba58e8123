// Whether a problem's conditions lie where they can hold, and are as many as it needs.

import { InputError } from "../../language/input-error.ts";
import type { Scene } from "../../scene/scene.ts";
import type { Condition } from "./conditions.ts";
import { type Domain, isOnSide } from "./domain.ts";
import { primed } from "./initial.ts";
import type { Interval } from "./intervals.ts";
import type { Scope } from "./scope.ts";
import { SPACE } from "./slots.ts";

/** An unknown of order a needs ceil(a) conditions within the interval, on derivatives of a lower order than that. */
export function checkOrdinaryConditions(
  conditions: readonly Condition[],
  orders: readonly number[],
  interval: Interval,
  scope: Scope,
  scene: Scene,
): void {
  for (const condition of conditions) checkAtPoints(condition, orders, interval, scope);
  for (const [unknown, name] of scope.unknowns.entries()) {
    const given = conditions.filter(({ terms }) => terms[0].unknown === unknown).length;
    if (given !== Math.ceil(orders[unknown])) throw wrongCount(name, orders[unknown], given, interval[0], scene);
  }
}

function checkAtPoints(
  { terms, formula, place }: Condition,
  orders: readonly number[],
  [from, to]: Interval,
  { evaluator }: Scope,
): void {
  const slack = 1e-12 * (to - from);
  const outside = terms.find(({ at = from }) => at < from - slack || at > to + slack);
  if (outside)
    throw new InputError(`this lies outside the interval from ${from} to ${to}; change one of them`, outside.place);
  const tooHigh = terms.find(({ order, unknown }) => order >= Math.ceil(orders[unknown]));
  if (tooHigh)
    throw new InputError(
      `an equation of order ${orders[tooHigh.unknown]} takes no condition on this derivative; use a lower one`,
      tooHigh.place,
    );
  if (!Number.isFinite(evaluator.ofVariables(formula)(terms[0].at ?? from)))
    throw new InputError("this value is not finite; give one that is", place);
}

function wrongCount(name: string, order: number, given: number, start: number, scene: Scene): InputError {
  const needed = Math.ceil(order);
  const plural = needed > 1 ? "s" : "";
  if (scene.boundary !== undefined)
    return new InputError(
      `an equation of order ${order} needs ${needed} condition${plural} on ${name}, but initial and boundary give ${given}`,
      ["boundary"],
    );
  const values = Array.from({ length: needed }, (_, k) => primed(name, k, start)).join(" and ");
  return new InputError(
    `an equation of order ${order} needs the initial value${plural} ${values}; give ${needed > 1 ? "them" : "it"} in initial`,
    scene.initial === undefined ? [] : ["initial"],
  );
}

/** In a partial differential equation each side needs its own condition, or else the one that names no side. */
export function checkPartialConditions(conditions: readonly Condition[], domain: Domain, scope: Scope): void {
  for (const condition of conditions) checkOnSide(condition, domain);
  const sides = conditions.map(sideOf);
  const repeated = conditions.find((_, k) => sides.indexOf(sides[k]) < k);
  if (repeated) throw new InputError("this side has a condition already; remove one", repeated.place);
  if (!sides.includes(EVERY_SIDE)) checkEverySideIsGiven(conditions, domain, scope);
}

const EVERY_SIDE = "every side";

const sideOf = ({ terms: [{ at, axis }] }: Condition): string => (at === undefined ? EVERY_SIDE : `${axis} ${at}`);

function checkOnSide({ terms }: Condition, domain: Domain): void {
  const { box, isBox } = domain;
  const stray = terms.find(
    ({ at, axis = 0 }) => at !== undefined && isBox && !box[axis].some((end) => isOnSide(domain, axis, at, end)),
  );
  if (stray)
    throw new InputError(
      `this is no end of the domain; the ends are ${box[stray.axis ?? 0].join(" and ")}`,
      stray.place,
    );
  const elsewhere = terms.find(({ at, axis }) => at !== terms[0].at || (at !== undefined && axis !== terms[0].axis));
  if (elsewhere) throw new InputError("a condition holds on one side; take all its terms there", elsewhere.place);
  const tooHigh = terms.find(({ space }) => space.length > 1);
  if (tooHigh) throw new InputError("a condition has the value and first derivatives; remove this one", tooHigh.place);
}

function checkEverySideIsGiven(conditions: readonly Condition[], domain: Domain, scope: Scope): void {
  const [u] = scope.unknowns;
  const axes = scope.variables.slice(SPACE);
  const path = conditions.length > 0 ? ["boundary"] : [];
  if (!domain.isBox)
    throw new InputError(
      `this domain needs a condition that names no side; give one in boundary, such as "${u} = 0"`,
      path,
    );
  for (const [axis, ends] of domain.box.entries()) {
    const isGiven = (end: number): boolean =>
      conditions.some(({ terms: [term] }) => term.axis === axis && isOnSide(domain, axis, term.at ?? 0, end));
    const bare = ends.find((end) => !isGiven(end));
    if (bare === undefined) continue;
    const where = [...axes.with(axis, String(bare)), "t"].join(", ");
    throw new InputError(
      `the side ${axes[axis]} = ${bare} has no condition; give one in boundary, as in "${u}(${where}) = 0", or "${u} = 0" for all sides`,
      path,
    );
  }
}
