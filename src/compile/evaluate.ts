import { complex } from "../numbers/complex.ts";
import { SPECIAL_FUNCTIONS } from "../numbers/special-functions.ts";
import type { HostCall, Op, Value } from "./ir.ts";

function binade(a: number): number {
  const guess = Math.floor(Math.log2(Math.abs(a)));
  return 2 ** guess > Math.abs(a) ? guess - 1 : guess;
}

/** The meaning of each operation, in float64. Conditions are 0 and 1. */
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
  atan2: (y, x) => Math.atan2(y + 0, x + 0),
  binade,
  exp2: (a) => 2 ** a,
  unitScale: (a, b) => 2 ** (1 - binade(Math.max(Math.abs(a), Math.abs(b)))),
};

export function applyOperation(op: Op, [a, b, c]: readonly number[]): number {
  return Number(OPERATIONS[op](a, b, c));
}

export function applyHostCall(name: HostCall["name"], parts: readonly number[]): [re: number, im: number] {
  const args = Array.from({ length: parts.length / 2 }, (_, k) => complex(parts[2 * k], parts[2 * k + 1]));
  const { re, im } = SPECIAL_FUNCTIONS[name](...args);
  return [re, im];
}

/** Computes what depends on the settings alone, such as Γ(alpha + 1). */
export function evaluateUniforms(uniforms: readonly Value[], settings: ReadonlyMap<string, number>): number[] {
  const known = new Map<Value, number>();
  const compute = (value: Value): number => {
    if (value.kind === "constant") return value.value;
    if (value.kind === "op") return applyOperation(value.op, value.args.map(evaluate));
    if (value.kind === "result" && value.of.kind === "host") {
      return applyHostCall(value.of.name, value.of.args.map(evaluate))[value.index];
    }
    const setting = value.kind === "setting" ? settings.get(value.name) : undefined;
    if (setting === undefined) throw new Error(`value ${value.id} is not a uniform`);
    return setting;
  };
  const evaluate = (value: Value): number => {
    const result = known.get(value) ?? compute(value);
    known.set(value, result);
    return result;
  };
  return uniforms.map(evaluate);
}
