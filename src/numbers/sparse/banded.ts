import { addComplex, invertEntry, multiplyEntry, type Pattern, type Solve, type SparseMatrix } from "./matrix.ts";

/** Beside rows whose largest entry is 1. */
const LEAST_PIVOT = 1e-14;

/** How far the entries lie from the diagonal. */
export function bandOf({ starts, columns }: Pattern): { below: number; above: number } {
  let [below, above] = [0, 0];
  for (let i = 0; i < starts.length - 1; i++) {
    below = Math.max(below, i - columns[starts[i]]);
    above = Math.max(above, columns[starts[i + 1] - 1] - i);
  }
  return { below, above };
}

/** LU with partial pivoting. Nothing if the matrix is singular. */
export function factoriseBand(matrix: SparseMatrix): Solve | undefined {
  const { starts, columns, values } = matrix;
  const [n, { below, above }] = [starts.length - 1, bandOf(matrix)];
  // Swaps can widen a row by `below`.
  const width = 2 * below + above + 1;
  const band = new Float64Array(2 * n * width);
  const at = (i: number, j: number): number => 2 * (i * width + j - i + below);
  const ends = Int32Array.from({ length: n }, (_, i) => Math.max(i, columns[starts[i + 1] - 1]));
  for (let i = 0; i < n; i++)
    for (let k = starts[i]; k < starts[i + 1]; k++) addComplex(band, at(i, columns[k]), 1, 0, values, 2 * k, 1);
  const size = (entry: number): number => Math.abs(band[entry]) + Math.abs(band[entry + 1]);
  const swaps = new Int32Array(n);

  for (let k = 0; k < n; k++) {
    const last = Math.min(n - 1, k + below);
    let best = k;
    for (let i = k + 1; i <= last; i++) if (size(at(i, k)) > size(at(best, k))) best = i;
    if (!(size(at(best, k)) > LEAST_PIVOT)) return undefined;
    swaps[k] = best;
    if (best !== k) {
      const length = 2 * (Math.max(ends[k], ends[best]) - k + 1);
      const upper = band.slice(at(k, k), at(k, k) + length);
      band.copyWithin(at(k, k), at(best, k), at(best, k) + length).set(upper, at(best, k));
      [ends[k], ends[best]] = [ends[best], ends[k]];
    }
    const pivot = at(k, k);
    invertEntry(band, pivot);
    for (let i = k + 1; i <= last; i++) {
      const entry = at(i, k);
      if (size(entry) === 0) continue;
      multiplyEntry(band, entry, band[pivot], band[pivot + 1]);
      addComplex(band, entry + 2, -band[entry], -band[entry + 1], band, pivot + 2, ends[k] - k);
      ends[i] = Math.max(ends[i], ends[k]);
    }
  }

  return (right) => {
    const x = right.slice();
    for (let k = 0; k < n; k++) {
      const re = x[2 * swaps[k]];
      const im = x[2 * swaps[k] + 1];
      x[2 * swaps[k]] = x[2 * k];
      x[2 * swaps[k] + 1] = x[2 * k + 1];
      x[2 * k] = re;
      x[2 * k + 1] = im;
      for (let i = Math.min(n - 1, k + below); i > k; i--) {
        const entry = at(i, k);
        x[2 * i] -= band[entry] * re - band[entry + 1] * im;
        x[2 * i + 1] -= band[entry] * im + band[entry + 1] * re;
      }
    }
    for (let k = n - 1; k >= 0; k--) {
      const pivot = at(k, k);
      let re = x[2 * k];
      let im = x[2 * k + 1];
      for (let j = 2; j <= 2 * (ends[k] - k); j += 2) {
        re -= band[pivot + j] * x[2 * k + j] - band[pivot + j + 1] * x[2 * k + j + 1];
        im -= band[pivot + j] * x[2 * k + j + 1] + band[pivot + j + 1] * x[2 * k + j];
      }
      x[2 * k] = re;
      x[2 * k + 1] = im;
      multiplyEntry(x, 2 * k, band[pivot], band[pivot + 1]);
    }
    return x;
  };
}
