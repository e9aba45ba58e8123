import { addMultiple, dot } from "../least-squares.ts";
import { addComplex, multiply, type Solve, type SparseMatrix } from "./matrix.ts";
import { type Preconditioner, preconditionerOf } from "./preconditioner.ts";

const MAX_DIRECTIONS = 80;
const MAX_RESTARTS = 12;
/** The aim for |residual| / |x| is rounding, since the inversion of a transform magnifies errors. */
const AIM = 1e-15;
/** A cycle aims lower, since the residual that it updates drifts from the true one. */
const CYCLE_AIM = 0.3 * AIM;
/** An iteration that stalls above this |residual| / |x| has failed. */
const ACCEPTED = 1e-13;

/** A search direction p, with its image A p and the squared length of that. */
interface Direction {
  readonly step: Float64Array;
  readonly image: Float64Array;
  readonly square: number;
}

/**
 * Generalised conjugate residuals, restarted (Eisenstat, Elman and Schultz, SIAM J. Numer. Anal. 20, 1983). The largest
 * entry of each row has to be about 1.
 */
export function iterativeSolve(matrix: SparseMatrix): Solve {
  const precondition = preconditionerOf(matrix);
  return (right) => {
    const x = new Float64Array(right.length);
    let previousNorm = Infinity;
    for (let restart = 0; ; restart++) {
      const residual = addMultiple(right.slice(), -1, multiply(matrix, x));
      const norm = normOf(residual);
      if (norm <= AIM * normOf(x)) return x;
      const hasStalled = !(norm < previousNorm / 2);
      if (hasStalled || restart === MAX_RESTARTS) return norm <= ACCEPTED * normOf(x) ? x : undefined;
      previousNorm = norm;
      runCycle(matrix, precondition, x, residual);
    }
  };
}

/**
 * Improves x and its residual r in place. With the preconditioner M and the earlier directions p_j, each step is
 *
 *     p = M^-1 r - sum_j <A p_j, A M^-1 r> / |A p_j|² p_j,    alpha = <A p, r> / |A p|²,
 *     x += alpha p,    r -= alpha A p.
 */
function runCycle(matrix: SparseMatrix, precondition: Preconditioner, x: Float64Array, residual: Float64Array): void {
  const n = x.length / 2;
  const directions: Direction[] = [];
  while (directions.length < MAX_DIRECTIONS && normOf(residual) > CYCLE_AIM * normOf(x)) {
    const step = precondition(residual);
    const image = multiply(matrix, step);
    for (const earlier of directions) {
      const [re, im] = innerProduct(earlier.image, image);
      addComplex(image, 0, -re / earlier.square, -im / earlier.square, earlier.image, 0, n);
      addComplex(step, 0, -re / earlier.square, -im / earlier.square, earlier.step, 0, n);
    }
    const square = dot(image, image);
    const [re, im] = innerProduct(image, residual);
    addComplex(x, 0, re / square, im / square, step, 0, n);
    addComplex(residual, 0, -re / square, -im / square, image, 0, n);
    directions.push({ step, image, square });
  }
}

/** <a, b> is the sum of conj(a_k) b_k. */
function innerProduct(a: Float64Array, b: Float64Array): [re: number, im: number] {
  let re = 0;
  let im = 0;
  for (let k = 0; k < a.length; k += 2) {
    re += a[k] * b[k] + a[k + 1] * b[k + 1];
    im += a[k] * b[k + 1] - a[k + 1] * b[k];
  }
  return [re, im];
}

const normOf = (vector: Float64Array): number => Math.sqrt(dot(vector, vector));
