import { number } from "../../language/expression.ts";
import { InputError } from "../../language/input-error.ts";
import { hasMemory, type Iteration, isAnalytic, iterationKey, withParameter } from "../../language/iteration.ts";
import type { Pause } from "../../pause.ts";
import { Recent } from "../../recent.ts";
import { kindOf } from "../../scene/kinds.ts";
import type { Scene } from "../../scene/scene.ts";
import { deriveFamily, type FamilyPoints, type PointKind } from "../operator/derive-family.ts";
import { NoOperator } from "../operator/fractions.ts";
import { RootRegistry } from "../roots/root-registry.ts";
import { separate } from "../strategies/separable.ts";
import { derivedPoints } from "./derived.ts";
import { type MovingPoints, onlyBranch, type Selection, sideBySide } from "./points.ts";
import { typedPoints } from "./typed.ts";

/** The critical or the strange fixed points that a scene is about, as they move with its parameter. */
export interface Family {
  readonly points: MovingPoints;
  /** The points before `branch` picks one. */
  readonly all: MovingPoints;
  /** Which of the derived points they are, or the key in which they were typed. */
  readonly source: Selection | "critical" | "start";
  /** The rational operator, if the points were derived from it. */
  readonly operator?: FamilyPoints["operator"];
}

type Branches = Omit<Family, "all">;

/** How scenes and messages speak of the two sorts of point. */
export const WORDS_FOR = {
  fixed: {
    key: "strange",
    name: "strange fixed point",
    underived: "the strange fixed points cannot be derived",
    instead: "use dynplane analyze at single values",
    none: "no strange fixed point",
  },
  critical: {
    key: "critical",
    name: "free critical point",
    underived: "the critical points cannot be derived",
    instead: "give the starts in critical, as formulas in the parameter",
    none: "no free critical point, so there is no orbit to follow",
  },
} as const;

export const pointKindOf = (scene: Scene): PointKind => (kindOf(scene).shows === "multipliers" ? "fixed" : "critical");

export async function familyOf(scene: Scene, iteration: Iteration, varied: string, pause: Pause): Promise<Family> {
  const found = await allBranches(scene, iteration, varied, pause);
  const { branch } = scene;
  if (typeof branch !== "number") return { ...found, all: found.points };
  const { most } = found.points;
  if (branch > most) {
    const choice = most > 1 ? `are ${most} points` : "is one point";
    throw new InputError(`there ${choice} to choose from; use a lower number`, ["branch"]);
  }
  return { ...found, all: found.points, points: onlyBranch(found.points, branch) };
}

async function allBranches(scene: Scene, iteration: Iteration, varied: string, pause: Pause): Promise<Branches> {
  const { varies, shows } = kindOf(scene);
  const { key } = WORDS_FOR[pointKindOf(scene)];
  if (shows === "iterates" && scene.critical === undefined && scene.start !== undefined)
    return { source: "start", points: typedPoints(iteration, varied, "start", scene.start) };

  const wish = scene[key] ?? (varies === "x" ? "real" : "all");
  if (wish === "each") throw new InputError("for a panel each, write branch: each", ["critical"]);
  if (wish !== "all" && wish !== "real")
    return { source: "critical", points: typedPoints(iteration, varied, "critical", wish) };
  if (wish === "real" && varies === "xy")
    throw new InputError("over a complex parameter no point stays real; use all", [key]);
  if (wish === "real" || iteration.isSystem) return derivedBranches(scene, iteration, varied, "real", pause);

  // Alike points share their fate only if no root is left out, and their iterates differ in any case.
  const keepsAll = Array.isArray(scene.roots) || shows === "iterates";
  return derivedBranches(scene, iteration, varied, keepsAll ? "all" : "distinct", pause);
}

async function derivedBranches(
  scene: Scene,
  iteration: Iteration,
  varied: string,
  selection: Selection,
  pause: Pause,
): Promise<Branches> {
  const kind = pointKindOf(scene);
  const { key, underived, instead, none } = WORDS_FOR[kind];
  const refusal = (reason: string): InputError =>
    new InputError(`${underived}, since ${reason}; ${instead}`, [scene[key] ? key : "kind"]);
  if (hasMemory(iteration)) throw refusal("the method uses the iterate before");
  const parts = iteration.isSystem ? separate(iteration) : [iteration];
  if (!parts) throw refusal("the equations do not separate");
  if (!parts.every(isAnalytic)) throw refusal("the step is not analytic");

  const families: FamilyPoints[] = [];
  try {
    for (const part of parts) families.push(await derived(part, varied, kind, pause));
  } catch (error) {
    throw error instanceof NoOperator ? refusal(error.message) : error;
  }
  const ofEachPart = families.map((family) => derivedPoints(family, kind, selection));
  const points = iteration.isSystem ? sideBySide(ofEachPart, parts.map(firstRealRoot)) : ofEachPart[0];
  if (points.most > 0) return { source: selection, points, operator: families[0].operator };
  throw new InputError(`on this problem the family has ${none}; try another problem, or the kind convergence`, [
    "kind",
  ]);
}

function firstRealRoot(iteration: Iteration): number {
  const root = new RootRegistry(iteration).points.find(([, y]) => y === 0);
  return root ? root[0] : Number.NaN;
}

/** Every view of an interactive picture asks for the same family again. */
const known = new Recent<{ family?: FamilyPoints }>(8);

async function derived(iteration: Iteration, varied: string, kind: PointKind, pause: Pause): Promise<FamilyPoints> {
  const key = [kind, varied, iterationKey(withParameter(iteration, varied, number(0)))].join();
  const entry = known.get(key, () => ({}));
  entry.family ??= await deriveFamily(iteration, varied, kind, pause);
  return entry.family;
}
