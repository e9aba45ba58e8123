import type { Expr } from "../language/expression.ts";
import { InputError, type Source } from "../language/input-error.ts";
import type { Scene } from "../scene/scene.ts";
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
  const wanted = [`${u}(x, 0)`, `${u}_t(x, 0)`].slice(0, Math.ceil(order));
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
  if (entries.length === 2 && scope.unknowns.length === 1 && !entries.some(([entry]) => isCondition(entry)))
    return entries.map(([entry, path], k) => valueCondition(0, 0, ends[k], sourceOf(entry, path), scope));
  const example = scope.variables.length > 1 ? `${scope.unknowns[0]} = 0` : `${scope.unknowns[0]}(${ends[1]}) = 0`;
  throw new InputError(`expected the values at the two ends, or conditions such as ${example}`, ["boundary"]);
}

/** Of a partial differential equation: each end needs one. */
export function checkBoundary(conditions: readonly Condition[], ends: Interval, { unknowns: [u] }: Scope): void {
  const stray = conditions.flatMap(({ terms }) => terms).find(({ at }) => at !== undefined && !ends.includes(at));
  if (stray) throw new InputError(`this is no end of the domain; the ends are ${ends.join(" and ")}`, stray.place);
  const countAt = (end: number): number => conditions.filter(({ terms: [{ at = end }] }) => at === end).length;
  const faulty = ends.find((end) => countAt(end) !== 1);
  if (faulty === undefined) return;
  const fix = `give one for each end in boundary, as in "${u}(${faulty}, t) = 0", or "${u} = 0" for both`;
  throw new InputError(
    `the end x = ${faulty} has ${countAt(faulty)} conditions; ${fix}`,
    conditions.length > 0 ? ["boundary"] : [],
  );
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
