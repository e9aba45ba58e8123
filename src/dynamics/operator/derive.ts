import type { Iteration } from "../../language/iteration.ts";
import { Interpreter } from "../../reference/interpreter.ts";
import { fractions, MAX_DEGREE, NoOperator, UNKNOWN } from "./fractions.ts";
import { type Lifted, Lifter } from "./lift.ts";
import { Modular, primes, type Residues } from "./modular.ts";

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

/** The primes times the square of the degree: some seconds. Rounded constants at a high degree take more. */
const MAX_WORK = 6e6;

/**
 * Exactly: the step is interpreted modulo one prime after another, until the coefficients can be recovered. Throws a
 * `NoOperator` if it is not rational, or too large.
 */
export async function deriveOperator(iteration: Iteration, pause: () => Promise<void>): Promise<Operator> {
  // A prime that divides some resultant gives other degrees. Such images never add up, and the rest are kept apart.
  const lifters = new Map<string, Lifter>();
  const supply = primes();
  for (let count = 1, nextTry = 2, work = 0, isReal = false; work < MAX_WORK; count++) {
    await pause();
    const ring = new Modular(supply.next().value);
    const root = ring.rootOfMinusOne();
    const first = operatorModulo(ring, root, iteration);
    const second: typeof first = isReal ? first : operatorModulo(ring, ring.prime - root, iteration);
    isReal = String(polynomialsOf(first)) === String(polynomialsOf(second));
    work += (isReal ? 1 : 2) * Math.max(50, first.above.length, first.below.length) ** 2;
    const shape = shapeOf(first);
    if (shape !== shapeOf(second)) continue;
    const lifter = lifters.get(shape) ?? new Lifter();
    lifters.set(shape, lifter);
    lifter.include(ring, root, polynomialsOf(first), polynomialsOf(second));
    if (count < nextTry && work < MAX_WORK) continue;
    nextTry = Math.ceil(1.3 * count);
    const [above, below, slope, ...rest] = lifter.lift() ?? [];
    if (above) return { above, below, slope, loci: first.loci.map((locus, k) => ({ ...locus, polynomial: rest[k] })) };
  }
  throw new NoOperator("the operator's coefficients are too long");
}

const polynomialsOf = ({ above, below, slope, loci }: Operator<Residues>): Residues[] => [
  ...[above, below, slope],
  ...loci.map(({ polynomial }) => polynomial),
];

const shapeOf = (operator: Operator<Residues>): string =>
  JSON.stringify(operator, (_, value) => (Array.isArray(value) && typeof value[0] === "number" ? value.length : value));

function operatorModulo(ring: Modular, i: number, iteration: Iteration): Operator<Residues> {
  const interpreter = new Interpreter(fractions(ring, i), iteration);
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
