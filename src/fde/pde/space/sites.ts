import type { Expr } from "../../../language/expression.ts";
import { type Evaluator, realFunction } from "../../problem/evaluate.ts";
import type { PlainFunction } from "../../problem/slots.ts";

/** A slot's value at each site, or one value for all of them. */
export type Column = Float64Array | number;
/** A column for each slot, the time first. One that is left out is 0. */
export type Columns = readonly (Column | undefined)[];
/** A formula's value at each site. The result may be shared, and must not be changed. */
export type SiteFormula = (columns: Columns) => Float64Array;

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
  /** The slots that are the same at every call: the coordinates and the normals. */
  private readonly fixed: Columns;

  constructor(evaluator: Evaluator, fixed: Columns, size: number) {
    this.evaluator = evaluator;
    this.fixed = fixed;
    this.size = size;
  }

  compile(expr: Expr): SiteFormula {
    const columnOf = this.compileColumn(expr);
    return (columns) => asArray(columnOf(columns), this.size);
  }

  private compileColumn(expr: Expr): (columns: Columns) => Column {
    const { evaluator, fixed, size } = this;
    const constant = evaluator.constant(expr);
    if (constant !== undefined) return () => constant;
    if (expr.kind === "unknown" && evaluator.slots.list[expr.index]?.kind !== "call")
      return (columns) => fixed[expr.index] ?? columns[expr.index] ?? 0;

    const { apply, args } = this.operationOf(expr);
    const compiledArgs = args.map((arg) => this.compileColumn(arg));
    const compute = (columns: Columns): Column => {
      const operands = compiledArgs.map((arg) => arg(columns));
      return applyAtEachSite(apply, operands, size);
    };
    const varies = evaluator.slots.readBy(expr).some((slot) => fixed[slot] === undefined);
    if (varies) return compute;
    let kept: Column | undefined;
    return () => {
      kept ??= compute([]);
      return kept;
    };
  }

  /** The function at the top of a tree that is neither a constant nor a variable, and its arguments. */
  private operationOf(expr: Expr): { apply: PlainFunction; args: readonly Expr[] } {
    if (expr.kind === "call") return { apply: realFunction(expr.name), args: expr.args };
    if (expr.kind === "binary") return { apply: OPERATORS[expr.operator], args: expr.args };
    const slot = expr.kind === "unknown" ? this.evaluator.slots.list[expr.index] : undefined;
    if (slot?.kind === "call") return slot;
    return { apply: (a) => -a, args: "args" in expr ? expr.args : [] };
  }
}

const asArray = (column: Column, size: number): Float64Array =>
  typeof column === "number" ? new Float64Array(size).fill(column) : column;

function applyAtEachSite(apply: PlainFunction, args: readonly Column[], size: number): Column {
  if (args.every((arg) => typeof arg === "number")) return apply(...args);
  const arrays = args.map((arg) => asArray(arg, size));
  const result = new Float64Array(size);
  if (args.length > 2) return result.map((_, k) => apply(...arrays.map((array) => array[k])));
  const [a, b] = arrays;
  for (let k = 0; k < size; k++) result[k] = b ? apply(a[k], b[k]) : apply(a[k]);
  return result;
}
