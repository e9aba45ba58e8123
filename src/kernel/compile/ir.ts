import type { SpecialName } from "../../numbers/arithmetic.ts";

/** A floating-point type that devices have. */
export type Word = "f32" | "f64";

/** A number is one word, or the unevaluated sum of two: df64 of two f32, and dd of two f64. */
export const FORMATS = {
  f32: { word: "f32", words: 1, bits: 24, maxExponent: 127 },
  df64: { word: "f32", words: 2, bits: 48, maxExponent: 127 },
  f64: { word: "f64", words: 1, bits: 53, maxExponent: 1023 },
  dd: { word: "f64", words: 2, bits: 106, maxExponent: 1023 },
} as const;

export type Precision = keyof typeof FORMATS;

/** Operations whose result is a condition. `truth` turns a uniform's 0 or 1 into one. */
const CONDITIONS = ["lt", "le", "eq", "and", "or", "finite", "nonfinite", "truth"] as const;

/** What a device either has, or gets as a series in the other operations. */
export type Transcendental = "exp" | "log" | "sin" | "cos" | "atan2";

/** What only double-word arithmetic needs. */
export type WordOp =
  /** a to about one word, for a test that needs no more. It is gone once the words are split. */
  | "rough"
  /** a itself, hidden from an optimiser that would take (a + b) - a for b. */
  | "opaque"
  /** a cut or rounded to its first b bits, where b is half the word's, so that the rest has at most b bits too. */
  | "leading"
  /** a b - c, where c is that product rounded. Only a target with `hasProductError` meets it. */
  | "productError";

export type Op =
  | (typeof CONDITIONS)[number]
  | Transcendental
  | WordOp
  | ("add" | "sub" | "mul" | "div" | "neg" | "abs" | "sqrt" | "min" | "max" | "round" | "select")
  /** floor(log2 |a|), for a normal number. */
  | "binade"
  /** 2^a, for a whole number in the normal range. */
  | "exp2"
  /** The power of two that takes max(|a|, |b|) into [2, 4). Infinite for zeros, and zero if either is not finite. */
  | "unitScale";

/** How often a value changes, which decides where it is computed: in the compiler, on the host, or in the kernel. */
export const RATE = { constant: 0, uniform: 1, pixel: 2, row: 3 } as const;

/** A row is its own number and two entries: the coordinates of a root, or a quadrature's node and weight. */
export type TableName = "roots" | "quadrature";

/** The words in a row of a table. In double words, the entries' low words follow the high ones. */
export const rowLength = (precision: Precision): number => 1 + 2 * FORMATS[precision].words;

/** A loop over a table's rows. It carries some numbers from row to row, and its results are what they end as. */
export interface Fold {
  readonly kind: "fold";
  readonly table: TableName;
  readonly initial: readonly Value[];
  readonly next: readonly Value[];
}

/** A function that only the host has. Arguments and results are real and imaginary parts in turn. */
export interface HostCall {
  readonly kind: "host";
  readonly name: SpecialName;
  readonly args: readonly Value[];
}

/** The function as the user typed it. The polygamma functions come only from derivatives of gamma. */
export const typedName = ({ name }: HostCall): string => (name === "polygamma" ? "gamma" : name);

export type Definition =
  | { readonly kind: "constant"; readonly value: number }
  /** A number that float64 does not hold, in a format that would see the difference. */
  | { readonly kind: "decimal"; readonly text: string }
  /** A number that the host supplies by name, such as a parameter or a tolerance. */
  | { readonly kind: "setting"; readonly name: string }
  /** A word of the orbit's state, or of the varied parameter. */
  | { readonly kind: "input"; readonly index: number }
  /** An entry of the current row, or a number that the loop carries into that row. */
  | { readonly kind: "column" | "carried"; readonly index: number }
  | { readonly kind: "op"; readonly op: Op; readonly args: readonly Value[] }
  | { readonly kind: "result"; readonly of: Fold | HostCall; readonly index: number };

/**
 * One real number or one condition. Equal values are the same object. The `id` counts them in order of creation, and
 * the emitted code has that order.
 */
export type Value = Definition & { readonly id: number; readonly rate: number };

/** Whether a value differs from start to start, so that the kernel has to compute it. */
export const isInKernel = (value: Value): boolean => value.rate >= RATE.pixel;

export function operandsOf(value: Definition): readonly Value[] {
  if (value.kind === "op") return value.args;
  if (value.kind !== "result") return [];
  return value.of.kind === "host" ? value.of.args : [...value.of.initial, ...value.of.next];
}

export function isCondition(value: Value): boolean {
  return value.kind === "op" && (CONDITIONS as readonly Op[]).includes(value.op);
}
