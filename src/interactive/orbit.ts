import type { Group } from "../analysis/roots/root-registry.ts";
import type { Backends } from "../kernel/backends/backends.ts";
import { exactStarts } from "../kernel/backends/starts.ts";
import { OUTCOMES } from "../language/stop-rule.ts";
import type { Point } from "../numbers/point.ts";
import { Tracer } from "../plane/pixels/tracer.ts";
import type { PixelPlan } from "../plane/plan.ts";
import { inDigits, REFERENCE } from "../plane/precision/precisions.ts";
import { planPlane } from "../plane/render.ts";
import { checkSingleScene, classify, expectPlane } from "../scene/checked.ts";
import { asBasins } from "../scene/kinds.ts";
import { exactPointOf } from "../scene/quantities.ts";
import type { QuantityPair, Scene } from "../scene/scene.ts";

export interface Orbit {
  /** The start and at most 10000 finite iterates, with the digits that the scene's view needs. */
  readonly points: readonly (readonly [x: string, y: string])[];
  readonly outcome: "root" | keyof typeof OUTCOMES;
  readonly root?: Point;
  /** The cycle or chaotic set that it ends in, if the scene labels those. */
  readonly attractor?: Group;
  readonly iterations: number;
}

export async function followOrbit(backends: Backends, scene: Scene, start: QuantityPair): Promise<Orbit> {
  // Whatever the scene's kind, an orbit lives in the dynamical plane, whose pixels are starts.
  const plan = (await planPlane(expectPlane(classify(asBasins(checkSingleScene(scene)))))) as PixelPlan;
  const { computation, labels, rule } = plan.dynamics;
  const probe = await plan.dynamics.probe(plan);
  const point = await exactPointOf(start, ["start"], probe.digits);

  const { inline: engine } = await computation.engines(backends, probe.digits ? inDigits(probe.digits) : REFERENCE);
  const starts = exactStarts([point[0]], [point[1]], false);
  const fates = await new Tracer(backends, labels, rule, undefined).trace(engine, starts);
  const [label] = fates.label;
  const [iterations] = fates.iterations;
  await plan.labelOthers?.(backends, { starts, fates, engine }, undefined);
  const attractor = labels.roots[fates.label[0]]?.group;

  // A method's orbit ends at its count, but a flow goes on to the end of its time.
  const points = probe.follow(point, [], computation.task ? iterations : undefined);
  const failures = Object.keys(OUTCOMES) as (keyof typeof OUTCOMES)[];
  return {
    points: points.map(([x, y]) => [String(x), String(y)]),
    outcome: failures.find((name) => OUTCOMES[name] === label) ?? "root",
    root: labels.roots[label]?.point,
    ...(attractor && { attractor }),
    iterations,
  };
}
