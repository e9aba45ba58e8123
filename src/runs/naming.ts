import { type Iteration, ruleNodes } from "../language/iteration.ts";
import { findMethod } from "../language/methods/catalogue.ts";
import { withDefaults } from "../scene/defaults.ts";
import { parametersIn, parameterValue } from "../scene/parameters.ts";
import { resolveIteration } from "../scene/resolve-iteration.ts";
import type { Scene } from "../scene/scene.ts";

/** What tells one run from another. */
export interface Naming {
  /** A problem is called by its label, or else by its formulas. */
  readonly problem: string;
  readonly start: string;
  /** The catalogue's name, `steps` or `map`. */
  readonly method: string;
  /** The method's label, if it was given one. */
  readonly label?: string;
  readonly params: Readonly<Record<string, number | string>>;
}

/** The labels that a run's entries in `problems` and `methods` were given. */
export interface Labels {
  readonly problem?: string;
  readonly method?: string;
}

/** A method on a problem, whatever the start, with what a table calls them. */
export interface NamedIteration {
  readonly iteration: Iteration;
  readonly naming: Omit<Naming, "start">;
  readonly claimedOrder: number | undefined;
  readonly warnings: readonly string[];
}

export function namedIterationOf(scene: Scene, labels: Labels = {}): NamedIteration {
  // A plane's kind and its axis mean nothing to a run.
  const { iteration, parameters, typed, warnings } = resolveIteration({ ...scene, kind: undefined });
  const entry = scene.map || scene.steps ? undefined : findMethod(withDefaults(scene).method);
  const used = parametersIn([...typed, ...ruleNodes(iteration.rule)]);
  const params = [...parameters].filter(([name]) => used.has(name) || Object.hasOwn(scene.params ?? {}, name));
  const naming = {
    problem: labels.problem ?? [scene.f ?? scene.map].flat().join("; "),
    method: entry?.name ?? (scene.map ? "map" : "steps"),
    ...(labels.method !== undefined && { label: labels.method }),
    params: Object.fromEntries(params.map(([name, value]) => [name, parameterValue(scene.params?.[name], value)])),
  };
  return { iteration, naming, claimedOrder: scene.order ?? entry?.order, warnings };
}
