import type { Iteration } from "../../language/iteration.ts";
import { abs, complex, div, ONE } from "../../numbers/complex.ts";
import { norm, type Point } from "../../numbers/point.ts";
import { simpleRoots } from "../../numbers/polynomial/integer-roots.ts";
import type { Pause } from "../../pause.ts";
import type { Analysis, CriticalPoint, FixedPoint } from "../analysis.ts";
import { Attractors } from "../dynamics/attractors.ts";
import { deriveOperator, type Locus, type Operator } from "../operator/derive.ts";
import { NoOperator } from "../operator/fractions.ts";
import { printOperator } from "../operator/print.ts";
import { linearisationOf, type PlaneMap, stabilityOf } from "../dynamics/plane-map.ts";
import { leadingOf, rationalMap } from "../dynamics/factored-map.ts";
import { byModulus } from "../roots/root-registry.ts";

type Located = Locus & { readonly point: Point };

/** The whole of it, in one complex unknown or one coordinate of a real system. Throws a `NoOperator` if the step is not rational. */
export async function analyzeRational(iteration: Iteration, pause: Pause, coordinate?: string): Promise<Analysis> {
  const unknown = coordinate ?? "z";
  const operator = await deriveOperator(iteration, pause);
  const located: Located[] = [];
  for (const locus of operator.loci) {
    await pause();
    located.push(...pointsOf(locus).map((point) => ({ ...locus, point })));
  }
  located.sort((a, b) => Number(b.isRoot) - Number(a.isRoot) || byModulus(a.point, b.point));
  const ofKind = (kind: Locus["kind"]): Located[] => located.filter((one) => one.kind === kind);
  const repeated = (kind: Locus["kind"]) =>
    ofKind(kind).flatMap(({ point, multiplicity }) => Array(multiplicity).fill(complex(...point)));
  const map = rationalMap(operator, { zero: repeated("zero"), pole: repeated("pole"), critical: repeated("critical") });

  const [top, bottom] = [operator.above, operator.below].map(({ re }) => re.length - 1);
  const degree = Math.max(top, bottom);
  const isMap = "map" in iteration.rule;
  const fixedPoints = [...ofKind("fixed").map((one) => fixedPointOf(map, one, isMap)), ...fixedInfinity(operator)];

  const attractors = new Attractors(map, fixedPoints);
  const criticalPoints: CriticalPoint[] = [];
  for (const { point, multiplicity, isRoot, isPole } of ofKind("critical")) {
    await pause();
    const attractor = attractors.follow(isPole ? [Infinity, 0] : point);
    criticalPoints.push({ point, free: !isRoot && !isPole, pole: isPole, multiplicity, attractor });
  }
  // A map of degree d has 2d - 2 critical points on the sphere.
  const atInfinity = 2 * degree - 2 - (operator.slope.re.length - 1);
  if (degree > 1 && atInfinity > 0) {
    const [pole, attractor] = [top > bottom, attractors.follow([Infinity, 0])];
    criticalPoints.push({ point: "infinity", free: !pole, pole, multiplicity: atInfinity, attractor });
  }

  if ([operator.above, operator.below].every(({ im }) => im.every((part) => part === 0n)))
    for (const start of realStarts(located)) {
      await pause();
      attractors.probe([start, 0]);
    }

  const printed = { degree, ...printOperator(operator, unknown) };
  const warnings = [...attractors.warnings(), ...(coordinate ? [] : attractors.axisWarnings())];
  if (printed.text === unknown) warnings.push("the step leaves every point where it is");
  else if (!criticalPoints.some(({ free }) => free))
    warnings.push("there is no free critical point, so nothing attracts but what the roots and the poles lead to");
  return { complete: true, operator: printed, fixedPoints, criticalPoints, attractors: attractors.found, warnings };
}

/** Chaos on the real axis need not attract a critical point. These lie between and beyond the real fixed points and poles. */
function realStarts(located: readonly Located[]): number[] {
  const marks = located.flatMap(({ kind, point: [x, y] }) =>
    y === 0 && (kind === "fixed" || kind === "pole") ? x : [],
  );
  const sorted = [...new Set([0, ...marks])].sort((a, b) => a - b);
  const edges = [2 * sorted[0] - 1, ...sorted, 2 * sorted[sorted.length - 1] + 1];
  return edges.slice(1).map((edge, k) => edge + (edges[k] - edge) / Math.E);
}

function pointsOf({ polynomial }: Locus): Point[] {
  const roots = simpleRoots(polynomial);
  if (!roots) throw new NoOperator("the operator's points could not all be found");
  // They are right to the last place, so a part that is far below it is zero.
  const clean = (part: number, size: number): number => (Math.abs(part) < 1e-17 * size ? 0 : part);
  return roots.map((root) => [clean(root.re, abs(root)), clean(root.im, abs(root))]);
}

function fixedPointOf(map: PlaneMap, { point, multiplicity, isRoot, isCritical }: Located, isMap: boolean): FixedPoint {
  const known: Point | undefined = isCritical ? [0, 0] : multiplicity > 1 ? [1, 0] : undefined;
  const linearisation = known
    ? { multiplier: known }
    : linearisationOf({ ...map, noise: 1e-14 * norm(map.jacobian(point)[0]) }, map.jacobian(point));
  const stability = stabilityOf(linearisation, map.noise);
  return {
    point,
    type: isRoot || (isMap && stability !== "repelling") ? "root" : "strange",
    stability,
    ...linearisation,
  };
}

function fixedInfinity({ above, below }: Operator): FixedPoint[] {
  const excess = above.re.length - below.re.length;
  if (excess <= 0) return [];
  const { re, im } = excess > 1 ? complex(0) : div(ONE, leadingOf(above));
  const multiplier: Point = [re + 0, im + 0];
  return [{ point: "infinity", type: "strange", stability: stabilityOf({ multiplier }, 1e-12), multiplier }];
}
