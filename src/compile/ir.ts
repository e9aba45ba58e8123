import type { SpecialName } from "../numbers/arithmetic.ts";

export type Precision = "f32" | "f64";

export const FORMATS = {
  f32: { bits: 24, maxExponent: 127 },
  f64: { bits: 53, maxExponent: 1023 },
} as const;

/** Operations whose result is a condition. `truth` turns a uniform's 0 or 1 into one. */
type Condition = "lt" | "le" | "eq" | "and" | "or" | "finite" | "nonfinite" | "truth";

/** What a device either has, or gets as a series in the other operations. */
export type Transcendental = "exp" | "log" | "sin" | "cos" | "atan2";

export type Op =
  | Condition
  | Transcendental
  | ("add" | "sub" | "mul" | "div" | "neg" | "abs" | "sqrt" | "min" | "max" | "round" | "select")
  /** floor(log2 |a|), for a normal number. */
  | "binade"
  /** 2^a, for a whole number in the normal range. */
  | "exp2"
  /** The power of two that takes max(|a|, |b|) into [2, 4). Infinite for zeros, and zero if either is not finite. */
  | "unitScale";

/** How often a value changes, which decides where it is computed: in the compiler, on the host, or in the kernel. */
export const RATE = { constant: 0, uniform: 1, pixel: 2, row: 3 } as const;

/** Tables have two columns: the coordinates of a root, or a quadrature's node and weight. */
export type TableName = "roots" | "quadrature";

/** A loop over a table's rows. `sum` adds up each term; `least` keeps the terms of the row where the first is least. */
export interface Reduction {
  readonly kind: "sum" | "least";
  readonly table: TableName;
  readonly terms: readonly Value[];
}

/** A function that only the host has. Arguments and results are real and imaginary parts in turn. */
export interface HostCall {
  readonly kind: "host";
  readonly name: SpecialName;
  readonly args: readonly Value[];
}

export type Definition =
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "setting"; readonly name: string }
  | { readonly kind: "input"; readonly index: number }
  /** Of the current row. Column 2 is the row's number. */
  | { readonly kind: "column"; readonly index: number }
  | { readonly kind: "op"; readonly op: Op; readonly args: readonly Value[] }
  | { readonly kind: "result"; readonly of: Reduction | HostCall; readonly index: number };

/** One real number or one condition. Equal values are the same object. */
export type Value = Definition & { readonly id: number; readonly rate: number };

export function operandsOf(value: Definition): readonly Value[] {
  if (value.kind === "op") return value.args;
  if (value.kind !== "result") return [];
  return value.of.kind === "host" ? value.of.args : value.of.terms;
}
