// A key that nothing reads is usually a mistake, and the result would then quietly ignore it. This file has every check
// for such keys. The check for parameters that no formula uses is in parameters.ts.

import { InputError } from "../language/input-error.ts";
import { anyOf } from "../language/suggest.ts";
import type { PlaneScene } from "./checked.ts";
import { EQUATION_KEYS, KIND_KEYS, KINDS, SOLUTION_KEYS } from "./kinds.ts";
import type { Scene } from "./scene.ts";
import { SCENE_KEYS } from "./schema.ts";

const givenAmong = <Key extends keyof Scene>(scene: Scene, keys: readonly Key[]): Key[] =>
  keys.filter((key) => scene[key] !== undefined);

function noEffect(key: string, where: string, advice?: string): string {
  const finding = `${key} has no effect ${where}`;
  return advice ? `${finding}; ${advice}` : finding;
}

/** Warns of the keys of runs, of other kinds and of equations. */
export function idleInPlane({ kind, given }: PlaneScene): string[] {
  const { keys, readsEquation } = KINDS[kind];
  const where = `on the kind ${kind}`;
  const warnings: string[] = [];
  if (given.iterations !== undefined) warnings.push("iterations is for solve; the limit in a plane is maxIter");
  for (const key of givenAmong(given, KIND_KEYS)) {
    if (keys.includes(key)) continue;
    const readers = Object.entries(KINDS).filter(([, traits]) => traits.keys.includes(key));
    warnings.push(noEffect(key, where, `it is for ${readers.map(([name]) => name).join(", ")}`));
  }
  for (const key of givenAmong(given, readsEquation ? SOLUTION_KEYS : EQUATION_KEYS))
    warnings.push(noEffect(key, where, "it is for dynplane fde"));
  return warnings;
}

const METHOD_KEYS = ["f", "map", "method", "steps", "maxIter", "stop", "digits"] as const;

/** Refuses the keys of an iterative method in a flow, where they would suggest quite another picture. */
export function refuseMethodKeys(given: Scene): void {
  const [stray] = givenAmong(given, METHOD_KEYS);
  if (stray) throw new InputError(`a flow has its equation, t and n instead; remove ${stray}`, [stray]);
}

/** Warns of a fractional derivative that was chosen for a method that takes none. */
export function idleDerivative({ derivative = "caputo" }: Scene, isFractional: boolean): string[] {
  return derivative === "caputo" || isFractional ? [] : [noEffect("derivative", "on a method without Df")];
}

/** Warns of scene keys that a program has put in the options of its call. */
export function idleInOptions(options: object): string[] {
  const misplaced = SCENE_KEYS.filter((key) => key in options);
  return misplaced.map((key) => noEffect(key, "among the options", "put it in the scene"));
}

const KEYS_OF_PLANES_AND_RUNS = [
  "f",
  "map",
  "method",
  "steps",
  "maxIter",
  "tol",
  "start",
  "digits",
  "precision",
  "backend",
  "size",
  "derivative",
  "terminal",
] as const;
const KEYS_OF_ORDINARY_EQUATIONS = ["past"] as const;
const KEYS_OF_PARTIAL_EQUATIONS = ["times", "slice"] as const;

/** Warns of the keys that no solver reads for this type of equation. */
export function idleInEquation(given: Scene, isPartial: boolean): string[] {
  const where = isPartial ? "on a partial equation" : "on an ordinary equation";
  const ofOtherType = isPartial ? KEYS_OF_ORDINARY_EQUATIONS : KEYS_OF_PARTIAL_EQUATIONS;
  const idle = givenAmong(given, [...KEYS_OF_PLANES_AND_RUNS, ...ofOtherType]);
  return idle.map((key) => noEffect(key, where, key === "method" ? "use solver" : undefined));
}

/** A solver, with the keys and the settings that it reads, of those that only some solvers have. */
interface KeyReader {
  readonly name: string;
  readonly keys?: readonly string[];
}

/** Warns of the keys and the settings that only other solvers read. */
export function idleInSolver(given: Scene, chosen: KeyReader, solvers: readonly KeyReader[]): string[] {
  // The scene's own `iterations` belongs to runs, and is not the setting of that name.
  const keysAndSettings = { ...given, iterations: undefined, ...given.settings };
  const warnings: string[] = [];
  for (const [key, value] of Object.entries(keysAndSettings)) {
    const readers = solvers.filter(({ keys }) => keys?.includes(key));
    if (value === undefined || readers.length === 0 || readers.includes(chosen)) continue;
    warnings.push(noEffect(key, `on ${chosen.name}`, `it is for ${anyOf(readers)}`));
  }
  return warnings;
}
