import { multipliersAt } from "../analysis/family/multipliers.ts";
import { pointsAt } from "../analysis/family/points.ts";
import { type Iteration, isFractional, withParameter } from "../language/iteration.ts";
import { findMethod } from "../language/methods/catalogue.ts";
import { FRACTIONAL } from "../language/methods/fractional.ts";
import { isFinitePoint, type Point } from "../numbers/point.ts";
import { planar } from "../reference/planar.ts";
import { kindOf } from "../scene/kinds.ts";
import { constantOf } from "../scene/quantities.ts";
import { type ExactView, mapView, padded, type Range, resolveView, sizeOf } from "../scene/view.ts";
import type { Study } from "./study.ts";
import { centralRoots } from "./subject.ts";

/** A view that fits this point runs from -5 to 5. */
const PARAMETER_REACH: Point = [2.5, 0];
/** The reference is slow, so a default range comes from short orbits at a few values. */
const SAMPLE = { values: 24, iterations: 200, kept: 40 };

/** What the scene leaves open is chosen to show what its kind is about. */
export async function viewOf(study: Study): Promise<ExactView> {
  const { scene, roots, origins } = study;
  const { varies, aspect } = kindOf(scene);
  const hasNone = [scene.x, scene.y, scene.center, scene.width].every((key) => key === undefined);
  if (origins && hasNone) {
    const points = origins.flatMap((start) => laterIterates(study.task.iteration, start, 2000, 1500));
    return resolveView({ ...scene, x: padded(points.map(([x]) => x)), y: padded(points.map(([, y]) => y)) }, []);
  }
  const inSight = varies === "x" || varies === "xy" ? [PARAMETER_REACH] : centralRoots(roots);
  const isCentred = scene.center !== undefined || scene.width !== undefined;
  if (!aspect || (isCentred && scene.kind !== "parameter-line")) return resolveView(scene, inSight);

  const square = await resolveView({ ...scene, y: undefined, size: 1 }, inSight);
  const { x: across } = mapView(square, (end) => end.toNumber());
  const order = isOrder(study) ? ([1 / Math.max(2, sizeOf(scene)[varies === "y" ? 1 : 0]), 1] as const) : undefined;
  const x = scene.x ?? (varies === "x" && order && !isCentred ? order : undefined) ?? mapView(square, String).x;
  const fitted = (): Range =>
    varies === "y" ? (order ?? [-5, 5]) : heightsOver(study, scene.x || !order ? across : order);
  const y = scene.kind === "parameter-line" ? ([0, 1] as const) : (scene.y ?? fitted());
  return resolveView({ ...scene, center: undefined, width: undefined, x, y }, []);
}

function isOrder({ scene, task }: Study): boolean {
  const isListed = scene.f !== undefined && scene.steps === undefined && FRACTIONAL.includes(findMethod(scene.method));
  return task.varied === "alpha" && (isListed || isFractional(task.iteration));
}

function heightsOver({ scene, task, family }: Study, [low, high]: Range): Range {
  const values = Array.from(
    { length: SAMPLE.values },
    (_, k): Point => [low + ((high - low) * k) / (SAMPLE.values - 1), 0],
  );
  if (!family || !task.varied) return [0, 1];
  if (scene.kind === "stability-line") {
    const moduli = values.flatMap((value) => multipliersAt(family, value).map(({ modulus }) => modulus));
    if (scene.logarithmic) return padded([0, ...moduli.map(Math.log10)]);
    return [0, padded([1, ...moduli])[1]];
  }
  const { iteration, varied } = task;
  const iterates = values.flatMap((value) =>
    pointsAt(family.points, value).flatMap((start) =>
      laterIterates(withParameter(iteration, varied, constantOf(value[0], [])), start, SAMPLE.iterations, SAMPLE.kept),
    ),
  );
  // An orbit on its way to infinity would flatten all the others.
  return padded(iterates.map(([x]) => x).filter((x) => Math.abs(x) < task.rule.farRadius));
}

/** The last finite ones. */
function laterIterates(iteration: Iteration, start: Point, count: number, kept: number): Point[] {
  const points: Point[] = [];
  for (const point of planar(iteration).orbit(start)) if (!isFinitePoint(point) || points.push(point) === count) break;
  return points
    .slice(points.length < count ? -1 : -kept)
    .filter((point) => point.every((part) => Math.abs(part) < 1e100));
}
