import { FLOAT64 } from "./evaluate.ts";
import type { Graph } from "./graph.ts";
import type { Value } from "./ir.ts";

/** The sum of the two, where `low` is below the last place of `high`. If `high` is not finite, `low` means nothing. */
export interface Double {
  readonly high: Value;
  readonly low: Value;
}

/**
 * Arithmetic of twice the word's precision, from error-free sums and products (Dekker, Numer. Math. 18, 1971). The error
 * of a sum is relative to its terms and not to its result, which is no worse than the rounding that the terms have had.
 */
export class DoubleWords {
  private readonly g: Graph;

  constructor(graph: Graph) {
    this.g = graph;
  }

  single(high: Value): Double {
    return { high, low: this.g.constant(0) };
  }

  neg({ high, low }: Double): Double {
    return { high: this.g.neg(high), low: this.g.neg(low) };
  }

  add(a: Double, b: Double): Double {
    const { g } = this;
    const { high, low } = this.twoSum(a.high, b.high);
    return this.normalised(high, g.add(low, g.add(a.low, b.low)));
  }

  mul(a: Double, b: Double): Double {
    const { g } = this;
    // In one order, so that a b and b a are one value.
    const [left, right] = a.high.id <= b.high.id ? [a, b] : [b, a];
    const { high, low } = this.twoProduct(left.high, right.high);
    return this.normalised(high, g.add(low, g.add(g.mul(left.high, right.low), g.mul(left.low, right.high))));
  }

  /** By a power of two. */
  scale({ high, low }: Double, factor: Value): Double {
    return { high: this.g.mul(high, factor), low: this.g.mul(low, factor) };
  }

  div(a: Double, b: Double): Double {
    const { g } = this;
    const quotient = this.exactly("div", a.high, b.high);
    const remainder = g.sub(this.remainder(a, quotient, b.high), g.mul(quotient, b.low));
    return this.normalised(quotient, g.div(remainder, b.high));
  }

  sqrt(a: Double): Double {
    const { g } = this;
    const root = g.op("opaque", g.op("sqrt", a.high));
    return this.normalised(root, g.div(this.remainder(a, root, root), g.add(root, root)));
  }

  round(a: Double): Double {
    const { g } = this;
    const high = g.op("round", a.high);
    return this.normalised(high, g.op("round", g.add(this.exactly("sub", a.high, high), a.low)));
  }

  select(condition: Value, a: Double, b: Double): Double {
    return { high: this.g.select(condition, a.high, b.high), low: this.g.select(condition, a.low, b.low) };
  }

  compare(op: "lt" | "le" | "eq", a: Double, b: Double): Value {
    const { g } = this;
    const isPlain = ({ high }: Double): boolean => high.kind === "constant" && [0, Infinity].includes(high.value);
    if (isPlain(a) || isPlain(b)) return g.op(op, a.high, b.high);
    const byLow = g.and(g.eq(a.high, b.high), g.op(op, a.low, b.low));
    return op === "eq" ? byLow : g.or(g.lt(a.high, b.high), byLow);
  }

  /** a - x y, where that product is close to a. */
  private remainder(a: Double, x: Value, y: Value): Value {
    const { high, low } = this.twoProduct(x, y);
    return this.g.add(this.exactly("sub", this.exactly("sub", a.high, high), low), a.low);
  }

  /** An overflow makes the correction NaN. Dropping it keeps an infinity infinite, and 1 over that zero. */
  private normalised(rough: Value, correction: Value): Double {
    const finite = this.g.select(this.g.op("finite", correction), correction, 0);
    const high = this.exactly("add", rough, finite);
    return { high, low: this.exactly("sub", finite, this.exactly("sub", high, rough)) };
  }

  private twoSum(a: Value, b: Value): Double {
    const high = this.exactly("add", a, b);
    const fromB = this.exactly("sub", high, a);
    const fromA = this.exactly("sub", high, fromB);
    return { high, low: this.exactly("add", this.exactly("sub", a, fromA), this.exactly("sub", b, fromB)) };
  }

  /** No device here can be relied on to fuse a product and a sum, so the factors are cut in halves. */
  private twoProduct(a: Value, b: Value): Double {
    const { g } = this;
    const high = this.exactly("mul", a, b);
    const [[aHead, aTail], [bHead, bTail]] = [this.halves(a), this.halves(b)];
    const products = [g.mul(aHead, bHead), g.mul(aHead, bTail), g.mul(aTail, bHead), g.mul(aTail, bTail)];
    return { high, low: products.reduce((sum, product) => this.exactly("add", sum, product), g.neg(high)) };
  }

  /** By a mask. Veltkamp's split overflows early, and optimisers undo it. */
  private halves(a: Value): [Value, Value] {
    const head = this.g.op("leading", a, Math.floor(this.g.format.bits / 2));
    return [head, this.exactly("sub", a, head)];
  }

  /** Rounded as it is written, and not merged with what uses it. */
  private exactly(op: "add" | "sub" | "mul" | "div", a: Value, b: Value): Value {
    return this.g.op("opaque", this.g.op(op, a, b));
  }
}

export const isPowerOfTwo = (value: Value): boolean =>
  value.kind === "constant"
    ? Math.abs(value.value) === 2 ** FLOAT64.apply("binade", [value.value])
    : value.kind === "op" && (value.op === "unitScale" || value.op === "exp2");

/** A float64 as two float32. */
export function float32Words(value: number): [high: number, low: number] {
  const high = Math.fround(value);
  return [high, Number.isFinite(high) ? Math.fround(value - high) : 0];
}
