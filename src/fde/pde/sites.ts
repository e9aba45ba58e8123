import type { Expr } from "../../language/expression.ts";
import { type Evaluator, realFunction } from "../problem/evaluate.ts";
import type { PlainFunction } from "../problem/slots.ts";

/** A slot's value at each site, or at all of them. */
export type Column = Float64Array | number;
/** By slot. One that is left out is 0. */
export type Columns = readonly (Column | undefined)[];

const OPERATORS: Readonly<Record<string, PlainFunction>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => (b === 2 ? a * a : a ** b),
};

/** Evaluates formulas at many places at once. What is the same at all of them, or at every call, is computed once. */
export class Sites {
  readonly size: number;
  private readonly evaluator: Evaluator;
  private readonly fixed: Columns;

  constructor(evaluator: Evaluator, fixed: Columns, size: number) {
    [this.evaluator, this.fixed, this.size] = [evaluator, fixed, size];
  }

  /** Its results must not be changed. */
  compile(expr: Expr): (columns: Columns) => Float64Array {
    const compiled = this.columnOf(expr);
    return (columns) => {
      const column = compiled(columns);
      return typeof column === "number" ? new Float64Array(this.size).fill(column) : column;
    };
  }

  private columnOf(expr: Expr): (columns: Columns) => Column {
    const constant = this.evaluator.constant(expr);
    if (constant !== undefined) return () => constant;
    const slot = expr.kind === "unknown" ? this.evaluator.slots.list[expr.index] : undefined;
    if (expr.kind === "unknown" && slot?.kind !== "call")
      return (columns) => this.fixed[expr.index] ?? columns[expr.index] ?? 0;
    const args = (slot?.kind === "call" ? slot.args : "args" in expr ? expr.args : []).map((arg) => this.columnOf(arg));
    const apply =
      slot?.kind === "call"
        ? slot.apply
        : expr.kind === "call"
          ? realFunction(expr.name)
          : expr.kind === "binary"
            ? OPERATORS[expr.operator]
            : (a: number) => -a;
    const compute = (columns: Columns): Column =>
      applied(
        apply,
        args.map((arg) => arg(columns)),
        this.size,
      );
    if (this.evaluator.slots.readBy(expr).some((index) => this.fixed[index] === undefined)) return compute;
    let kept: Column | undefined;
    return () => (kept ??= compute([]));
  }
}

function applied(apply: PlainFunction, args: readonly Column[], size: number): Column {
  if (args.every((arg) => typeof arg === "number")) return apply(...args);
  const arrays = args.map((arg) => (typeof arg === "number" ? new Float64Array(size).fill(arg) : arg));
  const [[a, b], result] = [arrays, new Float64Array(size)];
  if (args.length > 2) return result.map((_, k) => apply(...arrays.map((array) => array[k])));
  for (let k = 0; k < size; k++) result[k] = b ? apply(a[k], b[k]) : apply(a[k]);
  return result;
}
