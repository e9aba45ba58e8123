import { complex } from "../../numbers/complex.ts";
import { productError } from "../../numbers/product-error.ts";
import { SPECIAL_FUNCTIONS } from "../../numbers/special-functions.ts";
import type { HostCall, Op, Value } from "./ir.ts";

/** Numbers in which the host computes what does not change from pixel to pixel. Conditions are 0 and 1. */
export interface HostNumbers<T> {
  from(value: number | string): T;
  apply(op: Op, args: readonly T[]): T;
  call(name: HostCall["name"], parts: readonly T[]): readonly T[];
}

/** floor(log2 |a|). Just below a power of two the logarithm rounds up, which is undone. */
function binade(a: number): number {
  const guess = Math.floor(Math.log2(Math.abs(a)));
  return 2 ** guess > Math.abs(a) ? guess - 1 : guess;
}

/** Rounds a number to its first bits. */
function leading(a: number, bits: number): number {
  const grain = 2 ** (binade(a) + 1 - bits);
  return grain > 0 ? Math.round(a / grain) * grain : a;
}

/** The meaning of each operation, in float64. */
const OPERATIONS: Record<Op, (a: number, b: number, c: number) => number | boolean> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  neg: (a) => -a,
  abs: Math.abs,
  sqrt: Math.sqrt,
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  round: Math.round,
  select: (condition, a, b) => (condition ? a : b),
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  eq: (a, b) => a === b,
  and: (a, b) => a && b,
  or: (a, b) => a || b,
  finite: Number.isFinite,
  nonfinite: (a) => !Number.isFinite(a),
  truth: (a) => a !== 0,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  // Adding 0 turns -0 into 0, so the negative real axis is at +pi.
  atan2: (y, x) => Math.atan2(y + 0, x + 0),
  binade,
  exp2: (a) => 2 ** a,
  unitScale: (a, b) => 2 ** (1 - binade(Math.max(Math.abs(a), Math.abs(b)))),
  rough: (a) => a,
  opaque: (a) => a,
  leading,
  productError: (a, b) => productError(a, b),
};

export const FLOAT64: HostNumbers<number> = {
  from: Number,
  apply: (op, [a, b, c]) => Number(OPERATIONS[op](a, b, c)),
  call(name, parts) {
    const args = Array.from({ length: parts.length / 2 }, (_, k) => complex(parts[2 * k], parts[2 * k + 1]));
    const { re, im } = SPECIAL_FUNCTIONS[name](...args);
    return [re, im];
  },
};

/** Whether float64 gives this result without rounding. In doubt it says no. */
export function isExact(op: Op, [a, b]: readonly number[], result: number): boolean {
  if (!Number.isFinite(result)) return true;
  switch (op) {
    case "add":
      return result - a === b && result - b === a;
    case "sub":
      return result + b === a && a - result === b;
    case "mul":
      return productError(a, b) === 0;
    case "div":
      return result * b === a && productError(result, b) === 0;
    case "sqrt":
      return result * result === a && productError(result, result) === 0;
    case "exp":
    case "log":
    case "sin":
    case "cos":
    case "atan2":
      return (a === 0 || a === 1) && (result === 0 || result === 1);
    default:
      return true;
  }
}

/** Computes what depends on the settings alone, such as Γ(alpha + 1). */
export function evaluateUniforms<T>(
  numbers: HostNumbers<T>,
  uniforms: readonly Value[],
  settings: ReadonlyMap<string, T>,
): T[] {
  const known = new Map<Value, T>();
  const compute = (value: Value): T => {
    if (value.kind === "constant") return numbers.from(value.value);
    if (value.kind === "decimal") return numbers.from(value.text);
    if (value.kind === "op") return numbers.apply(value.op, value.args.map(evaluate));
    if (value.kind === "result" && value.of.kind === "host") {
      return numbers.call(value.of.name, value.of.args.map(evaluate))[value.index];
    }
    const setting = value.kind === "setting" ? settings.get(value.name) : undefined;
    if (setting === undefined) throw new Error(`value ${value.id} is not a uniform`);
    return setting;
  };
  const evaluate = (value: Value): T => {
    const result = known.get(value) ?? compute(value);
    known.set(value, result);
    return result;
  };
  return uniforms.map(evaluate);
}
