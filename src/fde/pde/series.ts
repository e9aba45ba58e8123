import type { Expr } from "../../language/expression.ts";
import { mul, scale } from "../../numbers/complex.ts";
import { constantTaylor, over, power, TAYLOR_FUNCTIONS, type Taylor, times } from "../../numbers/taylor.ts";
import { type ExponentialTerm, formulaOf } from "../exponential-terms.ts";
import type { Evaluator } from "../problem/evaluate.ts";
import { TIME } from "../problem/slots.ts";
import { SolverError } from "../solver-error.ts";

/** A sum of c(x) t^q near one x: by q, the Taylor coefficients of c. */
export type Series = Map<number, Taylor>;

const MAX_POWERS = 600;

/** What cancels to rounding is dropped, since derivatives would magnify it. */
export function addTerm(series: Series, exponent: number, factor: number, values: Taylor): Series {
  const key = Number(exponent.toFixed(11));
  const old = series.get(key);
  const sum = values.slice(0, old?.length).map((value, k) => {
    const total = (old?.[k] ?? 0) + factor * value;
    return Math.abs(total) < 1e-15 * Math.abs(old?.[k] ?? 0) ? 0 : total;
  });
  if (sum.every((value) => value === 0)) series.delete(key);
  else series.set(key, sum);
  if (series.size > MAX_POWERS)
    throw new SolverError("the series has too many powers of t; lower n, or use another solver");
  return series;
}

export function addSeries(target: Series, factor: number, other: Series): Series {
  for (const [exponent, values] of other) addTerm(target, exponent, factor, values);
  return target;
}

export function addProduct(target: Series, a: Series, b: Series): Series {
  for (const [p, first] of a) for (const [q, second] of b) addTerm(target, p + q, 1, times(first, second));
  return target;
}

/** Of a formula in x, at the start of time. */
export function taylorOf(expr: Expr, evaluator: Evaluator, start: number, x: number, length: number): Taylor {
  const constant = evaluator.constant(expr);
  if (constant !== undefined) return constantTaylor(constant, length);
  if (expr.kind === "unknown")
    return expr.index === TIME ? constantTaylor(start, length) : constantTaylor(x, length).fill(1, 1, 2);
  const [a, b] = ("args" in expr ? expr.args : []).map((arg) => taylorOf(arg, evaluator, start, x, length));
  if (expr.kind === "call") return TAYLOR_FUNCTIONS[expr.name](a);
  if (expr.kind !== "binary") return a.map((value) => -value);
  const sign = { "+": 1, "-": -1 }[expr.operator as string];
  return sign
    ? a.map((value, k) => value + sign * b[k])
    : expr.operator === "*"
      ? times(a, b)
      : expr.operator === "/"
        ? over(a, b)
        : power(a, b);
}

/** Each exponential becomes its power series, as far as that matters up to a time. */
export function seriesOf(table: readonly ExponentialTerm[], taylor: (expr: Expr) => Taylor, span: number): Series {
  const series: Series = new Map();
  for (const { shape, power: exponent, rate, ...first } of table) {
    const values = taylor(formulaOf(shape));
    const reach = Math.hypot(rate.re, rate.im) * span;
    for (let [k, factor, size] = [0, first.factor, 1]; size > 1e-17; k++) {
      addTerm(series, exponent + k, factor.re, values);
      [factor, size] = [scale(mul(factor, rate), 1 / (k + 1)), (size * reach) / (k + 1)];
    }
  }
  return series;
}
