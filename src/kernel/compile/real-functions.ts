import type { ElementaryName } from "../../numbers/arithmetic.ts";
import type { Graph } from "./graph.ts";
import type { Value } from "./ir.ts";
import { logCoefficient, sinhCoefficient, taylor } from "./power-series.ts";

const withSignOf = (g: Graph, x: Value, size: Value): Value => g.select(g.lt(x, 0), g.neg(size), size);

/** log(1 + x). Where the sum would round x away, it is the series of 2 atanh s with s = x / (x + 2). */
export function log1p(g: Graph, x: Value): Value {
  const s = g.div(x, g.add(x, 2));
  const series = taylor(g, g.mul(s, s), [0, 0.003], logCoefficient);
  return g.select(g.lt(g.abs(x), 0.1), g.mul(s, series), g.op("log", g.add(x, 1)));
}

/** cosh x = (e^|x| + e^-|x|) / 2. */
export function cosh(g: Graph, x: Value): Value {
  const growth = g.op("exp", g.abs(x));
  return g.add(g.mul(growth, 0.5), g.div(0.5, growth));
}

/** sinh |x| = (e^|x| - e^-|x|) / 2. That cancels near 0, where the Taylor series takes over. */
export function sinh(g: Graph, x: Value): Value {
  const growth = g.op("exp", g.abs(x));
  const large = withSignOf(g, x, g.sub(g.mul(growth, 0.5), g.div(0.5, growth)));
  return g.select(g.lt(g.abs(x), 0.5), g.mul(x, taylor(g, g.mul(x, x), [0, 0.25], sinhCoefficient)), large);
}

/** tanh x = sinh x / cosh x. It differs from ±1 by about 2 e^(-2|x|), which rounds away before those overflow. */
export function tanh(g: Graph, x: Value): Value {
  const isSaturated = g.lt(Math.max(20, 0.36 * g.format.bits), g.abs(x));
  return g.select(isSaturated, withSignOf(g, x, g.constant(1)), g.div(sinh(g, x), cosh(g, x)));
}

/** asinh |x| = log1p(|x| + x^2 / (1 + sqrt(1 + x^2))). Where 1 is lost beside x^2, that is log |x| + ln 2. */
export function asinh(g: Graph, x: Value): Value {
  const size = g.abs(x);
  const square = g.mul(x, x);
  const moderate = log1p(g, g.add(size, g.div(square, g.add(1, g.op("sqrt", g.add(1, square))))));
  const isLarge = g.lt(Math.max(1e9, 2 ** (g.format.bits / 2)), size);
  const large = g.add(g.op("log", size), g.ln2);
  return withSignOf(g, x, g.select(isLarge, large, moderate));
}

/** acosh x = asinh(sqrt(x - 1) sqrt(x + 1)). */
function acosh(g: Graph, x: Value): Value {
  return asinh(g, g.mul(g.op("sqrt", g.sub(x, 1)), g.op("sqrt", g.add(x, 1))));
}

/** atanh |x| = log1p(2|x| / (1 - |x|)) / 2. */
function atanh(g: Graph, x: Value): Value {
  const size = g.abs(x);
  return withSignOf(g, x, g.mul(0.5, log1p(g, g.div(g.mul(2, size), g.sub(1, size)))));
}

/** sqrt(1 - x^2), in factors that do not cancel near ±1. */
const cosineOfSine = (g: Graph, x: Value): Value => g.op("sqrt", g.mul(g.sub(1, x), g.add(1, x)));

/** Functions of a real unknown. Outside its domain each gives NaN. */
export const REAL_FUNCTIONS: Record<ElementaryName, (g: Graph, x: Value) => Value> = {
  exp: (g, x) => g.op("exp", x),
  log: (g, x) => g.op("log", x),
  sqrt: (g, x) => g.op("sqrt", x),
  sin: (g, x) => g.op("sin", x),
  cos: (g, x) => g.op("cos", x),
  tan: (g, x) => g.div(g.op("sin", x), g.op("cos", x)),
  sinh,
  cosh,
  tanh,
  asin: (g, x) => g.op("atan2", x, cosineOfSine(g, x)),
  acos: (g, x) => g.op("atan2", cosineOfSine(g, x), x),
  atan: (g, x) => g.select(g.eq(g.abs(x), Infinity), withSignOf(g, x, g.div(g.pi, 2)), g.op("atan2", x, 1)),
  asinh,
  acosh,
  atanh,
  abs: (g, x) => g.abs(x),
  conj: (_, x) => x,
  re: (_, x) => x,
  im: (g) => g.constant(0),
};

export const isWhole = (g: Graph, x: Value): Value => g.eq(x, g.op("round", x));

/** The size is exp(exponent log |base|). A negative base has a power only if the exponent is whole. */
export function realPower(g: Graph, base: Value, exponent: Value): Value {
  const size = g.select(g.eq(exponent, 0), 1, g.op("exp", g.mul(exponent, g.op("log", g.abs(base)))));
  const sign = g.select(isWhole(g, exponent), g.select(isWhole(g, g.mul(exponent, 0.5)), 1, -1), Number.NaN);
  return g.select(g.lt(base, 0), g.mul(sign, size), size);
}
