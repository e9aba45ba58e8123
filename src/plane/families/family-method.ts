// What the kinds have in common that follow a family's critical or strange fixed points along a parameter.

import { type Family, familyOf, pointKindOf } from "../../analysis/family/family.ts";
import { pointsAt } from "../../analysis/family/points.ts";
import type { Point } from "../../numbers/point.ts";
import { pausing } from "../../pause.ts";
import type { PlaneScene } from "../../scene/checked.ts";
import { kindOf } from "../../scene/kinds.ts";
import type { Dynamics, PrepareOptions } from "../kinds/kind.ts";
import { type KernelMethod, methodDynamics, readMethod } from "../orbits/method.ts";
import { countBranches, familyWarnings, orderRangeWarnings } from "./checks.ts";

export interface FamilyMethod extends KernelMethod {
  readonly varied: string;
  readonly family: Family;
}

export async function readFamily(checked: PlaneScene, options: PrepareOptions): Promise<FamilyMethod> {
  const method = readMethod(checked, options);
  // Reading the scene of such a kind has found its parameter, or has failed.
  const varied = method.varied as string;
  const family = await familyOf(method.scene, method.iteration, varied, pausing(options.signal));
  return { ...method, varied, family };
}

export function familyDynamics(method: FamilyMethod): Omit<Dynamics, "labels" | "view" | "computation" | "look"> {
  const common = methodDynamics(method);
  return {
    ...common,
    describe: () => ({ ...common.describe(), starts: startsAtGivenValue(method) }),
    examine: async (sampling) => ({
      warnings: [...orderRangeWarnings(method, sampling, "x"), ...familyWarnings(method, method.family, sampling)],
    }),
    countBranches: (sampling) => countBranches(method.family, sampling),
  };
}

function startsAtGivenValue({ scene, parameters, varied, family }: FamilyMethod): Point[] {
  const value = parameters.get(varied);
  if (!value || pointKindOf(scene) === "fixed") return [];
  return pointsAt(family.points, [value.re, kindOf(scene).varies === "xy" ? value.im : 0]);
}
