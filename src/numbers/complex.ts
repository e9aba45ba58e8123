export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });

export const ZERO = complex(0);
export const ONE = complex(1);
export const I = complex(0, 1);
export const NOT_A_NUMBER = complex(Number.NaN, Number.NaN);

export const add = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const sub = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const mul = (a: Complex, b: Complex): Complex => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const scale = (a: Complex, factor: number): Complex => complex(a.re * factor, a.im * factor);
export const neg = (a: Complex): Complex => complex(-a.re, -a.im);
export const conj = (a: Complex): Complex => complex(a.re, -a.im);
export const finite = (a: Complex): boolean => Number.isFinite(a.re) && Number.isFinite(a.im);
export const isZero = (a: Complex): boolean => a.re === 0 && a.im === 0;

/** Squares between these bounds have all their digits. */
const MIN_SQUARE = 1e-290;
const MAX_SQUARE = 1e290;

export function abs(a: Complex): number {
  const squared = a.re * a.re + a.im * a.im;
  // Math.hypot is several times slower, so it serves only where the squares leave the range.
  return squared > MIN_SQUARE && squared < MAX_SQUARE ? Math.sqrt(squared) : Math.hypot(a.re, a.im);
}

export const distance = (a: Complex, b: Complex): number => abs(sub(a, b));

/** The argument, in (-pi, pi]. Adding 0 turns -0 into +0, so the negative real axis is always at +pi. */
export const arg = (a: Complex): number => Math.atan2(a.im + 0, a.re + 0);

/**
 * Smith's algorithm (Comm. ACM 5, 1962): a conj(b) / |b|^2, with both divided by the larger part of b so that nothing
 * is squared. An overflowed divisor gives NaN, since a quotient of 0 would pass for convergence.
 */
export function div(a: Complex, b: Complex): Complex {
  if (!finite(b)) return NOT_A_NUMBER;
  if (Math.abs(b.re) + Math.abs(b.im) > Number.MAX_VALUE) return div(scale(a, 0.5), scale(b, 0.5));
  if (Math.abs(b.re) >= Math.abs(b.im)) {
    const ratio = b.im / b.re;
    const divisor = b.re + b.im * ratio;
    return complex((a.re + a.im * ratio) / divisor, (a.im - a.re * ratio) / divisor);
  }
  const ratio = b.re / b.im;
  const divisor = b.re * ratio + b.im;
  return complex((a.re * ratio + a.im) / divisor, (a.im * ratio - a.re) / divisor);
}

/** exp(x + iy) = exp(x) (cos y + i sin y). */
export function exp(a: Complex): Complex {
  const modulus = Math.exp(a.re);
  return complex(modulus * Math.cos(a.im), modulus * Math.sin(a.im));
}

/** A modulus below this may be subnormal and so short of digits. Such a number is first scaled by 2^LIFT. */
const TINY = 1e-300;
const LIFT = 100;

/** The principal logarithm, log |a| + i arg a. */
export function log(a: Complex): Complex {
  const modulus = abs(a);
  if (modulus > 0 && modulus < TINY) return complex(Math.log(abs(scale(a, 2 ** LIFT))) - LIFT * Math.LN2, arg(a));
  // Near 1, rounding the modulus would lose most of its logarithm, so that is log1p(|a|^2 - 1) / 2.
  const isNearOne = Math.abs(modulus - 1) < 0.25;
  const logModulus = isNearOne ? Math.log1p((a.re - 1) * (a.re + 1) + a.im * a.im) / 2 : Math.log(modulus);
  return complex(logModulus, arg(a));
}

/**
 * The principal root. Its larger part is t = sqrt((|a| + |Re a|) / 2), which cannot cancel, and the other |Im a| / 2t.
 */
export function sqrt(a: Complex): Complex {
  if (isZero(a)) return ZERO;
  const modulus = abs(a);
  if (modulus < TINY) return scale(sqrt(scale(a, 2 ** LIFT)), 2 ** (-LIFT / 2));
  const larger = Math.sqrt(modulus / 2 + Math.abs(a.re) / 2);
  const smaller = Math.abs(a.im) / (2 * larger);
  const sign = a.im < 0 ? -1 : 1;
  return a.re >= 0 ? complex(larger, sign * smaller) : complex(smaller, sign * larger);
}

/** A whole power, by repeated squaring. */
export function integerPower(base: Complex, exponent: number): Complex {
  if (exponent < 0) return div(ONE, integerPower(base, -exponent));
  if (exponent <= 1) return exponent === 0 ? ONE : base;
  const half = integerPower(base, Math.floor(exponent / 2));
  const square = mul(half, half);
  return exponent % 2 === 0 ? square : mul(square, base);
}

/**
 * The principal power, exp(exponent log(base)). A real base with a whole exponent stays exactly real, and so on its
 * side of the cut.
 */
export function pow(base: Complex, exponent: Complex): Complex {
  if (exponent.im === 0 && Number.isInteger(exponent.re)) return integerPower(base, exponent.re);
  if (isZero(base)) return exponent.re > 0 ? ZERO : NOT_A_NUMBER;
  return exp(mul(exponent, log(base)));
}
