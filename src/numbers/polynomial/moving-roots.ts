import type { Complex } from "../complex.ts";
import { newtonPolygonStarts } from "./aberth.ts";

const MAX_SWEEPS = { fromNeighbour: 10, fromScratch: 200 };
/** Convergence is cubic, so after a step this small, relatively, a root is as good as it gets. */
const LAST_STEP = 1e-7;

/**
 * The roots of a polynomial whose coefficients are polynomials in a parameter, by Aberth's iteration. It runs for every
 * pixel of a plane, so it allocates nothing while it can start from the neighbour's roots.
 */
export class MovingRoots {
  /** The first `count` are the finite ones. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  count = 0;
  /** Whether the coefficients are real at this value. */
  isReal = false;
  /** The largest relative error that rounding may have caused in a root. */
  uncertainty = 0;
  private readonly rows: readonly Float64Array[];
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly isSettled: Uint8Array;
  /** The last Newton step, and how far it can be trusted. */
  private readonly step = new Float64Array(3);

  /** `[k][j]` goes with the unknown to the power k and the parameter to the power j. */
  constructor(coefficients: readonly (readonly Complex[])[]) {
    this.rows = coefficients.map((row) => Float64Array.from(row.flatMap(({ re, im }) => [re, im])));
    [this.x, this.y, this.re, this.im] = Array.from({ length: 4 }, () => new Float64Array(coefficients.length));
    this.isSettled = new Uint8Array(coefficients.length);
  }

  /** With `isNeighbour`, the value is close to the last one. */
  solve(u: number, v: number, isNeighbour: boolean): void {
    const { re, im, rows } = this;
    let lowest = -1;
    let highest = 0;
    this.isReal = true;
    for (let k = 0; k < rows.length; k++) {
      const row = rows[k];
      let a = 0;
      let b = 0;
      for (let j = row.length - 2; j >= 0; j -= 2) {
        const turned = a * u - b * v + row[j];
        b = a * v + b * u + row[j + 1];
        a = turned;
      }
      re[k] = a;
      im[k] = b;
      this.isReal &&= b === 0;
      if (a !== 0 || b !== 0) highest = k;
      if (lowest < 0 && highest === k && (a !== 0 || b !== 0)) lowest = k;
    }
    const canContinue = isNeighbour && lowest === 0 && highest === this.count;
    this.count = highest;
    if (canContinue && this.settle(0, MAX_SWEEPS.fromNeighbour)) return;

    const zeros = Math.max(0, lowest);
    const heights = Array.from({ length: highest + 1 - zeros }, (_, k) =>
      Math.log2(Math.hypot(re[zeros + k], im[zeros + k])),
    );
    this.x.fill(0);
    this.y.fill(0);
    newtonPolygonStarts(heights).forEach((start, k) => {
      this.x[k] = start.re;
      this.y[k] = start.im;
    });
    if (!this.settle(zeros, MAX_SWEEPS.fromScratch)) this.uncertainty = Infinity;
  }

  /** So many roots are 0, and come last. */
  private settle(zeros: number, sweeps: number): boolean {
    const { x, y, step, isSettled } = this;
    const count = this.count - zeros;
    let moving = count;
    isSettled.fill(0);
    this.uncertainty = 0;
    for (let sweep = 0; sweep < sweeps && moving > 0; sweep++) {
      for (let k = 0; k < count; k++) {
        if (isSettled[k]) continue;
        this.newtonStep(x[k], y[k], zeros);
        let a = 0;
        let b = 0;
        for (let j = 0; j < count; j++) {
          if (j === k) continue;
          const dx = x[k] - x[j];
          const dy = y[k] - y[j];
          const inverse = 1 / (dx * dx + dy * dy);
          a += dx * inverse;
          b -= dy * inverse;
        }
        const p = 1 - (step[0] * a - step[1] * b);
        const q = -(step[0] * b + step[1] * a);
        const inverse = 1 / (p * p + q * q);
        const dx = (step[0] * p + step[1] * q) * inverse;
        const dy = (step[1] * p - step[0] * q) * inverse;
        const squared = x[k] * x[k] + y[k] * y[k];
        const length = step[0] * step[0] + step[1] * step[1];
        if (Number.isFinite(dx + dy)) {
          x[k] -= dx;
          y[k] -= dy;
        }
        if (!(length <= LAST_STEP * LAST_STEP * squared || length <= step[2] * step[2])) continue;
        isSettled[k] = 1;
        moving--;
        this.uncertainty = Math.max(this.uncertainty, step[2] / Math.sqrt(squared));
      }
    }
    return moving === 0;
  }

  /** Outside the unit circle it works on the reversed polynomial at 1 / z, whose powers stay in range. */
  private newtonStep(x: number, y: number, zeros: number): void {
    const { re, im, step } = this;
    const degree = this.count - zeros;
    const squared = x * x + y * y;
    const isOutside = squared > 1;
    const u = isOutside ? x / squared : x;
    const v = isOutside ? -y / squared : y;
    const modulus = Math.sqrt(u * u + v * v);
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    let size = 0;
    for (let j = 0; j <= degree; j++) {
      const k = zeros + (isOutside ? j : degree - j);
      const slope = c * u - d * v + a;
      d = c * v + d * u + b;
      c = slope;
      const value = a * u - b * v + re[k];
      b = a * v + b * u + im[k];
      a = value;
      size = size * modulus + Math.abs(re[k]) + Math.abs(im[k]);
    }
    if (isOutside) {
      const p = degree * a - (c * u - d * v);
      const q = degree * b - (c * v + d * u);
      c = p * u - q * v;
      d = p * v + q * u;
    }
    // Divided first, since the coefficients may be too large to square.
    const length = Math.abs(c) + Math.abs(d);
    c /= length;
    d /= length;
    const inverse = 1 / ((c * c + d * d) * length);
    step[0] = (a * c + b * d) * inverse;
    step[1] = (b * c - a * d) * inverse;
    step[2] = (2 * Number.EPSILON * size) / length;
  }
}
