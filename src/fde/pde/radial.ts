import type { SolverSettings } from "../../scene/scene.ts";
import type { Position } from "../problem/domain.ts";
import { AXES } from "../problem/slots.ts";

export type KernelName = NonNullable<SolverSettings["kernel"]>;

/** Of 1 + (shape r)². */
const POWERS = { mq: 0.5, imq: -0.5, iq: -1 };

/** `xy` as [0, 1]. */
export const axesOf = (letters: string): number[] => [...letters].map((letter) => AXES.indexOf(letter as "x"));

/** A radial function, or its first or second derivative along some axes, at an offset from its centre. */
export function radial(kernel: KernelName, shape: number, offset: Position, axes: readonly number[] = []): number {
  let square = 0;
  for (const part of offset) square += part * part;
  const e = shape * shape;
  const w = 1 + e * square;
  const value = kernel === "ga" ? Math.exp(-e * square) : kernel === "mq" ? Math.sqrt(w) : w ** POWERS[kernel];
  if (axes.length === 0) return value;
  const first = kernel === "ga" ? -2 * e * value : (2 * POWERS[kernel] * e * value) / w;
  if (axes.length === 1) return first * offset[axes[0]];
  const second = kernel === "ga" ? -2 * e * first : (2 * (POWERS[kernel] - 1) * e * first) / w;
  return (axes[0] === axes[1] ? first : 0) + second * offset[axes[0]] * offset[axes[1]];
}

/** The exponents of each monomial up to a degree. */
export const monomials = (dimension: number, degree: number): number[][] =>
  dimension === 0
    ? [[]]
    : Array.from({ length: degree + 1 }, (_, first) =>
        monomials(dimension - 1, degree - first).map((rest) => [first, ...rest]),
      ).flat();

/** Or its derivative along some axes. */
export function monomial(exponents: readonly number[], position: Position, axes: readonly number[] = []): number {
  let value = 1;
  for (let axis = 0; axis < exponents.length; axis++) {
    let exponent = exponents[axis];
    for (const along of axes) if (along === axis) value *= exponent--;
    for (; exponent > 0; exponent--) value *= position[axis];
  }
  return value;
}
