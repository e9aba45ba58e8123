import { factorise, substitute } from "../../../numbers/lu.ts";
import type { Position } from "../../problem/domain.ts";
import { axesOf, type KernelName, monomial, radial } from "./radial.ts";

/**
 * Interpolation on the nodes y_j around a centre, by radial functions φ and monomials p_m. Its matrix is
 *
 *     A = | K    P |    with K_jl = φ(y_j - y_l) and P_jm = p_m(y_j / radius).
 *         | P^T  0 |
 *
 * The local method without P is that of Kamran and others, Mathematics 8, 1972 (2020). Without P, though, the error
 * stops falling as the nodes get denser. All positions are offsets from the centre.
 */
export class LocalFit {
  private readonly offsets: readonly Position[];
  private readonly kernel: KernelName;
  private readonly shape: number;
  private readonly exponents: readonly number[][];
  private readonly radius: number;
  /** The number of functions, radial ones and monomials together. */
  private readonly size: number;
  private readonly factors: Float64Array;
  private readonly swaps: Int32Array;
  private readonly knownWeights = new Map<string, Float64Array>();
  /** Room for one offset from a node, which saves an allocation for each entry of the matrix. */
  private readonly fromNode: number[];

  constructor(offsets: readonly Position[], kernel: KernelName, shape: number, exponents: readonly number[][]) {
    const size = offsets.length + exponents.length;
    this.offsets = offsets;
    this.kernel = kernel;
    this.shape = shape;
    this.exponents = exponents;
    this.radius = Math.max(...offsets.map((offset) => Math.hypot(...offset)));
    this.size = size;
    this.fromNode = [...offsets[0]];

    const matrix = new Float64Array(size * size);
    for (const [i, offset] of offsets.entries()) {
      const row = this.basisAt(offset);
      for (let j = 0; j < size; j++) {
        matrix[i * size + j] = row[j];
        matrix[j * size + i] = row[j];
      }
    }
    this.swaps = factorise(matrix, size).order;
    this.factors = matrix;
  }

  /** The weights of the nodes' values in a derivative L at the centre: the head of w in A w = (L φ_j, L p_m). */
  weights(letters: string): Float64Array {
    const known = this.knownWeights.get(letters);
    if (known) return known;
    const centre = this.offsets[0].map(() => 0);
    const weights = this.solve(this.basisAt(centre, axesOf(letters))).slice(0, this.offsets.length);
    this.knownWeights.set(letters, weights);
    return weights;
  }

  /** The interpolant through values at the nodes. Its coefficients solve A c = (values, 0). */
  through(values: readonly number[]): (offset: Position) => number {
    const right = new Float64Array(this.size);
    right.set(values);
    const coefficients = this.solve(right);
    return (offset) => this.basisAt(offset).reduce((sum, value, k) => sum + value * coefficients[k], 0);
  }

  /** Estimates |A^-1| |A|: the first factor by two steps of the power method, and the second by the sum of one row. */
  condition(): number {
    // These signs alternate irregularly, so the vector has a part along every eigenvector.
    const start = Float64Array.from({ length: this.size }, (_, k) => Math.sin(2.4 * k * k + 1));
    const once = this.solve(start);
    const twice = this.solve(once.slice());
    const inverseNorm = Math.hypot(...twice) / Math.hypot(...once);
    const norm = this.basisAt(this.offsets[0]).reduce((sum, value) => sum + Math.abs(value), 0);
    // A singular matrix gives NaN.
    return inverseNorm * norm || Infinity;
  }

  /** The radial functions and then the monomials at an offset, or their derivatives along some axes. */
  private basisAt(offset: Position, axes: readonly number[] = []): Float64Array {
    const { offsets, kernel, shape, exponents, radius, fromNode } = this;
    const values = new Float64Array(this.size);
    for (let j = 0; j < offsets.length; j++) {
      for (let axis = 0; axis < fromNode.length; axis++) fromNode[axis] = offset[axis] - offsets[j][axis];
      values[j] = radial(kernel, shape, fromNode, axes);
    }
    const scaled = offset.map((part) => part / radius);
    for (let m = 0; m < exponents.length; m++) {
      values[offsets.length + m] = monomial(exponents[m], scaled, axes) / radius ** axes.length;
    }
    return values;
  }

  /** Overwrites the right side with the solution. */
  private solve(right: Float64Array): Float64Array {
    return substitute(this.factors, this.swaps, right);
  }
}
