import { type Expr, mapChildren, number } from "../language/expression.ts";
import { parseConstant } from "../language/formula.ts";
import { InputError, type KeyPath, wrongValue } from "../language/input-error.ts";
import type { Iteration } from "../language/iteration.ts";
import { finite } from "../numbers/complex.ts";
import { complex64 } from "../numbers/float64.ts";
import type { Point } from "../numbers/point.ts";
import { evaluateConstant, lookUp } from "../reference/formulas.ts";
import { withDefaults } from "../scene/defaults.ts";
import { constantOf, pointOf, positiveOf } from "../scene/quantities.ts";
import type { Quantity, Scene } from "../scene/scene.ts";
import type { Job } from "./job.ts";

/** Beyond this a run has diverged, as in float64. */
const DEFAULT_ESCAPE_RADIUS = 1e300;
const BITS_A_DIGIT = Math.log2(10);
/** A message spells out a start of at most so many coordinates. */
const MAX_EXAMPLE_COORDINATES = 4;

/** Checks the keys of one run, and gives them in the form that a thread needs. */
export function jobOf(scene: Scene, iteration: Iteration): Job {
  const { stop = "either", digits, iterations, escapeRadius = DEFAULT_ESCAPE_RADIUS, history = false } = scene;
  const log2Tol = log2Of(withDefaults(scene).tol, "tol");
  return {
    iteration,
    start: startOf(scene, iteration),
    digits,
    stop,
    maxIter: iterations ?? scene.maxIter ?? withDefaults({}).maxIter,
    isFixed: iterations !== undefined,
    log2Tol,
    log2RootRadius: log2RootRadiusOf(scene, log2Tol),
    log2EscapeRadius: Math.log2(escapeRadius),
    roots: listedRoots(scene, iteration),
    choosesNodes: scene.nodes === undefined,
    keepsIterates: history,
  };
}

const log2Of = (value: Quantity, key: string): number => positiveOf(value, [key]).log10() * BITS_A_DIGIT;

/** A slow method stops many steps' lengths from its root, so the default is the larger of sqrt(tol) and 10 tol. */
function log2RootRadiusOf({ rootRadius }: Scene, log2Tol: number): number {
  return rootRadius === undefined ? Math.max(log2Tol / 2, log2Tol + BITS_A_DIGIT) : log2Of(rootRadius, "rootRadius");
}

function listedRoots({ roots }: Scene, { isSystem, equations }: Iteration): Point[] {
  const isPlanar = !isSystem || equations.length === 2;
  return typeof roots === "object" && isPlanar ? roots.map((root, k) => pointOf(root, ["roots", k])) : [];
}

/** The start as one formula without names for each unknown. */
function startOf({ start }: Scene, iteration: Iteration): Expr[] {
  const { isSystem, equations, parameters } = iteration;
  if (start === undefined) throw missingStart(iteration);
  const parts = [start].flat();
  checkCoordinateCount(parts.length, iteration);
  if (!isSystem && parts.length === 2) return [constantOf([parts[0], parts[1]], ["start"])];

  const names = new Set(isSystem ? [...parameters.keys(), "i", "n"] : parameters.keys());
  const pathOf = (part: number): KeyPath => (typeof start === "object" ? ["start", part] : ["start"]);
  const formulas = parts.map((text, part) => parseConstant({ path: pathOf(part), text: String(text) }, names));
  return equations.map((_, k) => {
    // A single formula serves for every coordinate.
    const part = parts.length === 1 ? 0 : k;
    const coordinate = substitute(formulas[part], valuesAtCoordinate(k, iteration));
    const value = evaluateConstant(complex64, coordinate);
    if (finite(value) && (!isSystem || value.im === 0)) return coordinate;
    throw wrongValue(`expected a finite${isSystem ? ", real" : ""} number, but got "${parts[part]}"`, pathOf(part));
  });
}

function missingStart({ isSystem, equations }: Iteration): InputError {
  const isSpelledOut = isSystem && equations.length <= MAX_EXAMPLE_COORDINATES;
  const example = isSpelledOut ? equations.map(() => "1").join(",") : "1.5";
  return new InputError(`a run needs a start; give one, such as --start ${example}`, []);
}

function checkCoordinateCount(count: number, { isSystem, equations }: Iteration): void {
  const n = equations.length;
  if (count === 1 || count === (isSystem ? n : 2)) return;
  const wanted = isSystem ? `${n} coordinates, or one for all` : "one number, such as 1.5 or 1+2i";
  const fix = "several starts go under starts, or each in a --start of its own";
  throw wrongValue(`expected ${wanted}, but got ${count}; ${fix}`, ["start"]);
}

/** In the start of a system, `i` is the index of the coordinate, from 1, and `n` is their number. */
function valuesAtCoordinate(k: number, { isSystem, equations, parameters }: Iteration): Map<string, Expr> {
  const values = new Map([["n", number(equations.length)], ...parameters]);
  if (isSystem) values.set("i", number(k + 1));
  return values;
}

function substitute(expr: Expr, values: ReadonlyMap<string, Expr>): Expr {
  if (expr.kind === "parameter") return lookUp(values, expr.name);
  return mapChildren(expr, (child) => substitute(child, values));
}
