// A real system whose equations have one unknown each steps by (x1, x2) -> (R1(x1), R2(x2)). So each unknown is
// analysed on its own, and every real point or attractor of the one is paired with every one of the other.

import { type Expr, mapChildren, nodesOf } from "../../language/expression.ts";
import type { Iteration } from "../../language/iteration.ts";
import { gcd } from "../../numbers/gcd.ts";
import { norm, type Point } from "../../numbers/point.ts";
import type { AnalysedAttractor, Analysis, CriticalPoint, FixedPoint, Place } from "../analysis.ts";
import { FACTORED_NOISE } from "../dynamics/factored-map.ts";
import { stabilityOf } from "../dynamics/stability.ts";

/** An iteration in one unknown for each of the two, if no equation has both. */
export function separate(iteration: Iteration): Iteration[] | undefined {
  const first = iterationFor(iteration, 0);
  const second = iterationFor(iteration, 1);
  return first && second && [first, second];
}

/** The iteration for the equation that has this unknown and no other, if there is one. */
function iterationFor(iteration: Iteration, unknown: number): Iteration | undefined {
  const { equations, rule } = iteration;
  const k = equations.findIndex((equation) => hasOnly(equation, unknown));
  if (k < 0) return undefined;
  return {
    ...iteration,
    isSystem: false,
    equations: [inFirstUnknown(equations[k])],
    rule: "map" in rule ? { map: [inFirstUnknown(rule.map[k])] } : rule,
  };
}

function hasOnly(equation: Expr, unknown: number): boolean {
  const unknowns = nodesOf([equation]).filter((node) => node.kind === "unknown");
  return unknowns.length > 0 && unknowns.every(({ index }) => index === unknown);
}

const inFirstUnknown = (expr: Expr): Expr =>
  expr.kind === "unknown" ? { ...expr, index: 0 } : mapChildren(expr, inFirstUnknown);

/** The analysis of the system, from those of its two unknowns. */
export function combine(first: Analysis, second: Analysis): Analysis {
  const { attractors, indexOfPair } = pairAttractors(first, second);
  return {
    complete: true,
    fixedPoints: pairFixedPoints(first, second),
    criticalPoints: pairCriticalPoints(first, second, indexOfPair),
    attractors,
    coordinates: [first, second],
    warnings: [...new Set([...first.warnings, ...second.warnings])],
  };
}

const isReal = (place: Place): place is Point => place !== "infinity" && place[1] === 0;
const realPart = (place: Place): number => (place as Point)[0];
const largerFirst = (a: Point, b: Point): [Point, Point] => (norm(a) >= norm(b) ? [a, b] : [b, a]);
const pairKey = (first: number | null, second: number | null): string => `${first} ${second}`;

/** The Jacobian is diagonal, so its eigenvalues are the two multipliers. The roots come first. */
function pairFixedPoints(first: Analysis, second: Analysis): FixedPoint[] {
  const realOnes = ({ fixedPoints }: Analysis) => fixedPoints.filter(({ point }) => isReal(point));
  const pairs: FixedPoint[] = [];
  for (const a of realOnes(first)) {
    for (const b of realOnes(second)) {
      const eigenvalues = largerFirst(a.multiplier as Point, b.multiplier as Point);
      pairs.push({
        point: [realPart(a.point), realPart(b.point)],
        type: a.type === "root" && b.type === "root" ? "root" : "strange",
        stability: stabilityOf({ eigenvalues }, FACTORED_NOISE),
        eigenvalues,
      });
    }
  }
  return pairs.sort((a, b) => Number(b.type === "root") - Number(a.type === "root"));
}

/** `indexOfPair` leads from an attractor of each unknown to the one that they make together, if they make only one. */
function pairAttractors(
  first: Analysis,
  second: Analysis,
): { attractors: AnalysedAttractor[]; indexOfPair: Map<string, number> } {
  const attractors: AnalysedAttractor[] = [];
  const indexOfPair = new Map<string, number>();
  for (const [i, a] of first.attractors.entries()) {
    for (const [j, b] of second.attractors.entries()) {
      if (!a.points.every(isReal) || !b.points.every(isReal)) continue;
      const products = a.type === "chaotic" || b.type === "chaotic" ? [chaoticProduct(a, b)] : periodicProducts(a, b);
      // Which of several the two critical orbits meet on depends on their phases.
      if (products.length === 1) indexOfPair.set(pairKey(i, j), attractors.length);
      attractors.push(...products);
    }
  }
  return { attractors, indexOfPair };
}

function pairCriticalPoints(
  first: Analysis,
  second: Analysis,
  indexOfPair: ReadonlyMap<string, number>,
): CriticalPoint[] {
  const realOnes = ({ criticalPoints }: Analysis) => criticalPoints.filter(({ point, pole }) => isReal(point) && !pole);
  const pairs: CriticalPoint[] = [];
  for (const a of realOnes(first)) {
    for (const b of realOnes(second)) {
      pairs.push({
        point: [realPart(a.point), realPart(b.point)],
        free: a.free || b.free,
        pole: false,
        attractor: indexOfPair.get(pairKey(a.attractor, b.attractor)) ?? null,
      });
    }
  }
  return pairs;
}

function chaoticProduct(a: AnalysedAttractor, b: AnalysedAttractor): AnalysedAttractor {
  return {
    type: "chaotic",
    points: orbitsSideBySide(a, b, 0, Math.max(a.points.length, b.points.length)),
    lyapunov: largerExponent(a, b),
    extent: { x: realExtent(a), y: realExtent(b) },
  };
}

/** Cycles of periods p and q run side by side in gcd(p, q) ways, each of period lcm(p, q). */
function periodicProducts(a: AnalysedAttractor, b: AnalysedAttractor): AnalysedAttractor[] {
  const ways = gcd(a.points.length, b.points.length);
  const period = (a.points.length * b.points.length) / ways;
  const eigenvalueOf = ({ multiplier, points }: AnalysedAttractor): Point => {
    const rounds = period / points.length;
    return [realPart(multiplier as Point) ** rounds, 0];
  };
  const fixedType = a.type === "root" && b.type === "root" ? "root" : "fixed";
  return Array.from({ length: ways }, (_, phase) => ({
    type: period > 1 ? "cycle" : fixedType,
    points: orbitsSideBySide(a, b, phase, period),
    period,
    eigenvalues: largerFirst(eigenvalueOf(a), eigenvalueOf(b)),
    lyapunov: largerExponent(a, b),
  }));
}

/** So many points of the two orbits together, with the second ahead by `phase` steps. */
function orbitsSideBySide(a: AnalysedAttractor, b: AnalysedAttractor, phase: number, length: number): Point[] {
  const iterate = ({ points }: AnalysedAttractor, k: number): number => realPart(points[k % points.length]);
  return Array.from({ length }, (_, k) => [iterate(a, k), iterate(b, k + phase)]);
}

/** Null stands for minus infinity. */
function largerExponent(a: AnalysedAttractor, b: AnalysedAttractor): number | null {
  if (a.lyapunov === null) return b.lyapunov;
  return b.lyapunov === null ? a.lyapunov : Math.max(a.lyapunov, b.lyapunov);
}

function realExtent({ extent, points }: AnalysedAttractor): readonly [number, number] {
  if (extent) return extent.x;
  const values = points.map(realPart);
  return [Math.min(...values), Math.max(...values)];
}
