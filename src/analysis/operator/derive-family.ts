import type { Iteration } from "../../language/iteration.ts";
import { type Complex, complex } from "../../numbers/complex.ts";
import { gcd } from "../../numbers/gcd.ts";
import { bitLength } from "../../numbers/polynomial/integer.ts";
import type { Pause } from "../../pause.ts";
import { type Operator, operatorModulo, shapeOf, workOf } from "./derive.ts";
import type { ExactPolynomial } from "./exact-polynomial.ts";
import { type Fraction, NoOperator } from "./fractions.ts";
import { interpolateFractions } from "./interpolate.ts";
import { type Image, liftFromPrimes } from "./lift.ts";
import type { Modular, Residues } from "./modular.ts";

/** `[k][j]` is the coefficient of the unknown to the power k times the parameter to the power j. */
export type FamilyPolynomial = readonly (readonly Complex[])[];

/** A family's points of one kind, for all but finitely many values of its parameter. */
export interface FamilyPoints {
  /** The finite points are the roots of this polynomial, which are simple. */
  readonly polynomial: FamilyPolynomial;
  readonly includesInfinity: boolean;
  /** Turning the plane about 0 by 1 / symmetry of a full turn changes neither the step nor the problem. */
  readonly symmetry: number;
  /** The step. It is left out where the polynomial says all, as for finite critical points. */
  readonly operator?: { readonly numerator: FamilyPolynomial; readonly denominator: FamilyPolynomial };
}

/** The critical points that are neither roots nor poles, or the fixed points that are not roots. */
export type PointKind = "critical" | "fixed";

/** A family is sampled at no more than so many values of its parameter, which bounds its degree in that. */
const MAX_VALUES = 160;
/** The values are consecutive powers of an arbitrary residue, so that they are special for no family. */
const SAMPLING = { base: 1234567, skippedPowers: 7 };
/** Longer coefficients are all shortened by the same factor, to leave room in float64 for the powers. */
const MAX_COEFFICIENT_BITS = 400;

/** A family modulo one prime. Each of its polynomials is a `FamilyPolynomial` with the rows joined end to end. */
interface FamilyImage extends Image {
  /** The operator at one value of the parameter, which has the shape of nearly all. */
  readonly member: Operator<Residues>;
  /** The length of a row, for each polynomial. */
  readonly widths: readonly number[];
}

/** The members that have one shape: their values of the parameter, and for each the vectors of `vectorsOf`. */
interface Samples {
  readonly values: number[];
  readonly vectors: Residues[][];
}

/**
 * The exact points of a family in the parameter `name`. The operator is derived at one value after another, and
 * interpolated. Throws a `NoOperator` as `deriveOperator` does.
 */
export async function deriveFamily(
  iteration: Iteration,
  name: string,
  kind: PointKind,
  pause: Pause,
): Promise<FamilyPoints> {
  const { image, lifted } = await liftFromPrimes((ring, i) => familyModulo(ring, i, iteration, name, kind, pause));
  const { member, widths } = image;
  const [polynomial, stepRows] = lifted.map((joined, k) => toFloatRows(joined, widths[k]));
  const split = member.numerator.length;
  const operator = stepRows && { numerator: stepRows.slice(0, split), denominator: stepRows.slice(split) };
  return { polynomial, includesInfinity: includesInfinity(member, kind), symmetry: symmetryOf(member), operator };
}

async function familyModulo(
  ring: Modular,
  i: number,
  iteration: Iteration,
  name: string,
  kind: PointKind,
  pause: Pause,
): Promise<FamilyImage> {
  // A value at which some degree drops gives another shape, and so is kept apart from the rest.
  const samplesByShape = new Map<string, Samples>();
  for (let count = 1; count <= MAX_VALUES; count++) {
    await pause();
    const value = ring.power(SAMPLING.base, count + SAMPLING.skippedPowers);
    // The parameter has no `constant`, so that a root or an exponential of it is found not to be rational.
    const parameter: Fraction = { numerator: [value], denominator: [1] };
    const member = operatorModulo(ring, i, iteration, new Map([[name, parameter]]));

    const shape = shapeOf(member);
    const samples = samplesByShape.get(shape) ?? { values: [], vectors: [] };
    samplesByShape.set(shape, samples);
    samples.values.push(value);
    samples.vectors.push(vectorsOf(ring, member, kind));

    const tables = interpolateSamples(ring, samples);
    if (!tables) continue;
    const widths = tables.map((rows) => Math.max(...rows.map(({ length }) => length)));
    return {
      member,
      widths,
      polynomials: tables.map((rows, k) => joinRows(rows, widths[k])),
      shape: `${shape} ${widths.join()}`,
      work: count * workOf(member),
    };
  }
  throw new NoOperator(`the operator's degree in ${name} is too high`);
}

/**
 * What is interpolated of a member: the polynomial of its points, and the step if that is needed. The step's numerator
 * and denominator are one vector, so that both are multiplied by the same polynomial in the parameter.
 */
function vectorsOf(ring: Modular, member: Operator<Residues>, kind: PointKind): Residues[] {
  let points: Residues = [1];
  for (const locus of member.loci) {
    if (locus.kind === kind && !locus.isRoot && !locus.isPole) points = ring.mul(points, locus.polynomial);
  }
  const needsStep = kind === "fixed" || includesInfinity(member, kind);
  return needsStep ? [points, [...member.numerator, ...member.denominator]] : [points];
}

/** For each vector, its entries as polynomials in the parameter. The result is undefined while samples are too few. */
function interpolateSamples(ring: Modular, { values, vectors }: Samples): Residues[][] | undefined {
  const tables: Residues[][] = [];
  for (const k of vectors[0].keys()) {
    const atEachValue = vectors.map((ofMember) => ofMember[k]);
    const rows = interpolateFractions(ring, values, atEachValue);
    if (!rows) return undefined;
    tables.push(rows);
  }
  return tables;
}

const joinRows = (rows: readonly Residues[], width: number): number[] =>
  rows.flatMap((row) => Array.from({ length: width }, (_, j) => row[j] ?? 0));

/** Undoes `joinRows`, and rounds the coefficients to float64 up to a common factor, which keeps them in range. */
function toFloatRows({ re, im }: ExactPolynomial, width: number): FamilyPolynomial {
  const excessBits = Math.max(0, ...[...re, ...im].map((value) => bitLength(value) - MAX_COEFFICIENT_BITS));
  const divisor = 2n ** BigInt(excessBits);
  const entries = re.map((value, k) => complex(Number(value / divisor), Number(im[k] / divisor)));
  return Array.from({ length: entries.length / width }, (_, k) => entries.slice(k * width, (k + 1) * width));
}

function includesInfinity({ numerator, denominator, slopeNumerator }: Operator<Residues>, kind: PointKind): boolean {
  // Where infinity is superattracting for every value, as for a polynomial, it would hide the other fixed points.
  if (kind === "fixed") return numerator.length === denominator.length + 1;
  const isPole = numerator.length > denominator.length;
  if (isPole) return false;
  // A map of degree d has 2d - 2 critical points on the sphere.
  const degree = denominator.length - 1;
  const finiteCriticalPoints = slopeNumerator.length - 1;
  return finiteCriticalPoints < 2 * degree - 2;
}

/**
 * The largest n with R(w z) = w R(z) for w^n = 1, and with the roots turning into roots. For that, the powers that
 * occur in P and z Q must agree modulo n, and so must those in each locus of roots.
 */
function symmetryOf({ numerator, denominator, loci }: Operator<Residues>): number {
  const powersOf = (polynomial: Residues): number[] => [...polynomial.keys()].filter((k) => polynomial[k] !== 0);
  const ofStep = [...powersOf(numerator), ...powersOf(denominator).map((power) => power + 1)];
  const ofRoots = loci.filter(({ isRoot }) => isRoot).map(({ polynomial }) => powersOf(polynomial));
  const differences = [ofStep, ...ofRoots].flatMap((powers) => powers.map((power) => Math.abs(power - powers[0])));
  return differences.reduce(gcd, 0) || 1;
}
