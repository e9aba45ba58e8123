/**
 * Minimises |A x - b| by the factorisation A P = Q R, with Householder reflections and column pivoting (Businger and
 * Golub, Numer. Math. 7, 1965). The columns are first scaled to length 1, so that their units do not decide the rank.
 */
export class LeastSquares {
  readonly rank: number;
  /** Column k holds R above row k, and from row k on the normal of reflection k. */
  private readonly columns: Float64Array[];
  /** The lengths of the columns as they were given. */
  private readonly scales: Float64Array;
  /** The permutation P: where each column stood when it was given. */
  private readonly order: number[];
  /** The diagonal of R. */
  private readonly diagonal: number[] = [];

  /** Overwrites the columns. One that adds less than `cutoff` to those before it gets the coefficient 0. */
  constructor(columns: Float64Array[], cutoff: number) {
    this.columns = columns;
    this.scales = Float64Array.from(columns, (column) => Math.sqrt(dot(column, column)) || 1);
    for (const [k, column] of columns.entries()) {
      for (let i = 0; i < column.length; i++) column[i] /= this.scales[k];
    }
    this.order = [...columns.keys()];
    this.triangulate(cutoff);
    this.rank = this.diagonal.length;
  }

  /** Minimises |A x - b|^2 + price^2 |x|^2 (Tikhonov regularisation), which gives nearly the shortest solution. */
  static damped(columns: readonly Float64Array[], price: number): LeastSquares {
    const longer = columns.map((column, k) => {
      const padded = new Float64Array(column.length + columns.length);
      padded.set(column);
      padded[column.length + k] = price;
      return padded;
    });
    return new LeastSquares(longer, 0);
  }

  /** Solves R P^T x = Q^T b. `values` is x, and `miss` is the length of the residual. */
  solve(right: ArrayLike<number>): { values: Float64Array; miss: number } {
    const { columns, rank } = this;
    const rest = new Float64Array(columns[0].length);
    rest.set(right);
    for (let k = 0; k < rank; k++) this.reflect(k, rest);

    const values = new Float64Array(columns.length);
    for (let k = rank - 1; k >= 0; k--) {
      const value = rest[k] / this.diagonal[k];
      for (let i = 0; i < k; i++) rest[i] -= value * columns[k][i];
      values[this.order[k]] = value / this.scales[this.order[k]];
    }
    return { values, miss: Math.sqrt(dot(rest, rest, rank)) };
  }

  /** Step k takes the column that is longest from row k on, and reflects that part of it onto row k. */
  private triangulate(cutoff: number): void {
    const { columns } = this;
    const squaredLengths = columns.map((column) => dot(column, column));
    for (let k = 0; k < Math.min(columns.length, columns[0].length); k++) {
      let longest = k;
      for (let j = k + 1; j < columns.length; j++) {
        if (squaredLengths[j] > squaredLengths[longest]) longest = j;
      }
      if (!(squaredLengths[longest] > cutoff ** 2)) break;
      swap(columns, k, longest);
      swap(this.order, k, longest);
      swap(squaredLengths, k, longest);

      // With this sign the normal, x - R[k][k] e[k], is formed without cancellation.
      const sign = columns[k][k] > 0 ? -1 : 1;
      this.diagonal.push(sign * Math.sqrt(squaredLengths[k]));
      columns[k][k] -= this.diagonal[k];
      for (let j = k + 1; j < columns.length; j++) squaredLengths[j] = this.reflect(k, columns[j]);
    }
  }

  /**
   * Applies reflection k, y - 2 v (v . y) / (v . v), where v . v = -2 R[k][k] v[k]. Returns the squared length of what
   * then lies below row k.
   */
  private reflect(k: number, target: Float64Array): number {
    const normal = this.columns[k];
    const factor = dot(normal, target, k) / (this.diagonal[k] * normal[k]);
    target[k] += factor * normal[k];
    let squaredLength = 0;
    for (let i = k + 1; i < target.length; i++) {
      const value = target[i] + factor * normal[i];
      target[i] = value;
      squaredLength += value * value;
    }
    return squaredLength;
  }
}

function swap<T>(list: T[], i: number, j: number): void {
  [list[i], list[j]] = [list[j], list[i]];
}

/** The inner product of the entries from index `from` on. */
export function dot(a: Float64Array, b: Float64Array, from = 0): number {
  let sum = 0;
  for (let i = from; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Adds `factor * values` to the target, and returns the target. */
export function addMultiple(target: Float64Array, factor: number, values: Float64Array): Float64Array {
  for (let i = 0; i < values.length; i++) target[i] += factor * values[i];
  return target;
}
