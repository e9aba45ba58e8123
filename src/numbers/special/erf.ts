import {
  abs,
  add,
  type Complex,
  complex,
  div,
  exp,
  finite,
  mul,
  NOT_A_NUMBER,
  neg,
  ONE,
  scale,
  sub,
  ZERO,
} from "../complex.ts";
import { productError } from "../product-error.ts";

/** The trapezoidal rule errs by exp(-(pi / STEP)^2), which is 7e-18. */
const STEP = 0.5;
/** Up to here, z^2 is known to rounding error in two words. */
const LARGEST_MODULUS = 1e150;

/** The weights exp(-t^2) are below rounding error after so many nodes. */
const NODE_COUNT = 14;
const LAST_SERIES_TERM = 18;

/** The nodes t >= 0 of the trapezoidal rule, with the weights h exp(-t^2) / pi. Each t > 0 also stands for -t. */
function trapezoidalGrid(offset: number): { node: number; weight: number }[] {
  return Array.from({ length: NODE_COUNT }, (_, k) => {
    const node = (k + offset) * STEP;
    const copies = node === 0 ? 1 : 2;
    return { node, weight: (copies * STEP * Math.exp(-node * node)) / Math.PI };
  });
}

const WHOLE_STEPS = trapezoidalGrid(0);
const HALF_STEPS = trapezoidalGrid(0.5);

/** erf z = 2 / sqrt(pi) times the sum of (-1)^k z^(2k+1) / (k! (2k + 1)), DLMF 7.6.1. It serves for |z| < 1. */
function maclaurinSeries(z: Complex): Complex {
  const ratio = neg(mul(z, z));
  let sum = ZERO;
  for (let k = LAST_SERIES_TERM; k >= 0; k--) sum = add(scale(mul(sum, ratio), 1 / (k + 1)), complex(1 / (2 * k + 1)));
  return scale(mul(z, sum), 2 / Math.sqrt(Math.PI));
}

/** factor * exp(-z^2). Near the diagonals the phase is large and the value is not, so the phase takes two words. */
function timesGaussian(factor: Complex, { re, im }: Complex): Complex {
  const half = exp(complex(((im - re) * (im + re)) / 2, -re * im));
  // Multiplying by the halves in turn postpones overflow until the result itself overflows.
  return mul(mul(mul(factor, half), exp(complex(0, -2 * productError(re, im)))), half);
}

/**
 * For Re z >= 0, erfc z = z exp(-z^2) / pi times the integral of exp(-t^2) / (z^2 + t^2) over the real line (DLMF
 * 7.7.1). This is the trapezoidal rule with step h, plus the term 2 / (1 -+ exp(2 pi z / h)) for the integrand's pole
 * (Matta and Reichel, Math. Comp. 25, 1971). It takes the grid whose nodes are further from that pole.
 */
function erfc(z: Complex): Complex {
  const position = Math.abs(z.im) / STEP;
  const nearWholeStep = Math.abs(position - Math.round(position)) < 0.25;
  const square = mul(z, z);
  let sum = ZERO;
  for (const { node, weight } of nearWholeStep ? HALF_STEPS : WHOLE_STEPS) {
    sum = add(sum, div(complex(weight), complex(square.re + node * node, square.im)));
  }
  const quadrature = timesGaussian(mul(z, sum), z);
  if (z.re >= Math.PI / STEP) return quadrature;
  const wave = exp(scale(z, (2 * Math.PI) / STEP));
  return add(quadrature, div(complex(2), nearWholeStep ? add(ONE, wave) : sub(ONE, wave)));
}

/** The error function: 2 / sqrt(pi) times the integral of exp(-t^2) from 0 to z. */
export function erf(z: Complex): Complex {
  if (!finite(z)) return NOT_A_NUMBER;
  if (z.re < 0) return neg(erf(neg(z)));
  const modulus = abs(z);
  if (modulus > LARGEST_MODULUS) return z.re >= Math.abs(z.im) ? ONE : NOT_A_NUMBER;
  const value = modulus < 1 ? maclaurinSeries(z) : sub(ONE, erfc(z));
  // Each axis maps to itself, whatever rounding has left in the other part.
  return complex(z.re === 0 ? 0 : value.re, z.im === 0 ? 0 : value.im);
}
