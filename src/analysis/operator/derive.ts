import type { Iteration } from "../../language/iteration.ts";
import type { Pause } from "../../pause.ts";
import { Interpreter } from "../../reference/interpreter.ts";
import type { ExactPolynomial } from "./exact-polynomial.ts";
import { degreeTooHigh, type Fraction, fractions, MAX_DEGREE, UNKNOWN } from "./fractions.ts";
import { liftFromPrimes } from "./lift.ts";
import type { Modular, Residues } from "./modular.ts";

/** Points of one kind that share their multiplicity and their flags, as the roots of a square-free polynomial. */
export interface Locus<P = ExactPolynomial> {
  readonly kind: "zero" | "pole" | "fixed" | "critical";
  readonly polynomial: P;
  readonly multiplicity: number;
  /** Whether these fixed or critical points are roots of the problem. */
  readonly isRoot: boolean;
  /** Whether these critical points are poles. */
  readonly isPole: boolean;
  /** Whether these fixed points are critical. */
  readonly isCritical: boolean;
}

/** One step of a method as a quotient R = P / Q of polynomials without a common factor. Q is monic. */
export interface Operator<P = ExactPolynomial> {
  readonly numerator: P;
  readonly denominator: P;
  /** P' Q - P Q', which is R' times Q^2. */
  readonly slopeNumerator: P;
  readonly loci: readonly Locus<P>[];
}

/** A smaller operator costs about as much as one with so many coefficients. */
const MIN_COSTED_LENGTH = 50;

/**
 * The exact operator of a step. The step is interpreted modulo one prime after another, until the coefficients can be
 * recovered. Throws a `NoOperator` if it is not rational, or too large.
 */
export async function deriveOperator(iteration: Iteration, pause: Pause): Promise<Operator> {
  const { image, lifted } = await liftFromPrimes(async (ring, i) => {
    await pause();
    const operator = operatorModulo(ring, i, iteration);
    return { operator, polynomials: polynomialsOf(operator), shape: shapeOf(operator), work: workOf(operator) };
  });
  const [numerator, denominator, slopeNumerator, ...ofLoci] = lifted;
  const loci = image.operator.loci.map((locus, k) => ({ ...locus, polynomial: ofLoci[k] }));
  return { numerator, denominator, slopeNumerator, loci };
}

function polynomialsOf({ numerator, denominator, slopeNumerator, loci }: Operator<Residues>): Residues[] {
  return [numerator, denominator, slopeNumerator, ...loci.map(({ polynomial }) => polynomial)];
}

/** What it cost to derive an operator. Its greatest common divisors take the square of its degree. */
export const workOf = ({ numerator, denominator }: Operator<Residues>): number =>
  Math.max(MIN_COSTED_LENGTH, numerator.length, denominator.length) ** 2;

/** All that can be said of an operator without its coefficients: the degrees, and the kinds and flags of the loci. */
export function shapeOf({ numerator, denominator, slopeNumerator, loci }: Operator<Residues>): string {
  const shapesOfLoci = loci.map((locus) => ({ ...locus, polynomial: locus.polynomial.length }));
  return JSON.stringify([numerator.length, denominator.length, slopeNumerator.length, shapesOfLoci]);
}

/** The operator modulo one prime, where `i` is a square root of -1. `values` replace those of some parameters. */
export function operatorModulo(
  ring: Modular,
  i: number,
  iteration: Iteration,
  values?: ReadonlyMap<string, Fraction>,
): Operator<Residues> {
  const interpreter = new Interpreter(fractions(ring, i), iteration, values);
  const [{ numerator, denominator }] = interpreter.step([UNKNOWN], [UNKNOWN]);
  if (Math.max(numerator.length, denominator.length) > MAX_DEGREE + 1) throw degreeTooHigh();

  const slopeNumerator = ring.sub(
    ring.mul(ring.derivative(numerator), denominator),
    ring.mul(numerator, ring.derivative(denominator)),
  );
  // The fixed points are the roots of P - z Q.
  const fixedNumerator = ring.sub(numerator, ring.mul(UNKNOWN.numerator, denominator));
  // A map has no problem behind it, so its problem is taken to be 1, which has no roots.
  const problem = "map" in iteration.rule ? [1] : interpreter.problem.value([UNKNOWN])[0].numerator;

  const loci = [
    ...lociOf(ring, "zero", numerator),
    ...lociOf(ring, "pole", denominator),
    ...lociOf(ring, "fixed", fixedNumerator)
      .flatMap((locus) => split(ring, locus, problem, "isRoot"))
      .flatMap((locus) => split(ring, locus, slopeNumerator, "isCritical")),
    ...lociOf(ring, "critical", slopeNumerator)
      .flatMap((locus) => split(ring, locus, problem, "isRoot"))
      .flatMap((locus) => split(ring, locus, denominator, "isPole")),
  ];
  return { numerator, denominator, slopeNumerator, loci };
}

/** The roots of a polynomial, as one locus for each multiplicity. */
function lociOf(ring: Modular, kind: Locus["kind"], polynomial: Residues): Locus<Residues>[] {
  return ring
    .squareFreeFactors(polynomial)
    .map((factor) => ({ kind, ...factor, isRoot: false, isPole: false, isCritical: false }));
}

/** Splits a locus into the points that are also roots of another polynomial, which get the flag, and the rest. */
function split(
  ring: Modular,
  locus: Locus<Residues>,
  other: Residues,
  flag: "isRoot" | "isPole" | "isCritical",
): Locus<Residues>[] {
  const shared = ring.gcd(locus.polynomial, other);
  const parts = [
    { ...locus, polynomial: shared, [flag]: true },
    { ...locus, polynomial: ring.quotient(locus.polynomial, shared) },
  ];
  return parts.filter(({ polynomial }) => polynomial.length > 1);
}
