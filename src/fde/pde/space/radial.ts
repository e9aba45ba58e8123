import type { SolverSettings } from "../../../scene/scene.ts";
import type { Position } from "../../problem/domain.ts";
import { AXES } from "../../problem/slots.ts";

export type KernelName = NonNullable<SolverSettings["kernel"]>;

/** A list of functions of space. It gives the derivative of each with these letters, and for "" the value. */
export type Functions = (position: Position, letters: string) => Float64Array;

/** The exponent b of the multiquadric, the inverse multiquadric and the inverse quadratic. */
const EXPONENTS = { mq: 0.5, imq: -0.5, iq: -1 };

/** The axes along which a derivative is taken: `xy` gives [0, 1]. */
export const axesOf = (letters: string): number[] => [...letters].map((letter) => AXES.indexOf(letter as "x"));

/**
 * A radial function φ, or its first or second derivative along some axes, at the offset d from its centre. With the
 * shape ε and w = 1 + ε² |d|², the derivatives are ∂_i φ = A d_i and ∂_i ∂_j φ = A δ_ij + B d_i d_j, where
 *
 *     for φ = w^b:              A = 2 b ε² φ / w,    B = 2 (b - 1) ε² A / w,
 *     for φ = exp(-ε² |d|²):    A = -2 ε² φ,         B = -2 ε² A.
 */
export function radial(kernel: KernelName, shape: number, offset: Position, axes: readonly number[] = []): number {
  let square = 0;
  for (const part of offset) square += part * part;
  const shapeSquared = shape * shape;
  const w = 1 + shapeSquared * square;
  let value: number;
  if (kernel === "ga") value = Math.exp(-shapeSquared * square);
  else if (kernel === "mq") value = Math.sqrt(w);
  else value = w ** EXPONENTS[kernel];
  if (axes.length === 0) return value;

  const A = kernel === "ga" ? -2 * shapeSquared * value : (2 * EXPONENTS[kernel] * shapeSquared * value) / w;
  const i = axes[0];
  if (axes.length === 1) return A * offset[i];

  const B = kernel === "ga" ? -2 * shapeSquared * A : (2 * (EXPONENTS[kernel] - 1) * shapeSquared * A) / w;
  const j = axes[1];
  return (i === j ? A : 0) + B * offset[i] * offset[j];
}

/** The exponents of each monomial up to a total degree. */
export function monomials(dimension: number, degree: number): number[][] {
  if (dimension === 0) return [[]];
  const all: number[][] = [];
  for (let first = 0; first <= degree; first++) {
    for (const rest of monomials(dimension - 1, degree - first)) all.push([first, ...rest]);
  }
  return all;
}

/** The value of x^i y^j z^k for the exponents [i, j, k], or that of its derivative along some axes. */
export function monomial(exponents: readonly number[], position: Position, axes: readonly number[] = []): number {
  let value = 1;
  for (let axis = 0; axis < exponents.length; axis++) {
    let exponent = exponents[axis];
    for (const along of axes) {
      if (along !== axis) continue;
      value *= exponent;
      exponent--;
    }
    for (; exponent > 0; exponent--) value *= position[axis];
  }
  return value;
}
