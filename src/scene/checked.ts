// A scene whose keys have passed their checks is one of three things: a plane, some runs, or an equation.

import { InputError } from "../language/input-error.ts";
import { checkScene } from "./check.ts";
import { asksForEachBranch, DEFAULT_KIND, isEquation, isRunKind } from "./kinds.ts";
import type { KindName, RunKind, Scene } from "./scene.ts";

/** A picture that is made of pixels. */
export interface PlaneScene {
  readonly type: "plane";
  readonly kind: KindName;
  /** The keys as they were given, without defaults. */
  readonly given: Scene;
}

/** Single runs of methods, as a table or a plot. */
export interface RunsScene {
  readonly type: "runs";
  readonly kind: RunKind;
  readonly given: Scene;
}

/** The solution of a differential equation. */
export interface EquationScene {
  readonly type: "equation";
  readonly given: Scene;
}

export type CheckedScene = PlaneScene | RunsScene | EquationScene;

/** Tells what a scene is, once `checkScene` or `createLayer` has checked its keys. */
export function classify(given: Scene): CheckedScene {
  const { kind = DEFAULT_KIND } = given;
  if (isEquation(given)) return { type: "equation", given };
  if (isRunKind(kind)) return { type: "runs", kind, given };
  return { type: "plane", kind, given };
}

/** For what can be done only with a plane. */
export function expectPlane(scene: CheckedScene): PlaneScene {
  if (scene.type === "plane") return scene;
  if (scene.type === "equation")
    throw noIterativeMethod("solve it with dynplane fde, or give the kind flow for its basins");
  const fix = scene.kind === "table" ? "use solve" : "draw it with dynplane render, or the library's draw";
  throw new InputError(`the kind ${scene.kind} is no plane; ${fix}`, ["kind"]);
}

export const noIterativeMethod = (fix: string): InputError =>
  new InputError(`a differential equation is no iterative method; ${fix}`, ["equation"]);

/** Checks a program's scene, for a function that gives one result. `advice` says what to do with several panels. */
export function checkSingleScene(input: unknown, advice = "take one from panelsOf"): Scene {
  const scene = checkScene(input);
  if (scene.panels) throw new InputError(`this is several planes; ${advice}`, ["panels"]);
  if (asksForEachBranch(scene)) throw new InputError(`this is several planes; ${advice}`, ["branch"]);
  if (!isRunKind(scene.kind)) checkNoSweep(scene);
  return scene;
}

/** The same, for a function that needs a plane. */
export const checkPlaneScene = (input: unknown, advice?: string): PlaneScene =>
  expectPlane(classify(checkSingleScene(input, advice)));

export function checkNoSweep({ sweep }: Scene): void {
  if (sweep) throw new InputError("a sweep gives many figures; use dynplane batch, or remove it", ["sweep"]);
}
