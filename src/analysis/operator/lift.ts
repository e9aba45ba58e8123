import type { GaussianPolynomial } from "../../numbers/polynomial/integer-roots.ts";
import { NoOperator } from "./fractions.ts";
import { Modular, primes, type Residues } from "./modular.ts";

/** A polynomial with rational coefficients, as whole ones over a common positive denominator. */
export interface Lifted extends GaussianPolynomial {
  readonly denominator: bigint;
}

/** A fraction is accepted if it is shorter than the modulus by so many bits, which a false one is once in 2^40 times. */
const SPARE_BITS = 40n;

/** Some polynomials modulo one prime. */
export interface Image {
  readonly polynomials: readonly Residues[];
  /** Equal for images whose polynomials correspond. */
  readonly shape: string;
  /** What it cost: the square of an operator's degree, for each that was computed. */
  readonly work: number;
}

/** Some seconds. Rounded constants at a high degree take more. */
const MAX_WORK = 6e6;

/** Polynomials over the Gaussian rationals, from their images modulo one prime after another. `i` is a root of -1. */
export async function recover<T extends Image>(
  imageOf: (ring: Modular, i: number) => Promise<T>,
): Promise<{ image: T; lifted: Lifted[] }> {
  // A prime that divides some resultant gives other degrees. Such images never add up, and the rest are kept apart.
  const lifters = new Map<string, Lifter>();
  const supply = primes();
  for (let count = 1, nextTry = 2, work = 0, isReal = false; work < MAX_WORK; count++) {
    const ring = new Modular(supply.next().value);
    const root = ring.rootOfMinusOne();
    const image = await imageOf(ring, root);
    const second: T = isReal ? image : await imageOf(ring, ring.prime - root);
    isReal = String(image.polynomials) === String(second.polynomials);
    work += (isReal ? 1 : 2) * image.work;
    if (image.shape !== second.shape) continue;
    const lifter = lifters.get(image.shape) ?? new Lifter();
    lifters.set(image.shape, lifter);
    lifter.include(ring, root, image.polynomials, second.polynomials);
    if (count < nextTry && work < MAX_WORK) continue;
    nextTry = Math.ceil(1.3 * count);
    const lifted = lifter.lift();
    if (lifted) return { image, lifted };
  }
  throw new NoOperator("the operator's coefficients are too long");
}

class Lifter {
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
