import { type Complex, complex, exp, mul, scale } from "../../numbers/complex.ts";
import { SolverError } from "../solver-error.ts";

export interface Contour {
  /** Every singularity of the transform but 0, with Im z >= 0. */
  readonly singularities: readonly Complex[];
  /** At least so many. */
  readonly nodes: number;
  /** How far the curve passes to the right of them, in units of 1/t. */
  readonly clearance: number;
}

const MAX_NODES = 2 ** 17;
/** A singularity so far left of the rightmost, in units of 1/t, adds less than rounding does. */
const NEGLIGIBLE = 45;

/** The real part of the rightmost singularity, and the height of the highest that matters at a time. */
export function cornerOf(singularities: readonly Complex[], time: number): Complex {
  const right = Math.max(0, ...singularities.map(({ re }) => re));
  return complex(right, Math.max(0, ...singularities.map(({ re, im }) => ((right - re) * time < NEGLIGIBLE ? im : 0))));
}

/** The inverse Laplace transform at one time, by the trapezoidal rule on a hyperbola around the singularities. */
export function invert(
  transform: (z: Complex) => Complex,
  time: number,
  { singularities, nodes, clearance }: Contour,
): number {
  const corner = cornerOf(singularities, time);
  const [centre, across, up] = [corner.re + (2 + clearance) / time, 2 / time, Math.max(2 / time, corner.im)];
  let count = nodes;
  while (count <= MAX_NODES && count / Math.log(count) < 6 * time * corner.im) count *= 2;
  if (count > MAX_NODES)
    throw new SolverError(
      "the solution oscillates too often for a contour; end sooner, or use a solver that takes steps",
    );
  const step = Math.log(count) / count;
  let sum = 0;
  for (let j = 0; j <= count; j++) {
    const [cosh, sinh] = [Math.cosh(j * step), Math.sinh(j * step)];
    // Beyond this the exponential is below 1e-20.
    if (across * cosh * time > 50 + clearance) break;
    const z = complex(centre - across * cosh, up * sinh);
    sum += (j === 0 ? 0.5 : 1) * mul(mul(complex(up * cosh, across * sinh), exp(scale(z, time))), transform(z)).re;
  }
  return (sum * step) / Math.PI;
}
