import { complex, sqrt } from "../../numbers/complex.ts";
import { norm, type Point } from "../../numbers/point.ts";
import type { PlanarIteration } from "../../reference/planar.ts";
import type { Linearisation, Stability } from "../analysis.ts";
import { scaleOf } from "../roots/polish.ts";

/** By columns: the images of the two unit vectors. */
export type Jacobian = readonly [Point, Point];

/** One step of a method, as a map of the plane. */
export interface PlaneMap {
  readonly isAnalytic: boolean;
  /** How far a computed derivative may be from the true one. */
  readonly noise: number;
  /** How many iterations an exponent is worth averaging over. */
  readonly patience: number;
  /** From a pole it goes on through infinity, if that leads back into the plane. */
  apply(point: Point): Point;
  isPole(point: Point): boolean;
  jacobian(point: Point): Jacobian;
}

export const ofSlope = ([re, im]: Point): Jacobian => [
  [re, im],
  [-im, re],
];

export const applied = ([a, b]: Jacobian, [x, y]: Point): Point => [a[0] * x + b[0] * y, a[1] * x + b[1] * y];

/** By central differences, which also step over the 0/0 that many schemes have on a root. */
export function interpretedMap(plane: PlanarIteration, isAnalytic: boolean): PlaneMap {
  const apply = (point: Point): Point => plane.orbit(point).next().value;
  const along = ([x, y]: Point, [u, v]: Point): Point => {
    const h = 1e-6 * scaleOf([x, y]);
    const [ahead, behind] = [h, -h].map((step) => apply([x + step * u, y + step * v]));
    return [(ahead[0] - behind[0]) / (2 * h), (ahead[1] - behind[1]) / (2 * h)];
  };
  const jacobian = (point: Point): Jacobian =>
    isAnalytic ? ofSlope(along(point, [1, 0])) : [along(point, [1, 0]), along(point, [0, 1])];
  return { isAnalytic, noise: 1e-6, patience: 10_000, apply, jacobian, isPole: () => false };
}

export function linearisationOf({ isAnalytic, noise }: PlaneMap, [[a, c], [b, d]]: Jacobian): Linearisation {
  const clean = (re: number, im: number): Point => [Math.abs(re) < noise ? 0 : re, Math.abs(im) < noise ? 0 : im];
  if (isAnalytic) return { multiplier: clean(a, c) };
  const [mean, gap] = [(a + d) / 2, sqrt(complex(((a - d) / 2) ** 2 + b * c))];
  const sign = mean < 0 ? -1 : 1;
  return { eigenvalues: [clean(mean + sign * gap.re, gap.im), clean(mean - sign * gap.re, -gap.im)] };
}

export const moduliOf = ({ multiplier, eigenvalues }: Linearisation): number[] =>
  (eigenvalues ?? [multiplier ?? [0, 0]]).map(norm);

/** A modulus within `noise` of 1 counts as 1. */
export function stabilityOf(linearisation: Linearisation, noise: number): Stability {
  const moduli = moduliOf(linearisation);
  const [least, most] = [Math.min(...moduli), Math.max(...moduli)];
  if (moduli.some((modulus) => Math.abs(modulus - 1) <= noise)) return most > 1 + noise ? "repelling" : "neutral";
  if (most < 1) return most === 0 ? "superattracting" : "attracting";
  return least < 1 ? "saddle" : "repelling";
}
