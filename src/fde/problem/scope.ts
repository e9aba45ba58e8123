import type { Evaluator } from "./evaluate.ts";
import type { PlainFunction } from "./slots.ts";

/** What the names in a problem's texts mean. */
export interface Scope {
  readonly evaluator: Evaluator;
  readonly unknowns: readonly string[];
  /** The independent variables in the order of their slots: one alone, or t and then the axes. */
  readonly variables: readonly string[];
  readonly functions: ReadonlyMap<string, PlainFunction>;
}

/** An equation has terms such as `y'` and `y(t - 1)`, a condition has terms such as `y'(0)`, and a formula has none. */
export type Role = "equation" | "condition" | "formula";

export const isPartial = ({ variables }: Scope): boolean => variables.length > 1;
