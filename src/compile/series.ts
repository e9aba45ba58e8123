import type { Graph } from "./graph.ts";
import type { Transcendental, Value } from "./ir.ts";

// Elementary functions from additions and multiplications: reduce the argument, then sum a Taylor series to the
// precision of the format. WebAssembly has none of these functions, and some GPU drivers have poor ones.

const factorial = (n: number): number => (n <= 1 ? 1 : n * factorial(n - 1));

/** A coefficient as a fraction, which each format rounds itself. */
type Coefficient = (k: number) => readonly [above: number, below: number];

/** As many coefficients as the format can see when the series' variable is at most `bound`. */
export function taylor(g: Graph, x: Value, bound: number, coefficient: Coefficient): Value {
  const coefficients: Value[] = [];
  for (let k = 0; ; k++) {
    const [above, below] = coefficient(k);
    if (Math.abs(above / below) * bound ** k <= 2 ** -(g.format.bits + 2)) return g.polynomial(x, coefficients);
    coefficients.push(g.div(above, below));
  }
}

export const sinhCoefficient: Coefficient = (k) => [1, factorial(2 * k + 1)];
export const logCoefficient: Coefficient = (k) => [2, 2 * k + 1];

/**
 * x - k c, where `low` is what float64 cuts off c. The leading pieces of c are short, so that their products with k are
 * exact (Cody and Waite, Software Manual for the Elementary Functions, 1980).
 */
function subtractMultiple(g: Graph, x: Value, k: Value, c: Value, low: number): Value {
  // In double words the pieces would cost more than the bit or two that they save.
  if (c.kind !== "constant" || g.format.words > 1) return g.sub(x, g.mul(k, c));
  const grain = 2 ** (Math.floor(g.format.bits / 2) - 1);
  const first = Math.round(c.value * grain) / grain;
  const second = Math.round((c.value - first) * grain * grain) / (grain * grain);
  return [first, second, c.value - first - second + low].reduce((rest, piece) => g.sub(rest, g.mul(k, piece)), x);
}

const LN2_LOW = 2.3190468138462996e-17;
const HALF_PI_LOW = 6.123233995736766e-17;

const clamp = (g: Graph, x: Value, bound: number): Value => g.op("max", g.op("min", x, bound), -bound);

function exp(g: Graph, argument: Value): Value {
  const x = clamp(g, argument, (g.format.maxExponent + g.format.bits + 2) * Math.LN2);
  const k = g.op("round", g.mul(x, Math.LOG2E));
  const reduced = taylor(g, subtractMultiple(g, x, k, g.ln2, LN2_LOW), Math.LN2 / 2, (n) => [1, factorial(n)]);
  // Two factors, so that overflow and underflow happen in a multiplication and come out right.
  const half = g.op("round", g.mul(k, 0.5));
  return g.mul(g.mul(reduced, g.op("exp2", half)), g.op("exp2", g.sub(k, half)));
}

function log(g: Graph, x: Value): Value {
  const { bits, maxExponent } = g.format;
  const isSubnormal = g.lt(x, 2 ** (1 - maxExponent));
  const normal = g.select(isSubnormal, g.mul(x, 2 ** bits), x);
  const scaled = g.mul(normal, g.op("unitScale", normal, normal));
  const isHigh = g.lt(2 * Math.SQRT2, scaled);
  const centre = g.select(isHigh, 4, 2);
  const exponent = g.add(g.op("binade", normal), g.sub(g.select(isHigh, 1, 0), g.select(isSubnormal, bits, 0)));
  const s = g.div(g.sub(scaled, centre), g.add(scaled, centre));
  const series = taylor(g, g.mul(s, s), 0.03, logCoefficient);
  const positive = g.select(g.op("finite", x), g.add(g.mul(exponent, g.ln2), g.mul(s, series)), x);
  return g.select(g.lt(0, x), positive, g.select(g.eq(x, 0), -Infinity, Number.NaN));
}

function sineAndCosine(g: Graph, x: Value): [Value, Value] {
  const k = g.op("round", g.mul(x, 2 / Math.PI));
  // Where x is too large to have a phase the remainder is noise, but the results must stay bounded.
  const r = clamp(g, subtractMultiple(g, x, k, g.div(g.pi, 2), HALF_PI_LOW), 1);
  const minusSquare = g.neg(g.mul(r, r));
  const sine = g.mul(r, taylor(g, minusSquare, 0.62, sinhCoefficient));
  const cosine = taylor(g, minusSquare, 0.62, (n) => [1, factorial(2 * n)]);
  const quarterTurns = g.sub(k, g.mul(4, g.op("round", g.mul(k, 0.25))));
  const [turnCosine, turnSine] = [g.sub(1, g.abs(quarterTurns)), g.mul(quarterTurns, g.sub(2, g.abs(quarterTurns)))];
  return [
    g.add(g.mul(turnCosine, sine), g.mul(turnSine, cosine)),
    g.sub(g.mul(turnCosine, cosine), g.mul(turnSine, sine)),
  ];
}

const TAN_EIGHTH = "0.4142135623730950488016887242096980785697";

/** Of finite numbers. A zero of either sign counts as positive, so the negative real axis is at +pi. */
function atan2(g: Graph, y: Value, x: Value): Value {
  const isSteep = g.lt(g.abs(x), g.abs(y));
  const low = g.select(isSteep, g.abs(x), g.abs(y));
  const high = g.select(isSteep, g.abs(y), g.abs(x));
  // Turn by the nearest of 0, pi/8 and pi/4.
  const [pastFirst, pastSecond] = [1, 3].map((n) => g.lt(g.mul(high, Math.tan((n * Math.PI) / 16)), low));
  const eighth = g.div(g.pi, 8);
  const turn = g.select(pastSecond, g.div(g.pi, 4), g.select(pastFirst, eighth, 0));
  const slope = g.select(pastSecond, 1, g.select(pastFirst, g.decimal(TAN_EIGHTH), 0));
  const u = g.div(g.sub(low, g.mul(slope, high)), g.add(high, g.mul(slope, low)));
  const series = taylor(g, g.mul(u, u), 0.04, (k) => [(-1) ** k, 2 * k + 1]);
  const octant = g.select(g.eq(high, 0), 0, g.add(turn, g.mul(u, series)));
  const quadrant = g.select(isSteep, g.sub(g.div(g.pi, 2), octant), octant);
  const half = g.select(g.lt(x, 0), g.sub(g.pi, quadrant), quadrant);
  // Shader compilers turn the selects above into min and max, which drop a NaN.
  return g.select(g.op("finite", g.add(x, y)), g.select(g.lt(y, 0), g.neg(half), half), Number.NaN);
}

export const SERIES: Record<Transcendental, (g: Graph, ...args: Value[]) => Value> = {
  exp,
  log,
  sin: (g, x) => sineAndCosine(g, x)[0],
  cos: (g, x) => sineAndCosine(g, x)[1],
  atan2,
};
