import { type Expr, mapChildren, number } from "../language/expression.ts";
import { parseConstant } from "../language/formula.ts";
import { InputError } from "../language/input-error.ts";
import { type Iteration, ruleNodes } from "../language/iteration.ts";
import { findMethod } from "../language/methods/catalogue.ts";
import { finite } from "../numbers/complex.ts";
import { complex64 } from "../numbers/float64.ts";
import { evaluateConstant } from "../reference/formulas.ts";
import { withDefaults } from "../scene/defaults.ts";
import { parametersIn, parameterValue } from "../scene/parameters.ts";
import { constantOf, pointOf, positiveOf } from "../scene/quantities.ts";
import { resolveIteration } from "../scene/resolve-iteration.ts";
import type { Quantity, Scene } from "../scene/scene.ts";
import type { Combination } from "./combinations.ts";
import type { Job } from "./job.ts";

/** What tells one run from another. */
export interface Naming {
  /** Its label, or its formulas. */
  readonly problem: string;
  readonly start: string;
  /** The catalogue's name, `steps` or `map`. */
  readonly method: string;
  /** Of the method, if it was given one. */
  readonly label?: string;
  readonly params: Readonly<Record<string, number | string>>;
}

export interface Subject {
  readonly iteration: Iteration;
  readonly naming: Omit<Naming, "start">;
  /** The one that is claimed. */
  readonly order: number | undefined;
  readonly warnings: readonly string[];
}

/** Beyond it a run has diverged, as in float64. */
const FAR = 1e300;
const BITS_A_DIGIT = Math.log2(10);

export function subjectOfRun({ scene, labels }: Pick<Combination, "scene" | "labels">): Subject {
  // A plane's kind and its axis mean nothing to a run.
  const { iteration, parameters, typed, warnings } = resolveIteration({ ...scene, kind: undefined });
  const entry = scene.map || scene.steps ? undefined : findMethod(withDefaults(scene).method);
  const used = parametersIn([...typed, ...ruleNodes(iteration.rule)]);
  const params = [...parameters].filter(([name]) => used.has(name) || Object.hasOwn(scene.params ?? {}, name));
  const naming = {
    problem: labels.problems ?? [scene.f ?? scene.map].flat().join("; "),
    method: entry?.name ?? (scene.map ? "map" : "steps"),
    ...(labels.methods !== undefined && { label: labels.methods }),
    params: Object.fromEntries(params.map(([name, value]) => [name, parameterValue(scene.params?.[name], value)])),
  };
  return { iteration, naming, order: scene.order ?? entry?.order, warnings };
}

export function jobOf(scene: Scene, iteration: Iteration): Job {
  const { stop = "either", digits, iterations, escapeRadius = FAR, history = false } = scene;
  const sizeOf = (value: Quantity, key: string): number => positiveOf(value, [key]).log10() * BITS_A_DIGIT;
  const tol = sizeOf(withDefaults(scene).tol, "tol");
  const isPlanar = !iteration.isSystem || iteration.equations.length === 2;
  return {
    ...{ iteration, start: startOf(scene, iteration), digits, stop, tol },
    maxIter: iterations ?? scene.maxIter ?? withDefaults({}).maxIter,
    isFixed: iterations !== undefined,
    // A slow method stops many steps' lengths from its root.
    rootRadius:
      scene.rootRadius === undefined ? Math.max(tol / 2, tol + BITS_A_DIGIT) : sizeOf(scene.rootRadius, "rootRadius"),
    escapeRadius: Math.log2(escapeRadius),
    roots: typeof scene.roots === "object" && isPlanar ? scene.roots.map((root, k) => pointOf(root, ["roots", k])) : [],
    choosesNodes: scene.nodes === undefined,
    keepsIterates: history,
  };
}

function startOf({ start }: Scene, { isSystem, equations, parameters }: Iteration): Expr[] {
  const n = equations.length;
  if (start === undefined)
    throw new InputError(
      `a run needs a start; give one, such as --start ${isSystem && n < 5 ? Array(n).fill(1) : 1.5}`,
      [],
    );
  const parts = [start].flat();
  if (parts.length !== 1 && parts.length !== (isSystem ? n : 2)) {
    const wanted = isSystem ? `${n} coordinates, or one for all` : "one number, such as 1.5 or 1+2i";
    throw new InputError(
      `expected ${wanted}, but got ${parts.length}; several starts go under starts, or each in a --start of its own`,
      ["start"],
    );
  }
  if (!isSystem && parts.length === 2) return [constantOf([parts[0], parts[1]], ["start"])];

  const names = new Set([...parameters.keys(), ...(isSystem ? ["i", "n"] : [])]);
  const pathOf = (k: number) => (typeof start === "object" ? ["start", k] : ["start"]);
  const formulas = parts.map((text, k) => parseConstant({ path: pathOf(k), text: String(text) }, names));
  return equations.map((_, k) => {
    const values = new Map([["n", number(n)], ...parameters, ...(isSystem ? [["i", number(k + 1)] as const] : [])]);
    const filled = (expr: Expr): Expr =>
      expr.kind === "parameter" ? (values.get(expr.name) as Expr) : mapChildren(expr, filled);
    const at = Math.min(k, parts.length - 1);
    const value = evaluateConstant(complex64, filled(formulas[at]));
    if (finite(value) && (!isSystem || value.im === 0)) return filled(formulas[at]);
    throw new InputError(`expected a finite${isSystem ? ", real" : ""} number, but got "${parts[at]}"`, pathOf(at));
  });
}
