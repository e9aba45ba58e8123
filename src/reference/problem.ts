import { differentiate } from "../language/differentiate.ts";
import type { Expr } from "../language/expression.ts";
import type { Iteration } from "../language/iteration.ts";
import { type Context, evaluateFormula } from "./formulas.ts";

/** The values, derivatives and divided differences of n equations in n unknowns. Matrices are lists of rows. */
export class Problem<T> {
  private readonly context: Context<T>;
  private readonly equations: readonly Expr[];
  private readonly partials: readonly Expr[][];
  private readonly derivatives: Expr[];

  constructor(context: Context<T>, equations: readonly Expr[]) {
    this.context = context;
    this.equations = equations;
    this.partials = equations.map((equation) => equations.map((_, j) => differentiate(equation, j)));
    this.derivatives = [equations[0]];
  }

  value(point: readonly T[]): T[] {
    return this.equations.map((equation) => evaluateFormula(this.context, equation, point));
  }

  jacobian(point: readonly T[]): T[][] {
    return this.partials.map((row) => row.map((partial) => evaluateFormula(this.context, partial, point)));
  }

  /** Of a problem in one unknown. */
  derivative(order: number, at: T): T {
    for (let k = 1; k <= order; k++) this.derivatives[k] ??= differentiate(this.derivatives[k - 1], 0);
    return evaluateFormula(this.context, this.derivatives[order], [at]);
  }

  dividedDifference(kind: Iteration["dividedDifference"], x: readonly T[], y: readonly T[]): T[][] {
    if (kind !== "symmetric") return kind === "yx" ? this.walk(x, y) : this.walk(y, x);
    const { add, div, fromNumber } = this.context.arithmetic;
    const back = this.walk(y, x);
    return this.walk(x, y).map((row, i) => row.map((entry, j) => div(add(entry, back[i][j]), fromNumber(2))));
  }

  /** Column j is the difference quotient of the leg that changes coordinate j, on the way from one point to the other. */
  private walk(from: readonly T[], to: readonly T[]): T[][] {
    const { add, sub, div, fromNumber, magnitude, bits } = this.context.arithmetic;
    const corner = (j: number): T[] => [...to.slice(0, j), ...from.slice(j)];
    const columns = from.map((_, j) => {
      const leg = sub(to[j], from[j]);
      // A leg this short would give 0/0 or rounding noise, and the derivative at its middle is as good as exact.
      if (magnitude(leg) <= 2 ** -Math.floor(bits / 2) * Math.max(1, magnitude(to[j]))) {
        const middle = corner(j).with(j, div(add(from[j], to[j]), fromNumber(2)));
        return this.jacobian(middle).map((row) => row[j]);
      }
      const before = this.value(corner(j));
      return this.value(corner(j + 1)).map((after, i) => div(sub(after, before[i]), leg));
    });
    return from.map((_, i) => columns.map((column) => column[i]));
  }
}
