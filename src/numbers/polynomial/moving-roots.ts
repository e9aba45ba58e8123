import type { Complex } from "../complex.ts";
import { newtonPolygonStarts } from "./aberth.ts";

const MAX_SWEEPS = { fromNeighbour: 10, fromScratch: 200 };
/** Convergence is cubic, so after a step this small, relatively, a root is as good as it gets. */
const LAST_STEP = 1e-7;

/** The places in `MovingRoots.newton`: the correction p / p', and how much of it may be rounding error. */
const RE = 0;
const IM = 1;
const NOISE = 2;

/**
 * The roots of a polynomial whose coefficients are polynomials in a parameter, by the iteration of `aberth.ts`. It runs
 * for every pixel of a plane, so its complex arithmetic is written out, and it allocates nothing while it can start
 * from the neighbour's roots.
 */
export class MovingRoots {
  /** The real and imaginary parts of the roots. Only the first `count` are in use, since the degree can drop. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  count = 0;
  /** Whether the coefficients are real at this value. */
  isReal = false;
  /** The largest relative error that rounding may have caused in a root. */
  uncertainty = 0;
  /** Row k is the coefficient of z^k as a polynomial in the parameter, with real and imaginary parts in turn. */
  private readonly rows: readonly Float64Array[];
  /** The coefficients at this value. */
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  /** How many roots are exactly 0 at this value. They come last, and take no part in the iteration. */
  private zeroCount = 0;
  private readonly isSettled: Uint8Array;
  private readonly newton = new Float64Array(3);

  /** `[k][j]` goes with the unknown to the power k and the parameter to the power j. */
  constructor(coefficients: readonly (readonly Complex[])[]) {
    const { length } = coefficients;
    this.rows = coefficients.map((row) => Float64Array.from(row.flatMap(({ re, im }) => [re, im])));
    this.x = new Float64Array(length);
    this.y = new Float64Array(length);
    this.re = new Float64Array(length);
    this.im = new Float64Array(length);
    this.isSettled = new Uint8Array(length);
  }

  /** Finds the roots where the parameter is u + iv. With `isNeighbour`, that value is close to the last one. */
  solve(u: number, v: number, isNeighbour: boolean): void {
    const countBefore = this.count;
    this.evaluateCoefficients(u, v);
    const canContinue = isNeighbour && this.zeroCount === 0 && this.count === countBefore;
    if (canContinue && this.settle(MAX_SWEEPS.fromNeighbour)) return;

    this.startAfresh();
    if (!this.settle(MAX_SWEEPS.fromScratch)) this.uncertainty = Infinity;
  }

  /** Horner's rule on each row. The highest power that remains counts the roots, and the lowest those at 0. */
  private evaluateCoefficients(u: number, v: number): void {
    const { re, im, rows } = this;
    let lowest = -1;
    let highest = 0;
    this.isReal = true;
    for (let k = 0; k < rows.length; k++) {
      const row = rows[k];
      let sumRe = 0;
      let sumIm = 0;
      for (let j = row.length - 2; j >= 0; j -= 2) {
        const nextRe = sumRe * u - sumIm * v + row[j];
        sumIm = sumRe * v + sumIm * u + row[j + 1];
        sumRe = nextRe;
      }
      re[k] = sumRe;
      im[k] = sumIm;
      if (sumIm !== 0) this.isReal = false;
      if (sumRe === 0 && sumIm === 0) continue;
      highest = k;
      if (lowest < 0) lowest = k;
    }
    this.count = highest;
    this.zeroCount = Math.max(0, lowest);
  }

  private startAfresh(): void {
    const { re, im, zeroCount } = this;
    const log2Sizes = Array.from({ length: this.count + 1 - zeroCount }, (_, k) =>
      Math.log2(Math.hypot(re[zeroCount + k], im[zeroCount + k])),
    );
    this.x.fill(0);
    this.y.fill(0);
    newtonPolygonStarts(log2Sizes).forEach((start, k) => {
      this.x[k] = start.re;
      this.y[k] = start.im;
    });
  }

  /** Sweeps over the roots that still move. Returns whether all have come to rest. */
  private settle(maxSweeps: number): boolean {
    const { x, y, newton, isSettled } = this;
    const degree = this.count - this.zeroCount;
    let moving = degree;
    isSettled.fill(0);
    this.uncertainty = 0;
    for (let sweep = 0; sweep < maxSweeps && moving > 0; sweep++) {
      for (let k = 0; k < degree; k++) {
        if (isSettled[k]) continue;
        const squaredModulus = x[k] * x[k] + y[k] * y[k];
        this.findNewtonCorrection(k, degree);
        this.takeAberthStep(k, degree);

        const squaredCorrection = newton[RE] * newton[RE] + newton[IM] * newton[IM];
        const isShort = squaredCorrection <= LAST_STEP * LAST_STEP * squaredModulus;
        const isNoise = squaredCorrection <= newton[NOISE] * newton[NOISE];
        if (!isShort && !isNoise) continue;
        isSettled[k] = 1;
        moving--;
        this.uncertainty = Math.max(this.uncertainty, newton[NOISE] / Math.sqrt(squaredModulus));
      }
    }
    return moving === 0;
  }

  /** Moves root k by -N / (1 - N S), where N is Newton's correction and S is the sum of 1 / (z[k] - z[j]). */
  private takeAberthStep(k: number, degree: number): void {
    const { x, y, newton } = this;
    let sumRe = 0;
    let sumIm = 0;
    for (let j = 0; j < degree; j++) {
      if (j === k) continue;
      const dx = x[k] - x[j];
      const dy = y[k] - y[j];
      const inverse = 1 / (dx * dx + dy * dy);
      sumRe += dx * inverse;
      sumIm -= dy * inverse;
    }
    const divisorRe = 1 - (newton[RE] * sumRe - newton[IM] * sumIm);
    const divisorIm = -(newton[RE] * sumIm + newton[IM] * sumRe);
    const inverse = 1 / (divisorRe * divisorRe + divisorIm * divisorIm);
    const stepRe = (newton[RE] * divisorRe + newton[IM] * divisorIm) * inverse;
    const stepIm = (newton[IM] * divisorRe - newton[RE] * divisorIm) * inverse;
    if (Number.isFinite(stepRe + stepIm)) {
      x[k] -= stepRe;
      y[k] -= stepIm;
    }
  }

  /**
   * Writes p / p' at root k to `newton`, by Horner's rule. Outside the unit circle it evaluates the reversed polynomial
   * q at w = 1 / z, whose powers stay in range, and there p / p' = q / (w (n q - w q')).
   */
  private findNewtonCorrection(k: number, degree: number): void {
    const { re, im, newton, zeroCount } = this;
    const x = this.x[k];
    const y = this.y[k];
    const squared = x * x + y * y;
    const isOutside = squared > 1;
    const u = isOutside ? x / squared : x;
    const v = isOutside ? -y / squared : y;
    const modulus = Math.sqrt(u * u + v * v);
    let valueRe = 0;
    let valueIm = 0;
    let slopeRe = 0;
    let slopeIm = 0;
    let uncancelled = 0;
    for (let j = 0; j <= degree; j++) {
      const power = zeroCount + (isOutside ? j : degree - j);
      const nextSlopeRe = slopeRe * u - slopeIm * v + valueRe;
      slopeIm = slopeRe * v + slopeIm * u + valueIm;
      slopeRe = nextSlopeRe;
      const nextValueRe = valueRe * u - valueIm * v + re[power];
      valueIm = valueRe * v + valueIm * u + im[power];
      valueRe = nextValueRe;
      uncancelled = uncancelled * modulus + Math.abs(re[power]) + Math.abs(im[power]);
    }
    if (isOutside) {
      const bracketRe = degree * valueRe - (slopeRe * u - slopeIm * v);
      const bracketIm = degree * valueIm - (slopeRe * v + slopeIm * u);
      slopeRe = bracketRe * u - bracketIm * v;
      slopeIm = bracketRe * v + bracketIm * u;
    }
    // The slope is scaled first, since it may be too large to square.
    const slopeSize = Math.abs(slopeRe) + Math.abs(slopeIm);
    slopeRe /= slopeSize;
    slopeIm /= slopeSize;
    const inverse = 1 / ((slopeRe * slopeRe + slopeIm * slopeIm) * slopeSize);
    newton[RE] = (valueRe * slopeRe + valueIm * slopeIm) * inverse;
    newton[IM] = (valueIm * slopeRe - valueRe * slopeIm) * inverse;
    newton[NOISE] = (2 * Number.EPSILON * uncancelled) / slopeSize;
  }
}
