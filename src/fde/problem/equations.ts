import type { Expr } from "../../language/expression.ts";
import { InputError } from "../../language/input-error.ts";
import { complex64 } from "../../numbers/float64.ts";
import { createContext } from "../../reference/formulas.ts";
import { kindOf } from "../../scene/kinds.ts";
import { givenParameters } from "../../scene/parameters.ts";
import type { Scene } from "../../scene/scene.ts";
import { sourcesOf } from "./entries.ts";
import { Evaluator } from "./evaluate.ts";
import { type Names, namesIn } from "./names.ts";
import type { Scope } from "./scope.ts";
import { AXES, type PlainFunction, Slots } from "./slots.ts";
import { parseText } from "./vocabulary.ts";

export interface Equations extends Scope {
  /** The equations say that each of these is 0. */
  readonly formulas: readonly Expr[];
}

export function readEquations(scene: Scene, functions: ReadonlyMap<string, PlainFunction> = new Map()): Equations {
  if (scene.equation === undefined)
    throw new InputError(
      'there is no equation; give one, such as -e "D[0.75](y) = -y" or "equation: D[0.75](y) = -y"',
      [],
    );
  const sources = sourcesOf(scene.equation, "equation");
  const parameters = realParameters(scene);
  const names = namesIn(sources, new Set(parameters.keys()));
  const { unknowns } = names;
  checkOneEquationEach(unknowns, sources.length);
  const variables = variablesOf(scene, names, parameters);
  for (const variable of variables) {
    if (parameters.has(variable))
      throw new InputError(`${variable} is the variable; use another name for the parameter`, ["params", variable]);
    if (unknowns.includes(variable))
      throw new InputError(`${variable} is the variable; use another name for the unknown`, ["equation"]);
  }
  const scope = { evaluator: new Evaluator(new Slots(), parameters), unknowns, variables, functions };
  return { ...scope, formulas: sources.map((source) => parseText(source, scope, "equation")) };
}

export function realParameters({ params }: Scene): Map<string, number> {
  const real = new Map<string, number>();
  for (const [name, { re, im }] of createContext(complex64, givenParameters(params)).parameters) {
    if (im !== 0)
      throw new InputError(`${name} is complex, but equations are real; give a real value`, ["params", name]);
    real.set(name, re);
  }
  return real;
}

function checkOneEquationEach(unknowns: readonly string[], equations: number): void {
  if (unknowns.length === equations) return;
  const subject = equations > 1 ? `these ${equations} equations have` : "this equation has";
  const finding =
    unknowns.length > 0
      ? `the derivatives of ${unknowns.join(", ")}; give one equation for each unknown`
      : "no derivative; write one as D[3/4](y), y' or u_t, and not as a quotient";
  throw new InputError(`${subject} ${finding}`, ["equation"]);
}

/** The independent variables follow from the intervals that the scene gives and the names that the equations use. */
function variablesOf(
  scene: Scene,
  { unknowns, subscripts, all }: Names,
  parameters: ReadonlyMap<string, number>,
): string[] {
  // The key x of a flow is the range of its starts.
  const hasSpace = !kindOf(scene).readsEquation && !unknowns.includes("x") && (scene.domain ?? scene.x) !== undefined;
  const hasTime = scene.t !== undefined || subscripts.has("t");
  if (hasTime) {
    const isPartial = AXES.some((axis) => subscripts.has(axis)) || (hasSpace && scene.domain !== undefined);
    return isPartial ? ["t", ...AXES.slice(0, dimensionOf(scene))] : ["t"];
  }
  const usesOnlyX = all.has("x") && !all.has("t") && !unknowns.includes("x") && !parameters.has("x");
  return hasSpace || usesOnlyX ? ["x"] : ["t"];
}

function dimensionOf({ domain = {} }: Scene): number {
  // The shortest row is that of an inner node, which has no normal.
  if (domain.nodes) return domain.nodes.reduce<number>((least, row) => Math.min(least, row.length), AXES.length);
  if (domain.z) return 3;
  return domain.y || domain.radius !== undefined ? 2 : 1;
}
