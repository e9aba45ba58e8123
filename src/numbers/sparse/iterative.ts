import { addMultiple, dot } from "../least-squares.ts";
import {
  addComplex,
  invertEntry,
  multiply,
  multiplyEntry,
  patternOf,
  type Solve,
  type SparseMatrix,
} from "./matrix.ts";

const [DIRECTIONS, RESTARTS] = [80, 12];
/** Of the residual, beside the solution. The inversion of a transform magnifies errors, so the aim is rounding. */
const [AIM, ACCEPTED] = [1e-15, 1e-13];

/** LU that drops whatever falls outside the pattern. */
function incompleteFactors({ starts, columns, values: given }: SparseMatrix): (right: Float64Array) => Float64Array {
  const [n, values] = [starts.length - 1, given.slice()];
  const [diagonal, placeOf] = [new Int32Array(n), new Int32Array(n).fill(-1)];
  for (let i = 0; i < n; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) placeOf[columns[k]] = k;
    diagonal[i] = placeOf[i];
    for (let k = starts[i]; k < diagonal[i]; k++) {
      const pivot = diagonal[columns[k]];
      multiplyEntry(values, 2 * k, values[2 * pivot], values[2 * pivot + 1]);
      for (let l = pivot + 1; l < starts[columns[k] + 1]; l++) {
        const target = placeOf[columns[l]];
        if (target >= starts[i]) addComplex(values, 2 * target, -values[2 * k], -values[2 * k + 1], values, 2 * l, 1);
      }
    }
    invertEntry(values, 2 * diagonal[i]);
  }
  const eliminate = (x: Float64Array, i: number, from: number, to: number): void => {
    let re = x[2 * i];
    let im = x[2 * i + 1];
    for (let k = from; k < to; k++) {
      const j = 2 * columns[k];
      re -= values[2 * k] * x[j] - values[2 * k + 1] * x[j + 1];
      im -= values[2 * k] * x[j + 1] + values[2 * k + 1] * x[j];
    }
    x[2 * i] = re;
    x[2 * i + 1] = im;
  };
  return (right) => {
    const x = right.slice();
    for (let i = 0; i < n; i++) eliminate(x, i, starts[i], diagonal[i]);
    for (let i = n - 1; i >= 0; i--) {
      eliminate(x, i, diagonal[i] + 1, starts[i + 1]);
      multiplyEntry(x, 2 * i, values[2 * diagonal[i]], values[2 * diagonal[i] + 1]);
    }
    return x;
  };
}

function innerProduct(a: Float64Array, b: Float64Array): [re: number, im: number] {
  let re = 0;
  let im = 0;
  for (let k = 0; k < a.length; k += 2) {
    re += a[k] * b[k] + a[k + 1] * b[k + 1];
    im += a[k] * b[k + 1] - a[k + 1] * b[k];
  }
  return [re, im];
}

const lengthOf = (vector: Float64Array): number => Math.sqrt(dot(vector, vector));

/** Rows whose diagonal does not lead, as of a condition on the slope, go last. Early on they make the factors unstable. */
function preconditionerOf(matrix: SparseMatrix): (right: Float64Array) => Float64Array {
  const { starts, columns, values } = matrix;
  const entriesOf = (row: number): number[] =>
    Array.from({ length: starts[row + 1] - starts[row] }, (_, k) => starts[row] + k);
  const isWeak = Array.from(starts.subarray(1), (_, row) => {
    const diagonal = 2 * columns.indexOf(row, starts[row]);
    return Number(Math.hypot(values[diagonal], values[diagonal + 1]) < 0.99);
  });
  if (!isWeak.includes(1)) return incompleteFactors(matrix);
  const order = [...isWeak.keys()].sort((a, b) => isWeak[a] - isWeak[b]);
  const places = [...order.keys()].sort((a, b) => order[a] - order[b]);
  const rows = order.map((row) => entriesOf(row).sort((a, b) => places[columns[a]] - places[columns[b]]));
  const pattern = patternOf(rows.map((entries) => entries.map((entry) => places[columns[entry]])));
  const precondition = incompleteFactors({ ...pattern, values: picked(values, rows.flat()) });
  return (right) => picked(precondition(picked(right, order)), places);
}

function picked(values: Float64Array, indices: readonly number[]): Float64Array {
  const result = new Float64Array(2 * indices.length);
  for (let k = 0; k < result.length; k++) result[k] = values[2 * indices[k >> 1] + (k & 1)];
  return result;
}

/** Generalised conjugate residuals (Eisenstat, Elman and Schultz, SIAM J. Numer. Anal. 20, 1983), for rows of size 1. */
export function iterativeSolve(matrix: SparseMatrix): Solve {
  const precondition = preconditionerOf(matrix);
  return (right) => {
    const [x, n] = [new Float64Array(right.length), right.length / 2];
    for (let [restart, before] = [0, Infinity]; ; restart++) {
      const residual = addMultiple(right.slice(), -1, multiply(matrix, x));
      const miss = lengthOf(residual);
      if (miss <= AIM * lengthOf(x)) return x;
      if (!(miss < before / 2) || restart === RESTARTS) return miss <= ACCEPTED * lengthOf(x) ? x : undefined;
      before = miss;
      const known: { step: Float64Array; image: Float64Array; square: number }[] = [];
      while (known.length < DIRECTIONS && lengthOf(residual) > 0.3 * AIM * lengthOf(x)) {
        const step = precondition(residual);
        const image = multiply(matrix, step);
        for (const other of known) {
          const [re, im] = innerProduct(other.image, image);
          addComplex(image, 0, -re / other.square, -im / other.square, other.image, 0, n);
          addComplex(step, 0, -re / other.square, -im / other.square, other.step, 0, n);
        }
        const [square, [re, im]] = [dot(image, image), innerProduct(image, residual)];
        addComplex(x, 0, re / square, im / square, step, 0, n);
        addComplex(residual, 0, -re / square, -im / square, image, 0, n);
        known.push({ step, image, square });
      }
    }
  };
}
