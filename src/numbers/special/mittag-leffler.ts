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

const MOST_TERMS = 100;
const LARGEST_B = 100;

interface Coefficient {
  readonly value: number;
  readonly error: number;
  /** A bound on the size of this coefficient and all later ones. */
  readonly ceiling: number;
}

function seriesCoefficient(a: number, b: number, k: number): Coefficient {
  const x = a * k + b;
  const value = reciprocalGamma(complex(x)).re;
  // Next to a pole of gamma, the rounding of x decides the coefficient.
  const isExact = k === 0 || (Number.isInteger(a) && Number.isInteger(b));
  const nudged = isExact ? value : reciprocalGamma(complex(x + Number.EPSILON * Math.max(a * k, Math.abs(x)))).re;
  const error = Math.abs(nudged - value) + 2 * Number.EPSILON * Math.abs(value) + (x > 170 ? Number.MIN_VALUE : 0);
  return { value, error, ceiling: 1.13 * Math.max(1, gamma(complex(Math.max(1, 1 - x))).re) };
}

/** Filled in as far as a sum has needed it. */
const coefficientTable = rememberRecent((): Coefficient[] => []);

function powerSeries(a: number, b: number, z: Complex): Estimate {
  const coefficients = coefficientTable(a, b);
  const modulus = abs(z);
  let [sum, power] = [ZERO, ONE];
  let [error, powerSize] = [0, 1];
  for (let k = 0; k < MOST_TERMS && Number.isFinite(powerSize); k++) {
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

/** From E_{a,b-a}. Where b is near a, the term in 1/z vanishes, and an integral would have to find that by cancelling. */
function byRecurrence(a: number, b: number, z: Complex): Estimate {
  const [lower, lead] = [invertLaplaceTransform(a, b - a, z), seriesCoefficient(a, b - a, 0)];
  return { value: div(sub(lower.value, complex(lead.value)), z), error: (lower.error + lead.error) / abs(z) };
}

/** E_{a,b}(z), the sum of z^k / gamma(a k + b), for a > 0 and |b| <= 100. */
export function mittagLeffler(a: Complex, b: Complex, z: Complex): Complex {
  const isSupported = a.im === 0 && b.im === 0 && a.re > 0 && finite(a) && Math.abs(b.re) <= LARGEST_B;
  if (!isSupported || !finite(z)) return NOT_A_NUMBER;
  if (isZero(z)) return reciprocalGamma(b);
  // The terms peak where a k + b reaches |z|^(1/a); the later that is, the more they can cancel.
  const peaksEarly = abs(z) ** (1 / a.re) <= Math.max(2, a.re, a.re ** 2 / 4, Math.abs(b.re));
  const series = peaksEarly ? powerSeries(a.re, b.re, z) : NO_ESTIMATE;
  let value = series.value;
  if (!isSharp(series)) {
    const inversion = invertLaplaceTransform(a.re, b.re, z);
    const direct = better(series, inversion);
    const best = isSharp(direct) || abs(z) < 2 ? direct : better(direct, byRecurrence(a.re, b.re, z));
    // Zeros arise where residues cancel, and like those of a cosine are resolved only relative to the amplitude.
    value = trustedValue(best, Math.max(1, inversion.amplitude));
  }
  return z.im === 0 ? complex(value.re) : value;
}
