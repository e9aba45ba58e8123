// The iterates of a run soon agree in hundreds of digits. A function's value at one then follows from that at another by
// an addition theorem and a few terms of a series, in a fraction of the time.

/** What is needed of an arithmetic that has some more bits than the results will. */
export interface Wide<T> {
  readonly bits: number;
  fromNumber(value: number): T;
  unary(name: Continued | "neg", a: T): T;
  binary(name: "add" | "sub" | "mul" | "div", a: T, b: T): T;
  approximate(a: T): number;
  log2Size(a: T): number;
}

export type Continued = "exp" | "log" | "sin" | "cos" | "atan";

const CONTINUED: readonly string[] = ["exp", "log", "sin", "cos", "atan"];
export const isContinued = (name: string): name is Continued => CONTINUED.includes(name);

/** A series of more terms than about this is no faster than the function itself. */
const MAX_TERMS = 16;
const MAX_ANCHORS = 256;

/** An estimate may be wrong in so many of its last bits. It takes under a hundred roundings, and nothing cancels. */
export const DOUBTFUL_BITS = 16;

/** Estimates functions from their values at anchors, which are arguments that came before. */
export class Nearby<T> {
  private readonly wide: Wide<T>;
  /** The anchors by their values in float64. The arithmetic remembers the functions' values there. */
  private readonly anchors = new Map<number, T>();

  constructor(wide: Wide<T>) {
    this.wide = wide;
  }

  forget(): void {
    this.anchors.clear();
  }

  estimate(name: Continued, x: T): T {
    const { wide } = this;
    const key = wide.approximate(x);
    const anchor = this.anchors.get(key);
    if (anchor !== undefined) {
      const step = wide.binary("sub", x, anchor);
      const log2Step = wide.log2Size(step);
      const log2Reach = Math.min(0, wide.log2Size(anchor)) - wide.bits / MAX_TERMS;
      if (log2Step < log2Reach) {
        const value = wide.unary(name, anchor);
        // Beside a zero of the function the change could cancel the value.
        const isSafe = log2Step < log2Reach + Math.min(0, wide.log2Size(value));
        return isSafe ? this.continued(name, anchor, value, x, step) : wide.unary(name, x);
      }
    }
    if (this.anchors.size >= MAX_ANCHORS) this.forget();
    this.anchors.set(key, x);
    return wide.unary(name, x);
  }

  /** The function at x = a + h, from its value at a. */
  private continued(name: Continued, a: T, value: T, x: T, h: T): T {
    const { wide } = this;
    const add = (p: T, q: T): T => wide.binary("add", p, q);
    const mul = (p: T, q: T): T => wide.binary("mul", p, q);
    const div = (p: T, q: T): T => wide.binary("div", p, q);
    const neg = (p: T): T => wide.unary("neg", p);
    switch (name) {
      case "exp":
        return this.taylor([value], h);
      case "sin":
      case "cos": {
        const slope = name === "sin" ? wide.unary("cos", a) : neg(wide.unary("sin", a));
        return this.taylor([value, slope, neg(value), neg(slope)], h);
      }
      case "log": {
        // log x - log a = 2 atanh(h / (x + a)).
        const t = div(h, add(x, a));
        const half = this.oddSeries(t, mul(t, t));
        return add(value, add(half, half));
      }
      case "atan": {
        // atan x - atan a = atan(h / (1 + x a)).
        const t = div(h, add(wide.fromNumber(1), mul(x, a)));
        return add(value, this.oddSeries(t, neg(mul(t, t))));
      }
    }
  }

  /** The sum of d_k h^k / k!, for derivatives d_k that repeat. */
  private taylor(derivatives: readonly T[], h: T): T {
    const { wide } = this;
    // The first term that is left out is negligible even against a value as small as h.
    const degree = Math.ceil(wide.bits / -wide.log2Size(h));
    let sum = derivatives[degree % derivatives.length];
    for (let k = degree; k > 0; k--) {
      const rest = wide.binary("div", wide.binary("mul", sum, h), wide.fromNumber(k));
      sum = wide.binary("add", derivatives[(k - 1) % derivatives.length], rest);
    }
    return sum;
  }

  /** The sum of t ratio^k / (2k + 1), until its terms are negligible against t. */
  private oddSeries(t: T, ratio: T): T {
    const { wide } = this;
    const terms = Math.ceil(wide.bits / -wide.log2Size(ratio));
    let power = t;
    let sum = t;
    for (let k = 1; k < terms; k++) {
      power = wide.binary("mul", power, ratio);
      sum = wide.binary("add", sum, wide.binary("div", power, wide.fromNumber(2 * k + 1)));
    }
    return sum;
  }
}
