// A picture with a parameter on an axis has a dynamical plane beside it, at the value that is pointed at or else at the
// one in `params`.

import { signal } from "@preact/signals";
import type { Scene } from "dynplane";
import type { Inspection } from "dynplane/interactive";
import { kindOf } from "../kinds.ts";
import type { Pair } from "../pair.ts";
import { type ParameterValue, variedParameter } from "../params.ts";
import type { InspectedScene } from "../worker/protocol.ts";
import { hasView, NO_KIND, NO_VIEW, tidied } from "./workspace.ts";

/** What a place in the picture stands for. */
export interface Choice {
  readonly value: ParameterValue;
  /** In a convergence plane, the place is also a start. */
  readonly start?: Pair<string>;
}

/** The choice under the pointer. It is no part of the workspace, since a passing hand should leave no trace. */
export const pointed = signal<Choice | undefined>(undefined);

/** The half width of a view, in sizes of the largest root: by default, and at most when it is widened. */
const HALF_WIDTH = { usual: 2, most: 30 };
/** A widened view reaches this many times as far as the farthest critical point. */
const MARGIN = 1.6;

export function choiceAt({ vary, isSystem }: Inspection, [x, y]: Pair<string>): Choice {
  if (vary?.axes === "y") return { value: y, start: [x, isSystem ? x : "0"] };
  return { value: vary?.axes === "xy" ? [x, y] : x };
}

export function atChoice(scene: Scene, { vary }: Inspection, choice: Choice | undefined): Scene {
  if (!vary || !choice) return scene;
  return { ...scene, params: { ...scene.params, [vary.name]: choice.value } };
}

/** The dynamical plane that belongs to a picture. `own` has the plane's view and orbits. */
export function linkedScene(picture: InspectedScene, own: Scene = {}): Scene {
  const { scene, inspection } = picture;
  const { linkedMaxIter = Infinity } = kindOf(inspection);
  const plane: Scene = {
    ...scene,
    ...NO_KIND,
    ...NO_VIEW,
    size: undefined,
    figure: undefined,
    ...own,
    ...(hasView(own) ? {} : viewWithCriticalPoints(inspection)),
    maxIter: Math.min(inspection.maxIter, linkedMaxIter),
    params: scene.params,
  };
  return tidied(atChoice(plane, inspection, { value: keptValue(picture) }));
}

/** The value of the parameter on the axis, as it was typed wherever that fits the picture. */
function keptValue({ scene, inspection }: InspectedScene): ParameterValue {
  const { vary } = inspection;
  const [re, im] = variedParameter(inspection)?.value ?? [1, 0];
  const typed = vary && scene.params?.[vary.name];
  const isComplex = vary?.axes === "xy" && typeof (scene.f ?? scene.map) === "string";
  // A complex parameter is always a pair, so that the real axis needs no kernel of its own.
  if (isComplex) return Array.isArray(typed) ? typed : [re, im];
  return im === 0 ? (typed ?? re) : re;
}

/** A wider view, if that of the roots would miss the critical points, but only so wide that the roots stay in sight. */
function viewWithCriticalPoints({ roots, starts }: Inspection): Scene {
  const scale = largestCoordinate(roots) || 1;
  const halfWidth = Math.min(MARGIN * largestCoordinate(starts), HALF_WIDTH.most * scale);
  const isWider = halfWidth > HALF_WIDTH.usual * scale;
  return isWider ? { center: [0, 0], width: Number((2 * halfWidth).toPrecision(2)) } : {};
}

const largestCoordinate = (points: readonly Pair[]): number => Math.max(0, ...points.flat().map(Math.abs));
