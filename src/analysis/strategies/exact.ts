// The complete analysis of a rational step R. Its fixed and critical points are the roots of polynomials that are known
// exactly. Every attracting cycle attracts a critical point (Fatou's theorem), so the critical orbits find them all.

import type { Iteration } from "../../language/iteration.ts";
import { abs, type Complex, complex, div, ONE } from "../../numbers/complex.ts";
import { norm, type Point } from "../../numbers/point.ts";
import { simpleRoots } from "../../numbers/polynomial/integer-roots.ts";
import type { Pause } from "../../pause.ts";
import type { Analysis, CriticalPoint, FixedPoint, Linearisation } from "../analysis.ts";
import { Attractors } from "../dynamics/attractors.ts";
import { FACTORED_NOISE, factoredMap } from "../dynamics/factored-map.ts";
import { derivativeAt, type PlaneMap } from "../dynamics/plane-map.ts";
import { linearisationOf, stabilityOf } from "../dynamics/stability.ts";
import { deriveOperator, type Locus, type Operator } from "../operator/derive.ts";
import { degreeOf, hasRealCoefficients, leadingCoefficient } from "../operator/exact-polynomial.ts";
import { NoOperator } from "../operator/fractions.ts";
import { printOperator } from "../operator/print.ts";
import { byModulus } from "../roots/root-registry.ts";

/** One point of a locus, with what is known of all its points. */
type Located = Locus & { readonly point: Point };

const INFINITY: Point = [Infinity, 0];
/** The points are right to the last place, so a part below this share of the modulus is zero. */
const POINT_NOISE = 1e-17;
/** A part of a multiplier below this share of its modulus is zero. */
const MULTIPLIER_NOISE = 1e-14;

/**
 * Analyses a step in one complex unknown, or the one in the named coordinate of a real system. Throws a `NoOperator` if
 * the step is not rational.
 */
export async function analyzeRational(iteration: Iteration, pause: Pause, coordinate?: string): Promise<Analysis> {
  const operator = await deriveOperator(iteration, pause);
  const located = await locate(operator, pause);
  const ofKind = (kind: Locus["kind"]): Located[] => located.filter((one) => one.kind === kind);
  const map = factoredMap(operator, {
    zeros: withMultiplicity(ofKind("zero")),
    poles: withMultiplicity(ofKind("pole")),
    criticalPoints: withMultiplicity(ofKind("critical")),
  });

  const isGivenAsMap = "map" in iteration.rule;
  const finiteFixedPoints = ofKind("fixed").map((one) => fixedPointOf(map, one, isGivenAsMap));
  const fixedPoints = [...finiteFixedPoints, ...fixedInfinity(operator)];

  const attractors = new Attractors(map, fixedPoints);
  const criticalPoints = await followCriticalPoints(operator, ofKind("critical"), attractors, pause);
  if (hasRealCoefficients(operator.numerator) && hasRealCoefficients(operator.denominator)) {
    for (const start of realStarts(located)) {
      await pause();
      attractors.probe([start, 0]);
    }
  }

  const unknown = coordinate ?? "z";
  const printed = { degree: degreeOfOperator(operator), ...printOperator(operator, unknown) };
  const warnings = attractors.warnings();
  if (!coordinate) warnings.push(...attractors.axisWarnings());
  if (printed.text === unknown) {
    warnings.push("the step leaves every point where it is");
  } else if (!criticalPoints.some(({ free }) => free)) {
    warnings.push("there is no free critical point, so nothing attracts but what the roots and the poles lead to");
  }
  return { complete: true, operator: printed, fixedPoints, criticalPoints, attractors: attractors.found, warnings };
}

const degreeOfOperator = ({ numerator, denominator }: Operator): number =>
  Math.max(degreeOf(numerator), degreeOf(denominator));

/** The points of all the loci. The roots of the problem come first, and otherwise the smaller points. */
async function locate({ loci }: Operator, pause: Pause): Promise<Located[]> {
  const located: Located[] = [];
  for (const locus of loci) {
    await pause();
    const roots = simpleRoots(locus.polynomial);
    if (!roots) throw new NoOperator("the operator's points could not all be found");
    for (const root of roots) located.push({ ...locus, point: withoutNoise(root) });
  }
  return located.sort((a, b) => Number(b.isRoot) - Number(a.isRoot) || byModulus(a.point, b.point));
}

function withoutNoise(z: Complex): Point {
  const clean = (part: number): number => (Math.abs(part) < POINT_NOISE * abs(z) ? 0 : part);
  return [clean(z.re), clean(z.im)];
}

const withMultiplicity = (located: readonly Located[]): Complex[] =>
  located.flatMap(({ point, multiplicity }) => Array<Complex>(multiplicity).fill(complex(...point)));

/** A map has no problem behind it, so its fixed points count as roots unless they repel. */
function fixedPointOf(map: PlaneMap, located: Located, isGivenAsMap: boolean): FixedPoint {
  const linearisation = linearisationAt(map, located);
  const stability = stabilityOf(linearisation, map.noise);
  const isRoot = located.isRoot || (isGivenAsMap && stability !== "repelling");
  return { point: located.point, type: isRoot ? "root" : "strange", stability, ...linearisation };
}

/** The multiplier is exactly 0 at a critical point, and exactly 1 at a multiple root of R(z) - z. */
function linearisationAt(map: PlaneMap, { point, multiplicity, isCritical }: Located): Linearisation {
  if (isCritical) return { multiplier: [0, 0] };
  if (multiplicity > 1) return { multiplier: [1, 0] };
  const noise = MULTIPLIER_NOISE * norm(derivativeAt(map, point));
  return linearisationOf({ isAnalytic: true, noise }, map.jacobian(point));
}

/** Far out, R(z) is about c z^k. Infinity is fixed if k > 0, with the multiplier 1 / c for k = 1 and 0 otherwise. */
function fixedInfinity({ numerator, denominator }: Operator): FixedPoint[] {
  const excess = degreeOf(numerator) - degreeOf(denominator);
  if (excess <= 0) return [];
  const { re, im } = excess > 1 ? complex(0) : div(ONE, leadingCoefficient(numerator));
  // Adding 0 turns -0 into 0.
  const multiplier: Point = [re + 0, im + 0];
  return [{ point: "infinity", type: "strange", stability: stabilityOf({ multiplier }, FACTORED_NOISE), multiplier }];
}

async function followCriticalPoints(
  operator: Operator,
  finitePoints: readonly Located[],
  attractors: Attractors,
  pause: Pause,
): Promise<CriticalPoint[]> {
  const criticalPoints: CriticalPoint[] = [];
  for (const { point, multiplicity, isRoot, isPole } of finitePoints) {
    await pause();
    const attractor = attractors.follow(isPole ? INFINITY : point);
    criticalPoints.push({ point, free: !isRoot && !isPole, pole: isPole, multiplicity, attractor });
  }

  // A map of degree d has 2d - 2 critical points on the sphere (the Riemann-Hurwitz formula). The rest are at infinity.
  const degree = degreeOfOperator(operator);
  const multiplicity = 2 * degree - 2 - degreeOf(operator.slopeNumerator);
  if (degree > 1 && multiplicity > 0) {
    const pole = degreeOf(operator.numerator) > degreeOf(operator.denominator);
    const attractor = attractors.follow(INFINITY);
    criticalPoints.push({ point: "infinity", free: !pole, pole, multiplicity, attractor });
  }
  return criticalPoints;
}

/**
 * Chaos on the real axis need not attract a critical point, so one start is tried in each gap between 0, the real fixed
 * points and the real poles, and one beyond each end. They divide the gaps at 1 / e, which is special for no map.
 */
function realStarts(located: readonly Located[]): number[] {
  const marks = located
    .filter(({ kind, point }) => (kind === "fixed" || kind === "pole") && point[1] === 0)
    .map(({ point }) => point[0]);
  const sorted = [...new Set([0, ...marks])].sort((a, b) => a - b);
  const edges = [2 * sorted[0] - 1, ...sorted, 2 * sorted[sorted.length - 1] + 1];
  const starts: number[] = [];
  for (let k = 1; k < edges.length; k++) starts.push(edges[k] + (edges[k - 1] - edges[k]) / Math.E);
  return starts;
}
