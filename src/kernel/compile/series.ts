import type { Graph } from "./graph.ts";
import type { Transcendental, Value } from "./ir.ts";
import { type Coefficient, factorial, type Interval, logCoefficient, sinhCoefficient, taylor } from "./power-series.ts";

// Elementary functions from additions and multiplications: reduce the argument, then sum a series to the precision of
// the format. WebAssembly has none of these functions, and some GPU drivers have poor ones.

/** Each interval holds the argument of a series after the reduction. */
const REDUCED = {
  /** |r| <= ln 2 / 2. */
  exp: [-0.347, 0.347],
  /** s^2, where |s| <= (sqrt 2 - 1) / (sqrt 2 + 1). */
  log: [0, 0.0295],
  /** -r^2, where |r| <= pi / 4. */
  sine: [-0.62, 0],
} satisfies Record<string, Interval>;

const expCoefficient: Coefficient = (k) => [1, factorial(k)];
const coshCoefficient: Coefficient = (k) => [1, factorial(2 * k)];
const atanCoefficient: Coefficient = (k) => [(-1) ** k, 2 * k + 1];

/**
 * x - k c, where `low` is what float64 cuts off c. The leading pieces of c are short, so that their products with k are
 * exact (Cody and Waite, Software Manual for the Elementary Functions, 1980). A small k needs only one.
 */
function subtractMultiple(g: Graph, x: Value, k: Value, c: Value, low: number, isSmall = false): Value {
  // In double words the pieces would cost more than the bit or two that they save.
  if (c.kind !== "constant" || g.format.words > 1) return g.sub(x, g.mul(k, c));
  const grain = 2 ** (Math.floor(g.format.bits / 2) - 1);
  const first = Math.round(c.value * grain) / grain;
  const second = Math.round((c.value - first) * grain * grain) / (grain * grain);
  const pieces = isSmall ? [first, c.value - first + low] : [first, second, c.value - first - second + low];
  return pieces.reduce((rest, piece) => g.sub(rest, g.mul(k, piece)), x);
}

// These are what float64 cuts off ln 2 and pi / 2.
const LN2_LOW = 2.3190468138462996e-17;
const HALF_PI_LOW = 6.123233995736766e-17;

const clamp = (g: Graph, x: Value, bound: number): Value => g.op("max", g.op("min", x, bound), -bound);

/**
 * exp r for |r| <= ln 2 / 2, by the Padé approximant p(r) / p(-r), which has half the terms of a series:
 *
 *   p(r) = Σ (2n - k)! / (k! (n - k)!) r^k, with an error of about n!^2 r^(2n + 1) / ((2n)! (2n + 1)!)
 *
 * With p = even + odd it is 1 + 2 odd / (even - odd), so that the rounding of the quotient falls on the smaller term.
 */
function expByPade(g: Graph, r: Value): Value {
  const errorOf = (n: number): number =>
    (factorial(n) ** 2 * (Math.LN2 / 2) ** (2 * n + 1)) / (factorial(2 * n) * factorial(2 * n + 1));
  let degree = 1;
  while (errorOf(degree) > 2 ** -(g.format.bits + 1)) degree++;

  // The coefficients are whole numbers, and the last is 1.
  const coefficients = [1];
  for (let k = degree; k > 0; k--)
    coefficients.unshift((coefficients[0] * k * (2 * degree - k + 1)) / (degree - k + 1));
  const withParity = (parity: number): Value[] =>
    coefficients.filter((_, k) => k % 2 === parity).map((c) => g.constant(c));
  const square = g.mul(r, r);
  const even = g.polynomial(square, withParity(0));
  const odd = g.mul(r, g.polynomial(square, withParity(1)));
  return g.add(1, g.div(g.add(odd, odd), g.sub(even, odd)));
}

/** exp x = 2^k exp r, where k = round(x / ln 2) and r = x - k ln 2. */
function exp(g: Graph, argument: Value): Value {
  // Beyond this bound the result is 0 or infinite anyway.
  const x = clamp(g, argument, (g.format.maxExponent + g.format.bits + 2) * Math.LN2);
  const k = g.op("round", g.mul(x, Math.LOG2E));
  const r = subtractMultiple(g, x, k, g.ln2, LN2_LOW, true);
  // In a single word the division would cost what the terms save.
  const expR = g.format.words > 1 ? expByPade(g, r) : taylor(g, r, REDUCED.exp, expCoefficient);
  // 2^k comes as two factors, so that overflow and underflow happen in a multiplication and come out right.
  const half = g.op("round", g.mul(k, 0.5));
  return g.mul(g.mul(expR, g.op("exp2", half)), g.op("exp2", g.sub(k, half)));
}

/**
 * For a positive normal number, log x = `exponent` ln 2 + `rest`. With n the nearest power of two and
 * s = (x - n) / (x + n), the rest is 2 atanh s = 2 (s + s^3/3 + s^5/5 + ...).
 */
export function logParts(g: Graph, x: Value): { exponent: Value; rest: Value } {
  const exponent = g.op("binade", g.mul(x, Math.SQRT2));
  const nearest = g.op("exp2", exponent);
  const s = g.div(g.sub(x, nearest), g.add(x, nearest));
  return { exponent, rest: g.mul(s, taylor(g, g.mul(s, s), REDUCED.log, logCoefficient)) };
}

/** x is first scaled into [2, 4) by a power of two, whose exponent is added back. */
function log(g: Graph, x: Value): Value {
  const { bits, maxExponent } = g.format;
  const isSubnormal = g.lt(x, 2 ** (1 - maxExponent));
  const normal = g.select(isSubnormal, g.mul(x, 2 ** bits), x);
  const { exponent, rest } = logParts(g, g.mul(normal, g.op("unitScale", normal, normal)));
  const removed = g.sub(g.op("binade", normal), g.select(isSubnormal, bits + 1, 1));
  const positive = g.select(g.op("finite", x), g.add(g.mul(g.add(exponent, removed), g.ln2), rest), x);
  return g.select(g.lt(0, x), positive, g.select(g.eq(x, 0), -Infinity, Number.NaN));
}

/** x = k pi/2 + r with |r| <= pi/4. The series give sin r and cos r, and the addition theorems turn them by k quarters. */
function sineAndCosine(g: Graph, x: Value): { sine: Value; cosine: Value } {
  const k = g.op("round", g.mul(x, 2 / Math.PI));
  // Where x is too large to have a phase the remainder is noise, but the results must stay bounded.
  const r = clamp(g, subtractMultiple(g, x, k, g.div(g.pi, 2), HALF_PI_LOW), 1);
  const minusSquare = g.neg(g.mul(r, r));
  const sinR = g.mul(r, taylor(g, minusSquare, REDUCED.sine, sinhCoefficient));
  const cosR = taylor(g, minusSquare, REDUCED.sine, coshCoefficient);
  // For a whole q from -2 to 2, cos(q pi/2) = 1 - |q| and sin(q pi/2) = q (2 - |q|).
  const q = g.sub(k, g.mul(4, g.op("round", g.mul(k, 0.25))));
  const cosTurn = g.sub(1, g.abs(q));
  const sinTurn = g.mul(q, g.sub(2, g.abs(q)));
  return {
    sine: g.add(g.mul(cosTurn, sinR), g.mul(sinTurn, cosR)),
    cosine: g.sub(g.mul(cosTurn, cosR), g.mul(sinTurn, sinR)),
  };
}

/** tan(pi / 8). */
const TAN_EIGHTH = "0.4142135623730950488016887242096980785697";

/**
 * atan(low / high) for 0 <= low <= high. The point is turned back by the nearest of a few angles t:
 *
 *   atan(low / high) = t + atan u, where u = (low - high tan t) / (high + low tan t) and atan u = u - u^3/3 + ...
 *
 * The angles are 0 and pi/4. In double words, where terms cost more, pi/8 is a third choice.
 */
function angleInOctant(g: Graph, low: Value, high: Value): Value {
  const tangents = g.format.words > 1 ? [g.decimal(TAN_EIGHTH), g.constant(1)] : [g.constant(1)];
  // The angles are twice this apart, so no point is further from the nearest.
  const reach = Math.PI / (8 * tangents.length);
  // This picks the value that belongs to the nearest angle. For the angle 0 it is 0.
  const ofNearest = (valueFor: (k: number) => Value): Value => {
    let value = g.constant(0);
    for (let k = 0; k < tangents.length; k++) {
      const isPastMiddle = g.lt(g.mul(high, Math.tan((2 * k + 1) * reach)), low);
      value = g.select(isPastMiddle, valueFor(k), value);
    }
    return value;
  };
  const timesTangent = (side: Value): Value => ofNearest((k) => g.mul(tangents[k], side));
  const u = g.div(g.sub(low, timesTangent(high)), g.add(high, timesTangent(low)));
  const series = taylor(g, g.mul(u, u), [0, 1.001 * Math.tan(reach) ** 2], atanCoefficient);
  const turn = ofNearest((k) => g.div(g.pi, (4 * tangents.length) / (k + 1)));
  return g.select(g.eq(high, 0), 0, g.add(turn, g.mul(u, series)));
}

/**
 * The angle in the first octant is reflected into the point's own. The arguments have to be finite. A zero of either sign
 * counts as positive, so the negative real axis is at +pi.
 */
function atan2(g: Graph, y: Value, x: Value): Value {
  const across = g.abs(x);
  const up = g.abs(y);
  const inOctant = angleInOctant(g, g.op("min", across, up), g.op("max", across, up));
  const subtractedIf = (condition: Value, from: Value, angle: Value): Value =>
    g.abs(g.sub(g.select(condition, from, 0), angle));
  const isLeft = g.lt(x, 0);
  const inQuadrant = subtractedIf(g.lt(across, up), g.div(g.pi, 2), inOctant);
  const inHalf = subtractedIf(isLeft, g.pi, inQuadrant);
  // min and max drop a NaN, so it is put back here.
  return g.select(g.op("nonfinite", g.add(x, y)), Number.NaN, g.select(g.lt(y, 0), g.neg(inHalf), inHalf));
}

export const SERIES: Record<Transcendental, (g: Graph, ...args: Value[]) => Value> = {
  exp,
  log,
  sin: (g, x) => sineAndCosine(g, x).sine,
  cos: (g, x) => sineAndCosine(g, x).cosine,
  atan2,
};
