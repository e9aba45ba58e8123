import type { Iteration } from "../../language/iteration.ts";
import type { Pause } from "../../pause.ts";
import { Interpreter } from "../../reference/interpreter.ts";
import { type Fraction, fractions, MAX_DEGREE, NoOperator, UNKNOWN } from "./fractions.ts";
import { type Lifted, recover } from "./lift.ts";
import type { Modular, Residues } from "./modular.ts";

/** Points of one kind, as the roots of a square-free polynomial. */
export interface Locus<P = Lifted> {
  readonly kind: "zero" | "pole" | "fixed" | "critical";
  readonly polynomial: P;
  readonly multiplicity: number;
  /** Of the problem. */
  readonly isRoot: boolean;
  readonly isPole: boolean;
  readonly isCritical: boolean;
}

/** One step of a method as a quotient of polynomials without a common factor. */
export interface Operator<P = Lifted> {
  readonly above: P;
  /** Monic. */
  readonly below: P;
  /** The numerator of the derivative, over the square of `below`. */
  readonly slope: P;
  readonly loci: readonly Locus<P>[];
}

/**
 * Exactly: the step is interpreted modulo one prime after another, until the coefficients can be recovered. Throws a
 * `NoOperator` if it is not rational, or too large.
 */
export async function deriveOperator(iteration: Iteration, pause: Pause): Promise<Operator> {
  const { image, lifted } = await recover(async (ring, i) => {
    await pause();
    const operator = operatorModulo(ring, i, iteration);
    return { operator, polynomials: polynomialsOf(operator), shape: shapeOf(operator), work: workOf(operator) };
  });
  const [above, below, slope, ...rest] = lifted;
  return { above, below, slope, loci: image.operator.loci.map((locus, k) => ({ ...locus, polynomial: rest[k] })) };
}

export const workOf = ({ above, below }: Operator<Residues>): number => Math.max(50, above.length, below.length) ** 2;

const polynomialsOf = ({ above, below, slope, loci }: Operator<Residues>): Residues[] => [
  ...[above, below, slope],
  ...loci.map(({ polynomial }) => polynomial),
];

export const shapeOf = (operator: Operator<Residues>): string =>
  JSON.stringify(operator, (_, value) => (Array.isArray(value) && typeof value[0] === "number" ? value.length : value));

/** `values` replace those of some parameters. */
export function operatorModulo(
  ring: Modular,
  i: number,
  iteration: Iteration,
  values?: ReadonlyMap<string, Fraction>,
): Operator<Residues> {
  const interpreter = new Interpreter(fractions(ring, i), iteration, values);
  const [{ above, below }] = interpreter.step([UNKNOWN], [UNKNOWN]);
  if (Math.max(above.length, below.length) > MAX_DEGREE + 1)
    throw new NoOperator(`the operator's degree is above ${MAX_DEGREE}`);
  const slope = ring.add(ring.mul(ring.derivative(above), below), ring.mul(above, ring.derivative(below)), -1);
  const fixed = ring.add(above, ring.mul(UNKNOWN.above, below), -1);
  const roots = "map" in iteration.rule ? [1] : interpreter.problem.value([UNKNOWN])[0].above;

  /** Into the part that it shares with another polynomial, and the rest. */
  const split = (locus: Locus<Residues>, by: Residues, flag: "isRoot" | "isPole" | "isCritical"): Locus<Residues>[] => {
    const shared = ring.gcd(locus.polynomial, by);
    const parts = [
      { ...locus, polynomial: shared, [flag]: true },
      { ...locus, polynomial: ring.over(locus.polynomial, shared) },
    ];
    return parts.filter(({ polynomial }) => polynomial.length > 1);
  };
  const lociOf = (kind: Locus["kind"], polynomial: Residues): Locus<Residues>[] =>
    ring
      .squareFreeFactors(polynomial)
      .map((factor) => ({ kind, ...factor, isRoot: false, isPole: false, isCritical: false }));
  const loci = [
    ...lociOf("zero", above),
    ...lociOf("pole", below),
    ...lociOf("fixed", fixed)
      .flatMap((locus) => split(locus, roots, "isRoot"))
      .flatMap((locus) => split(locus, slope, "isCritical")),
    ...lociOf("critical", slope)
      .flatMap((locus) => split(locus, roots, "isRoot"))
      .flatMap((locus) => split(locus, below, "isPole")),
  ];
  return { above, below, slope, loci };
}
