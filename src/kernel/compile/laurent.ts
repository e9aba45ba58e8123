import { isPowerOfTwo } from "./double-word.ts";
import { isConstant } from "./graph.ts";
import { isInKernel } from "./ir.ts";
import { isReal, type Operation, type Pair, Pairs } from "./pairs.ts";

/** Coefficients by power of an unknown, negative powers included. */
type Terms = ReadonlyMap<number, Pair>;

/** A number as a sum of powers of one unknown. */
interface PowerSum {
  /** It is undefined for what the host computes. */
  readonly unknown: Pair | undefined;
  readonly terms: Terms;
}

/** A number c z^k that something has been divided by, so that the kernel has its reciprocal. */
interface Divisor {
  readonly value: Pair;
  readonly unknown: Pair;
  readonly power: number;
  readonly coefficient: Pair;
}

/** Longer sums are no cheaper than the steps that they came from, and they cancel. */
const MAX_TERMS = 3;

/**
 * Complex arithmetic that also notices when a result is a short sum of powers of one unknown. Newton's step on z^3 - 1 is
 * 2z/3 + 1/(3z^2), which takes half the operations of the step as written. Such a sum is off by a few units in the last
 * place of its largest term. That suits a point, but not a correction or a value of f, which are small near a root.
 */
export class LaurentPairs extends Pairs {
  private readonly known = new Map<string, PowerSum>();
  private readonly divisors: Divisor[] = [];

  /** Starts to follow what is computed from this unknown. */
  follow(unknown: Pair): void {
    this.known.set(keyOf(unknown), { unknown, terms: new Map([[1, this.pair(1)]]) });
  }

  /** The point at which a step ends, by its powers if it came from a division and has that form. */
  lastPoint(value: Pair): Pair {
    const { unknown: z, terms } = this.sumOf(value) ?? {};
    if (!z || isReal(z) || !terms || negativeTerms(terms).length === 0) return value;
    // 1/z = conj(z) / |z|^2 needs no scale here. Where |z|^2 overflows the negative powers do vanish, and where it
    // underflows z is at the pole.
    const inverse = this.scale(this.pair(z.re, this.graph.neg(z.im)), this.graph.div(1, this.squaredNorm(z)));
    const inInverse = negativeTerms(terms).map(([power, coefficient]) => [-power, coefficient] as const);
    return this.add(this.polynomialPart(terms, z), this.horner(new Map(inInverse), inverse));
  }

  /**
   * A point within a step, as a polynomial plus a multiple of a reciprocal that the kernel has anyway. On z^4 - 1, the
   * point y = z - f(z) / f'(z) is 3z/4 + 1 / f'(z), and f(z) is not needed for it.
   */
  innerPoint(value: Pair): Pair {
    // This form rounds differently. In float32 that shows, as in the nearly neutral cycles of a bifurcation diagram.
    if (this.graph.format.word === "f32") return value;
    const sum = this.sumOf(value);
    const negative = sum ? negativeTerms(sum.terms) : [];
    if (!sum || negative.length !== 1) return value;
    const [[power, coefficient]] = negative;
    const divisor = this.divisors.find((one) => one.unknown === sum.unknown && one.power === -power);
    // Other divisors give rounded coefficients, with which a start that lands exactly on a pole would just miss it.
    if (!divisor || !isReal(divisor.coefficient) || !isPowerOfTwo(divisor.coefficient.re)) return value;
    const fraction = this.div(this.mul(coefficient, divisor.coefficient), divisor.value);
    const point = this.add(this.polynomialPart(sum.terms, divisor.unknown), fraction);
    this.known.set(keyOf(point), sum);
    return point;
  }

  protected override combine(operation: Operation, a: Pair, b: Pair): Pair {
    const result = super.combine(operation, a, b);
    if (!isVariable(result) || this.known.has(keyOf(result))) return result;
    const p = this.sumOf(a);
    const q = this.sumOf(b);
    if (!p || !q || (p.unknown && q.unknown && p.unknown !== q.unknown)) return result;
    const terms = this.combineTerms(operation, p.terms, q.terms);
    if (!terms || terms.size > MAX_TERMS) return result;
    this.known.set(keyOf(result), { unknown: p.unknown ?? q.unknown, terms });
    if (operation === "div" && q.unknown) {
      const [[power, coefficient]] = q.terms;
      this.divisors.push({ value: b, unknown: q.unknown, power, coefficient });
    }
    return result;
  }

  private polynomialPart(terms: Terms, z: Pair): Pair {
    return this.horner(new Map([...terms].filter(([power]) => power >= 0)), z);
  }

  /** What the host computes is a term of the power 0. */
  private sumOf(value: Pair): PowerSum | undefined {
    if (isVariable(value)) return this.known.get(keyOf(value));
    return { unknown: undefined, terms: isZeroConstant(value) ? new Map() : new Map([[0, value]]) };
  }

  /** A quotient is a sum of powers only if the divisor has one term. */
  private combineTerms(operation: Operation, p: Terms, q: Terms): Terms | undefined {
    if (operation === "div" && q.size !== 1) return undefined;
    const sum = new Map<number, Pair>();
    const include = (power: number, coefficient: Pair): void => {
      sum.set(power, this.add(sum.get(power) ?? this.pair(0), coefficient));
    };
    if (operation === "add" || operation === "sub") {
      for (const [power, a] of p) include(power, a);
      for (const [power, b] of q) include(power, operation === "add" ? b : this.neg(b));
    } else {
      for (const [i, a] of p)
        for (const [j, b] of q) include(operation === "mul" ? i + j : i - j, this[operation](a, b));
    }
    return sum;
  }
}

const keyOf = ({ re, im }: Pair): string => `${re.id},${im.id}`;
const isVariable = ({ re, im }: Pair): boolean => isInKernel(re) || isInKernel(im);
const isZeroConstant = (a: Pair): boolean => isConstant(a.re, 0) && isReal(a);
const negativeTerms = (terms: Terms): [power: number, coefficient: Pair][] => [...terms].filter(([power]) => power < 0);
