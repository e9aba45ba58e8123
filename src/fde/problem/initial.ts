// The key `initial`, in all the forms that it takes.

import type { Expr } from "../../language/expression.ts";
import { InputError, wrongValue } from "../../language/input-error.ts";
import type { Scene } from "../../scene/scene.ts";
import { type Condition, isCondition, readConditions, solvedValue, valueCondition } from "./conditions.ts";
import { type Entry, entriesOf, sourcesOf, withoutHead } from "./entries.ts";
import type { Scope } from "./scope.ts";
import { SPACE } from "./slots.ts";
import { parseText } from "./vocabulary.ts";

/** Spells a derivative at a point, as in `y'(0)`. */
export const primed = (name: string, order: number, at: number): string => `${name}${"'".repeat(order)}(${at})`;

/** The formulas for u at the start of a partial differential equation, and for u_t if its order is above 1. */
export function readProfiles({ initial }: Scene, order: number, scope: Scope): Expr[] {
  const sources = sourcesOf(initial, "initial");
  const [u] = scope.unknowns;
  const where = [...scope.variables.slice(SPACE), 0].join(", ");
  const wanted = order > 1 ? [`${u}(${where})`, `${u}_t(${where})`] : [`${u}(${where})`];
  if (sources.length !== wanted.length)
    throw new InputError(
      `an equation of order ${order} in t needs ${wanted.join(" and ")}; give ${wanted.length > 1 ? "both" : "it"} in initial`,
      initial === undefined ? [] : ["initial"],
    );
  return sources.map((source) => parseText(withoutHead(source), scope, "formula"));
}

/** An ordinary equation's `initial` has typed conditions, or bare values of the unknowns and their derivatives. */
export function readInitialConditions(
  { initial }: Scene,
  start: number,
  orders: readonly number[],
  scope: Scope,
): { conditions: Condition[]; warnings: string[] } {
  const entries = entriesOf(initial, ["initial"]);
  if (entries.some(isCondition)) return { conditions: readConditions(entries, scope), warnings: [] };

  const conditions: Condition[] = [];
  const warnings: string[] = [];
  for (const [unknown, values] of valuesByUnknown(entries, scope).entries()) {
    const needed = Math.ceil(orders[unknown]);
    // One list may serve a sweep of orders on both sides of 1, so a value too many is no mistake.
    if (values.length > needed)
      warnings.push(`at the order ${orders[unknown]}, ${primed(scope.unknowns[unknown], needed, start)} has no effect`);
    for (const [order, entry] of values.slice(0, needed).entries())
      conditions.push(valueCondition(entry, { unknown, order, at: start }, scope));
  }
  return { conditions, warnings };
}

/** A flat list has the derivatives of a single unknown, but in a system it has a value for each unknown. */
function valuesByUnknown(entries: Entry[], { unknowns }: Scope): Entry[][] {
  const isFlat = entries.every(({ value }) => typeof value !== "object");
  if (isFlat && unknowns.length === 1) return [entries];
  if (entries.length > unknowns.length)
    throw wrongValue(
      `expected an entry for each of ${unknowns.join(", ")}; one of order above 1 is a list, as in [[1, 0], 2]`,
      ["initial"],
    );
  return entries.map(({ value, path }) => entriesOf(value, path));
}

/** Each unknown's value and derivatives at the start, if the conditions give them all. */
export function initialValues(
  conditions: readonly Condition[],
  orders: readonly number[],
  start: number,
  scope: Scope,
): number[][] | undefined {
  const valueAtStart = (unknown: number, order: number): number => {
    const condition = conditions.find(({ terms }) => {
      const [term] = terms;
      return terms.length === 1 && term.unknown === unknown && term.order === order && term.at === start;
    });
    return condition ? solvedValue(condition, scope)(start) : Number.NaN;
  };
  const values = orders.map((highest, unknown) =>
    Array.from({ length: Math.ceil(highest) }, (_, order) => valueAtStart(unknown, order)),
  );
  return values.flat().some(Number.isNaN) ? undefined : values;
}
