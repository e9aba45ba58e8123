import { differentiate } from "../language/differentiate.ts";
import { type Expr, nodesOf, writtenSize } from "../language/expression.ts";
import type { Iteration } from "../language/iteration.ts";
import { compareSizes } from "../numbers/arithmetic.ts";
import { type Context, evaluateFormula, evaluateShared } from "./formulas.ts";

/** In a derivative of more nodes than this, it pays to look for parts that have been computed already. */
const WORTH_SHARING = 1000;

/** The values, derivatives and divided differences of n equations in n unknowns. Matrices are lists of rows. */
export class Problem<T> {
  private readonly context: Context<T>;
  private readonly equations: readonly Expr[];
  /** Each equation's derivatives, by the index of each unknown that it has. */
  private readonly partials: readonly ReadonlyMap<number, Expr>[];
  private readonly derivatives: Expr[];

  constructor(context: Context<T>, equations: readonly Expr[]) {
    this.context = context;
    this.equations = equations;
    this.partials = equations.map((equation) => {
      const present = new Set(nodesOf([equation]).flatMap((node) => (node.kind === "unknown" ? node.index : [])));
      return new Map([...present].map((j) => [j, differentiate(equation, j)]));
    });
    this.derivatives = [equations[0]];
  }

  value(point: readonly T[]): T[] {
    return this.equations.map((equation) => evaluateFormula(this.context, equation, point));
  }

  jacobian(point: readonly T[]): T[][] {
    return this.equations.map((_, i) => point.map((_, j) => this.partial(i, j, point)));
  }

  /** A derivative of any order, of a problem in one unknown. */
  derivative(order: number, at: T): T {
    for (let k = 1; k <= order; k++) this.derivatives[k] ??= differentiate(this.derivatives[k - 1], 0);
    return this.derived(this.derivatives[order], [at]);
  }

  /** A matrix [x, y; F] with [x, y; F] (x - y) = F(x) - F(y). The symmetric one is the mean of the two one-sided ones. */
  dividedDifference(kind: Iteration["dividedDifference"], x: readonly T[], y: readonly T[]): T[][] {
    if (kind !== "symmetric") return kind === "yx" ? this.walk(x, y) : this.walk(y, x);
    const { add, div, fromNumber } = this.context.arithmetic;
    const back = this.walk(y, x);
    return this.walk(x, y).map((row, i) => row.map((entry, j) => div(add(entry, back[i][j]), fromNumber(2))));
  }

  /** Written out, the second derivative of a product of n factors has n^3 terms, of which few differ. */
  private derived(formula: Expr, point: readonly T[]): T {
    if (writtenSize(formula) > WORTH_SHARING) return evaluateShared(this.context, formula, point);
    return evaluateFormula(this.context, formula, point);
  }

  private partial(i: number, j: number, point: readonly T[]): T {
    const formula = this.partials[i].get(j);
    return formula ? this.derived(formula, point) : this.context.arithmetic.fromNumber(0);
  }

  /** Column j is the difference quotient of the leg that changes coordinate j, on the way from one point to the other. */
  private walk(from: readonly T[], to: readonly T[]): T[][] {
    const { add, sub, div, fromNumber } = this.context.arithmetic;
    let corner = from;
    let values = this.value(from);
    const columns = from.map((_, j) => {
      const before = values;
      const leg = sub(to[j], from[j]);
      corner = corner.with(j, to[j]);
      values = this.equations.map((equation, i) =>
        this.partials[i].has(j) ? evaluateFormula(this.context, equation, corner) : before[i],
      );
      if (!this.isShort(leg, to[j])) return values.map((after, i) => div(sub(after, before[i]), leg));
      // A leg this short would give 0/0 or rounding noise, and the derivative at its middle is as good as exact.
      const middle = corner.with(j, div(add(from[j], to[j]), fromNumber(2)));
      return values.map((_, i) => this.partial(i, j, middle));
    });
    return from.map((_, i) => columns.map((column) => column[i]));
  }

  /** Whether |leg| <= sqrt(eps) max(1, |end|). */
  private isShort(leg: T, end: T): boolean {
    const { arithmetic } = this.context;
    const halfBits = Math.floor(arithmetic.bits / 2);
    return (
      compareSizes(arithmetic, leg, arithmetic.fromNumber(1), halfBits) <= 0 ||
      compareSizes(arithmetic, leg, end, halfBits) <= 0
    );
  }
}
