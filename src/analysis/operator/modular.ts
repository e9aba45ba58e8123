/** A polynomial modulo a prime: its coefficients in ascending order, the last of them not zero. */
export type Residues = readonly number[];

/** A monic factor, and how often it divides. */
export interface Factor {
  readonly polynomial: Residues;
  readonly multiplicity: number;
}

/** Below this bound, the product of two residues stays exact in float64, even with a third added. */
const PRIME_BOUND = 2 ** 26;

/** The primes that are 1 modulo 4, where -1 has a square root, from the largest down. */
export function* primes(): Generator<number, never> {
  for (let candidate = PRIME_BOUND - 3; ; candidate -= 4) {
    if (isOddPrime(candidate)) yield candidate;
  }
}

function isOddPrime(odd: number): boolean {
  for (let divisor = 3; divisor * divisor <= odd; divisor += 2) {
    if (odd % divisor === 0) return false;
  }
  return true;
}

const trimmed = (a: number[]): Residues => a.slice(0, a.findLastIndex((value) => value !== 0) + 1);

/** Numbers and polynomials modulo a prime, where greatest common divisors are exact and no coefficient grows. */
export class Modular {
  readonly prime: number;

  constructor(prime: number) {
    this.prime = prime;
  }

  /** The residue of a whole number, from 0 up to the prime. */
  reduce(value: number): number {
    return value - Math.floor(value / this.prime) * this.prime;
  }

  /** A power of a residue, by repeated squaring. */
  power(base: number, exponent: number): number {
    if (exponent === 0) return 1;
    const evenPart = this.power(this.reduce(base * base), Math.floor(exponent / 2));
    return exponent % 2 === 0 ? evenPart : this.reduce(evenPart * base);
  }

  /** The extended Euclidean algorithm keeps remainder = cofactor * value, until the remainder is 1. */
  inverse(value: number): number {
    let remainderBefore = this.prime;
    let remainder = value;
    let cofactorBefore = 0;
    let cofactor = 1;
    while (remainder > 1) {
      const quotient = Math.floor(remainderBefore / remainder);
      const nextRemainder = remainderBefore - quotient * remainder;
      const nextCofactor = cofactorBefore - quotient * cofactor;
      remainderBefore = remainder;
      remainder = nextRemainder;
      cofactorBefore = cofactor;
      cofactor = nextCofactor;
    }
    return this.reduce(cofactor);
  }

  /** By Euler's criterion, b^((p - 1) / 4) is a square root of -1 for each b that is not a square. */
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

  sub(a: Residues, b: Residues): Residues {
    return this.add(a, b, -1);
  }

  scale(a: Residues, factor: number): Residues {
    return this.add([], a, factor);
  }

  /** The polynomial with this one coefficient, which is empty for 0. */
  constant(value: number): Residues {
    return trimmed([this.reduce(value)]);
  }

  mul(a: Residues, b: Residues): Residues {
    const product = new Array<number>(Math.max(0, a.length + b.length - 1)).fill(0);
    for (let i = 0; i < a.length; i++) {
      if (a[i] === 0) continue;
      for (let j = 0; j < b.length; j++) product[i + j] = this.reduce(product[i + j] + a[i] * b[j]);
    }
    return trimmed(product);
  }

  valueAt(a: Residues, point: number): number {
    return a.reduceRight((sum, value) => this.reduce(sum * point + value), 0);
  }

  derivative(a: Residues): Residues {
    return trimmed(a.slice(1).map((value, k) => this.reduce(value * (k + 1))));
  }

  /** Divides `a` by the leading coefficient of `other`. */
  overLeading(a: Residues, other: Residues): Residues {
    return this.scale(a, this.inverse(other.at(-1) ?? 1));
  }

  monic(a: Residues): Residues {
    return this.overLeading(a, a);
  }

  /** Long division. */
  divide(a: Residues, b: Residues): { quotient: Residues; remainder: Residues } {
    const rest = [...a];
    const highestFirst: number[] = [];
    const overLeading = this.inverse(b[b.length - 1]);
    for (let k = a.length - b.length; k >= 0; k--) {
      const factor = this.reduce(rest[k + b.length - 1] * overLeading);
      highestFirst.push(factor);
      if (factor === 0) continue;
      for (let j = 0; j < b.length; j++) rest[k + j] = this.reduce(rest[k + j] - factor * b[j]);
    }
    return { quotient: highestFirst.reverse(), remainder: trimmed(rest) };
  }

  quotient(a: Residues, b: Residues): Residues {
    return this.divide(a, b).quotient;
  }

  /** The monic greatest common divisor, by Euclid's algorithm. */
  gcd(first: Residues, second: Residues): Residues {
    let a = first;
    let b = second;
    while (b.length > 0) [a, b] = [b, this.divide(a, b).remainder];
    return this.monic(a);
  }

  /**
   * The square-free factorisation: the product of the simple roots, that of the double ones, and so on. In round m,
   * `distinct` has once each root of multiplicity at least m, and `repeated` has each root m fewer times than `a`.
   */
  squareFreeFactors(a: Residues): Factor[] {
    if (a.length <= 1) return [];
    const factors: Factor[] = [];
    let repeated = this.gcd(a, this.derivative(a));
    let distinct = this.monic(this.quotient(a, repeated));
    for (let multiplicity = 1; distinct.length > 1; multiplicity++) {
      const higher = this.gcd(distinct, repeated);
      if (higher.length < distinct.length) factors.push({ polynomial: this.quotient(distinct, higher), multiplicity });
      distinct = higher;
      repeated = this.quotient(repeated, higher);
    }
    return factors;
  }
}
