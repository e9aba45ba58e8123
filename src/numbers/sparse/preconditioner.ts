import { addComplex, invertEntry, multiplyEntry, patternOf, type SparseMatrix } from "./matrix.ts";

/** Gives a rough solution of A x = right. */
export type Preconditioner = (right: Float64Array) => Float64Array;

/** In a row whose largest entry is 1, a diagonal entry leads if it has this size. */
const LEADING_DIAGONAL = 0.99;

/**
 * An incomplete LU factorisation. Rows whose diagonal does not lead, such as those of a condition on the slope, are
 * eliminated last, since early on they make the factors unstable.
 */
export function preconditionerOf(matrix: SparseMatrix): Preconditioner {
  const { starts, columns, values } = matrix;
  const rows = Array.from({ length: starts.length - 1 }, (_, row) => row);
  const isWeak = rows.map((row) => {
    const diagonal = 2 * columns.indexOf(row, starts[row]);
    return Math.hypot(values[diagonal], values[diagonal + 1]) < LEADING_DIAGONAL;
  });
  if (!isWeak.includes(true)) return incompleteLu(matrix);

  const order = [...rows.filter((row) => !isWeak[row]), ...rows.filter((row) => isWeak[row])];
  const inverseOrder = rows.toSorted((a, b) => order[a] - order[b]);
  const precondition = incompleteLu(permuted(matrix, order, inverseOrder));
  return (right) => picked(precondition(picked(right, order)), inverseOrder);
}

/** The matrix whose row and column i are row and column `order[i]` of the given one. */
function permuted(matrix: SparseMatrix, order: readonly number[], inverseOrder: readonly number[]): SparseMatrix {
  const { starts, columns, values } = matrix;
  const newColumnOf = (entry: number): number => inverseOrder[columns[entry]];
  const entriesByRow = order.map((row) => {
    const entries = Array.from({ length: starts[row + 1] - starts[row] }, (_, k) => starts[row] + k);
    return entries.sort((a, b) => newColumnOf(a) - newColumnOf(b));
  });
  const pattern = patternOf(entriesByRow.map((entries) => entries.map(newColumnOf)));
  return { ...pattern, values: picked(values, entriesByRow.flat()) };
}

/** The complex values with these indices. */
function picked(values: Float64Array, indices: readonly number[]): Float64Array {
  const result = new Float64Array(2 * indices.length);
  for (let k = 0; k < indices.length; k++) {
    result[2 * k] = values[2 * indices[k]];
    result[2 * k + 1] = values[2 * indices[k] + 1];
  }
  return result;
}

/** Solves with the incomplete factors, first L and then U. */
function incompleteLu(matrix: SparseMatrix): Preconditioner {
  const { starts, columns } = matrix;
  const n = starts.length - 1;
  const { values, diagonal } = incompleteFactors(matrix);
  /** Subtracts from x_i the products of x with the entries from `from` to before `to`. */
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

/**
 * ILU(0): Gaussian elimination without pivoting that drops whatever falls outside the pattern. The values are L below
 * the diagonal, U above it, and the pivots' reciprocals on it. `diagonal` tells which entry of each row is the pivot.
 */
function incompleteFactors(matrix: SparseMatrix): { values: Float64Array; diagonal: Int32Array } {
  const { starts, columns } = matrix;
  const n = starts.length - 1;
  const values = matrix.values.slice();
  const diagonal = new Int32Array(n);
  const latestEntryInColumn = new Int32Array(n).fill(-1);
  for (let i = 0; i < n; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) latestEntryInColumn[columns[k]] = k;
    diagonal[i] = latestEntryInColumn[i];
    for (let k = starts[i]; k < diagonal[i]; k++) {
      const pivot = diagonal[columns[k]];
      multiplyEntry(values, 2 * k, values[2 * pivot], values[2 * pivot + 1]);
      for (let l = pivot + 1; l < starts[columns[k] + 1]; l++) {
        const target = latestEntryInColumn[columns[l]];
        const isInPattern = target >= starts[i];
        if (isInPattern) addComplex(values, 2 * target, -values[2 * k], -values[2 * k + 1], values, 2 * l, 1);
      }
    }
    invertEntry(values, 2 * diagonal[i]);
  }
  return { values, diagonal };
}
