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

const grid = (offset: number) =>
  Array.from({ length: 14 }, (_, k) => {
    const node = (k + offset) * STEP;
    return { node, weight: ((node === 0 ? 1 : 2) * STEP * Math.exp(-node * node)) / Math.PI };
  });
const [WHOLE_STEPS, HALF_STEPS] = [grid(0), grid(0.5)];

/** DLMF 7.6.1, for |z| < 1. */
function maclaurinSeries(z: Complex): Complex {
  const ratio = neg(mul(z, z));
  let sum = ZERO;
  for (let k = 18; k >= 0; k--) sum = add(scale(mul(sum, ratio), 1 / (k + 1)), complex(1 / (2 * k + 1)));
  return scale(mul(z, sum), 2 / Math.sqrt(Math.PI));
}

/** factor * exp(-z^2). Near the diagonals the phase is large and the value is not, so the phase takes two words. */
function timesGaussian(factor: Complex, { re, im }: Complex): Complex {
  const half = exp(complex(((im - re) * (im + re)) / 2, -re * im));
  // Multiplying by the halves in turn postpones overflow until the result itself overflows.
  return mul(mul(mul(factor, half), exp(complex(0, -2 * productError(re, im)))), half);
}

/**
 * For Re z >= 0: the trapezoidal rule on DLMF 7.7.1, plus the term for the integrand's pole (Matta and Reichel,
 * Math. Comp. 25, 1971). Of the two grids it takes the one whose nodes are further from that pole.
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

export function erf(z: Complex): Complex {
  if (!finite(z)) return NOT_A_NUMBER;
  if (z.re < 0) return neg(erf(neg(z)));
  const modulus = abs(z);
  if (modulus > LARGEST_MODULUS) return z.re >= Math.abs(z.im) ? ONE : NOT_A_NUMBER;
  const value = modulus < 1 ? maclaurinSeries(z) : sub(ONE, erfc(z));
  return complex(z.re === 0 ? 0 : value.re, z.im === 0 ? 0 : value.im);
}
