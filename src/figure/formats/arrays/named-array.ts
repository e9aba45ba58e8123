/** One variable of a data file. Its values lie in row-major order. */
export interface NamedArray {
  readonly name: string;
  /** They are written as they lie in memory, which is little-endian wherever WebAssembly SIMD runs. */
  readonly values: Int32Array | Float64Array;
  readonly shape: readonly number[];
}

/** Columns of equal length, by their names. */
export type Columns = Readonly<Record<string, Float64Array>>;
