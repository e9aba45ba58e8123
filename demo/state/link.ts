import { signal } from "@preact/signals";
import type { Inspection, Scene } from "dynplane";
import type { Pair } from "../plane/frame.ts";
import type { Understood } from "../worker/tasks.ts";
import { NO_KIND, NO_VIEW, tidied, viewKeysOf } from "./workspace.ts";

// A picture with a parameter on an axis has a dynamical plane beside it, at the value that is pointed at or else at the
// one in `params`.

type Value = NonNullable<Scene["params"]>[string];

export interface Choice {
  readonly value: Value;
  /** In a convergence plane, the place is also a start. */
  readonly start?: Pair<string>;
}

/** It is no part of the workspace, since a hand that passes over the picture should leave no trace. */
export const pointed = signal<Choice | undefined>(undefined);

/** A diagram's limit is for its transients, and would make a plane slow. */
const MAX_ITER_BESIDE_DIAGRAM = 100;
const MAX_WIDENING = 30;

export function choiceAt({ vary, isSystem }: Inspection, [x, y]: Pair<string>): Choice {
  if (vary?.axes === "y") return { value: y, start: [x, isSystem ? x : "0"] };
  return { value: vary?.axes === "xy" ? [x, y] : x };
}

/** The dynamical plane that belongs to a picture. A complex parameter is a pair, so that the real axis needs no kernel of its own. */
export function linkedScene({ scene, inspection }: Understood, own: Scene = {}): Scene {
  const { vary, params, kind, maxIter } = inspection;
  const [re, im] = params.find(({ name }) => name === vary?.name)?.value ?? [1, 0];
  const given = scene.params?.[vary?.name ?? ""];
  const isComplex = vary?.axes === "xy" && typeof (scene.f ?? scene.map) === "string";
  const value = isComplex ? (Array.isArray(given) ? given : ([re, im] as const)) : im === 0 ? (given ?? re) : re;
  const hasView = Object.values(viewKeysOf(own)).some((key) => key !== undefined);
  return tidied({
    ...{
      ...scene,
      ...NO_KIND,
      ...NO_VIEW,
      size: undefined,
      figure: undefined,
      ...own,
      ...(!hasView && viewWithStarts(inspection)),
    },
    maxIter: kind === "bifurcation" ? Math.min(maxIter, MAX_ITER_BESIDE_DIAGRAM) : maxIter,
    params: { ...scene.params, [vary?.name ?? ""]: value },
  });
}

/** If the roots' own view would miss the critical points, as long as the roots stay in sight. */
function viewWithStarts({ roots, starts }: Inspection): Scene {
  const [scale, reach] = [roots, starts].map((points) => Math.max(0, ...points.flat().map(Math.abs)));
  const half = Math.min(1.6 * reach, MAX_WIDENING * (scale || 1));
  return half > 2 * (scale || 1) ? { center: [0, 0], width: Number((2 * half).toPrecision(2)) } : {};
}

export function atChoice(scene: Scene, { vary }: Inspection, choice: Choice | undefined): Scene {
  return vary && choice ? { ...scene, params: { ...scene.params, [vary.name]: choice.value } } : scene;
}
