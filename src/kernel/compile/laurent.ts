import { isConstant } from "./graph.ts";
import { RATE } from "./ir.ts";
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
    // Unscaled: where |z|^2 overflows the negative powers do vanish, and where it underflows z is at the pole.
    const inverse = this.scale(this.pair(z.re, this.graph.neg(z.im)), this.graph.div(1, this.squaredNorm(z)));
    const below = terms.filter(([power]) => power < 0).map(([power, coefficient]) => [-power, coefficient] as const);
    return this.add(
      this.horner(new Map(terms.filter(([power]) => power >= 0)), z),
      this.horner(new Map(below), inverse),
    );
  }

  protected override combine(operation: Operation, a: Pair, b: Pair): Pair {
    const result = super.combine(operation, a, b);
    if (!this.known.has(a) && !this.known.has(b)) return result;
    const [p, q] = [this.termsOf(a), this.termsOf(b)];
    const terms = p && q && this.combineTerms(operation, [...p], [...q]);
    if (terms && terms.size <= MAX_TERMS) this.known.set(result, terms);
    return result;
  }

  private termsOf(value: Pair): Terms | undefined {
    const isFixed = value.re.rate <= RATE.uniform && value.im.rate <= RATE.uniform;
    return this.known.get(value) ?? (isFixed ? new Map(isZeroConstant(value) ? [] : [[0, value]]) : undefined);
  }

  private combineTerms(operation: Operation, p: [number, Pair][], q: [number, Pair][]): Terms | undefined {
    if (operation === "div" && q.length !== 1) return undefined;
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
