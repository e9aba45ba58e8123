// Flies to an attractor, and keeps its points for the overlay.

import { computed, signal } from "@preact/signals";
import type { Scene } from "dynplane";
import type { Inspection } from "dynplane/interactive";
import type { Pair } from "../pair.ts";
import { frameIn, move, settled } from "../state/store.ts";
import { NO_VIEW, sceneText } from "../state/workspace.ts";
import type { Attractor } from "../words.ts";
import { follower } from "../worker/client.ts";
import { animate } from "./animation.ts";
import { planeIn } from "./orbits.ts";
import { frameAround, routeBetween } from "./route.ts";
import { PANES } from "./screen.ts";

export interface Visit {
  readonly pane: number;
  readonly attractor: Attractor;
  /** All its points, or of a chaotic set enough to show its shape. */
  readonly points: readonly Pair[];
  /** The dynamics that it is an attractor of. */
  readonly dynamics: string;
}

const CHAOTIC_ITERATES = 2000;
const DURATION_MS = { least: 500, perDecade: 250, most: 2500 };

const lastVisit = signal<Visit | undefined>(undefined);
/** Only the flight that was asked for last takes off. */
let wanted: Attractor | undefined;

/** The plane without what has no say in where its attractors are. */
const dynamicsIn = (pane: number): Scene => ({ ...planeIn(pane), ...NO_VIEW, maxIter: undefined, figure: undefined });

/** The attractor that each pane flew to last, as long as it is still one of that pane's. */
export const VISITS = PANES.map((pane) =>
  computed(() => {
    const visit = lastVisit.value;
    return visit?.pane === pane && visit.dynamics === sceneText(dynamicsIn(pane)) ? visit : undefined;
  }),
);

export function forgetVisit(): void {
  lastVisit.value = undefined;
}

/** Where a parameter is on an axis, an attractor is no place in the picture. */
export const canFlyTo = ({ points }: Attractor, { vary }: Inspection): boolean => !vary && points.length > 0;

export async function flyTo(pane: number, attractor: Attractor, all: readonly Attractor[]): Promise<void> {
  wanted = attractor;
  const scene = dynamicsIn(pane);
  const points = attractor.type === "chaotic" ? await iteratesIn(attractor, scene) : attractor.points;
  const dynamics = sceneText(scene);
  if (wanted !== attractor || !settled.value || sceneText(dynamicsIn(pane)) !== dynamics) return;
  lastVisit.value = { pane, attractor, points, dynamics };

  const start = frameIn(settled.value, pane);
  const neighbours = all.filter((other) => other !== attractor).flatMap((other) => other.points);
  const route = routeBetween(start, frameAround(points, neighbours, start));
  const durationMs = Math.min(DURATION_MS.least + DURATION_MS.perDecade * route.decades, DURATION_MS.most);
  animate(durationMs, (share) => move(pane, () => route.at(easeInOut(share))));
}

const easeInOut = (share: number): number => share * share * (3 - 2 * share);

/** A report has only a few points of a chaotic set. They have to do if its orbit cannot be followed. */
async function iteratesIn({ points }: Attractor, scene: Scene): Promise<readonly Pair[]> {
  const longer: Scene = { ...scene, attractors: undefined, maxIter: CHAOTIC_ITERATES };
  const orbit = await follower.call("orbit", [longer, points[0]]).catch(() => undefined);
  if (orbit?.outcome !== "limit") return points;
  return orbit.points.map(([x, y]) => [Number(x), Number(y)]);
}
