import { isConstant } from "./graph.ts";
import { isInKernel } from "./ir.ts";
import { isReal, type Operation, type Pair, Pairs } from "./pairs.ts";

/** Coefficients by power of the iterate, negative powers included. */
type Terms = ReadonlyMap<number, Pair>;

/** Longer sums are no cheaper than the steps that they came from, and they cancel. */
const MAX_TERMS = 3;

/**
 * Complex arithmetic that also notices when a result is a short sum of powers of the iterate. Newton's step on z^3 - 1 is
 * 2z/3 + 1/(3z^2), which takes half the operations of the step as written.
 */
export class LaurentPairs extends Pairs {
  private readonly known = new Map<Pair, Terms>();
  private variable: Pair | undefined;

  /** Starts to follow what is computed from z. */
  follow(z: Pair): void {
    this.variable = z;
    this.known.set(z, new Map([[1, this.pair(1)]]));
  }

  /** The same number by its powers, if it came from a division and has that form. */
  simplified(value: Pair): Pair {
    const terms = [...(this.known.get(value) ?? [])];
    const z = this.variable;
    if (!z || !terms.some(([power]) => power < 0)) return value;
    // 1/z = conj(z) / |z|^2 needs no scale here. Where |z|^2 overflows the negative powers do vanish, and where it
    // underflows z is at the pole.
    const inverse = this.scale(this.pair(z.re, this.graph.neg(z.im)), this.graph.div(1, this.squaredNorm(z)));
    const inZ = terms.filter(([power]) => power >= 0);
    const inInverse = terms
      .filter(([power]) => power < 0)
      .map(([power, coefficient]) => [-power, coefficient] as const);
    return this.add(this.horner(new Map(inZ), z), this.horner(new Map(inInverse), inverse));
  }

  protected override combine(operation: Operation, a: Pair, b: Pair): Pair {
    const result = super.combine(operation, a, b);
    if (!this.known.has(a) && !this.known.has(b)) return result;
    const p = this.termsOf(a);
    const q = this.termsOf(b);
    const terms = p && q && this.combineTerms(operation, p, q);
    if (terms && terms.size <= MAX_TERMS) this.known.set(result, terms);
    return result;
  }

  /** What the host computes is a term of the power 0. */
  private termsOf(value: Pair): Terms | undefined {
    const terms = this.known.get(value);
    if (terms) return terms;
    if (isInKernel(value.re) || isInKernel(value.im)) return undefined;
    return isZeroConstant(value) ? new Map() : new Map([[0, value]]);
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

const isZeroConstant = (a: Pair): boolean => isConstant(a.re, 0) && isReal(a);
