/** Coefficients in ascending order, the last of them not zero. */
export type Residues = readonly number[];

/** A monic factor, and how often it divides. */
export interface Factor {
  readonly polynomial: Residues;
  readonly multiplicity: number;
}

/** Products of two residues stay exact in float64, even with a third added. */
const LARGEST_PRIME = 2 ** 26;

/** Those that are 1 modulo 4, where -1 has a square root. */
export function* primes(): Generator<number, never> {
  for (let p = LARGEST_PRIME - 3; ; p -= 4) {
    let divisor = 3;
    while (divisor * divisor <= p && p % divisor !== 0) divisor += 2;
    if (divisor * divisor > p) yield p;
  }
}

const trimmed = (a: number[]): Residues => a.slice(0, a.findLastIndex((value) => value !== 0) + 1);

/** Polynomials modulo a prime, where greatest common divisors are exact and no coefficient grows. */
export class Modular {
  readonly prime: number;

  constructor(prime: number) {
    this.prime = prime;
  }

  reduce(value: number): number {
    return value - Math.floor(value / this.prime) * this.prime;
  }

  power(base: number, exponent: number): number {
    if (exponent === 0) return 1;
    const half = this.power(this.reduce(base * base), Math.floor(exponent / 2));
    return exponent % 2 === 0 ? half : this.reduce(half * base);
  }

  inverse(value: number): number {
    let [a, b, before, factor] = [this.prime, value, 0, 1];
    while (b > 1) {
      const quotient = Math.floor(a / b);
      const [rest, next] = [a - quotient * b, before - quotient * factor];
      a = b;
      b = rest;
      before = factor;
      factor = next;
    }
    return this.reduce(factor);
  }

  rootOfMinusOne(): number {
    for (let base = 2; ; base++) {
      const root = this.power(base, (this.prime - 1) / 4);
      if (this.reduce(root * root) === this.prime - 1) return root;
    }
  }

  /** a + factor b. */
  add(a: Residues, b: Residues, factor = 1): Residues {
    const length = Math.max(a.length, b.length);
    return trimmed(Array.from({ length }, (_, k) => this.reduce((a[k] ?? 0) + factor * (b[k] ?? 0))));
  }

  mul(a: Residues, b: Residues): Residues {
    const product = new Array<number>(Math.max(0, a.length + b.length - 1)).fill(0);
    for (let i = 0; i < a.length; i++)
      for (let j = 0; a[i] !== 0 && j < b.length; j++) product[i + j] = this.reduce(product[i + j] + a[i] * b[j]);
    return trimmed(product);
  }

  valueAt(a: Residues, point: number): number {
    return a.reduceRight((sum, value) => this.reduce(sum * point + value), 0);
  }

  derivative(a: Residues): Residues {
    return trimmed(a.slice(1).map((value, k) => this.reduce(value * (k + 1))));
  }

  /** Divided by the leading coefficient of `like`. */
  normalised(a: Residues, like = a): Residues {
    return this.add([], a, this.inverse(like[like.length - 1] ?? 1));
  }

  divide(a: Residues, b: Residues): { quotient: Residues; remainder: Residues } {
    const [rest, quotient, unit] = [[...a], [] as number[], this.inverse(b[b.length - 1])];
    for (let k = a.length - b.length; k >= 0; k--) {
      const factor = this.reduce(rest[k + b.length - 1] * unit);
      quotient.push(factor);
      for (let j = 0; factor !== 0 && j < b.length; j++) rest[k + j] = this.reduce(rest[k + j] - factor * b[j]);
    }
    return { quotient: quotient.reverse(), remainder: trimmed(rest) };
  }

  over(a: Residues, b: Residues): Residues {
    return this.divide(a, b).quotient;
  }

  gcd(first: Residues, second: Residues): Residues {
    let [a, b] = [first, second];
    while (b.length > 0) [a, b] = [b, this.divide(a, b).remainder];
    return this.normalised(a);
  }

  /** The product of the simple roots, that of the double ones, and so on. */
  squareFreeFactors(a: Residues): Factor[] {
    const factors: Factor[] = [];
    let repeated = this.gcd(a, this.derivative(a));
    let distinct = a.length > 1 ? this.normalised(this.over(a, repeated)) : [];
    for (let multiplicity = 1; distinct.length > 1; multiplicity++) {
      const more = this.gcd(distinct, repeated);
      if (more.length < distinct.length) factors.push({ polynomial: this.over(distinct, more), multiplicity });
      [distinct, repeated] = [more, this.over(repeated, more)];
    }
    return factors;
  }
}
