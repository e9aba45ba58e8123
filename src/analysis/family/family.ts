import { number } from "../../language/expression.ts";
import { InputError } from "../../language/input-error.ts";
import { hasMemory, type Iteration, isAnalytic, iterationKey, withParameter } from "../../language/iteration.ts";
import type { Pause } from "../../pause.ts";
import { Recent } from "../../recent.ts";
import { kindOf } from "../../scene/kinds.ts";
import type { Scene } from "../../scene/scene.ts";
import { deriveFamily, type FamilyPoints, type PointKind } from "../operator/family.ts";
import { NoOperator } from "../operator/fractions.ts";
import { RootRegistry } from "../roots/root-registry.ts";
import { separate } from "../separable.ts";
import { derivedPoints } from "./derived.ts";
import { type MovingPoints, onlyBranch, type Selection, sideBySide } from "./points.ts";
import { typedPoints } from "./typed.ts";

/** The critical or the strange fixed points that a scene is about, as they move with its parameter. */
export interface Family {
  readonly points: MovingPoints;
  /** Before `branch` picks one. */
  readonly all: MovingPoints;
  readonly source: Selection | "critical" | "start";
  /** With fixed points. */
  readonly operator?: FamilyPoints["operator"];
}

/** Every view of an interactive picture asks again. */
const known = new Recent<{ family?: FamilyPoints }>(8);

export async function familyOf(scene: Scene, iteration: Iteration, varied: string, pause: Pause): Promise<Family> {
  const found = await allBranches(scene, iteration, varied, pause);
  const { branch } = scene;
  const branches = found.points.most;
  if (typeof branch !== "number") return { ...found, all: found.points };
  if (branch > branches)
    throw new InputError(
      `there ${branches > 1 ? `are ${branches} points` : "is one point"} to choose from; use a lower number`,
      ["branch"],
    );
  return { ...found, all: found.points, points: onlyBranch(found.points, branch) };
}

async function allBranches(
  scene: Scene,
  iteration: Iteration,
  varied: string,
  pause: Pause,
): Promise<Omit<Family, "all">> {
  const { varies, shows } = kindOf(scene);
  const kind = shows === "multipliers" ? "fixed" : "critical";
  const wish = (kind === "fixed" ? scene.strange : scene.critical) ?? (varies === "x" ? "real" : "all");
  if (scene.kind === "bifurcation" && scene.critical === undefined && scene.start !== undefined)
    return { source: "start", points: typedPoints(iteration, varied, "start", scene.start) };
  if (wish === "each") throw new InputError("for a panel each, write branch: each", ["critical"]);
  if (wish !== "all" && wish !== "real")
    return { source: "critical", points: typedPoints(iteration, varied, "critical", wish) };

  const key = kind === "fixed" ? "strange" : "critical";
  if (wish === "real" && varies === "xy")
    throw new InputError("over a complex parameter no point stays real; use all", [key]);
  // Alike points share their fate only if no root is left out, and their iterates differ in any case.
  const keepsAll = Array.isArray(scene.roots) || shows === "iterates";
  const source = wish === "real" || iteration.isSystem ? "real" : keepsAll ? "all" : "distinct";
  const refuse = (reason: string): InputError => {
    const fix =
      kind === "fixed"
        ? "use dynplane analyze at single values"
        : "give the starts in critical, as formulas in the parameter";
    return new InputError(
      `the ${kind === "fixed" ? "strange fixed" : "critical"} points cannot be derived, since ${reason}; ${fix}`,
      [scene[key] ? key : "kind"],
    );
  };
  if (hasMemory(iteration)) throw refuse("the method uses the iterate before");
  const parts = iteration.isSystem ? separate(iteration) : [iteration];
  if (!parts) throw refuse("the equations do not separate");
  if (!parts.every(isAnalytic)) throw refuse("the step is not analytic");

  const families: FamilyPoints[] = [];
  for (const part of parts) {
    families.push(
      await derived(part, varied, kind, pause).catch((error) =>
        Promise.reject(error instanceof NoOperator ? refuse(error.message) : error),
      ),
    );
  }
  const each = families.map((family) => derivedPoints(family, kind, source));
  const rests = (): number[] =>
    parts.map((part) => new RootRegistry(part).points.find(([, y]) => y === 0)?.[0] ?? Number.NaN);
  const points = iteration.isSystem ? sideBySide(each, rests()) : each[0];
  if (points.most > 0) return { source, points, operator: families[0].operator };
  const finding =
    kind === "fixed" ? "no strange fixed point" : "no free critical point, so there is no orbit to follow";
  throw new InputError(`on this problem the family has ${finding}; try another problem, or the kind convergence`, [
    "kind",
  ]);
}

async function derived(iteration: Iteration, varied: string, kind: PointKind, pause: Pause): Promise<FamilyPoints> {
  const entry = known.get([kind, varied, iterationKey(withParameter(iteration, varied, number(0)))].join(), () => ({}));
  entry.family ??= await deriveFamily(iteration, varied, kind, pause);
  return entry.family;
}
