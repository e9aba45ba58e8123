import type { ConstantName, FunctionName } from "../numbers/arithmetic.ts";
import type { Place } from "./input-error.ts";

export type Operator = "+" | "-" | "*" | "/" | "^" | "\\";

type SharedNode =
  // The digits stay as typed, so that each arithmetic rounds them to its own precision.
  | { readonly kind: "number"; readonly text: string }
  | { readonly kind: "constant"; readonly name: ConstantName }
  | { readonly kind: "parameter"; readonly name: string }
  | { readonly kind: "negate"; readonly args: readonly [Expr] }
  | { readonly kind: "binary"; readonly operator: Operator; readonly args: readonly [Expr, Expr] }
  | { readonly kind: "call"; readonly name: FunctionName; readonly args: readonly Expr[] };

type FormulaNode = { readonly kind: "unknown"; readonly index: number };

type SchemeNode =
  | { readonly kind: "local"; readonly name: string }
  | { readonly kind: "identity" }
  | { readonly kind: "f"; readonly order: number; readonly args: readonly [Expr] }
  | { readonly kind: "fractional"; readonly args: readonly [Expr] }
  | { readonly kind: "divided"; readonly args: readonly [Expr, Expr] };

/** A formula, or the right side of a scheme's line. Nodes that were typed know where. */
export type Expr = (SharedNode | FormulaNode | SchemeNode) & { readonly place?: Place };

export const binary = (operator: Operator, left: Expr, right: Expr): Expr => ({
  kind: "binary",
  operator,
  args: [left, right],
});
export const negate = (operand: Expr): Expr => ({ kind: "negate", args: [operand] });
export const call = (name: FunctionName, ...args: Expr[]): Expr => ({ kind: "call", name, args });
export const number = (value: number): Expr =>
  value < 0 ? negate(number(-value)) : { kind: "number", text: String(value) };

export const isOperation = (expr: Expr, operator: Operator): boolean =>
  expr.kind === "binary" && expr.operator === operator;

/** With this replacer, `JSON.stringify` gives the same text for trees that differ only in where they were typed. */
export const withoutPlaces = (key: string, value: unknown): unknown => (key === "place" ? undefined : value);

export const children = (expr: Expr): readonly Expr[] => ("args" in expr ? expr.args : []);

/** The same node over changed children. */
export function mapChildren(expr: Expr, change: (child: Expr) => Expr): Expr {
  return "args" in expr ? ({ ...expr, args: expr.args.map(change) } as Expr) : expr;
}

/** Every node of the trees once, parents first. */
export function nodesOf(roots: readonly Expr[]): Expr[] {
  const seen = new Set<Expr>();
  const visit = (expr: Expr): void => {
    if (seen.has(expr)) return;
    seen.add(expr);
    children(expr).forEach(visit);
  };
  roots.forEach(visit);
  return [...seen];
}

/** A measure of a tree from those of its children. Derivatives share their parts, so each is measured once. */
export function measuring<T>(combine: (expr: Expr, parts: T[]) => T): (expr: Expr) => T {
  const known = new WeakMap<Expr, T>();
  return function measure(expr): T {
    if (!("args" in expr)) return combine(expr, []);
    const earlier = known.get(expr);
    if (earlier !== undefined) return earlier;
    const value = combine(expr, expr.args.map(measure));
    known.set(expr, value);
    return value;
  };
}

export const hasUnknown = measuring<boolean>((expr, parts) => expr.kind === "unknown" || parts.includes(true));

/** The number of nodes that a tree would have if nothing were shared. */
export const writtenSize = measuring<number>((_, parts) => parts.reduce((sum, size) => sum + size, 1));

export const heightOf = measuring<number>((_, parts) => 1 + Math.max(0, ...parts));

/** The value of a whole number written as such, with or without a sign. */
export function integerValue(expr: Expr): number | undefined {
  if (expr.kind === "negate") {
    const value = integerValue(expr.args[0]);
    // Unlike -value, this never gives -0.
    return value === undefined ? undefined : 0 - value;
  }
  if (expr.kind !== "number" || !/^\d+\.?0*$/.test(expr.text)) return undefined;
  return Number.isSafeInteger(Number(expr.text)) ? Number(expr.text) : undefined;
}
