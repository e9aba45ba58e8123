import type { Graph } from "./graph.ts";
import type { Transcendental, Value } from "./ir.ts";
import { factorial, logCoefficient, sinhCoefficient, taylor } from "./power-series.ts";

// Elementary functions from additions and multiplications: reduce the argument, then sum a series to the precision of
// the format. WebAssembly has none of these functions, and some GPU drivers have poor ones.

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

const LN2_LOW = 2.3190468138462996e-17;
const HALF_PI_LOW = 6.123233995736766e-17;

const clamp = (g: Graph, x: Value, bound: number): Value => g.op("max", g.op("min", x, bound), -bound);

function exp(g: Graph, argument: Value): Value {
  const x = clamp(g, argument, (g.format.maxExponent + g.format.bits + 2) * Math.LN2);
  const k = g.op("round", g.mul(x, Math.LOG2E));
  const reduced = taylor(g, subtractMultiple(g, x, k, g.ln2, LN2_LOW, true), [-0.347, 0.347], (n) => [1, factorial(n)]);
  // Two factors, so that overflow and underflow happen in a multiplication and come out right.
  const half = g.op("round", g.mul(k, 0.5));
  return g.mul(g.mul(reduced, g.op("exp2", half)), g.op("exp2", g.sub(k, half)));
}

/** Of a positive normal number: its logarithm is `exponent` ln 2 + `rest`. */
export function logParts(g: Graph, x: Value): { exponent: Value; rest: Value } {
  const exponent = g.op("binade", g.mul(x, Math.SQRT2));
  const nearest = g.op("exp2", exponent);
  const s = g.div(g.sub(x, nearest), g.add(x, nearest));
  return { exponent, rest: g.mul(s, taylor(g, g.mul(s, s), [0, 0.0295], logCoefficient)) };
}

function log(g: Graph, x: Value): Value {
  const { bits, maxExponent } = g.format;
  const isSubnormal = g.lt(x, 2 ** (1 - maxExponent));
  const normal = g.select(isSubnormal, g.mul(x, 2 ** bits), x);
  const { exponent, rest } = logParts(g, g.mul(normal, g.op("unitScale", normal, normal)));
  const removed = g.sub(g.op("binade", normal), g.select(isSubnormal, bits + 1, 1));
  const positive = g.select(g.op("finite", x), g.add(g.mul(g.add(exponent, removed), g.ln2), rest), x);
  return g.select(g.lt(0, x), positive, g.select(g.eq(x, 0), -Infinity, Number.NaN));
}

function sineAndCosine(g: Graph, x: Value): [Value, Value] {
  const k = g.op("round", g.mul(x, 2 / Math.PI));
  // Where x is too large to have a phase the remainder is noise, but the results must stay bounded.
  const r = clamp(g, subtractMultiple(g, x, k, g.div(g.pi, 2), HALF_PI_LOW), 1);
  const minusSquare = g.neg(g.mul(r, r));
  const sine = g.mul(r, taylor(g, minusSquare, [-0.62, 0], sinhCoefficient));
  const cosine = taylor(g, minusSquare, [-0.62, 0], (n) => [1, factorial(2 * n)]);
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
  const [across, up] = [g.abs(x), g.abs(y)];
  const [low, high] = [g.op("min", across, up), g.op("max", across, up)];
  // Turn back by the nearest of 0 and pi/4. In double words, where terms cost more, pi/8 is a third choice.
  const slopes = g.format.words > 1 ? [g.decimal(TAN_EIGHTH), g.constant(1)] : [g.constant(1)];
  const reach = Math.PI / (8 * slopes.length);
  const chosen = (value: (k: number) => Value): Value =>
    slopes.reduce(
      (before, _, k) => g.select(g.lt(g.mul(high, Math.tan((2 * k + 1) * reach)), low), value(k), before),
      g.constant(0),
    );
  const sloped = (side: Value): Value => chosen((k) => g.mul(slopes[k], side));
  const u = g.div(g.sub(low, sloped(high)), g.add(high, sloped(low)));
  const series = taylor(g, g.mul(u, u), [0, 1.001 * Math.tan(reach) ** 2], (k) => [(-1) ** k, 2 * k + 1]);
  const turn = chosen((k) => g.div(g.pi, (4 * slopes.length) / (k + 1)));
  const octant = g.select(g.eq(high, 0), 0, g.add(turn, g.mul(u, series)));
  const reflected = (condition: Value, about: Value, angle: Value): Value =>
    g.abs(g.sub(g.select(condition, about, 0), angle));
  const half = reflected(g.lt(x, 0), g.pi, reflected(g.lt(across, up), g.div(g.pi, 2), octant));
  // min and max drop a NaN.
  return g.select(g.op("nonfinite", g.add(x, y)), Number.NaN, g.select(g.lt(y, 0), g.neg(half), half));
}

export const SERIES: Record<Transcendental, (g: Graph, ...args: Value[]) => Value> = {
  exp,
  log,
  sin: (g, x) => sineAndCosine(g, x)[0],
  cos: (g, x) => sineAndCosine(g, x)[1],
  atan2,
};
