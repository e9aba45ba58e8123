// The fixed points, critical points and attractors that a scene's figure marks.

import type { Scene } from "dynplane";
import type { Decimal } from "dynplane/interactive";
import type { Pair } from "../pair.ts";
import { figureOf, NO_VIEW } from "../state/workspace.ts";
import { follower } from "../worker/client.ts";
import { following } from "./following.ts";
import { exactPoint } from "./frame.ts";
import { planeIn } from "./orbits.ts";
import { PANES } from "./screen.ts";

/** The sets that take an analysis to find, from the bottom layer up. The roots come with the picture. */
export const ANALYZED_SETS = ["critical", "fixed", "attractors"] as const;

export interface Mark {
  readonly set: (typeof ANALYZED_SETS)[number];
  readonly point: Pair<Decimal>;
}

const MAX_POINTS_OF_ATTRACTOR = 24;

/** The names of the sets in a scene's markers. A marker may also be a single point, which has no name. */
export function markedSets(scene: Scene): string[] {
  const { markers } = figureOf(scene);
  if (!markers) return [];
  if (markers === true) return ["roots"];
  return [markers]
    .flat()
    .map((marker) => (typeof marker === "object" && "at" in marker ? marker.at : marker))
    .filter((at) => typeof at === "string");
}

const setsToAnalyze = (scene: Scene): Mark["set"][] => ANALYZED_SETS.filter((set) => markedSets(scene).includes(set));

/** The marks depend neither on the view nor on the limit that rises with a zoom. */
function sceneToAnalyze(pane: number): Scene | undefined {
  const scene = planeIn(pane);
  if (!scene || setsToAnalyze(scene).length === 0) return undefined;
  return { ...scene, ...NO_VIEW, maxIter: undefined };
}

async function marksOf(scene: Scene): Promise<Mark[]> {
  const { fixedPoints, criticalPoints, attractors } = await follower.call("analyze", scene);
  const pointsBySet = {
    fixed: fixedPoints.map(({ point }) => point),
    critical: criticalPoints.filter(({ pole }) => !pole).map(({ point }) => point),
    attractors: attractors.flatMap(({ points }) => points.slice(0, MAX_POINTS_OF_ATTRACTOR)),
  };
  return setsToAnalyze(scene).flatMap((set) =>
    pointsBySet[set].filter((point) => point !== "infinity").map((point) => ({ set, point: exactPoint(point) })),
  );
}

/** The marks of each pane, kept up to date. */
export const MARKS = PANES.map((pane) => following(() => sceneToAnalyze(pane), marksOf));
