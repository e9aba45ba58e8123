import { computed, effect, type Signal, signal } from "@preact/signals";
import { Decimal, type Orbit, type Scene } from "dynplane";
import { sceneOf } from "../state/scenes.ts";
import { settled } from "../state/store.ts";
import { figureOf, NO_VIEW } from "../state/workspace.ts";
import { follower } from "../worker/client.ts";
import type { Pair } from "./frame.ts";

export interface DrawnOrbit extends Omit<Orbit, "points"> {
  readonly points: readonly Pair<Decimal>[];
}

/** Each is placed anew in every frame. */
const MAX_POINTS = 400;

/** The orbits that the scene's figure asks for, kept up to date. */
function follow(pane: number): Signal<readonly DrawnOrbit[]> {
  const orbits = signal<readonly DrawnOrbit[]>([]);
  const current = (): Scene | undefined =>
    settled.value?.panes[pane] ? sceneOf(settled.value, pane, settled.value.frame) : undefined;
  // Without the view, so that moving it follows no orbit again.
  const subject = computed(() => {
    const scene = current();
    return scene && figureOf(scene).orbits?.length ? JSON.stringify({ ...scene, ...NO_VIEW }) : undefined;
  });
  let [isRunning, wanted]: [boolean, string | undefined] = [false, undefined];

  async function catchUp(): Promise<void> {
    if (isRunning) return;
    isRunning = true;
    for (let done: string | undefined = ""; done !== wanted; ) {
      done = wanted;
      const scene = current();
      const found =
        scene && done
          ? await Promise.all((figureOf(scene).orbits ?? []).map((keys) => orbitOf(scene, keys))).catch(() => [])
          : [];
      orbits.value = wanted ? found : [];
    }
    isRunning = false;
  }
  effect(() => {
    wanted = subject.value;
    queueMicrotask(catchUp);
  });
  return orbits;
}

async function orbitOf(
  scene: Scene,
  keys: NonNullable<ReturnType<typeof figureOf>["orbits"]>[number],
): Promise<DrawnOrbit> {
  const { start, iterations = Infinity } = "start" in keys ? keys : { start: keys };
  const { points, ...fate } = await follower.call("orbit", [scene, start]);
  const shown = points.slice(0, Math.min(iterations + 1, MAX_POINTS));
  return { ...fate, points: shown.map(([x, y]) => [Decimal.from(x), Decimal.from(y)]) };
}

export const ORBITS = [follow(0), follow(1)];
