import type { Expr, Operator } from "../language/expression.ts";
import type { Arithmetic } from "../numbers/arithmetic.ts";

/** An arithmetic and the parameters' values in it. */
export interface Context<T> {
  readonly arithmetic: Arithmetic<T>;
  readonly parameters: ReadonlyMap<string, T>;
}

export function createContext<T>(arithmetic: Arithmetic<T>, parameters: ReadonlyMap<string, Expr>): Context<T> {
  const values = [...parameters].map(([name, expr]) => [name, evaluateConstant(arithmetic, expr)] as const);
  return { arithmetic, parameters: new Map(values) };
}

export const evaluateConstant = <T>(arithmetic: Arithmetic<T>, expr: Expr): T =>
  evaluateFormula({ arithmetic, parameters: new Map() }, expr, []);

type Evaluate<T> = (context: Context<T>, expr: Expr, point: readonly T[]) => T;

/** Evaluates a formula, and computes a part that occurs several times only once. */
export function evaluateShared<T>(context: Context<T>, formula: Expr, point: readonly T[]): T {
  const known = new Map<Expr, T>();
  const recall: Evaluate<T> = (_, expr) => {
    const value = known.get(expr) ?? evaluateFormula(context, expr, point, recall);
    known.set(expr, value);
    return value;
  };
  return recall(context, formula, point);
}

/** Evaluates a formula at a point. `part` evaluates the arguments of its top node. */
export function evaluateFormula<T>(
  context: Context<T>,
  expr: Expr,
  point: readonly T[],
  part: Evaluate<T> = evaluateFormula,
): T {
  const { arithmetic } = context;
  switch (expr.kind) {
    case "number":
      return arithmetic.fromDecimal(expr.text);
    case "constant":
      return arithmetic.constant(expr.name);
    case "parameter":
      return lookUp(context.parameters, expr.name);
    case "unknown":
      return point[expr.index];
    case "negate":
      return arithmetic.neg(part(context, expr.args[0], point));
    case "binary": {
      const left = part(context, expr.args[0], point);
      return operate(arithmetic, expr.operator, left, part(context, expr.args[1], point));
    }
    case "call":
      return arithmetic.call(
        expr.name,
        expr.args.map((arg) => part(context, arg, point)),
      );
    default:
      throw new Error(`a formula cannot hold a node of kind ${expr.kind}`);
  }
}

export function operate<T>(arithmetic: Arithmetic<T>, operator: Operator, left: T, right: T): T {
  switch (operator) {
    case "+":
      return arithmetic.add(left, right);
    case "-":
      return arithmetic.sub(left, right);
    case "*":
      return arithmetic.mul(left, right);
    case "/":
      return arithmetic.div(left, right);
    case "\\":
      return arithmetic.div(right, left);
    case "^":
      return arithmetic.pow(left, right);
  }
}

export function lookUp<T>(values: ReadonlyMap<string, T>, name: string): T {
  const value = values.get(name);
  if (value === undefined) throw new Error(`"${name}" has no value`);
  return value;
}
