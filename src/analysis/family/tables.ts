// A family's polynomials as a kernel sees them. Its code knows only which coefficients are zero or real, and their values
// are uniforms, so that a slider for another parameter compiles nothing.

import type { Value } from "../../kernel/compile/ir.ts";
import { settingName } from "../../kernel/compile/lower-formula.ts";
import type { Pair, Pairs } from "../../kernel/compile/pairs.ts";
import { sizeOf } from "../../kernel/compile/polynomial-roots.ts";
import { type Complex, complex, isZero, scale, sub, ZERO } from "../../numbers/complex.ts";
import type { FamilyPoints, FamilyPolynomial } from "../operator/derive-family.ts";
import { derivedPoints, reducedPolynomial } from "./derived.ts";
import { pointsAt, type Recipe } from "./points.ts";

/** Each row of a table is a polynomial in the parameter. A table that a family has no use for is empty. */
export interface Tables {
  /** The points that do not move. They come first. */
  readonly resting: FamilyPolynomial;
  /** The polynomial q(w) whose roots are the other points to the power of the symmetry. */
  readonly powers: FamilyPolynomial;
  /** A numerator and a denominator: of the image of infinity if that is critical, and of its multiplier if it is fixed. */
  readonly infinity: FamilyPolynomial;
  /** At a fixed point of P / Q, the multiplier is (P' - z Q') / Q. These are its numerator and its denominator. */
  readonly slope: FamilyPolynomial;
  readonly denominator: FamilyPolynomial;
}

type TableName = keyof Tables;

export function tablesOf({ family, kind, selection }: Recipe): Tables {
  const { includesZero, reduced } = reducedPolynomial(family);
  const moves = reduced.length > 1 && reduced.some((row) => !row.slice(1).every(isZero));
  const finite = derivedPoints({ ...family, includesInfinity: false }, kind, selection);
  const zero = includesZero ? [[ZERO]] : [];
  const { operator } = family;
  const needsMultipliers = operator && kind === "fixed";
  return {
    resting: moves ? zero : pointsAt(finite, [0, 0]).map(([x, y]) => [complex(x, y)]),
    powers: moves ? normalised(reduced) : [],
    infinity: operator && family.includesInfinity ? normalised(atInfinity(operator, kind)) : [],
    slope: needsMultipliers ? slopeOf(operator) : [],
    denominator: needsMultipliers ? operator.denominator : [],
  };
}

type Operator = NonNullable<FamilyPoints["operator"]>;

function atInfinity({ numerator, denominator }: Operator, kind: Recipe["kind"]): FamilyPolynomial {
  const degree = denominator.length - 1;
  if (kind === "fixed") return [denominator[degree], numerator[degree + 1]];
  return [numerator[degree] ?? [], denominator[degree]];
}

/** The coefficient of z^k in P' - z Q' is (k + 1) P[k + 1] - k Q[k]. */
function slopeOf({ numerator, denominator }: Operator): FamilyPolynomial {
  return Array.from({ length: Math.max(numerator.length - 1, denominator.length) }, (_, k) =>
    denominator[0].map((_, j) =>
      sub(scale(numerator[k + 1]?.[j] ?? ZERO, k + 1), scale(denominator[k]?.[j] ?? ZERO, k)),
    ),
  );
}

/** A power of two takes the largest coefficient to about 1, for the short range of float32. */
function normalised(table: FamilyPolynomial): FamilyPolynomial {
  const largest = Math.max(...table.flat().map(({ re, im }) => Math.hypot(re, im)));
  const factor = 2 ** -Math.round(Math.log2(largest));
  return table.map((row) => row.map((coefficient) => scale(coefficient, factor)));
}

const entryName = (table: string, row: number, power: number): string => `${table} ${row} ${power}`;

export function settingsOf(tables: Tables): Map<string, Complex> {
  const settings = new Map<string, Complex>();
  for (const name of Object.keys(tables) as TableName[]) {
    for (const [k, row] of tables[name].entries())
      for (const [j, coefficient] of row.entries()) settings.set(entryName(name, k, j), coefficient);
  }
  return settings;
}

/** All that the code depends on. */
export const shapeOf = (tables: Tables): string =>
  JSON.stringify(tables, (_, value) => (typeof value === "number" ? Number(value !== 0) : value));

/** The tables at a pixel's value of the parameter. */
export class TableLowering {
  private readonly c: Pairs;
  private readonly tables: Tables;
  private readonly value: Pair;

  constructor(pairs: Pairs, tables: Tables, value: Pair) {
    this.c = pairs;
    this.tables = tables;
    this.value = value;
  }

  /** The value of each row, by Horner's rule. */
  rows(name: TableName): Pair[] {
    const { c, value } = this;
    return this.entries(name).map((row) => row.reduceRight((sum, entry) => c.add(c.mul(sum, value), entry), c.pair(0)));
  }

  /** What each row would come to if nothing cancelled. An entry that underflows counts as one that rounding could lose. */
  sizes(name: TableName): Value[] {
    const { c } = this;
    const { bits, maxExponent } = c.graph.format;
    const least = 2 ** (bits + 1 - maxExponent);
    const sizeOfEntry = (entry: Pair): Value => c.graph.add(sizeOf(c, entry), least);
    return this.entries(name).map((row) => c.graph.polynomial(sizeOf(c, this.value), row.map(sizeOfEntry)));
  }

  private entries(name: TableName): Pair[][] {
    const { graph, pair } = this.c;
    return this.tables[name].map((row, k) =>
      row.map((coefficient, j) => {
        const part = (which: "re" | "im"): Value | 0 =>
          coefficient[which] === 0 ? 0 : graph.setting(settingName(entryName(name, k, j), which));
        return pair(part("re"), part("im"));
      }),
    );
  }
}
