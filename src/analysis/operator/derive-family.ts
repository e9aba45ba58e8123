import type { Iteration } from "../../language/iteration.ts";
import { type Complex, complex } from "../../numbers/complex.ts";
import { bitLength } from "../../numbers/polynomial/integer.ts";
import type { Pause } from "../../pause.ts";
import { type Locus, type Operator, operatorModulo, shapeOf, workOf } from "./derive.ts";
import { NoOperator } from "./fractions.ts";
import { interpolateFractions } from "./interpolate.ts";
import { type Lifted, recover } from "./lift.ts";
import type { Residues } from "./modular.ts";

/** `[k][j]` is the coefficient of the unknown to the power k times the parameter to the power j. */
export type Bivariate = readonly (readonly Complex[])[];

/** A family's points of one kind, for all but finitely many values of its parameter. */
export interface FamilyPoints {
  /** They are its roots, which are simple. */
  readonly polynomial: Bivariate;
  readonly includesInfinity: boolean;
  /** Turning the plane about 0 by this part of a full turn changes neither the step nor the problem. */
  readonly symmetry: number;
  /** The step. It is left out where the polynomial says all, as for finite critical points. */
  readonly operator?: { readonly above: Bivariate; readonly below: Bivariate };
}

/** The critical points that are neither roots nor poles, or the fixed points that are not roots. */
export type PointKind = "critical" | "fixed";

const MAX_VALUES = 160;

/** Exactly: the operator is derived at one value after another, and interpolated. Throws a `NoOperator` as for one value. */
export async function deriveFamily(
  iteration: Iteration,
  name: string,
  kind: PointKind,
  pause: Pause,
): Promise<FamilyPoints> {
  const { image, lifted } = await recover(async (ring, i) => {
    // Without a value as a constant, so that a root or an exponential of it is found not to be rational.
    const memberAt = (value: number): Operator<Residues> =>
      operatorModulo(ring, i, iteration, new Map([[name, { above: [value], below: [1] }]]));
    const members = new Map<string, { values: number[]; vectors: Residues[][] }>();
    for (let count = 1; count <= MAX_VALUES; count++) {
      await pause();
      const value = ring.power(1234567, count + 7);
      const member = memberAt(value);
      // A value at which some degree drops is kept apart from the rest.
      const alike = members.get(shapeOf(member)) ?? { values: [], vectors: [] };
      members.set(shapeOf(member), alike);
      const includesInfinity = hasInfinity(member, kind);
      const points = member.loci.filter((locus) => isWanted(locus, kind));
      const vectors = [points.reduce<Residues>((product, { polynomial }) => ring.mul(product, polynomial), [1])];
      if (kind === "fixed" || includesInfinity) vectors.push([...member.above, ...member.below]);
      alike.values.push(value);
      alike.vectors.push(vectors);

      const tables = vectors.map((_, k) =>
        interpolateFractions(
          ring,
          alike.values,
          alike.vectors.map((one) => one[k]),
        ),
      );
      if (!tables.every((table) => table !== undefined)) continue;
      const widths = tables.map((table) => Math.max(...table.map(({ length }) => length)));
      return {
        ...{ member, includesInfinity, widths, shape: shapeOf(member) + widths, work: count * workOf(member) },
        polynomials: tables.map((table, k) =>
          table.flatMap((row) => Array.from({ length: widths[k] }, (_, j) => row[j] ?? 0)),
        ),
      };
    }
    throw new NoOperator(`the operator's degree in ${name} is too high`);
  });
  const { member, includesInfinity, widths } = image;
  const [polynomial, step] = lifted.map((flat, k) => rounded(flat, widths[k]));
  const operator = step && { above: step.slice(0, member.above.length), below: step.slice(member.above.length) };
  return { polynomial, includesInfinity, symmetry: symmetryOf(member), operator };
}

const isWanted = (locus: Locus<Residues>, kind: PointKind): boolean =>
  locus.kind === kind && !locus.isRoot && !locus.isPole;

function hasInfinity({ above, below, slope }: Operator<Residues>, kind: PointKind): boolean {
  // Where it is superattracting for every value, as for a polynomial, it would hide all the others.
  if (kind === "fixed") return above.length === below.length + 1;
  // A map of degree d has 2d - 2 critical points on the sphere.
  return above.length <= below.length && slope.length - 1 < 2 * (below.length - 1) - 2;
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** The step has to turn with the plane, and the roots among its fixed points have to stay roots. */
function symmetryOf({ above, below, loci }: Operator<Residues>): number {
  const powersOf = (polynomial: Residues): number[] => [...polynomial.keys()].filter((k) => polynomial[k] !== 0);
  const lists = [
    [...powersOf(above), ...powersOf(below).map((power) => power + 1)],
    ...loci.filter(({ isRoot }) => isRoot).map(({ polynomial }) => powersOf(polynomial)),
  ];
  return lists.flatMap((powers) => powers.map((power) => Math.abs(power - powers[0]))).reduce(gcd, 0) || 1;
}

/** Up to a common factor, which keeps them in range. */
function rounded({ re, im }: Lifted, width: number): Bivariate {
  const excess = BigInt(Math.max(0, ...[...re, ...im].map((value) => bitLength(value) - 400)));
  const entries = re.map((value, k) => complex(Number(value / 2n ** excess), Number(im[k] / 2n ** excess)));
  return Array.from({ length: entries.length / width }, (_, k) => entries.slice(k * width, (k + 1) * width));
}
