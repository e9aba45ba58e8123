import { addComplex, invertEntry, multiplyEntry, type Pattern, type Solve, type SparseMatrix } from "./matrix.ts";

/** A smaller pivot counts as 0. The rows have been scaled so that their largest entry is 1. */
const LEAST_PIVOT = 1e-14;

/** How far the entries lie from the diagonal. */
export interface Band {
  readonly below: number;
  readonly above: number;
}

export function bandOf({ starts, columns }: Pattern): Band {
  let below = 0;
  let above = 0;
  for (let i = 0; i < starts.length - 1; i++) {
    below = Math.max(below, i - columns[starts[i]]);
    above = Math.max(above, columns[starts[i + 1] - 1] - i);
  }
  return { below, above };
}

/** The entries that are stored for each row of the factors. Swaps can widen a row by `below`. */
export const storedWidthOf = ({ below, above }: Band): number => 2 * below + above + 1;

/** Gaussian elimination with partial pivoting, P A = L U, within the band. It gives nothing if A is singular. */
export function factoriseBand(matrix: SparseMatrix): Solve | undefined {
  const factors = new BandFactors(matrix);
  if (!factors.factorise()) return undefined;
  return (right) => {
    const x = right.slice();
    factors.solveLower(x);
    factors.solveUpper(x);
    return x;
  };
}

/** A band matrix that turns into its factors: L below the diagonal, U above it, and the pivots' reciprocals on it. */
class BandFactors {
  private readonly n: number;
  private readonly below: number;
  private readonly width: number;
  private readonly entries: Float64Array;
  /** The last column in which each row has an entry. */
  private readonly ends: Int32Array;
  /** The row that was swapped with each row in turn. */
  private readonly swaps: Int32Array;

  constructor(matrix: SparseMatrix) {
    const { starts, columns, values } = matrix;
    const n = starts.length - 1;
    const band = bandOf(matrix);
    this.n = n;
    this.below = band.below;
    this.width = storedWidthOf(band);
    this.entries = new Float64Array(2 * n * this.width);
    this.ends = Int32Array.from({ length: n }, (_, i) => Math.max(i, columns[starts[i + 1] - 1]));
    this.swaps = new Int32Array(n);
    for (let i = 0; i < n; i++) {
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        addComplex(this.entries, this.indexOf(i, columns[k]), 1, 0, values, 2 * k, 1);
      }
    }
  }

  /** Tells whether the matrix is regular. */
  factorise(): boolean {
    const { n, below, entries, ends } = this;
    for (let k = 0; k < n; k++) {
      const last = Math.min(n - 1, k + below);
      let best = k;
      for (let i = k + 1; i <= last; i++) if (this.sizeOf(i, k) > this.sizeOf(best, k)) best = i;
      if (!(this.sizeOf(best, k) > LEAST_PIVOT)) return false;
      this.swaps[k] = best;
      if (best !== k) this.swapRows(k, best);

      const pivot = this.indexOf(k, k);
      invertEntry(entries, pivot);
      for (let i = k + 1; i <= last; i++) {
        if (this.sizeOf(i, k) === 0) continue;
        // Row i loses a_ik / a_kk times row k, and keeps that multiplier in column k.
        const entry = this.indexOf(i, k);
        multiplyEntry(entries, entry, entries[pivot], entries[pivot + 1]);
        addComplex(entries, entry + 2, -entries[entry], -entries[entry + 1], entries, pivot + 2, ends[k] - k);
        ends[i] = Math.max(ends[i], ends[k]);
      }
    }
    return true;
  }

  /** Replaces x by L^-1 P x. */
  solveLower(x: Float64Array): void {
    const { n, below, entries, swaps } = this;
    for (let k = 0; k < n; k++) {
      const re = x[2 * swaps[k]];
      const im = x[2 * swaps[k] + 1];
      x[2 * swaps[k]] = x[2 * k];
      x[2 * swaps[k] + 1] = x[2 * k + 1];
      x[2 * k] = re;
      x[2 * k + 1] = im;
      for (let i = Math.min(n - 1, k + below); i > k; i--) {
        const entry = this.indexOf(i, k);
        x[2 * i] -= entries[entry] * re - entries[entry + 1] * im;
        x[2 * i + 1] -= entries[entry] * im + entries[entry + 1] * re;
      }
    }
  }

  /** Replaces x by U^-1 x. */
  solveUpper(x: Float64Array): void {
    const { n, entries, ends } = this;
    for (let k = n - 1; k >= 0; k--) {
      const pivot = this.indexOf(k, k);
      let re = x[2 * k];
      let im = x[2 * k + 1];
      for (let j = 2; j <= 2 * (ends[k] - k); j += 2) {
        re -= entries[pivot + j] * x[2 * k + j] - entries[pivot + j + 1] * x[2 * k + j + 1];
        im -= entries[pivot + j] * x[2 * k + j + 1] + entries[pivot + j + 1] * x[2 * k + j];
      }
      x[2 * k] = re;
      x[2 * k + 1] = im;
      multiplyEntry(x, 2 * k, entries[pivot], entries[pivot + 1]);
    }
  }

  /** Where the real part of the entry in row i and column j is stored. */
  private indexOf(i: number, j: number): number {
    return 2 * (i * this.width + j - i + this.below);
  }

  private sizeOf(i: number, j: number): number {
    const entry = this.indexOf(i, j);
    return Math.abs(this.entries[entry]) + Math.abs(this.entries[entry + 1]);
  }

  /** Swaps row k and a lower row, from column k on. */
  private swapRows(k: number, other: number): void {
    const { entries, ends } = this;
    const length = 2 * (Math.max(ends[k], ends[other]) - k + 1);
    const upper = this.indexOf(k, k);
    const lower = this.indexOf(other, k);
    const upperRow = entries.slice(upper, upper + length);
    entries.copyWithin(upper, lower, lower + length);
    entries.set(upperRow, lower);
    [ends[k], ends[other]] = [ends[other], ends[k]];
  }
}
