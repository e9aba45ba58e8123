import { Decimal, type Scene } from "dynplane";
import { figureOf, NO_VIEW } from "../state/workspace.ts";
import { follower } from "../worker/client.ts";
import { following } from "./following.ts";
import type { Pair } from "./frame.ts";
import { planeIn } from "./orbits.ts";

export interface Mark {
  readonly set: "fixed" | "critical" | "attractors";
  readonly point: Pair<Decimal>;
}

const SETS = ["critical", "fixed", "attractors"] as const;

/** The names in a scene's markers. */
export function markedSets(scene: Scene): string[] {
  const { markers } = figureOf(scene);
  const list = markers === true ? ["roots"] : markers ? [markers].flat() : [];
  return list
    .map((keys) => (typeof keys === "object" && "at" in keys ? keys.at : keys))
    .filter((at) => typeof at === "string");
}

async function marksOf(scene: Scene): Promise<Mark[]> {
  const { fixedPoints, criticalPoints, attractors } = await follower.call("analyze", scene);
  const places = {
    fixed: fixedPoints.map(({ point }) => point),
    critical: criticalPoints.filter(({ pole }) => !pole).map(({ point }) => point),
    attractors: attractors.flatMap(({ points }) => points.slice(0, 24)),
  };
  return SETS.filter((set) => markedSets(scene).includes(set)).flatMap((set) =>
    places[set].flatMap((place): Mark[] =>
      place === "infinity" ? [] : [{ set, point: [Decimal.from(place[0]), Decimal.from(place[1])] }],
    ),
  );
}

function questionOf(pane: number): Scene | undefined {
  const scene = planeIn(pane);
  return scene && SETS.some((set) => markedSets(scene).includes(set))
    ? { ...scene, ...NO_VIEW, maxIter: undefined }
    : undefined;
}

/** The fixed points, critical points and attractors that a scene's figure marks. */
export const MARKS = [0, 1].map((pane) =>
  following(
    () => questionOf(pane),
    marksOf,
    (scene) => scene,
  ),
);
