/** Compressed sparse rows: row i has its entries from `starts[i]` to before `starts[i + 1]`, in rising columns. */
export interface Pattern {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
}

/** The values are complex, as are those of the vectors: each real part is followed by its imaginary part. */
export interface SparseMatrix extends Pattern {
  readonly values: Float64Array;
}

/** Gives the x of A x = right for one matrix A, or nothing if it fails. */
export type Solve = (right: Float64Array) => Float64Array | undefined;

/** The pattern whose rows have these columns. */
export function patternOf(rows: readonly (readonly number[])[]): Pattern {
  const starts = new Int32Array(rows.length + 1);
  for (const [i, row] of rows.entries()) starts[i + 1] = starts[i] + row.length;
  return { starts, columns: Int32Array.from(rows.flat()) };
}

/** The product of a real matrix and a real vector. */
export function multiplyReal({ starts, columns }: Pattern, values: Float64Array, vector: Float64Array): Float64Array {
  const product = new Float64Array(starts.length - 1);
  for (let i = 0; i < product.length; i++) {
    let sum = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) sum += values[k] * vector[columns[k]];
    product[i] = sum;
  }
  return product;
}

/** The product of a complex matrix and a complex vector. */
export function multiply({ starts, columns, values }: SparseMatrix, vector: Float64Array): Float64Array {
  const product = new Float64Array(vector.length);
  for (let i = 0; i < starts.length - 1; i++) {
    let re = 0;
    let im = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const j = 2 * columns[k];
      re += values[2 * k] * vector[j] - values[2 * k + 1] * vector[j + 1];
      im += values[2 * k] * vector[j + 1] + values[2 * k + 1] * vector[j];
    }
    product[2 * i] = re;
    product[2 * i + 1] = im;
  }
  return product;
}

/** Adds a complex multiple of real values to complex ones. */
export function addReal(
  target: Float64Array,
  { re, im }: { re: number; im: number },
  values: Float64Array,
): Float64Array {
  for (let k = 0; k < values.length; k++) {
    target[2 * k] += re * values[k];
    target[2 * k + 1] += im * values[k];
  }
  return target;
}

export const asComplex = (values: Float64Array): Float64Array =>
  addReal(new Float64Array(2 * values.length), { re: 1, im: 0 }, values);

export const realParts = (values: Float64Array): Float64Array =>
  new Float64Array(values.length / 2).map((_, k) => values[2 * k]);

/** Adds (re + i im) times `count` complex values to others. `to` and `from` are the indices of the first real parts. */
export function addComplex(
  target: Float64Array,
  to: number,
  re: number,
  im: number,
  source: Float64Array,
  from: number,
  count: number,
): void {
  for (let k = 0; k < 2 * count; k += 2) {
    const x = source[from + k];
    const y = source[from + k + 1];
    target[to + k] += re * x - im * y;
    target[to + k + 1] += re * y + im * x;
  }
}

/** Replaces the complex number whose real part is `values[at]` by its reciprocal. */
export function invertEntry(values: Float64Array, at: number): void {
  const square = values[at] ** 2 + values[at + 1] ** 2;
  values[at] /= square;
  values[at + 1] /= -square;
}

/** Multiplies the complex number whose real part is `values[at]` by re + i im, in place. */
export function multiplyEntry(values: Float64Array, at: number, re: number, im: number): void {
  const x = values[at];
  values[at] = re * x - im * values[at + 1];
  values[at + 1] = re * values[at + 1] + im * x;
}
