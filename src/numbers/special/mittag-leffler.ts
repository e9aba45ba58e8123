import {
  abs,
  add,
  type Complex,
  complex,
  div,
  finite,
  isZero,
  mul,
  NOT_A_NUMBER,
  ONE,
  scale,
  sub,
  ZERO,
} from "../complex.ts";
import { better, type Estimate, isSharp, NO_ESTIMATE, trustedValue } from "./estimate.ts";
import { gamma, reciprocalGamma } from "./gamma.ts";
import { invertLaplaceTransform } from "./mittag-leffler-contour.ts";
import { rememberRecent } from "./remember.ts";

const MAX_TERMS = 100;
const LARGEST_B = 100;
/** Beyond this, 1 / gamma(x) is about to underflow. */
const LARGEST_GAMMA_ARGUMENT = 170;
/** 1 / gamma(x) stays below this for all x > 0. */
const RECIPROCAL_GAMMA_BOUND = 1.13;

interface Coefficient {
  readonly value: number;
  readonly error: number;
  /** A bound on the size of this coefficient and all later ones. */
  readonly ceiling: number;
}

/** The coefficient of z^k, which is 1 / gamma(a k + b). */
function seriesCoefficient(a: number, b: number, k: number): Coefficient {
  const x = a * k + b;
  const value = reciprocalGamma(complex(x)).re;
  // Next to a pole of gamma, the rounding of x decides the coefficient.
  const isExact = k === 0 || (Number.isInteger(a) && Number.isInteger(b));
  const nudged = isExact ? value : reciprocalGamma(complex(x + Number.EPSILON * Math.max(a * k, Math.abs(x)))).re;
  const underflow = x > LARGEST_GAMMA_ARGUMENT ? Number.MIN_VALUE : 0;
  const error = Math.abs(nudged - value) + 2 * Number.EPSILON * Math.abs(value) + underflow;
  // For x < 0, the reflection formula bounds |1 / gamma(x)| by gamma(1 - x).
  const ceiling = RECIPROCAL_GAMMA_BOUND * Math.max(1, gamma(complex(Math.max(1, 1 - x))).re);
  return { value, error, ceiling };
}

/** A table is filled in as far as a sum has needed it. */
const coefficientTable = rememberRecent((): Coefficient[] => []);

/** The defining series. It ends when a geometric bound on its tail is well below the rounding error so far. */
function powerSeries(a: number, b: number, z: Complex): Estimate {
  const coefficients = coefficientTable(a, b);
  const modulus = abs(z);
  let sum = ZERO;
  let error = 0;
  let power = ONE;
  let powerSize = 1;
  for (let k = 0; k < MAX_TERMS && Number.isFinite(powerSize); k++) {
    coefficients[k] ??= seriesCoefficient(a, b, k);
    const coefficient = coefficients[k];
    // Gamma is log-convex, so on the positive axis the ratio of successive terms only falls.
    const ratioFalls = k > 0 && a * (k - 1) + b > 0;
    const ratio = ratioFalls ? (modulus * coefficient.value) / coefficients[k - 1].value : modulus;
    const tail = (powerSize * (ratioFalls ? coefficient.value : coefficient.ceiling)) / (1 - ratio);
    error += powerSize * coefficient.error;
    if (ratio < 1 && tail <= 0.1 * error) return { value: sum, error };
    sum = add(sum, scale(power, coefficient.value));
    power = mul(power, z);
    powerSize *= modulus;
  }
  return NO_ESTIMATE;
}

/**
 * E_{a,b}(z) = (E_{a,b-a}(z) - 1 / gamma(b - a)) / z. Where b is near a, the term in 1/z vanishes, and an integral
 * would have to find that by cancelling.
 */
function byRecurrence(a: number, b: number, z: Complex): Estimate {
  const lower = invertLaplaceTransform(a, b - a, z);
  const lead = seriesCoefficient(a, b - a, 0);
  return { value: div(sub(lower.value, complex(lead.value)), z), error: (lower.error + lead.error) / abs(z) };
}

/** The best of the series so far, the contour integral and the recurrence. It is NaN if none can be trusted. */
function bestValue(a: number, b: number, z: Complex, series: Estimate): Complex {
  const inversion = invertLaplaceTransform(a, b, z);
  const direct = better(series, inversion);
  // The recurrence divides by z, so it can gain only where z is large.
  const best = isSharp(direct) || abs(z) < 2 ? direct : better(direct, byRecurrence(a, b, z));
  // Zeros arise where residues cancel, and like those of a cosine are resolved only relative to the amplitude.
  return trustedValue(best, Math.max(1, inversion.amplitude));
}

/** The Mittag-Leffler function E_{a,b}(z), the sum of z^k / gamma(a k + b), for a > 0 and |b| <= 100. */
export function mittagLeffler(a: Complex, b: Complex, z: Complex): Complex {
  const isSupported = a.im === 0 && b.im === 0 && a.re > 0 && finite(a) && Math.abs(b.re) <= LARGEST_B;
  if (!isSupported || !finite(z)) return NOT_A_NUMBER;
  if (isZero(z)) return reciprocalGamma(b);
  // The terms peak where a k + b reaches |z|^(1/a); the later that is, the more they can cancel.
  const peaksEarly = abs(z) ** (1 / a.re) <= Math.max(2, a.re, a.re ** 2 / 4, Math.abs(b.re));
  const series = peaksEarly ? powerSeries(a.re, b.re, z) : NO_ESTIMATE;
  const value = isSharp(series) ? series.value : bestValue(a.re, b.re, z, series);
  return z.im === 0 ? complex(value.re) : value;
}
