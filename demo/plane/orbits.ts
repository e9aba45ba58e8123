import { Decimal, type Orbit, type Scene } from "dynplane";
import { atChoice, pointed } from "../state/link.ts";
import { sceneOf } from "../state/scenes.ts";
import { frameIn, isLinked, settled } from "../state/store.ts";
import { figureOf, NO_VIEW } from "../state/workspace.ts";
import { follower } from "../worker/client.ts";
import { following } from "./following.ts";
import type { Pair } from "./frame.ts";

export interface DrawnOrbit extends Omit<Orbit, "points"> {
  readonly points: readonly Pair<Decimal>[];
  readonly isCritical: boolean;
}

type Start = Parameters<typeof import("dynplane").orbit>[1];

interface Question {
  readonly scene: Scene;
  readonly typed: NonNullable<ReturnType<typeof figureOf>["orbits"]>;
  /** For a linked plane: the picture beside it, at the same value. */
  readonly family?: Scene;
}

/** Each is placed anew in every frame. */
const MAX_POINTS = 400;
const MAX_CRITICAL_ORBITS = 12;

/** The scene of a pane that shows a dynamical plane. */
export function planeIn(pane: number): Scene | undefined {
  const state = settled.value;
  const isPlane = state?.panes[pane] && !state.panes[pane].inspection.vary;
  return isPlane ? sceneOf(state, pane, frameIn(state, pane)) : undefined;
}

function questionOf(pane: number): Question | undefined {
  const [state, scene] = [settled.value, planeIn(pane)];
  if (!state || !scene) return undefined;
  const { orbits: typed = [] } = figureOf(scene);
  if (!isLinked(state, pane)) return typed.length > 0 ? { scene, typed } : undefined;
  const family = atChoice(sceneOf(state, 0, state.frame), state.panes[0].inspection, {
    value: scene.params?.[state.panes[0].inspection.vary?.name ?? ""] ?? 1,
  });
  return { scene, family, typed: pointed.value?.start ? [pointed.value.start] : typed };
}

async function orbitsOf({ scene, typed, family }: Question): Promise<DrawnOrbit[]> {
  const follow = async (start: Start, isCritical: boolean, iterations = Infinity): Promise<DrawnOrbit> => {
    const { points, ...fate } = await follower.call("orbit", [scene, start]);
    const shown = points.slice(0, Math.min(iterations + 1, MAX_POINTS));
    return { ...fate, isCritical, points: shown.map(([x, y]) => [Decimal.from(x), Decimal.from(y)]) };
  };
  const wishes = typed.map((keys) =>
    typeof keys === "object" && "start" in keys ? keys : { start: keys, iterations: undefined },
  );
  const wantsCritical = wishes.some(({ start }) => start === "critical");
  const critical = family
    ? (await follower.call("understand", family)).inspection.starts
    : wantsCritical
      ? (await follower.call("analyze", scene)).criticalPoints.flatMap(({ point, free }) =>
          free && point !== "infinity" ? [point] : [],
        )
      : [];
  return Promise.all([
    ...wishes.flatMap(({ start, iterations }) => (start === "critical" ? [] : follow(start, false, iterations))),
    ...critical.slice(0, MAX_CRITICAL_ORBITS).map((start) => follow(start, true)),
  ]);
}

/** Without the views, so that moving them follows no orbit again. */
const keyOf = ({ scene, typed, family }: Question): unknown => [
  typed,
  ...[scene, family].map((one) => ({ ...one, ...NO_VIEW })),
];

/** The orbits that a scene's figure asks for, and in a linked plane the critical ones, kept up to date. */
export const ORBITS = [0, 1].map((pane) => following(() => questionOf(pane), orbitsOf, keyOf));
