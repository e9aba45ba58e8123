/** Householder's QR with column pivoting, of columns that are first scaled to length 1. */
export class LeastSquares {
  readonly rank: number;
  private readonly columns: Float64Array[];
  private readonly scales: Float64Array;
  private readonly order: number[];
  private readonly diagonal: number[] = [];

  /** Overwrites the columns. One that adds less than `cutoff` to those before it gets the coefficient 0. */
  constructor(columns: Float64Array[], cutoff: number) {
    this.columns = columns;
    this.scales = Float64Array.from(columns, (column) => Math.sqrt(dot(column, column, 0)) || 1);
    for (const [k, column] of columns.entries()) for (let i = 0; i < column.length; i++) column[i] /= this.scales[k];
    this.order = [...columns.keys()];
    const squares = columns.map((column) => dot(column, column, 0));
    for (let k = 0; k < Math.min(columns.length, columns[0].length); k++) {
      let best = k;
      for (let j = k + 1; j < columns.length; j++) if (squares[j] > squares[best]) best = j;
      if (!(squares[best] > cutoff ** 2)) break;
      for (const list of [columns, this.order, squares] as unknown[][]) [list[k], list[best]] = [list[best], list[k]];
      this.diagonal.push((columns[k][k] > 0 ? -1 : 1) * Math.sqrt(squares[k]));
      columns[k][k] -= this.diagonal[k];
      for (let j = k + 1; j < columns.length; j++) squares[j] = this.reflect(k, columns[j]);
    }
    this.rank = this.diagonal.length;
  }

  /** Of the same columns, with a price on the size of the coefficients. That gives nearly the shortest solution. */
  static damped(columns: readonly Float64Array[], price: number): LeastSquares {
    const longer = columns.map((column, k) => {
      const padded = new Float64Array(column.length + columns.length);
      padded.set(column);
      padded[column.length + k] = price;
      return padded;
    });
    return new LeastSquares(longer, 0);
  }

  /** The coefficients, and the length of what they miss. */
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

  /** Gives the squared length of what lies below row k afterwards. */
  private reflect(k: number, target: Float64Array): number {
    const normal = this.columns[k];
    const factor = dot(normal, target, k) / (this.diagonal[k] * normal[k]);
    target[k] += factor * normal[k];
    let square = 0;
    for (let i = k + 1; i < target.length; i++) {
      const value = target[i] + factor * normal[i];
      target[i] = value;
      square += value * value;
    }
    return square;
  }
}

export function dot(a: Float64Array, b: Float64Array, from = 0): number {
  let sum = 0;
  for (let i = from; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function addMultiple(target: Float64Array, factor: number, values: Float64Array): Float64Array {
  for (let i = 0; i < values.length; i++) target[i] += factor * values[i];
  return target;
}
