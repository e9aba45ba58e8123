import { abs, type Complex, complex, div, finite, mul, ONE, sub } from "../complex.ts";

const MAX_SWEEPS = 500;
/** In radians. It keeps the starts off the real axis, which a real polynomial would be slow to leave. */
const START_ANGLE = 0.7;
const NUDGE = complex(1, 1e-3);

/**
 * One start per root, on circles whose radii come from the upper convex hull of the points (k, log2 |a_k|), so that
 * roots of any size are approached from nearby (Bini, Numer. Algorithms 13, 1996). The end coefficients are not zero.
 */
export function newtonPolygonStarts(heights: readonly number[]): Complex[] {
  const slope = (from: number, to: number) => (heights[to] - heights[from]) / (to - from);
  const hull: number[] = [];
  for (const [k, height] of heights.entries()) {
    if (height === -Infinity) continue;
    while (hull.length > 1 && slope(hull[hull.length - 2], k) >= slope(hull[hull.length - 2], hull[hull.length - 1])) {
      hull.pop();
    }
    hull.push(k);
  }
  return hull.slice(1).flatMap((to, edge) => {
    const from = hull[edge];
    const radius = 2 ** -slope(from, to);
    return Array.from({ length: to - from }, (_, k) => {
      const angle = START_ANGLE + 2 * Math.PI * (k / (to - from) + from / heights.length);
      return complex(radius * Math.cos(angle), radius * Math.sin(angle));
    });
  });
}

/**
 * The Aberth-Ehrlich iteration (Aberth, Math. Comp. 27, 1973). `newtonStep` is p / p', or zero where p is lost in the
 * rounding of its evaluation.
 */
export function aberth(
  starts: readonly Complex[],
  newtonStep: (z: Complex) => Complex,
): { points: Complex[]; converged: boolean } {
  const points = [...starts];
  let moving = [...points.keys()];
  for (let sweep = 0; sweep < MAX_SWEEPS && moving.length > 0; sweep++) {
    moving = moving.filter((k) => {
      const z = points[k];
      const step = newtonStep(z);
      if (abs(step) <= 2 * Number.EPSILON * abs(z)) {
        points[k] = sub(z, step);
        return false;
      }
      const next = sub(z, div(step, sub(ONE, mul(step, repulsion(z, points)))));
      points[k] = finite(next) ? next : mul(z, NUDGE);
      return true;
    });
  }
  return { points, converged: moving.length === 0 };
}

/** The sum of 1 / (z - other). Offsets are measured against |z|, so that the squares that matter stay in range. */
function repulsion(z: Complex, points: readonly Complex[]): Complex {
  const inverse = 1 / (abs(z) || 1);
  let [re, im] = [0, 0];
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
