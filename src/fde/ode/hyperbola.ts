import { type Complex, complex, exp, mul, scale } from "../../numbers/complex.ts";
import { SolverError } from "../solver-error.ts";

export interface Contour {
  /** Every singularity of the transform but 0, with Im z >= 0. */
  readonly singularities: readonly Complex[];
  /** The rule has at least so many nodes. */
  readonly nodes: number;
  /** How far the curve passes to the right of the singularities, in units of 1/t. */
  readonly clearance: number;
}

const MAX_NODES = 2 ** 17;
/** A singularity so far left of the rightmost, in units of 1/t, adds less than rounding does. */
const NEGLIGIBLE_SINGULARITY = 45;
/** So far to the left, in the same units, the exponential is below 1e-20. */
const NEGLIGIBLE_NODE = 50;

/** The real part of the rightmost singularity, and the height of the highest that matters at a time. */
export function cornerOf(singularities: readonly Complex[], time: number): Complex {
  const right = Math.max(0, ...singularities.map(({ re }) => re));
  const heights = singularities.map(({ re, im }) => ((right - re) * time < NEGLIGIBLE_SINGULARITY ? im : 0));
  return complex(right, Math.max(0, ...heights));
}

/**
 * The inverse Laplace transform of Y at one time, by the trapezoidal rule on a hyperbola around the singularities
 * (Soradi-Zeid, Mesrizadeh and Cattani, Fractal and Fractional 5(3), 111, 2021). With the step q = ln(N) / N,
 *
 *     z(p) = centre - width cosh p + i height sinh p,
 *     y(t) = (q / π) Σ_(j=0..N) Re(-i z'(jq) exp(z(jq) t) Y(z(jq))),    where the first term is halved.
 */
export function invert(transform: (z: Complex) => Complex, time: number, contour: Contour): number {
  const { singularities, nodes, clearance } = contour;
  const corner = cornerOf(singularities, time);
  const centre = corner.re + (2 + clearance) / time;
  const width = 2 / time;
  const height = Math.max(2 / time, corner.im);
  const count = nodesFor(time, corner.im, nodes);
  const step = Math.log(count) / count;
  let sum = 0;
  for (let j = 0; j <= count; j++) {
    const cosh = Math.cosh(j * step);
    const sinh = Math.sinh(j * step);
    if (width * cosh * time > NEGLIGIBLE_NODE + clearance) break;
    const z = complex(centre - width * cosh, height * sinh);
    const tangent = complex(height * cosh, width * sinh);
    sum += (j === 0 ? 0.5 : 1) * mul(mul(tangent, exp(scale(z, time))), transform(z)).re;
  }
  return (sum * step) / Math.PI;
}

/** The step has to resolve exp(i frequency t), so the nodes double until N / ln N >= 6 t frequency. */
function nodesFor(time: number, frequency: number, least: number): number {
  for (let count = least; count <= MAX_NODES; count *= 2) {
    const isTooFew = count / Math.log(count) < 6 * time * frequency;
    if (!isTooFew) return count;
  }
  throw new SolverError(
    "the solution oscillates too often for a contour; end sooner, or use a solver that takes steps",
  );
}
