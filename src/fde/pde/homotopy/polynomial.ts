import { binary, type Expr, number } from "../../../language/expression.ts";
import { type ExponentialTerm, exponentialTerms } from "../../exponential-terms.ts";
import type { Problem } from "../../problem/problem.ts";

const MAX_DEGREE = 8;

/** The equation as a polynomial in the unknown's terms. */
export interface Polynomial {
  /** It joins the terms and the data by +, - and * alone. */
  readonly tree: Expr;
  /** Each subtree without a term, as a sum of c(x) t^p exp(rate t) if it is one. */
  readonly data: ReadonlyMap<Expr, readonly ExponentialTerm[] | undefined>;
}

/** Gives nothing if the equation is no polynomial in its terms. */
export function polynomialOf({ evaluator, formulas, interval }: Problem): Polynomial | undefined {
  const data = new Map<Expr, readonly ExponentialTerm[] | undefined>();
  const hasTerms = (expr: Expr): boolean => evaluator.slots.termsIn(expr).length > 0;

  function rewrite(expr: Expr): Expr | undefined {
    if (!hasTerms(expr)) {
      data.set(expr, exponentialTerms(expr, evaluator, interval[0]));
      return expr;
    }
    if (expr.kind === "unknown") return expr;
    if (expr.kind === "negate") return rewrite(binary("*", number(-1), expr.args[0]));
    if (expr.kind !== "binary") return undefined;
    const [left, right] = expr.args;
    if (expr.operator === "/") {
      return hasTerms(right) ? undefined : rewrite(binary("*", left, binary("/", number(1), right)));
    }
    if (expr.operator === "^") {
      const degree = evaluator.constant(right) ?? 0;
      const isSmallAndWhole = Number.isInteger(degree) && degree >= 1 && degree <= MAX_DEGREE;
      return isSmallAndWhole ? rewrite(repeatedProduct(left, degree)) : undefined;
    }
    const [a, b] = expr.args.map(rewrite);
    return a && b && binary(expr.operator, a, b);
  }

  const tree = rewrite(formulas[0]);
  return tree && { tree, data };
}

function repeatedProduct(factor: Expr, count: number): Expr {
  let product = factor;
  for (let k = 1; k < count; k++) product = binary("*", product, factor);
  return product;
}
