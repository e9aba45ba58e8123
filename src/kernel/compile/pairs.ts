import type { Field } from "../../numbers/arithmetic.ts";
import { type Graph, isConstant, type Operand } from "./graph.ts";
import { RATE, type Value } from "./ir.ts";

/** A complex number as two real values. A real number is a pair whose `im` is the constant 0, which costs nothing. */
export interface Pair {
  readonly re: Value;
  readonly im: Value;
}

export type Operation = "add" | "sub" | "mul" | "div";

export const isReal = (a: Pair): boolean => isConstant(a.im, 0);

/** A polynomial's coefficients from the highest power down, each with the gap to the next power, or to 0. */
export function hornerSteps(coefficients: ReadonlyMap<number, Pair>): { coefficient: Pair; gap: number }[] {
  const terms = [...coefficients].sort(([i], [j]) => j - i);
  return terms.map(([power, coefficient], k) => {
    const [nextPower] = terms[k + 1] ?? [0];
    return { coefficient, gap: power - nextPower };
  });
}

/** Complex arithmetic, lowered to real operations. */
export class Pairs implements Field<Pair> {
  readonly graph: Graph;

  constructor(graph: Graph) {
    this.graph = graph;
  }

  readonly pair = (re: Operand, im: Operand = 0): Pair => ({ re: this.graph.asValue(re), im: this.graph.asValue(im) });
  readonly fromNumber = (value: number): Pair => this.pair(value);
  readonly add = (a: Pair, b: Pair): Pair => this.combine("add", a, b);
  readonly sub = (a: Pair, b: Pair): Pair => this.combine("sub", a, b);
  readonly mul = (a: Pair, b: Pair): Pair => this.combine("mul", a, b);
  readonly div = (a: Pair, b: Pair): Pair => this.combine("div", a, b);
  readonly neg = (a: Pair): Pair => this.sub(this.pair(0), a);
  readonly scale = (a: Pair, by: Operand): Pair => this.mul(a, this.pair(by));

  squaredNorm(a: Pair): Value {
    return this.graph.add(this.graph.mul(a.re, a.re), this.graph.mul(a.im, a.im));
  }

  isZero(a: Pair): Value {
    return this.graph.and(this.graph.eq(a.re, 0), this.graph.eq(a.im, 0));
  }

  select(condition: Value, a: Pair, b: Pair): Pair {
    return this.pair(this.graph.select(condition, a.re, b.re), this.graph.select(condition, a.im, b.im));
  }

  /** Raises to a whole power by repeated squaring. */
  wholePower(base: Pair, exponent: number): Pair {
    if (exponent < 0) return this.div(this.pair(1), this.wholePower(base, -exponent));
    if (exponent <= 1) return exponent === 0 ? this.pair(1) : base;
    if (exponent % 2 === 1) return this.mul(this.wholePower(base, exponent - 1), base);
    const half = this.wholePower(base, exponent / 2);
    return this.mul(half, half);
  }

  /** Horner's rule, stepping over absent powers. */
  horner(coefficients: ReadonlyMap<number, Pair>, z: Pair): Pair {
    let sum = this.pair(0);
    for (const { coefficient, gap } of hornerSteps(coefficients)) {
      sum = this.mul(this.add(sum, coefficient), this.wholePower(z, gap));
    }
    return sum;
  }

  protected combine(operation: Operation, a: Pair, b: Pair): Pair {
    const g = this.graph;
    if (operation === "div") return this.quotient(a, b);
    if (operation !== "mul") return this.pair(g[operation](a.re, b.re), g[operation](a.im, b.im));
    return this.pair(g.sub(g.mul(a.re, b.re), g.mul(a.im, b.im)), g.add(g.mul(a.re, b.im), g.mul(a.im, b.re)));
  }

  /** a / b = a u conj(u b) / |u b|^2, with a power of two u. Quotients with one divisor share its reciprocal. */
  private quotient(a: Pair, b: Pair): Pair {
    const g = this.graph;
    // 49/49 must be 1, in case it is an exponent, and 49 (1/49) is not.
    const isFixed = isReal(b) && [a.re, a.im, b.re].every((part) => part.rate <= RATE.uniform);
    if (isFixed) return this.pair(g.div(a.re, b.re), isReal(a) ? 0 : g.div(a.im, b.re));
    if (isReal(b)) return this.scale(a, g.div(1, b.re));
    // Without the scale, the squares would overflow at 1e19 in float32.
    const unit = g.op("unitScale", b.re, b.im);
    const scaled = this.scale(b, unit);
    return this.mul(a, this.scale(this.pair(scaled.re, g.neg(scaled.im)), g.div(unit, this.squaredNorm(scaled))));
  }
}
