import { abs, type Complex, complex, div, finite, mul, ONE, sub } from "../complex.ts";

const MAX_SWEEPS = 500;
/** This angle, in radians, keeps the starts off the real axis, which a real polynomial would be slow to leave. */
export const START_ANGLE = 0.7;
/** A point whose step breaks down is multiplied by this instead. */
const NUDGE = complex(1, 1e-3);

/**
 * One start per root, on circles whose radii come from the upper convex hull of the points (k, log2 |a_k|), so that
 * roots of any size are approached from nearby (Bini, Numer. Algorithms 13, 1996). The end coefficients are not zero.
 */
export function newtonPolygonStarts(log2Sizes: readonly number[]): Complex[] {
  const hull = upperHull(log2Sizes);
  return hull.slice(1).flatMap((to, edge) => {
    const from = hull[edge];
    const radius = 2 ** -slopeBetween(log2Sizes, from, to);
    return Array.from({ length: to - from }, (_, k) => {
      const angle = START_ANGLE + 2 * Math.PI * (k / (to - from) + from / log2Sizes.length);
      return complex(radius * Math.cos(angle), radius * Math.sin(angle));
    });
  });
}

const slopeBetween = (heights: readonly number[], from: number, to: number): number =>
  (heights[to] - heights[from]) / (to - from);

/** The indices of the corners of the upper convex hull of the points (k, heights[k]), by the monotone chain. */
function upperHull(heights: readonly number[]): number[] {
  const hull: number[] = [];
  for (const [k, height] of heights.entries()) {
    if (height === -Infinity) continue;
    while (hull.length > 1) {
      const before = hull[hull.length - 2];
      const last = hull[hull.length - 1];
      const isCovered = slopeBetween(heights, before, k) >= slopeBetween(heights, before, last);
      if (!isCovered) break;
      hull.pop();
    }
    hull.push(k);
  }
  return hull;
}

/**
 * The Aberth-Ehrlich iteration for all the roots at once (Aberth, Math. Comp. 27, 1973):
 *
 *     z[k] <- z[k] - N / (1 - N S),    N = p(z[k]) / p'(z[k]),    S = the sum of 1 / (z[k] - z[j]) over j != k.
 *
 * `newtonStep` gives N, or zero where p is lost in the rounding of its evaluation.
 */
export function aberth(
  starts: readonly Complex[],
  newtonStep: (z: Complex) => Complex,
): { points: Complex[]; converged: boolean } {
  const points = [...starts];
  let moving = [...points.keys()];
  for (let sweep = 0; sweep < MAX_SWEEPS && moving.length > 0; sweep++) {
    const stillMoving: number[] = [];
    for (const k of moving) {
      const z = points[k];
      const step = newtonStep(z);
      if (abs(step) <= 2 * Number.EPSILON * abs(z)) {
        points[k] = sub(z, step);
        continue;
      }
      const next = sub(z, div(step, sub(ONE, mul(step, repulsion(z, points)))));
      points[k] = finite(next) ? next : mul(z, NUDGE);
      stillMoving.push(k);
    }
    moving = stillMoving;
  }
  return { points, converged: moving.length === 0 };
}

/** The sum of 1 / (z - other). Offsets are measured against |z|, so that the squares that matter stay in range. */
function repulsion(z: Complex, points: readonly Complex[]): Complex {
  const inverse = 1 / (abs(z) || 1);
  let re = 0;
  let im = 0;
  for (const other of points) {
    const dx = (z.re - other.re) * inverse;
    const dy = (z.im - other.im) * inverse;
    const squared = dx * dx + dy * dy;
    if (squared === 0 || squared === Infinity) continue;
    re += dx / squared;
    im -= dy / squared;
  }
  return complex(re * inverse, im * inverse);
}
