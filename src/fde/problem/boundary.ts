// The key `boundary`, in all the forms that it takes.

import { wrongValue } from "../../language/input-error.ts";
import type { Scene } from "../../scene/scene.ts";
import { type Condition, isCondition, readConditions, valueCondition } from "./conditions.ts";
import { entriesOf } from "./entries.ts";
import type { Interval } from "./intervals.ts";
import { isPartial, type Scope } from "./scope.ts";

/** The key has typed conditions, or one bare value for the whole boundary, or one for each end of an interval. */
export function readBoundaryConditions({ boundary }: Scene, ends: Interval, scope: Scope): Condition[] {
  const { unknowns, variables } = scope;
  const entries = entriesOf(boundary, ["boundary"]);
  if (entries.every(isCondition)) return readConditions(entries, scope);
  if (entries.length === 1 && isPartial(scope)) return [valueCondition(entries[0], { unknown: 0, order: 0 }, scope)];
  const isOnInterval = variables.length <= 2;
  if (entries.length === 2 && isOnInterval && unknowns.length === 1 && !entries.some(isCondition))
    return entries.map((entry, k) => valueCondition(entry, { unknown: 0, order: 0, at: ends[k] }, scope));
  const example = isPartial(scope) ? `${unknowns[0]} = 0` : `${unknowns[0]}(${ends[1]}) = 0`;
  throw wrongValue(`expected the values at the two ends, or conditions such as ${example}`, ["boundary"]);
}
