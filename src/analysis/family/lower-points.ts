// The points of derived.ts and typed.ts, as a kernel finds them at a complex value of the parameter. A kernel does only
// what is usual. It is unsure where a point is missing, multiple or ill-conditioned, and the host then finds the points.

import { isConstant } from "../../kernel/compile/graph.ts";
import type { Value } from "../../kernel/compile/ir.ts";
import { settingName } from "../../kernel/compile/lower-formula.ts";
import type { Pair, Pairs } from "../../kernel/compile/pairs.ts";
import {
  aberthSweep,
  closedFormRoots,
  principalRoot,
  roundingError,
  sizeOf,
  turned,
} from "../../kernel/compile/polynomial-roots.ts";
import { NOISE } from "./derived.ts";
import type { Recipe } from "./points.ts";
import { TableLowering, type Tables } from "./tables.ts";

/** The setting that holds the number of the wanted branch, counted from 1. No parameter can have this name. */
export const BRANCH = "wanted branch";

/** The largest relative error of a sure point. It is a bound, and the image of a critical point is off by its square. */
const LARGEST_ERROR = { f32: 1e-3, f64: NOISE };

/** Values, and the condition that they can be trusted. */
export interface Vouched<T> {
  readonly values: readonly T[];
  readonly isSure: Value;
}

export class PointLowering {
  /** Those of the polynomial whose roots are the powers of the points. */
  readonly coefficients: readonly Pair[];
  private readonly c: Pairs;
  private readonly recipe: Recipe;
  private readonly tables: TableLowering;

  constructor(pairs: Pairs, recipe: Recipe, tables: Tables, value: Pair) {
    this.c = pairs;
    this.recipe = recipe;
    this.tables = new TableLowering(pairs, tables, value);
    this.coefficients = this.tables.rows("powers");
  }

  /**
   * Whether the polynomial has all its roots, and none at 0. Real coefficients are left to the host too, which puts
   * their roots exactly on the axes.
   */
  isUsual(): Value {
    const { c, coefficients } = this;
    const g = c.graph;
    if (coefficients.length === 0) return g.constant(1);
    const imaginary = coefficients.reduce((sum, { im }) => g.add(sum, g.abs(im)), g.constant(0));
    const ends = [coefficients[0], coefficients[coefficients.length - 1]].map((end) => c.squaredNorm(end));
    return [imaginary, ...ends].map((size) => g.lt(0, size)).reduce(g.and);
  }

  /** The critical points in order, from the closed form and one sweep that checks and refines it. */
  inClosedForm(): Vouched<Pair> {
    const { c, coefficients } = this;
    const g = c.graph;
    if (coefficients.length === 0) return this.criticalPoints({ values: [], isSure: g.constant(1) });
    const rough = closedFormRoots(c, coefficients);
    const { roots, isSettled } =
      rough.length > 1 ? aberthSweep(c, coefficients, rough) : { roots: rough, isSettled: g.constant(1) };
    const error = roundingError(c, coefficients, this.tables.sizes("powers"), rough);
    const isAccurate = g.and(g.lt(error, LARGEST_ERROR[g.format.word]), g.op("finite", error));
    return this.criticalPoints({ values: roots, isSure: g.and(g.and(this.isUsual(), isSettled), isAccurate) }, error);
  }

  /** The critical points in order, from the roots of the polynomial. `error` bounds their relative error. */
  criticalPoints(powers: Vouched<Pair>, error?: Value): Vouched<Pair> {
    const { c } = this;
    const moving = inOrder(c, this.movingPoints(powers), error);
    const values = [...this.tables.rows("resting"), ...moving.values, ...this.atInfinity()];
    return { values, isSure: c.graph.and(moving.isSure, areFinite(c, values)) };
  }

  /** The multipliers of the fixed points, which come in order only if a branch is wanted. */
  multipliers(powers: Vouched<Pair>): Vouched<Pair> {
    const { c, tables } = this;
    const unordered = this.movingPoints(powers);
    const moving = this.recipe.branch ? inOrder(c, unordered) : unordered;
    const slope = withoutZeros(tables.rows("slope"));
    const denominator = withoutZeros(tables.rows("denominator"));
    const points = [...tables.rows("resting"), ...moving.values];
    const values = [...points.map((z) => c.div(c.horner(slope, z), c.horner(denominator, z))), ...this.atInfinity()];
    return { values, isSure: c.graph.and(moving.isSure, areFinite(c, values)) };
  }

  private movingPoints({ values, isSure }: Vouched<Pair>): Vouched<Pair> {
    const { c } = this;
    const { symmetry } = this.recipe.family;
    const turns = this.recipe.selection === "distinct" ? 1 : symmetry;
    const rootsOf = (power: Pair): Pair[] =>
      Array.from({ length: turns }, (_, turn) => turned(c, principalRoot(c, power, symmetry), turn, symmetry));
    return { values: values.flatMap(rootsOf), isSure };
  }

  private atInfinity(): Pair[] {
    const [numerator, denominator] = this.tables.rows("infinity");
    return denominator ? [this.c.div(numerator, denominator)] : [];
  }
}

const withoutZeros = (coefficients: readonly Pair[]): Map<number, Pair> =>
  new Map([...coefficients.entries()].filter(([, { re, im }]) => !isConstant(re, 0) || !isConstant(im, 0)));

export function areFinite(c: Pairs, values: readonly Pair[]): Value {
  const g = c.graph;
  const sum = values.reduce((total, z) => g.add(total, sizeOf(c, z)), g.constant(0));
  return g.op("finite", sum);
}

/**
 * Sorts points by insertion, as `comesLaterByModulus` of derived.ts does. Float32 cannot tell whether two are on one
 * circle, so it is unsure where their moduli are within `error` of each other.
 */
function inOrder(c: Pairs, points: Vouched<Pair>, error?: Value): Vouched<Pair> {
  const g = c.graph;
  const values = [...points.values];
  let { isSure } = points;
  for (let k = 1; k < values.length; k++) {
    for (let j = k; j > 0; j--) {
      const first = values[j - 1];
      const second = values[j];
      const squared = c.squaredNorm(second);
      const excess = g.sub(c.squaredNorm(first), squared);
      let comesLater = g.lt(0, excess);
      if (g.format.word === "f32" && error) {
        isSure = g.and(isSure, g.lt(g.mul(squared, g.mul(error, 4)), g.abs(excess)));
      } else {
        const isLower = g.or(g.lt(first.im, second.im), g.and(g.eq(first.im, second.im), g.lt(first.re, second.re)));
        const margin = g.mul(squared, NOISE);
        comesLater = g.or(g.lt(margin, excess), g.and(g.op("le", g.abs(excess), margin), isLower));
      }
      values[j - 1] = c.select(comesLater, second, first);
      values[j] = c.select(comesLater, first, second);
    }
  }
  return { values, isSure };
}

/** The value whose number is in the setting `BRANCH`. */
export function wantedBranch(c: Pairs, values: readonly Pair[]): Pair {
  const g = c.graph;
  const branch = g.setting(settingName(BRANCH, "re"));
  return values.reduce((chosen, value, k) => c.select(g.eq(branch, k + 1), value, chosen));
}

export const orNaN = (c: Pairs, isSure: Value, point: Pair): Pair =>
  c.select(isSure, point, c.pair(Number.NaN, Number.NaN));
