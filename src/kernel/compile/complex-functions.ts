import type { ElementaryName } from "../../numbers/arithmetic.ts";
import { isInKernel, type Value } from "./ir.ts";
import { isReal, type Pair, type Pairs } from "./pairs.ts";
import { asinh, cosh, isWhole, log1p, sinh, tanh } from "./real-functions.ts";
import { logParts } from "./series.ts";

// The principal branches of the elementary functions of z = x + iy, from real operations. The square root and the inverse
// functions follow Kahan, "Branch cuts for complex elementary functions" (1987).

type ComplexFunction = (c: Pairs, z: Pair) => Pair;

/** |z|^2 times unit^2, with a power of two `unit` that keeps the squares in range. */
function scaledNorm(c: Pairs, z: Pair): { unit: Value; squared: Value } {
  const g = c.graph;
  const unit = g.op("min", g.op("unitScale", z.re, z.im), 2 ** (g.format.maxExponent - 1));
  return { unit, squared: c.squaredNorm(c.scale(z, unit)) };
}

function abs(c: Pairs, z: Pair): Value {
  if (isReal(z)) return c.graph.abs(z.re);
  const { unit, squared } = scaledNorm(c, z);
  return c.graph.div(c.graph.op("sqrt", squared), unit);
}

/** size (cos angle + i sin angle). */
const polar = (c: Pairs, size: Value, angle: Value): Pair =>
  c.scale(c.pair(c.graph.op("cos", angle), c.graph.op("sin", angle)), size);

const exp: ComplexFunction = (c, z) => polar(c, c.graph.op("exp", z.re), z.im);

/** log z = log |z| + i atan2(y, x). At 0 it may be anything. */
function logOfNonzero(c: Pairs, z: Pair): Pair {
  const g = c.graph;
  const angle = g.op("atan2", z.im, z.re);
  if (!isInKernel(z.re) && !isInKernel(z.im)) return c.pair(g.select(c.isZero(z), 0, g.op("log", abs(c, z))), angle);
  const { unit, squared } = scaledNorm(c, z);
  const { exponent, rest } = logParts(g, squared);
  // log |z| = (exponent / 2 - log2 unit) ln 2 + rest / 2. The multiples of ln 2 are joined first, so that nothing cancels
  // beside the unit circle.
  const whole = g.sub(g.mul(0.5, exponent), g.op("binade", unit));
  return c.pair(g.add(g.mul(whole, g.ln2), g.mul(0.5, rest)), angle);
}

function log(c: Pairs, z: Pair): Pair {
  const { re, im } = logOfNonzero(c, z);
  return c.pair(c.graph.select(c.isZero(z), -Infinity, re), im);
}

/** The larger part is t = sqrt((|z| + |x|) / 2), and the smaller is |y| / 2t, so neither cancels. */
function sqrt(c: Pairs, z: Pair): Pair {
  const g = c.graph;
  const larger = g.op("sqrt", g.add(g.mul(abs(c, z), 0.5), g.mul(g.abs(z.re), 0.5)));
  const smaller = g.select(g.eq(larger, 0), 0, g.div(g.abs(z.im), g.mul(larger, 2)));
  const root = c.select(g.lt(z.re, 0), c.pair(smaller, larger), c.pair(larger, smaller));
  return c.pair(root.re, g.select(g.lt(z.im, 0), g.neg(root.im), root.im));
}

/** sin z = sin x cosh y + i cos x sinh y. */
const sin: ComplexFunction = ({ graph: g, pair }, z) =>
  pair(g.mul(g.op("sin", z.re), cosh(g, z.im)), g.mul(g.op("cos", z.re), sinh(g, z.im)));

/** cos z = cos x cosh y - i sin x sinh y. */
const cos: ComplexFunction = ({ graph: g, pair }, z) =>
  pair(g.mul(g.op("cos", z.re), cosh(g, z.im)), g.neg(g.mul(g.op("sin", z.re), sinh(g, z.im))));

/** tan z = (sin x cos x sech^2 y + i tanh y) / (cos^2 x + sin^2 x tanh^2 y), in which nothing grows with y. */
function tan(c: Pairs, z: Pair): Pair {
  const g = c.graph;
  const sinX = g.op("sin", z.re);
  const cosX = g.op("cos", z.re);
  const tanhY = tanh(g, z.im);
  const sechY = g.div(1, cosh(g, z.im));
  const divisor = c.squaredNorm(c.pair(cosX, g.mul(sinX, tanhY)));
  return c.scale(c.pair(g.mul(g.mul(sinX, cosX), g.mul(sechY, sechY)), tanhY), g.div(1, divisor));
}

/** asin z = atan2(x, Re(m p)) + i asinh Im(conj(m) p), where m = sqrt(1 - z) and p = sqrt(1 + z). */
function asin(c: Pairs, z: Pair): Pair {
  const g = c.graph;
  const m = sqrt(c, c.sub(c.pair(1), z));
  const p = sqrt(c, c.add(c.pair(1), z));
  return c.pair(g.op("atan2", z.re, c.mul(m, p).re), asinh(g, c.mul(conj(c, m), p).im));
}

/** acos z = 2 atan2(Re m, Re p) + i asinh Im(conj(p) m), where m = sqrt(1 - z) and p = sqrt(1 + z). */
function acos(c: Pairs, z: Pair): Pair {
  const g = c.graph;
  const m = sqrt(c, c.sub(c.pair(1), z));
  const p = sqrt(c, c.add(c.pair(1), z));
  return c.pair(g.mul(2, g.op("atan2", m.re, p.re)), asinh(g, c.mul(conj(c, p), m).im));
}

/** acosh z = asinh Re(conj(m) p) + 2i atan2(Im m, Re p), where m = sqrt(z - 1) and p = sqrt(z + 1). */
function acosh(c: Pairs, z: Pair): Pair {
  const g = c.graph;
  const m = sqrt(c, c.sub(z, c.pair(1)));
  const p = sqrt(c, c.add(z, c.pair(1)));
  return c.pair(asinh(g, c.mul(conj(c, m), p).re), g.mul(2, g.op("atan2", m.im, p.re)));
}

/**
 * For x >= 0, atanh z = log1p(4x / ((1 - x)^2 + y^2)) / 4 + i atan2(2y, (1 - x)(1 + x) - y^2) / 2. The function is odd,
 * which gives the left half of the plane.
 */
function atanh(c: Pairs, z: Pair): Pair {
  const g = c.graph;
  const isLeft = g.lt(z.re, 0);
  const { re: x, im: y } = c.select(isLeft, c.neg(z), z);
  const re = g.mul(0.25, log1p(g, g.div(g.mul(4, x), c.squaredNorm(c.pair(g.sub(1, x), y)))));
  const angle = g.mul(0.5, g.op("atan2", g.mul(2, g.abs(y)), g.sub(g.mul(g.sub(1, x), g.add(1, x)), g.mul(y, y))));
  const right = c.pair(re, g.select(g.lt(0, y), angle, g.neg(angle)));
  return c.select(isLeft, c.neg(right), right);
}

const conj: ComplexFunction = (c, z) => c.pair(z.re, c.graph.neg(z.im));
const timesI: ComplexFunction = (c, z) => c.pair(c.graph.neg(z.im), z.re);

/** f(i z) / i, which leads from the circular functions to the hyperbolic ones and back. */
const rotated =
  (f: ComplexFunction): ComplexFunction =>
  (c, z) =>
    c.neg(timesI(c, f(c, timesI(c, z))));

export const COMPLEX_FUNCTIONS: Record<ElementaryName, ComplexFunction> = {
  exp,
  log,
  sqrt,
  sin,
  cos,
  tan,
  sinh: rotated(sin),
  cosh: (c, z) => cos(c, timesI(c, z)),
  tanh: rotated(tan),
  asin,
  acos,
  atan: rotated(atanh),
  asinh: rotated(asin),
  acosh,
  atanh,
  abs: (c, z) => c.pair(abs(c, z)),
  conj,
  re: (c, z) => c.pair(z.re),
  im: (c, z) => c.pair(z.im),
};

/** The principal power exp(exponent log base). Of 0 it is 1 for the exponent 0, and 0 if the exponent's real part is positive. */
export function complexPower(c: Pairs, base: Pair, exponent: Pair): Pair {
  const g = c.graph;
  const logarithm = c.mul(exponent, logOfNonzero(c, base));
  const ofZero = g.select(c.isZero(exponent), 1, g.select(g.lt(0, exponent.re), 0, Number.NaN));
  const size = g.select(c.isZero(base), ofZero, g.op("exp", logarithm.re));
  const power = polar(c, size, g.select(c.isZero(base), 0, logarithm.im));
  // sin(2 pi) is not 0 in floating point, and its sign would decide on which side of the cut the next power falls.
  const staysReal = g.and(g.eq(base.im, 0), g.and(g.eq(exponent.im, 0), isWhole(g, exponent.re)));
  return c.pair(power.re, g.select(staysReal, 0, power.im));
}
