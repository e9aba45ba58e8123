import type { Expr } from "../../../language/expression.ts";
import { mul, scale } from "../../../numbers/complex.ts";
import {
  constantTaylor,
  derivativeOf,
  over,
  power,
  TAYLOR_FUNCTIONS,
  type Taylor,
  times,
} from "../../../numbers/taylor.ts";
import { type ExponentialTerm, formulaOf } from "../../exponential-terms.ts";
import type { Evaluator } from "../../problem/evaluate.ts";
import { type Term, TIME } from "../../problem/slots.ts";
import { SolverError } from "../../solver-error.ts";
import { powerRule } from "../time-operator.ts";

/** A sum of c(x) t^q near one x. It maps each exponent q to the Taylor coefficients of its c. */
export type Series = Map<number, Taylor>;

const MAX_POWERS = 600;
/** Exponents that agree to this many decimals are the same. */
const EXPONENT_DECIMALS = 11;
/** A sum below this share of its first operand is only rounding. */
const CANCELLED = 1e-15;
/** The power series of an exponential ends at a term of this size. */
const NEGLIGIBLE_TERM = 1e-17;

/** Adds factor c(x) t^exponent. What cancels to rounding is dropped, since derivatives would magnify it. */
export function addTerm(series: Series, exponent: number, factor: number, c: Taylor): void {
  const key = Number(exponent.toFixed(EXPONENT_DECIMALS));
  const old = series.get(key);
  const sum = c.slice(0, old?.length).map((value, k) => {
    const before = old?.[k] ?? 0;
    const total = before + factor * value;
    return Math.abs(total) < CANCELLED * Math.abs(before) ? 0 : total;
  });
  if (sum.every((value) => value === 0)) series.delete(key);
  else series.set(key, sum);
  if (series.size > MAX_POWERS)
    throw new SolverError("the series has too many powers of t; lower n, or use another solver");
}

export function addSeries(target: Series, factor: number, other: Series): void {
  for (const [exponent, c] of other) addTerm(target, exponent, factor, c);
}

export function addProduct(target: Series, a: Series, b: Series): void {
  for (const [p, first] of a) {
    for (const [q, second] of b) addTerm(target, p + q, 1, times(first, second));
  }
}

/** Applies D^order in time, which for a negative order is an integral, and one derivative in x for each letter. */
export function applyOperator({ order, space }: Pick<Term, "order" | "space">, series: Series): Series {
  const result: Series = new Map();
  for (const [exponent, c] of series) {
    let derivative = c;
    for (let k = 0; k < space.length; k++) derivative = derivativeOf(derivative);
    addTerm(result, exponent - order, powerRule(exponent, order), derivative);
  }
  return result;
}

/** The first `length` Taylor coefficients of a formula around x, at one time. */
export function taylorOf(expr: Expr, evaluator: Evaluator, time: number, x: number, length: number): Taylor {
  const constant = evaluator.constant(expr);
  if (constant !== undefined) return constantTaylor(constant, length);
  if (expr.kind === "unknown") {
    if (expr.index === TIME) return constantTaylor(time, length);
    const variable = constantTaylor(x, length);
    variable[1] = 1;
    return variable;
  }
  const args = "args" in expr ? expr.args : [];
  const [a, b] = args.map((arg) => taylorOf(arg, evaluator, time, x, length));
  if (expr.kind === "call") return TAYLOR_FUNCTIONS[expr.name](a);
  if (expr.kind !== "binary") return a.map((value) => -value);
  switch (expr.operator) {
    case "+":
      return a.map((value, k) => value + b[k]);
    case "-":
      return a.map((value, k) => value - b[k]);
    case "*":
      return times(a, b);
    case "/":
      return over(a, b);
    default:
      return power(a, b);
  }
}

/** Expands a sum of c(x) t^p exp(λ t) by exp(λ t) = sum_k (λ t)^k / k!, as far as that matters up to t = span. */
export function seriesOf(table: readonly ExponentialTerm[], taylor: (expr: Expr) => Taylor, span: number): Series {
  const series: Series = new Map();
  for (const term of table) {
    const c = taylor(formulaOf(term.shape));
    const largestArgument = Math.hypot(term.rate.re, term.rate.im) * span;
    let factor = term.factor;
    let size = 1;
    for (let k = 0; size > NEGLIGIBLE_TERM; k++) {
      // The data are real, so the imaginary parts cancel among the terms.
      addTerm(series, term.power + k, factor.re, c);
      factor = scale(mul(factor, term.rate), 1 / (k + 1));
      size = (size * largestArgument) / (k + 1);
    }
  }
  return series;
}
