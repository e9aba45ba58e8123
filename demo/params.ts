// The `params` of a scene.

import type { Scene } from "dynplane";
import type { Inspection } from "dynplane/interactive";

export type Params = NonNullable<Scene["params"]>;
export type ParameterValue = Params[string];
/** A parameter that a scene uses, with its value worked out. */
export type Parameter = Inspection["params"][number];

/** A key such as `α` or `\alpha` stands for a name that only the library's parser can tell. */
export const isPlainName = (key: string): boolean => /^\w+$/.test(key);

export function paramsWhere(params: Params | undefined, isKept: (key: string) => boolean): Params {
  return Object.fromEntries(Object.entries(params ?? {}).filter(([key]) => isKept(key)));
}

export function paramsWithout(params: Params | undefined, names: readonly string[]): Params {
  return paramsWhere(params, (key) => !names.includes(key));
}

export const namesOf = (parameters: readonly Parameter[]): string[] => parameters.map(({ name }) => name);

/** The parameters that only the method uses. */
export function methodParameters(inspection: Inspection | undefined): Parameter[] {
  return inspection?.params.filter(({ isInProblem }) => !isInProblem) ?? [];
}

export function problemParameters(inspection: Inspection | undefined): Parameter[] {
  return inspection?.params.filter(({ isInProblem }) => isInProblem) ?? [];
}

/** The parameter on an axis, if there is one. */
export function variedParameter({ params, vary }: Inspection): Parameter | undefined {
  return params.find(({ name }) => name === vary?.name);
}
