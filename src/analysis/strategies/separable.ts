import { type Expr, mapChildren, nodesOf } from "../../language/expression.ts";
import type { Iteration } from "../../language/iteration.ts";
import { norm, type Point } from "../../numbers/point.ts";
import type { AnalysedAttractor, Analysis, FixedPoint, Place } from "../analysis.ts";
import { stabilityOf } from "../dynamics/plane-map.ts";

/** An iteration in one unknown for each of the two, if no equation has both. */
export function separate(iteration: Iteration): Iteration[] | undefined {
  const indicesOf = (expr: Expr): number[] => [
    ...new Set(nodesOf([expr]).flatMap((node) => (node.kind === "unknown" ? [node.index] : []))),
  ];
  const alone = (expr: Expr): Expr => (expr.kind === "unknown" ? { ...expr, index: 0 } : mapChildren(expr, alone));
  const { equations, rule } = iteration;
  const owners = [0, 1].map((index) => equations.findIndex((equation) => indicesOf(equation).join() === String(index)));
  if (owners.includes(-1)) return undefined;
  return owners.map((k) => ({
    ...{ ...iteration, isSystem: false, equations: [alone(equations[k])] },
    rule: "map" in rule ? { map: [alone(rule.map[k])] } : rule,
  }));
}

const isReal = (place: Place): place is Point => place !== "infinity" && place[1] === 0;
const realOf = (place: Place): number => (place as Point)[0];
const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
const descending = (a: Point, b: Point): [Point, Point] => (norm(a) >= norm(b) ? [a, b] : [b, a]);

function pairs<T, U>([first, second]: readonly (readonly T[])[], join: (a: T, b: T) => U): U[] {
  return first.flatMap((a) => second.map((b) => join(a, b)));
}

/** Each real point or attractor of one unknown with each of the other. */
export function combine(coordinates: readonly Analysis[]): Analysis {
  const fixedPoints = pairs(
    coordinates.map((one) => one.fixedPoints.filter(({ point }) => isReal(point))),
    (a, b): FixedPoint => {
      const eigenvalues = descending(a.multiplier as Point, b.multiplier as Point);
      const type = a.type === "root" && b.type === "root" ? "root" : "strange";
      return {
        point: [realOf(a.point), realOf(b.point)],
        type,
        stability: stabilityOf({ eigenvalues }, 1e-12),
        eigenvalues,
      };
    },
  ).sort((a, b) => Number(b.type === "root") - Number(a.type === "root"));

  const attractors: AnalysedAttractor[] = [];
  const firstOfPair = new Map<string, number>();
  const real = coordinates.map((one) => [...one.attractors.entries()].filter(([, { points }]) => points.every(isReal)));
  for (const [[i, a], [j, b]] of pairs(real, (a, b) => [a, b])) {
    const products = productsOf(a, b);
    // Which of several the two critical orbits meet on depends on their phases.
    if (products.length === 1) firstOfPair.set(`${i} ${j}`, attractors.length);
    attractors.push(...products);
  }

  const criticalPoints = pairs(
    coordinates.map((one) => one.criticalPoints.filter(({ point, pole }) => isReal(point) && !pole)),
    (a, b) => ({
      ...{ point: [realOf(a.point), realOf(b.point)] as const, free: a.free || b.free, pole: false },
      attractor: firstOfPair.get(`${a.attractor} ${b.attractor}`) ?? null,
    }),
  );
  const warnings = [...new Set(coordinates.flatMap((one) => one.warnings))];
  return { complete: true, fixedPoints, criticalPoints, attractors, coordinates, warnings };
}

/** Cycles of periods p and q run side by side in gcd(p, q) ways. */
function productsOf(a: AnalysedAttractor, b: AnalysedAttractor): AnalysedAttractor[] {
  const exponents = [a, b].flatMap(({ lyapunov }) => lyapunov ?? []);
  const lyapunov = exponents.length > 0 ? Math.max(...exponents) : null;
  const [p, q] = [a.points.length, b.points.length];
  const pointsFrom = (phase: number, length: number): Point[] =>
    Array.from({ length }, (_, k) => [realOf(a.points[k % p]), realOf(b.points[(k + phase) % q])]);
  if (a.type === "chaotic" || b.type === "chaotic") {
    const [x, y] = [a, b].map(
      ({ extent, points }) =>
        extent?.x ?? ([Math.min(...points.map(realOf)), Math.max(...points.map(realOf))] as const),
    );
    return [{ type: "chaotic", points: pointsFrom(0, Math.max(p, q)), lyapunov, extent: { x, y } }];
  }
  const period = (p * q) / gcd(p, q);
  const [first, second] = [a, b].map(
    ({ multiplier, points }): Point => [realOf(multiplier as Point) ** (period / points.length), 0],
  );
  const type = period > 1 ? "cycle" : a.type === "root" && b.type === "root" ? "root" : "fixed";
  return Array.from({ length: gcd(p, q) }, (_, phase) => ({
    ...{ type, points: pointsFrom(phase, period), period },
    ...{ eigenvalues: descending(first, second), lyapunov },
  }));
}
