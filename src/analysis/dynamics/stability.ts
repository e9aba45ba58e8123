import { complex, sqrt } from "../../numbers/complex.ts";
import { norm, type Point } from "../../numbers/point.ts";
import type { Linearisation, Stability } from "../analysis.ts";
import type { Jacobian, PlaneMap } from "./plane-map.ts";

/**
 * The multiplier of an analytic map, and otherwise the eigenvalues (a + d) / 2 +- sqrt(((a - d) / 2)^2 + b c). A real
 * or imaginary part below `noise` becomes 0.
 */
export function linearisationOf(
  { isAnalytic, noise }: Pick<PlaneMap, "isAnalytic" | "noise">,
  [[a, c], [b, d]]: Jacobian,
): Linearisation {
  const withoutNoise = (part: number): number => (Math.abs(part) < noise ? 0 : part);
  const clean = (re: number, im: number): Point => [withoutNoise(re), withoutNoise(im)];
  if (isAnalytic) return { multiplier: clean(a, c) };
  const mean = (a + d) / 2;
  const halfGap = sqrt(complex(((a - d) / 2) ** 2 + b * c));
  const sign = mean < 0 ? -1 : 1;
  const larger = clean(mean + sign * halfGap.re, halfGap.im);
  const smaller = clean(mean - sign * halfGap.re, -halfGap.im);
  return { eigenvalues: [larger, smaller] };
}

function moduliOf({ multiplier, eigenvalues }: Linearisation): number[] {
  if (eigenvalues) return eigenvalues.map(norm);
  return [multiplier ? norm(multiplier) : 0];
}

export const spectralRadius = (linearisation: Linearisation): number => Math.max(...moduliOf(linearisation));

/** The Lyapunov exponent of a cycle, log(spectral radius) / period, or null where that is minus infinity. */
export function lyapunovOf(linearisation: Linearisation, period: number): number | null {
  const exponent = Math.log(spectralRadius(linearisation)) / period;
  return Number.isFinite(exponent) ? exponent : null;
}

/** Compares the moduli of the eigenvalues with 1. A modulus within `noise` of 1 counts as 1. */
export function stabilityOf(linearisation: Linearisation, noise: number): Stability {
  const moduli = moduliOf(linearisation);
  const least = Math.min(...moduli);
  const most = Math.max(...moduli);
  const touchesUnitCircle = moduli.some((modulus) => Math.abs(modulus - 1) <= noise);
  if (touchesUnitCircle) return most > 1 + noise ? "repelling" : "neutral";
  if (most < 1) return most === 0 ? "superattracting" : "attracting";
  return least < 1 ? "saddle" : "repelling";
}
