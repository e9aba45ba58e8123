import { analysisFor } from "../analysis/analyze-scene.ts";
import { type Family, familyOf } from "../analysis/family/family.ts";
import { pointsAt } from "../analysis/family/points.ts";
import { typedPoints } from "../analysis/family/typed.ts";
import { type Group, RootRegistry } from "../analysis/roots/root-registry.ts";
import { InputError } from "../language/input-error.ts";
import type { Point } from "../numbers/point.ts";
import { pausing } from "../pause.ts";
import { followsCriticalOrbits, kindOf } from "../scene/kinds.ts";
import type { Subject } from "./subject.ts";

/** A subject, with what its kind needs beside the problem and the method. Its registry is that of the picture's labels. */
export interface Study extends Subject {
  /** The problem's own, which differs where the labels do not tell roots apart. */
  readonly roots: RootRegistry;
  readonly family?: Family;
  /** Of an attractor: the points that its orbits start near. */
  readonly origins?: readonly Point[];
}

export async function studyOf(subject: Subject, signal?: AbortSignal): Promise<Study> {
  const { scene, task, registry: roots } = subject;
  const { iteration, varied } = task;
  const groups = groupsOf(subject);
  const registry = groups.length > 0 ? new RootRegistry(iteration, []) : roots;
  for (const group of groups) registry.addGroup(group);
  const hasFamily = varied !== undefined && scene.kind !== "convergence";
  return {
    ...{ ...subject, registry, roots },
    family: hasFamily ? await familyOf(scene, iteration, varied, pausing(signal)) : undefined,
    origins: scene.kind === "attractor" ? await originsOf(subject, signal) : undefined,
  };
}

function groupsOf({ scene, task, registry }: Subject): Group[] {
  const { shows } = kindOf(scene);
  if (shows === "multipliers") return [{ type: "fixed", points: [] }];
  if (shows)
    return Array.from({ length: scene.kind === "attractor" && scene.highlight ? 2 : 1 }, () => ({
      type: "iterates",
      points: [],
    }));
  if (task.rule.goal) return [{ type: "root", points: [] }];
  return followsCriticalOrbits(scene) ? [{ type: "root", points: registry.points }] : [];
}

async function originsOf(subject: Subject, signal: AbortSignal | undefined): Promise<Point[]> {
  const { start } = subject.scene;
  if (start !== undefined) {
    const points = pointsAt(typedPoints(subject.task.iteration, undefined, "start", start), [0, 0]);
    if (points.length > 0) return points;
    throw new InputError("expected a finite point, with real coordinates in a system", ["start"]);
  }
  const { attractors } = await analysisFor(subject, undefined, signal);
  const points = attractors.flatMap(({ type, points: [first] }) =>
    type === "root" || first === "infinity" ? [] : [first],
  );
  if (points.length > 0) return points;
  throw new InputError("the analysis finds no attractor but the roots; give a start, or other parameters", ["kind"]);
}

/** Where the labels that are the same in every view lie, if they are places in the dynamical plane. */
export const labelledPlaces = ({ registry, roots }: Study): Point[] =>
  registry === roots ? registry.stablePoints : [];
