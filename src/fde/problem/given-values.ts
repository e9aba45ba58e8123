import type { Expr } from "../../language/expression.ts";
import { InputError, type Source } from "../../language/input-error.ts";
import type { Scene } from "../../scene/scene.ts";
import {
  type Condition,
  entriesOf,
  type Interval,
  isCondition,
  readConditions,
  solvedValue,
  sourceOf,
  valueCondition,
} from "./conditions.ts";
import { type Domain, isOnSide } from "./domain.ts";
import { parseText, type Scope } from "./vocabulary.ts";

// The keys `initial` and `boundary`, in all the forms that they take.

/** `y(t) = ...` and `u(x, 0) = ...` say nothing that the key does not. */
export const withoutHead = ({ path, text }: Source): Source => ({
  path,
  text: text.replace(/^\s*[\p{L}\w']+\s*(?:\([^()]*\))?\s*=/u, (head) => " ".repeat(head.length)),
});

export function profilesOf({ initial }: Scene, order: number, scope: Scope): Expr[] {
  const entries = entriesOf(initial, "initial");
  const [u] = scope.unknowns;
  const where = [...scope.variables.slice(1), 0].join(", ");
  const wanted = [`${u}(${where})`, `${u}_t(${where})`].slice(0, Math.ceil(order));
  if (entries.length !== wanted.length)
    throw new InputError(
      `an equation of order ${order} in t needs ${wanted.join(" and ")}; give ${wanted.length > 1 ? "both" : "it"} in initial`,
      initial === undefined ? [] : ["initial"],
    );
  return entries.map(([entry, path]) => parseText(withoutHead(sourceOf(entry, path)), scope, "formula"));
}

export function boundaryConditions({ boundary }: Scene, ends: Interval, scope: Scope): Condition[] {
  const entries = entriesOf(boundary, "boundary");
  if (entries.every(([entry]) => isCondition(entry)))
    return entries.flatMap(([entry, path]) => readConditions(sourceOf(entry, path), scope));
  if (entries.length === 1 && scope.variables.length > 1)
    return [valueCondition(0, 0, undefined, sourceOf(...entries[0]), scope)];
  if (
    entries.length === 2 &&
    scope.variables.length <= 2 &&
    scope.unknowns.length === 1 &&
    !entries.some(([entry]) => isCondition(entry))
  )
    return entries.map(([entry, path], k) => valueCondition(0, 0, ends[k], sourceOf(entry, path), scope));
  const example = scope.variables.length > 1 ? `${scope.unknowns[0]} = 0` : `${scope.unknowns[0]}(${ends[1]}) = 0`;
  throw new InputError(`expected the values at the two ends, or conditions such as ${example}`, ["boundary"]);
}

/** Of a partial differential equation: each side needs its own, or else the one that names no side. */
export function checkBoundary(
  conditions: readonly Condition[],
  domain: Domain,
  { unknowns: [u], variables }: Scope,
): void {
  const { box, isBox } = domain;
  for (const { terms } of conditions) {
    const stray = terms.find(
      ({ at, axis = 0 }) => at !== undefined && isBox && !box[axis].some((end) => isOnSide(domain, axis, at, end)),
    );
    if (stray)
      throw new InputError(
        `this is no end of the domain; the ends are ${box[stray.axis ?? 0].join(" and ")}`,
        stray.place,
      );
    const other = terms.find(({ at, axis }) => at !== terms[0].at || (at !== undefined && axis !== terms[0].axis));
    if (other) throw new InputError("a condition holds on one side; take all its terms there", other.place);
    const high = terms.find(({ space }) => space.length > 1);
    if (high) throw new InputError("a condition has the value and first derivatives; remove this one", high.place);
  }
  const sideOf = ({ terms: [{ at, axis }] }: Condition): string => (at === undefined ? "" : `${axis} ${at}`);
  const repeated = conditions.find((one, k) => conditions.findIndex((other) => sideOf(other) === sideOf(one)) < k);
  if (repeated) throw new InputError("this side has a condition already; remove one", repeated.place);
  if (conditions.some((one) => !sideOf(one))) return;
  const isGiven = (side: number, end: number): boolean =>
    conditions.some(({ terms: [{ at = 0, axis }] }) => axis === side && isOnSide(domain, side, at, end));
  const [axis, end] = box.flatMap((ends, k) => ends.map((one) => [k, one])).find(([k, one]) => !isGiven(k, one)) ?? [];
  if (isBox && axis === undefined) return;
  const where = [...variables.slice(1).map((name, k) => (k === axis ? end : name)), "t"].join(", ");
  const reason = isBox
    ? `the side ${variables[axis + 1]} = ${end} has no condition; give one in boundary, as in "${u}(${where}) = 0", or "${u} = 0" for all sides`
    : `this domain needs a condition that names no side; give one in boundary, such as "${u} = 0"`;
  throw new InputError(reason, conditions.length > 0 ? ["boundary"] : []);
}

const primed = (name: string, order: number, at: number): string => `${name}${"'".repeat(order)}(${at})`;

export function initialConditions(
  { initial }: Scene,
  start: number,
  orders: readonly number[],
  scope: Scope,
): { conditions: Condition[]; warnings: string[] } {
  const { unknowns } = scope;
  const entries = entriesOf(initial, "initial");
  if (entries.some(([entry]) => isCondition(entry)))
    return {
      conditions: entries.flatMap(([entry, path]) => readConditions(sourceOf(entry, path), scope)),
      warnings: [],
    };
  const isFlat = unknowns.length === 1 && !entries.some(([entry]) => typeof entry === "object");
  if (!isFlat && entries.length > unknowns.length)
    throw new InputError(
      `expected an entry for each of ${unknowns.join(", ")}; one of order above 1 is a list, as in [[1, 0], 2]`,
      ["initial"],
    );
  const lists = isFlat
    ? [entries]
    : entries.map(([entry, path]): typeof entries =>
        typeof entry === "object" ? entry.map((one, k) => [one, [...path, k]]) : [[entry, path]],
      );
  // One list may serve a sweep of orders on both sides of 1.
  const warnings = lists.flatMap((list, k) =>
    list.length > Math.ceil(orders[k])
      ? [`at the order ${orders[k]}, ${primed(unknowns[k], Math.ceil(orders[k]), start)} has no effect`]
      : [],
  );
  const conditions = lists.flatMap((list, k) =>
    list
      .slice(0, Math.ceil(orders[k]))
      .map(([entry, path], order) => valueCondition(k, order, start, sourceOf(entry, path), scope)),
  );
  return { conditions, warnings };
}

export function checkConditions(
  conditions: readonly Condition[],
  orders: readonly number[],
  [from, to]: Interval,
  scope: Scope,
  scene: Scene,
): void {
  const slack = 1e-12 * (to - from);
  for (const { terms, formula, place } of conditions) {
    const outside = terms.find(({ at = from }) => at < from - slack || at > to + slack);
    if (outside)
      throw new InputError(`this lies outside the interval from ${from} to ${to}; change one of them`, outside.place);
    const high = terms.find(({ order, unknown }) => order >= Math.ceil(orders[unknown]));
    if (high)
      throw new InputError(
        `an equation of order ${orders[high.unknown]} takes no condition on this derivative; use a lower one`,
        high.place,
      );
    if (!Number.isFinite(scope.evaluator.ofVariables(formula)(terms[0].at ?? from)))
      throw new InputError("this value is not finite; give one that is", place);
  }
  for (const [k, name] of scope.unknowns.entries()) {
    const [needed, given] = [Math.ceil(orders[k]), conditions.filter(({ terms }) => terms[0].unknown === k).length];
    if (given === needed) continue;
    const values = Array.from({ length: needed }, (_, order) => primed(name, order, from)).join(" and ");
    const key = (["boundary", "initial"] as const).filter((one) => scene[one] !== undefined).slice(0, 1);
    const reason =
      scene.boundary === undefined
        ? `an equation of order ${orders[k]} needs the initial value${needed > 1 ? "s" : ""} ${values}; give ${needed > 1 ? "them" : "it"} in initial`
        : `an equation of order ${orders[k]} needs ${needed} condition${needed > 1 ? "s" : ""} on ${name}, but initial and boundary give ${given}`;
    throw new InputError(reason, key);
  }
}

export function initialValues(
  conditions: readonly Condition[],
  orders: readonly number[],
  start: number,
  scope: Scope,
): number[][] | undefined {
  const values = orders.map((order, k) =>
    Array.from({ length: Math.ceil(order) }, (_, j) => {
      const isIt = ({ terms: [term, ...more] }: Condition): boolean =>
        more.length === 0 && term.unknown === k && term.order === j && term.at === start;
      const condition = conditions.find(isIt);
      return condition ? solvedValue(condition, scope)(start) : Number.NaN;
    }),
  );
  return values.flat().some(Number.isNaN) ? undefined : values;
}
