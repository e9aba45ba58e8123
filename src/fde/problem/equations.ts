import type { Expr } from "../../language/expression.ts";
import { InputError, type Source } from "../../language/input-error.ts";
import { complex64 } from "../../numbers/float64.ts";
import { createContext } from "../../reference/formulas.ts";
import { givenParameters } from "../../scene/parameters.ts";
import type { Scene } from "../../scene/scene.ts";
import { Evaluator } from "./evaluate.ts";
import { namesIn } from "./names.ts";
import { AXES, type PlainFunction, Slots } from "./slots.ts";
import { parseText, type Scope } from "./vocabulary.ts";

export interface Equations extends Scope {
  /** Each is 0. */
  readonly formulas: readonly Expr[];
}

export function sourcesOf(value: string | number | readonly (string | number)[], key: string): Source[] {
  if (typeof value !== "object") return [{ path: [key], text: String(value) }];
  return value.map((text, k) => ({ path: [key, k], text: String(text) }));
}

export function realParameters({ params }: Scene): Map<string, number> {
  const values = [...createContext(complex64, givenParameters(params)).parameters];
  const [name] = values.find(([, { im }]) => im !== 0) ?? [];
  if (name) throw new InputError(`${name} is complex, but equations are real; give a real value`, ["params", name]);
  return new Map(values.map(([key, { re }]) => [key, re]));
}

function dimensionOf({ domain = {} }: Scene): number {
  if (domain.nodes) return domain.nodes.reduce<number>((least, { length }) => Math.min(least, length), AXES.length);
  return domain.z ? 3 : domain.y || domain.radius !== undefined ? 2 : 1;
}

export function readEquations(scene: Scene, functions: ReadonlyMap<string, PlainFunction> = new Map()): Equations {
  if (scene.equation === undefined)
    throw new InputError(
      'there is no equation; give one, such as -e "D[0.75](y) = -y" or "equation: D[0.75](y) = -y"',
      [],
    );
  const sources = sourcesOf(scene.equation, "equation");
  const parameters = realParameters(scene);
  const { unknowns, subscripts, all } = namesIn(sources, new Set(parameters.keys()));
  if (unknowns.length !== sources.length) {
    const found = unknowns.length > 0 ? `the derivatives of ${unknowns.join(", ")}` : "no derivative";
    const fix =
      unknowns.length > 0
        ? "give one equation for each unknown"
        : "write one as D[3/4](y), y' or u_t, and not as a quotient";
    throw new InputError(
      `${sources.length > 1 ? `these ${sources.length} equations have` : "this equation has"} ${found}; ${fix}`,
      ["equation"],
    );
  }

  const hasSpace = scene.kind !== "flow" && !unknowns.includes("x") && (scene.domain ?? scene.x) !== undefined;
  const hasTime = scene.t !== undefined || subscripts.has("t");
  const isPartial = hasTime && (AXES.some((axis) => subscripts.has(axis)) || (hasSpace && !!scene.domain));
  const isInX =
    !hasTime && (hasSpace || (all.has("x") && !all.has("t") && !unknowns.includes("x") && !parameters.has("x")));
  const variables = isPartial ? ["t", ...AXES.slice(0, dimensionOf(scene))] : [isInX ? "x" : "t"];
  const taken = variables.find((name) => parameters.has(name) || unknowns.includes(name));
  if (taken)
    throw new InputError(
      `${taken} is the variable; use another name for the ${parameters.has(taken) ? "parameter" : "unknown"}`,
      parameters.has(taken) ? ["params", taken] : ["equation"],
    );
  const scope = { evaluator: new Evaluator(new Slots(), parameters), unknowns, variables, functions };
  return { ...scope, formulas: sources.map((source) => parseText(source, scope, "equation")) };
}
