import type { GaussianPolynomial } from "../polynomial/integer-roots.ts";
import type { Modular, Residues } from "./modular.ts";

/** A polynomial with rational coefficients, as whole ones over a common positive denominator. */
export interface Lifted extends GaussianPolynomial {
  readonly denominator: bigint;
}

/** A fraction is accepted if it is shorter than the modulus by so many bits, which a false one is once in 2^40 times. */
const SPARE_BITS = 40n;

/** Recovers polynomials over the Gaussian rationals from their images modulo several primes. */
export class Lifter {
  private modulus = 1n;
  /** For each polynomial, its real parts and its imaginary parts. */
  private residues: bigint[][][] = [];

  /** The images in which i became `root`, and those in which it became its negative. */
  include(ring: Modular, root: number, first: readonly Residues[], second: readonly Residues[]): void {
    const prime = BigInt(ring.prime);
    const unit = ring.inverse(Number(this.modulus % prime));
    const [half, halfOverRoot] = [ring.inverse(2), ring.inverse(ring.reduce(2 * root))];
    this.residues = first.map((image, n) =>
      [1, -1].map((sign, part) =>
        image.map((value, k) => {
          const now = ring.reduce(ring.reduce(value + sign * second[n][k]) * (sign > 0 ? half : halfOverRoot));
          const before = this.residues[n]?.[part][k] ?? 0n;
          return before + this.modulus * BigInt(ring.reduce(ring.reduce(now - Number(before % prime)) * unit));
        }),
      ),
    );
    this.modulus *= prime;
  }

  /** Undefined while there have been too few primes. */
  lift(): Lifted[] | undefined {
    const lifted: Lifted[] = [];
    for (const parts of this.residues) {
      let denominator = 1n;
      for (const residue of parts.flat()) {
        const factor = this.denominatorOf((residue * denominator) % this.modulus);
        if (!factor) return undefined;
        denominator *= factor;
      }
      const [re, im] = parts.map((part) => part.map((residue) => this.signed((residue * denominator) % this.modulus)));
      const isShort = (value: bigint): boolean => (value < 0n ? -value : value) << SPARE_BITS < this.modulus;
      if (![...re, ...im, denominator].every(isShort)) return undefined;
      lifted.push({ re, im, denominator });
    }
    return lifted;
  }

  private signed(residue: bigint): bigint {
    return 2n * residue > this.modulus ? residue - this.modulus : residue;
  }

  /** Of the short fraction with this residue. Euclid's algorithm meets it on the way, just before a very large quotient. */
  private denominatorOf(residue: bigint): bigint | undefined {
    let [a, b, before, denominator] = [this.modulus, residue, 0n, 1n];
    while (b > 0n) {
      const quotient = a / b;
      if (quotient >> SPARE_BITS > 0n) return denominator < 0n ? -denominator : denominator;
      [a, b, before, denominator] = [b, a - quotient * b, denominator, before - quotient * denominator];
    }
    return residue === 0n ? 1n : undefined;
  }
}
