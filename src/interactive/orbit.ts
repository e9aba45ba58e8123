import type { Group } from "../analysis/roots/root-registry.ts";
import type { Backends } from "../kernel/backends/backends.ts";
import { exactStarts } from "../kernel/backends/starts.ts";
import { OUTCOMES } from "../language/stop-rule.ts";
import type { Point } from "../numbers/point.ts";
import { enginesFor } from "../plane/engines.ts";
import { labelOthers } from "../plane/label-others.ts";
import { inDigits } from "../plane/precision/precisions.ts";
import { setUp } from "../plane/prepare.ts";
import { probeOf } from "../plane/probe.ts";
import { checkOnePlane } from "../plane/subject.ts";
import { Tracer } from "../plane/tracer.ts";
import { asBasins } from "../scene/kinds.ts";
import { exactPointOf } from "../scene/quantities.ts";
import type { QuantityPair, Scene } from "../scene/scene.ts";

export interface Orbit {
  /** The start and at most 10000 finite iterates, with the digits that the scene's view needs. */
  readonly points: readonly (readonly [x: string, y: string])[];
  readonly outcome: "root" | keyof typeof OUTCOMES;
  readonly root?: Point;
  /** If the scene labels the other attractors, and it ends in one. */
  readonly attractor?: Group;
  readonly iterations: number;
}

export async function followOrbit(backends: Backends, scene: Scene, start: QuantityPair): Promise<Orbit> {
  const setup = await setUp(asBasins(checkOnePlane(scene)));
  const { task, registry } = setup;
  const probe = await probeOf(setup);
  const point = await exactPointOf(start, ["start"], probe.digits);
  const choice = probe.digits ? inDigits(probe.digits) : ({ backend: "reference", precision: "f64" } as const);
  const { inline } = await enginesFor(backends, setup, choice);
  const starts = exactStarts([point[0]], [point[1]], false);
  const fates = await new Tracer(registry, task.rule, undefined).trace(inline, starts);
  const [label, iterations] = [fates.label[0], fates.iterations[0]];
  await labelOthers(backends, setup, inline, { starts, fates, signal: undefined });
  const attractor = registry.roots[fates.label[0]]?.group;
  const failures = Object.keys(OUTCOMES) as (keyof typeof OUTCOMES)[];
  return {
    points: probe.follow(point, [], setup.flow ? undefined : iterations).map(([x, y]) => [String(x), String(y)]),
    outcome: failures.find((name) => OUTCOMES[name] === label) ?? "root",
    root: registry.roots[label]?.point,
    ...(attractor && { attractor }),
    iterations,
  };
}
