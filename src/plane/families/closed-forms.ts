// The kernels in which a pixel finds its own critical point: by a typed formula, or as a root of a polynomial of low degree.

import { areFinite, BRANCH, orNaN, PointLowering, wantedBranch } from "../../analysis/family/lower-points.ts";
import { type MovingPoints, pointsAt } from "../../analysis/family/points.ts";
import { settingsOf, shapeOf, tablesOf } from "../../analysis/family/tables.ts";
import { type Recipe, recipeOf } from "../../kernel/backends/recipe.ts";
import { inputsOf } from "../../kernel/compile/inputs.ts";
import type { Word } from "../../kernel/compile/ir.ts";
import { type PixelStart, withPixelStart } from "../../kernel/compile/pixel-start.ts";
import { CLOSED_FORM_DEGREE } from "../../kernel/compile/polynomial-roots.ts";
import type { Task } from "../../kernel/compile/task.ts";
import { type Expr, nodesOf, withoutPlaces } from "../../language/expression.ts";
import { complex } from "../../numbers/complex.ts";
import { norm, type Point } from "../../numbers/point.ts";
import { isSpecial } from "../../numbers/special-functions.ts";

/** With more points, putting them in order takes longer than an orbit, and each branch would do it again. */
const MOST_POINTS = 6;
/** The work of the start is spread over about so many iterations. */
const USUAL_ITERATIONS = 6;
/** This value of the parameter is special for no family. */
const ARBITRARY_VALUE: Point = [0.7310585786, 0.4142135624];
/** Two moduli that are relatively so close are equal. */
const SAME_MODULUS = 1e-6;
/** Cardano's formula takes a root to the sixth power, which float32 holds for roots within so many binades of 1. */
const FLOAT32_BINADES = 16;

/** How a kernel in this word finds the point of the branch `BRANCH`, if it can. */
export function closedFormOf(points: MovingPoints, word: Word): PixelStart | undefined {
  const { formulas, recipe } = points;
  if (formulas) return formulas.some(callsHost) ? undefined : typedStart(formulas);
  if (!recipe || points.most > MOST_POINTS) return undefined;
  const tables = tablesOf(recipe);
  if (tables.powers.length > CLOSED_FORM_DEGREE + 1) return undefined;
  if (word === "f32" && tables.powers.length > 0 && !suitsFloat32(points, recipe.family.symmetry)) return undefined;
  return {
    key: `${recipe.selection} ${recipe.family.symmetry} ${shapeOf(tables)}`,
    settings: settingsOf(tables),
    lower({ pairs: c }, pixel) {
      const { values, isSure } = new PointLowering(c, recipe, tables, pixel).inClosedForm();
      return orNaN(c, isSure, wantedBranch(c, values));
    },
  };
}

const callsHost = (formula: Expr): boolean =>
  nodesOf([formula]).some((node) => node.kind === "call" && isSpecial(node.name));

/** Where a formula has no value the later ones move up, so every branch has to know of them all. */
function typedStart(formulas: readonly Expr[]): PixelStart {
  return {
    key: JSON.stringify(formulas, withoutPlaces),
    settings: new Map(),
    lower(lowering) {
      const c = lowering.pairs;
      const values = formulas.map((formula) => lowering.lower(formula, []));
      return orNaN(c, areFinite(c, values), wantedBranch(c, values));
    },
  };
}

/**
 * Float32 would be unsure at every pixel of a family in which two points always have the same modulus, as c and -c have,
 * or whose scale is far from 1.
 */
function suitsFloat32(points: MovingPoints, symmetry: number): boolean {
  const moduli = pointsAt(points, ARBITRARY_VALUE)
    .map(norm)
    .filter((modulus) => modulus > 0);
  const shareCircle = moduli.some((modulus, k) => k > 0 && Math.abs(modulus / moduli[k - 1] - 1) < SAME_MODULUS);
  return !shareCircle && moduli.every((modulus) => Math.abs(symmetry * Math.log2(modulus)) < FLOAT32_BINADES);
}

/** The recipe whose starts are values of the parameter. All the branches have the same code. */
export function branchRecipe(task: Task, start: PixelStart, branch: number): Recipe {
  const plain = recipeOf(task);
  const parameters = new Map([...task.parameters, ...start.settings, [BRANCH, complex(branch)]]);
  return {
    ...plain,
    key: `from ${start.key} ${plain.key}`,
    compile: (precision, target) => withPixelStart(plain.compile(precision, target), task, start, target),
    inputs: (kernel) => inputsOf(kernel, { ...task, parameters }),
    cost(kernel, rows) {
      const { operations, passes } = plain.cost(kernel, rows);
      return { operations: operations + kernel.start.statements.length / USUAL_ITERATIONS, passes };
    },
  };
}
