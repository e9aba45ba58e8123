import type { Expr } from "../language/expression.ts";
import type { Iteration } from "../language/iteration.ts";
import type { Arithmetic } from "../numbers/arithmetic.ts";
import { type Context, createContext, evaluateFormula, lookUp } from "./formulas.ts";
import { fractionalDerivative } from "./fractional-derivative.ts";
import { Problem } from "./problem.ts";
import { combine, identity, mapEntries, type Quantity } from "./quantities.ts";

/** Runs an iteration as it is written, in any arithmetic and any number of unknowns. Every back end is tested against it. */
export class Interpreter<T> {
  readonly problem: Problem<T>;
  private readonly iteration: Iteration;
  private readonly context: Context<T>;
  private fractional: ((z: T) => T) | undefined;

  /** `values` replace those of some parameters. */
  constructor(arithmetic: Arithmetic<T>, iteration: Iteration, values: ReadonlyMap<string, T> = new Map()) {
    this.iteration = iteration;
    const { parameters } = createContext(arithmetic, iteration.parameters);
    this.context = { arithmetic, parameters: new Map([...parameters, ...values]) };
    this.problem = new Problem(this.context, iteration.equations);
  }

  /** The iterates after the start, without end. */
  *orbit(start: readonly T[]): Generator<T[], never> {
    let x = start;
    let previous: readonly T[] = this.secondStart(start);
    for (;;) {
      const next = this.step(x, previous);
      yield next;
      previous = x;
      x = next;
    }
  }

  /** A method with memory takes this as `prev` in its first iteration. */
  secondStart(start: readonly T[]): T[] {
    const { add, fromNumber } = this.context.arithmetic;
    return start.map((coordinate) => add(coordinate, fromNumber(1)));
  }

  step(x: readonly T[], previous: readonly T[]): T[] {
    const { rule } = this.iteration;
    if ("map" in rule) return rule.map.map((formula) => evaluateFormula(this.context, formula, x));
    const locals = new Map<string, Quantity<T>>();
    locals.set("x", this.vector(x));
    locals.set("prev", this.vector(previous));
    for (const { name, value } of rule.scheme) locals.set(name, this.evaluate(value, locals));
    return coordinates(lookUp(locals, "next"));
  }

  fractionalDerivative(z: T): T {
    this.fractional ??= fractionalDerivative(this.context, this.problem, this.iteration);
    return this.fractional(z);
  }

  private evaluate(expr: Expr, locals: ReadonlyMap<string, Quantity<T>>): Quantity<T> {
    const { arithmetic } = this.context;
    switch (expr.kind) {
      case "local":
        return lookUp(locals, expr.name);
      case "identity":
        return this.matrix(identity(arithmetic, this.iteration.equations.length));
      case "negate":
        return mapEntries(this.evaluate(expr.args[0], locals), (entry) => arithmetic.neg(entry));
      case "binary": {
        const left = this.evaluate(expr.args[0], locals);
        return combine(arithmetic, expr.operator, left, this.evaluate(expr.args[1], locals));
      }
      case "call": {
        const args = expr.args.flatMap((arg) => this.pointOf(arg, locals));
        return { number: arithmetic.call(expr.name, args) };
      }
      case "f": {
        const point = this.pointOf(expr.args[0], locals);
        if (expr.order === 0) return this.vector(this.problem.value(point));
        if (expr.order === 1) return this.matrix(this.problem.jacobian(point));
        return { number: this.problem.derivative(expr.order, point[0]) };
      }
      case "divided": {
        const from = this.pointOf(expr.args[0], locals);
        const to = this.pointOf(expr.args[1], locals);
        return this.matrix(this.problem.dividedDifference(this.iteration.dividedDifference, from, to));
      }
      case "fractional":
        return { number: this.fractionalDerivative(this.pointOf(expr.args[0], locals)[0]) };
      default:
        return { number: evaluateFormula(this.context, expr, []) };
    }
  }

  private pointOf(expr: Expr, locals: ReadonlyMap<string, Quantity<T>>): T[] {
    return coordinates(this.evaluate(expr, locals));
  }

  /** With one complex unknown, vectors and matrices are all just numbers. */
  private vector(entries: readonly T[]): Quantity<T> {
    return this.iteration.isSystem ? { rows: entries.map((entry) => [entry]) } : { number: entries[0] };
  }

  private matrix(rows: T[][]): Quantity<T> {
    return this.iteration.isSystem ? { rows } : { number: rows[0][0] };
  }
}

function coordinates<T>(quantity: Quantity<T>): T[] {
  return "number" in quantity ? [quantity.number] : quantity.rows.map((row) => row[0]);
}
