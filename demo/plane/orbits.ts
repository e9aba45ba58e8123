// The orbits that a scene's figure asks for, and in a linked plane the critical ones.

import type { FigureKeys, Scene } from "dynplane";
import type { Decimal, Orbit } from "dynplane/interactive";
import type { Fate } from "../fates.ts";
import type { Pair } from "../pair.ts";
import { atChoice, pointed } from "../state/link.ts";
import { sceneOf } from "../state/scenes.ts";
import { frameIn, isLinked, settled } from "../state/store.ts";
import { figureOf, NO_VIEW } from "../state/workspace.ts";
import { follower } from "../worker/client.ts";
import { following } from "./following.ts";
import { exactPoint } from "./frame.ts";
import { PANES } from "./screen.ts";

export interface DrawnOrbit {
  readonly points: readonly Pair<Decimal>[];
  readonly fate: Fate;
  readonly isCritical: boolean;
}

type Start = Pair<number | string>;

/** An entry of a figure's `orbits`, in its long form. */
interface WantedOrbit {
  readonly start: Start | "critical";
  readonly iterations?: number;
}

interface Question {
  readonly scene: Scene;
  readonly wanted: NonNullable<FigureKeys["orbits"]>;
  /** The picture beside a linked plane, at the same value of the parameter. */
  readonly family?: Scene;
}

/** Each point is placed anew in every frame. */
const MAX_POINTS = 400;
const MAX_CRITICAL_ORBITS = 12;

/** The scene of a pane that shows a dynamical plane. */
export function planeIn(pane: number): Scene | undefined {
  const state = settled.value;
  if (!state?.panes[pane] || state.panes[pane].inspection.vary) return undefined;
  return sceneOf(state, pane, frameIn(state, pane));
}

function questionOf(pane: number): Question | undefined {
  const state = settled.value;
  const scene = planeIn(pane);
  if (!state || !scene) return undefined;
  const { orbits = [] } = figureOf(scene);
  if (!isLinked(state, pane)) return orbits.length > 0 ? { scene, wanted: orbits } : undefined;

  const { inspection } = state.panes[0];
  const value = inspection.vary && scene.params?.[inspection.vary.name];
  const family = atChoice(sceneOf(state, 0, state.frame), inspection, { value: value ?? 1 });
  const pointedStart = pointed.value?.start;
  return { scene, family, wanted: pointedStart ? [pointedStart] : orbits };
}

/** The key leaves out the views, so that moving them follows no orbit again. */
function keyOf({ scene, wanted, family }: Question): unknown {
  return [wanted, { ...scene, ...NO_VIEW }, { ...family, ...NO_VIEW }];
}

async function orbitsOf(question: Question): Promise<DrawnOrbit[]> {
  const { scene } = question;
  const wanted = question.wanted.map(
    (entry): WantedOrbit => (typeof entry === "object" && "start" in entry ? entry : { start: entry }),
  );
  const criticalStarts = await criticalStartsOf(question, wanted);
  const orbits: Promise<DrawnOrbit>[] = [];
  for (const { start, iterations } of wanted) {
    if (start !== "critical") orbits.push(follow(scene, start, { isCritical: false, iterations }));
  }
  for (const start of criticalStarts.slice(0, MAX_CRITICAL_ORBITS)) {
    orbits.push(follow(scene, start, { isCritical: true }));
  }
  return Promise.all(orbits);
}

async function criticalStartsOf(
  { scene, family }: Question,
  wanted: readonly WantedOrbit[],
): Promise<readonly Start[]> {
  if (family) {
    const { inspection } = await follower.call("inspect", family);
    return inspection.starts;
  }
  if (!wanted.some(({ start }) => start === "critical")) return [];
  const { criticalPoints } = await follower.call("analyze", scene);
  const freePoints = criticalPoints.filter(({ free }) => free).map(({ point }) => point);
  return freePoints.filter((point) => point !== "infinity");
}

async function follow(
  scene: Scene,
  start: Start,
  { isCritical, iterations = Infinity }: { isCritical: boolean; iterations?: number },
): Promise<DrawnOrbit> {
  const orbit = await follower.call("orbit", [scene, start]);
  const points = orbit.points.slice(0, Math.min(iterations + 1, MAX_POINTS));
  return { points: points.map(exactPoint), fate: fateOf(orbit), isCritical };
}

function fateOf({ attractor, root, outcome, iterations }: Orbit): Fate {
  return {
    attractor: attractor ?? (root && { type: "root", points: [root] }),
    failure: outcome === "root" ? undefined : outcome,
    iterations,
  };
}

/** The orbits of each pane, kept up to date. */
export const ORBITS = PANES.map((pane) => following(() => questionOf(pane), orbitsOf, keyOf));
