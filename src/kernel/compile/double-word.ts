import { FLOAT64 } from "./evaluate.ts";
import { type Graph, isConstant } from "./graph.ts";
import { isInKernel, type Value } from "./ir.ts";

/** The number high + low, where `low` is below the last place of `high`. If `high` is not finite, `low` means nothing. */
export interface Double {
  readonly high: Value;
  readonly low: Value;
  /** A product before it was normalised. Its low word is at most a unit or two of the last place, which will do for a term. */
  readonly asTerm?: Double;
}

/**
 * Arithmetic of twice the word's precision, from error-free sums and products (Dekker, Numer. Math. 18, 1971; for error
 * bounds of such algorithms see Joldes, Muller and Popescu, ACM Trans. Math. Softw. 44, 2017). Each operation finds a
 * rough result and a correction to it. In the formulas a = ah + al, and fl rounds to one word.
 */
export class DoubleWords {
  private readonly g: Graph;
  private readonly hasProductError: boolean;

  constructor(graph: Graph, hasProductError = false) {
    this.g = graph;
    this.hasProductError = hasProductError;
  }

  single(high: Value): Double {
    return { high, low: this.g.constant(0) };
  }

  neg({ high, low, asTerm }: Double): Double {
    return { high: this.g.neg(high), low: this.g.neg(low), asTerm: asTerm && this.neg(asTerm) };
  }

  /**
   * a + b = s + (e + al + bl), where s + e = ah + bh exactly. The error is relative to the terms and not to the result,
   * which is no worse than the rounding that the terms have had.
   */
  add(first: Double, second: Double): Double {
    const { g } = this;
    if (first === second) return this.scale(first, g.constant(2));
    const a = first.asTerm ?? first;
    const b = second.asTerm ?? second;
    const { high, low } = this.twoSum(a.high, b.high);
    return this.normalised(high, g.add(low, g.add(a.low, b.low)));
  }

  /** a + b in one word. Where the high words cancel, they do so exactly. */
  roughSum(a: Double, b: Double): Double {
    return this.single(this.g.add(this.exactly("add", a.high, b.high), this.exactly("add", a.low, b.low)));
  }

  /** a b = p + (e + ah bl + al bh), where p + e = ah bh exactly. The term al bl is below the precision. */
  mul(a: Double, b: Double): Double {
    const { g } = this;
    // The factors are put in one order, so that a b and b a are one value.
    const [left, right] = a.high.id <= b.high.id ? [a, b] : [b, a];
    const { high, low } = this.twoProduct(left.high, right.high);
    const correction = g.add(low, g.add(g.mul(left.high, right.low), g.mul(left.low, right.high)));
    const product = this.normalised(high, correction);
    // Two float32 words have no bit to spare, so their products are always normalised.
    return g.format.word === "f32" ? product : { ...product, asTerm: { high, low: correction } };
  }

  /** Multiplies by a power of two, which is exact in each word. */
  scale({ high, low, asTerm }: Double, factor: Value): Double {
    const { g } = this;
    return { high: g.mul(high, factor), low: g.mul(low, factor), asTerm: asTerm && this.scale(asTerm, factor) };
  }

  /** a / b = q + (a - q bh - q bl) / bh, where q = fl(ah / bh). In a reciprocal, q stands in for the second 1 / bh. */
  div(a: Double, b: Double): Double {
    const { g } = this;
    const quotient = this.exactly("div", a.high, b.high);
    const remainder = g.sub(this.remainder(a, quotient, b.high), g.mul(quotient, b.low));
    const isReciprocal = isConstant(a.high, 1);
    return this.normalised(quotient, isReciprocal ? g.mul(remainder, quotient) : g.div(remainder, b.high));
  }

  /** sqrt(a) = r + (a - r^2) / 2r, which is one step of Newton's method from r = fl(sqrt(ah)). */
  sqrt(a: Double): Double {
    const { g } = this;
    const root = g.op("opaque", g.op("sqrt", a.high));
    return this.normalised(root, g.div(this.remainder(a, root, root), g.add(root, root)));
  }

  /** round(a) = n + round(ah - n + al), where n = round(ah). */
  round(a: Double): Double {
    const { g } = this;
    const high = g.op("round", a.high);
    return this.normalised(high, g.op("round", g.add(this.exactly("sub", a.high, high), a.low)));
  }

  select(condition: Value, a: Double, b: Double): Double {
    return { high: this.g.select(condition, a.high, b.high), low: this.g.select(condition, a.low, b.low) };
  }

  /** The high words decide, and the low ones break a tie. Against 0 or infinity, or between single words, there is none. */
  compare(op: "lt" | "le" | "eq", a: Double, b: Double): Value {
    const { g } = this;
    const isZeroOrInfinity = ({ high }: Double): boolean =>
      high.kind === "constant" && [0, Infinity].includes(high.value);
    if (isZeroOrInfinity(a) || isZeroOrInfinity(b) || (isSingle(a) && isSingle(b))) return g.op(op, a.high, b.high);
    const byLow = g.and(g.eq(a.high, b.high), g.op(op, a.low, b.low));
    return op === "eq" ? byLow : g.or(g.lt(a.high, b.high), byLow);
  }

  /** a - x y, where that product is close to a. */
  private remainder(a: Double, x: Value, y: Value): Value {
    const { high, low } = this.twoProduct(x, y);
    return this.g.add(this.exactly("sub", this.exactly("sub", a.high, high), low), a.low);
  }

  /**
   * Dekker's fast two-sum: high = fl(rough + correction), and low = correction - (high - rough). An overflow makes the
   * correction NaN. Dropping it keeps an infinity infinite, and 1 over that zero.
   */
  private normalised(rough: Value, correction: Value): Double {
    const finite = this.g.select(this.g.op("finite", correction), correction, 0);
    const high = this.exactly("add", rough, finite);
    return { high, low: this.exactly("sub", finite, this.exactly("sub", high, rough)) };
  }

  /** Knuth's two-sum: high = fl(a + b), and low is what that rounding lost, whichever term is the larger. */
  private twoSum(a: Value, b: Value): Double {
    const high = this.exactly("add", a, b);
    const fromB = this.exactly("sub", high, a);
    const fromA = this.exactly("sub", high, fromB);
    return { high, low: this.exactly("add", this.exactly("sub", a, fromA), this.exactly("sub", b, fromB)) };
  }

  /**
   * Dekker's product: high = fl(a b), and low = a b - high, summed from the four products of the factors' halves. A
   * fused multiply-add gives the same number at once, but only native code can be relied on to have one.
   */
  private twoProduct(a: Value, b: Value): Double {
    const { g } = this;
    const high = this.exactly("mul", a, b);
    // A product with 0 or 1 has been simplified away, and then the sum below is too.
    if (this.hasProductError && isInKernel(high) && ![a, b].some(isZeroOrUnit))
      return { high, low: g.op("productError", a, b, high) };
    const [aHead, aTail] = this.halves(a);
    const [bHead, bTail] = this.halves(b);
    const products = [g.mul(aHead, bHead), g.mul(aHead, bTail), g.mul(aTail, bHead), g.mul(aTail, bTail)];
    return { high, low: products.reduce((sum, product) => this.exactly("add", sum, product), g.neg(high)) };
  }

  /** The halves are cut by a mask, since Veltkamp's split overflows early and optimisers undo it. */
  private halves(a: Value): [head: Value, tail: Value] {
    const head = this.g.op("leading", a, Math.floor(this.g.format.bits / 2));
    return [head, this.exactly("sub", a, head)];
  }

  /** The operation is rounded as it is written, and not merged with what uses it. */
  private exactly(op: "add" | "sub" | "mul" | "div", a: Value, b: Value): Value {
    return this.g.op("opaque", this.g.op(op, a, b));
  }
}

export const isSingle = ({ low }: Double): boolean => isConstant(low, 0);

const isZeroOrUnit = (value: Value): boolean => value.kind === "constant" && [-1, 0, 1].includes(value.value);

export function isPowerOfTwo(value: Value): boolean {
  if (value.kind === "constant") return Math.abs(value.value) === 2 ** FLOAT64.apply("binade", [value.value]);
  return value.kind === "op" && (value.op === "unitScale" || value.op === "exp2");
}

/** A float64 as two float32. */
export function float32Words(value: number): [high: number, low: number] {
  const high = Math.fround(value);
  return [high, Number.isFinite(high) ? Math.fround(value - high) : 0];
}
