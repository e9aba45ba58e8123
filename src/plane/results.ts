// Puts what was computed into the public shapes of report.ts.

import { blurredRootWarnings, closeRootWarnings } from "../analysis/roots/root-warnings.ts";
import { type Engine, whereaboutsOf } from "../kernel/backends/engine.ts";
import { countTotals } from "../kernel/backends/totals.ts";
import type { Traced } from "../kernel/tiles/traced.ts";
import { InputError } from "../language/input-error.ts";
import { LIMITS } from "../limits.ts";
import type { SceneWithDefaults } from "../scene/defaults.ts";
import { DEFAULT_KIND } from "../scene/kinds.ts";
import { isNarrow, mapView, sizeOf } from "../scene/view.ts";
import type { Diagram } from "./kinds/kind.ts";
import { packedPlane, pixelsOf } from "./packed-plane.ts";
import { NO_MEASURES, withLazyMeasures } from "./pixels/lazy-measures.ts";
import { type Summary, Tally } from "./pixels/tally.ts";
import type { PlanePlan } from "./plan.ts";
import { formatOf } from "./precision/precisions.ts";
import { NO_TIME, outcomesBy, type Plane, type PlaneFacts, type Report } from "./report.ts";

export function checkFitsMemory(scene: SceneWithDefaults): void {
  const [width, height] = sizeOf(scene);
  if (width * height <= LIMITS.sideInMemory ** 2) return;
  const fix = `use at most ${LIMITS.sideInMemory} x ${LIMITS.sideInMemory}, or ask for a figure alone`;
  throw new InputError(`the arrays of ${width} x ${height} pixels do not fit in memory; ${fix}`, ["size"]);
}

/** What a report says of the scene itself. */
function sceneFacts(plan: PlanePlan): Pick<Report, "kind" | "vary" | "branches" | "size" | "view" | "exactView"> {
  const { scene, view } = plan;
  const { varied, countBranches } = plan.dynamics;
  return {
    ...(scene.kind !== DEFAULT_KIND && { kind: scene.kind }),
    ...(varied && { vary: varied }),
    ...(countBranches && { branches: countBranches(plan) }),
    size: sizeOf(scene),
    view: mapView(view, (end) => end.toNumber()),
    ...(isNarrow(view) && { exactView: mapView(view, String) }),
  };
}

export function pixelFacts(
  plan: PlanePlan,
  engine: Engine,
  summary: Summary,
): Omit<PlaneFacts, "agreement" | "rechecked" | "seconds" | "warnings"> {
  const { backend, device } = whereaboutsOf(engine);
  const { precision, digits, skipped } = engine;
  const { converged, meanIterations } = summary;
  return {
    backend,
    device,
    precision,
    ...(digits && { digits }),
    ...(skipped && { skipped }),
    ...sceneFacts(plan),
    ...summary,
    meanIterationsAll: converged * (meanIterations ?? 0) + (1 - converged) * plan.scene.maxIter,
  };
}

/** Warns if the stop rule cannot recognise the roots of the report, or cannot tell them apart. */
export function rootWarnings({ dynamics: { labels, rule } }: PlanePlan, tally: Tally, engine: Engine): string[] {
  const roots = tally
    .reportedRoots()
    .map((label) => labels.roots[label])
    .filter((root) => !root.group);
  const blurred = blurredRootWarnings(rule, roots, formatOf(engine).bits);
  return blurred.length > 0 ? blurred : closeRootWarnings(rule, roots);
}

export async function pixelPlane(plan: PlanePlan, fates: Traced, facts: PlaneFacts, tally: Tally): Promise<Plane> {
  const { x, y, exact } = plan.grid;
  if (!plan.dynamics.labels.isComplete) await fates.relabel(placesIn(tally.reportedRoots()));
  const boxes = { width: x.length, height: y.length, boxSize: plan.scene.boxSize };
  const plane: Plane = packedPlane(fates, {
    x,
    y,
    ...(exact && { exact: { x: exact.x.map(String), y: exact.y.map(String) } }),
    report: withLazyMeasures(facts, () => pixelsOf(plane).label, boxes),
    scene: plan.pinned,
  });
  return plane;
}

/** For each label, its place in the report's list. */
function placesIn(order: readonly number[]): number[] {
  const places: number[] = Array(order.reduce((most, root) => Math.max(most, root), 0) + 1).fill(0);
  for (const [place, root] of order.entries()) places[root] = place;
  return places;
}

export function diagramPlane(
  plan: PlanePlan,
  { facts, filling: _filling, ...drawn }: Diagram,
  seconds: Pick<Report["seconds"], "compile" | "compute">,
): Plane {
  const tally = new Tally(plan.dynamics.labels);
  tally.add(countTotals(drawn.label, drawn.iterations));
  const report: Report = {
    converged: 0,
    outcomes: outcomesBy(() => 0),
    ...facts,
    ...sceneFacts(plan),
    attractors: tally.summary().attractors,
    meanIterations: null,
    meanIterationsAll: plan.scene.maxIter,
    rechecked: 0,
    ...NO_MEASURES,
    seconds: { ...NO_TIME, ...seconds },
    warnings: [...plan.warnings, ...facts.warnings],
  };
  return { ...drawn, x: plan.grid.x, y: plan.grid.y, report, scene: plan.pinned };
}
