// Warnings about the keys of a scene that have no effect on its equation, or on its solver.

import type { Scene } from "../scene/scene.ts";
import { ALL_SOLVERS, anyOf } from "./catalogue.ts";
import type { Problem } from "./problem/problem.ts";
import type { Solver } from "./solver.ts";

const KEYS_OF_PLANES_AND_RUNS: readonly (keyof Scene)[] = [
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
];
const KEYS_OF_ORDINARY_EQUATIONS: readonly (keyof Scene)[] = ["past"];
const KEYS_OF_PARTIAL_EQUATIONS: readonly (keyof Scene)[] = ["times", "slice"];

/** Names the keys that no solver reads for this kind of equation. */
export function foreignKeyWarnings({ scene, space }: Problem): string[] {
  const kind = space ? "a partial" : "an ordinary";
  const ofOtherKind = space ? KEYS_OF_ORDINARY_EQUATIONS : KEYS_OF_PARTIAL_EQUATIONS;
  return [...KEYS_OF_PLANES_AND_RUNS, ...ofOtherKind]
    .filter((key) => scene[key] !== undefined)
    .map((key) => `${key} has no effect on ${kind} equation${key === "method" ? "; use solver" : ""}`);
}

/** Names the keys and the settings that only other solvers read. */
export function idleKeyWarnings({ scene }: Problem, chosen: Solver): string[] {
  // The scene's own `iterations` belongs to runs, and is not the setting of that name.
  const given = { ...scene, iterations: undefined, ...scene.settings };
  const warnings: string[] = [];
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined) continue;
    const readers = ALL_SOLVERS.filter(({ keys = [] }) => keys.some((one) => one === key));
    if (readers.length > 0 && !readers.includes(chosen))
      warnings.push(`${key} has no effect on ${chosen.name}; it is for ${anyOf(readers)}`);
  }
  return warnings;
}
