// From polynomials modulo primes back to exact ones. The Chinese remainder theorem joins the images into one modulo the
// product of the primes, and rational reconstruction finds the short fraction behind each residue.

import { magnitude } from "../../numbers/polynomial/integer.ts";
import type { ExactPolynomial } from "./exact-polynomial.ts";
import { NoOperator } from "./fractions.ts";
import { Modular, primes, type Residues } from "./modular.ts";

/** Some polynomials modulo one prime. */
export interface Image {
  readonly polynomials: readonly Residues[];
  /** Images whose polynomials correspond have the same shape. */
  readonly shape: string;
  /** What the image cost: the square of an operator's degree, for each that was computed. */
  readonly work: number;
}

/** A fraction is accepted if it is shorter than the modulus by so many bits. A false one is, once in 2^40 times. */
const SPARE_BITS = 40n;
/** This much work takes some seconds. Rounded constants at a high degree need more, and are given up. */
const MAX_WORK = 6e6;
/** A reconstruction is slow, so the next is tried only when the number of primes has grown by this factor. */
const RETRY_GROWTH = 1.3;

/**
 * Polynomials over the Gaussian rationals, from their images modulo one prime after another. `imageOf` is told which
 * square root of -1 stands for i. The last image is returned too, for what it knows beside the coefficients.
 */
export async function liftFromPrimes<T extends Image>(
  imageOf: (ring: Modular, i: number) => Promise<T>,
): Promise<{ image: T; lifted: ExactPolynomial[] }> {
  // A prime that divides some resultant gives other degrees. Such images never add up, and the rest are kept apart.
  const liftersByShape = new Map<string, Lifter>();
  const supply = primes();
  let work = 0;
  let nextTry = 2;
  let isReal = false;
  for (let count = 1; work < MAX_WORK; count++) {
    const ring = new Modular(supply.next().value);
    const i = ring.rootOfMinusOne();
    const image = await imageOf(ring, i);
    // The other root of -1 gives the image of the complex conjugate. Once the two have agreed, it is spared.
    const conjugate: T = isReal ? image : await imageOf(ring, ring.prime - i);
    isReal = String(image.polynomials) === String(conjugate.polynomials);
    work += (isReal ? 1 : 2) * image.work;
    if (image.shape !== conjugate.shape) continue;

    const lifter = liftersByShape.get(image.shape) ?? new Lifter();
    liftersByShape.set(image.shape, lifter);
    lifter.include(ring, realAndImaginaryParts(ring, i, image, conjugate));

    const isLastChance = work >= MAX_WORK;
    if (count < nextTry && !isLastChance) continue;
    nextTry = Math.ceil(RETRY_GROWTH * count);
    const lifted = lifter.lift();
    if (lifted) return { image, lifted };
  }
  throw new NoOperator("the operator's coefficients are too long");
}

/** The real and the imaginary parts of a polynomial's coefficients, as residues. */
interface Parts<T> {
  readonly re: readonly T[];
  readonly im: readonly T[];
}

/** Re c = (c + conj c) / 2 and Im c = (c - conj c) / 2i, for each coefficient c. */
function realAndImaginaryParts(ring: Modular, i: number, image: Image, conjugate: Image): Parts<number>[] {
  const overTwo = ring.inverse(2);
  const overTwoI = ring.inverse(ring.reduce(2 * i));
  return image.polynomials.map((polynomial, n) => {
    const conjugates = conjugate.polynomials[n];
    return {
      re: polynomial.map((value, k) => ring.reduce(ring.reduce(value + conjugates[k]) * overTwo)),
      im: polynomial.map((value, k) => ring.reduce(ring.reduce(value - conjugates[k]) * overTwoI)),
    };
  });
}

/** Some polynomials modulo the product of the primes so far. */
class Lifter {
  private modulus = 1n;
  private polynomials: Parts<bigint>[] = [];

  /** The number that is x modulo M and r modulo p is x + M ((r - x) / M mod p), by the Chinese remainder theorem. */
  include(ring: Modular, images: readonly Parts<number>[]): void {
    const prime = BigInt(ring.prime);
    const overModulus = ring.inverse(Number(this.modulus % prime));
    const join = (residues: readonly number[], known: readonly bigint[] = []): bigint[] =>
      residues.map((residue, k) => {
        const before = known[k] ?? 0n;
        const difference = ring.reduce(residue - Number(before % prime));
        return before + this.modulus * BigInt(ring.reduce(difference * overModulus));
      });
    this.polynomials = images.map(({ re, im }, n) => ({
      re: join(re, this.polynomials[n]?.re),
      im: join(im, this.polynomials[n]?.im),
    }));
    this.modulus *= prime;
  }

  /** The result is undefined while there have been too few primes. */
  lift(): ExactPolynomial[] | undefined {
    const lifted: ExactPolynomial[] = [];
    for (const parts of this.polynomials) {
      const polynomial = this.liftPolynomial(parts);
      if (!polynomial) return undefined;
      lifted.push(polynomial);
    }
    return lifted;
  }

  private liftPolynomial(parts: Parts<bigint>): ExactPolynomial | undefined {
    // Each coefficient adds only what its denominator has beyond those before it, which is mostly nothing.
    let divisor = 1n;
    for (const residue of [...parts.re, ...parts.im]) {
      const factor = this.denominatorOf((residue * divisor) % this.modulus);
      if (!factor) return undefined;
      divisor *= factor;
    }
    const numeratorOf = (residue: bigint): bigint => this.nearestToZero((residue * divisor) % this.modulus);
    const re = parts.re.map(numeratorOf);
    const im = parts.im.map(numeratorOf);
    const isShort = (value: bigint): boolean => magnitude(value) << SPARE_BITS < this.modulus;
    return [...re, ...im, divisor].every(isShort) ? { re, im, divisor } : undefined;
  }

  private nearestToZero(residue: bigint): bigint {
    return 2n * residue > this.modulus ? residue - this.modulus : residue;
  }

  /**
   * The denominator of the short fraction with this residue. The extended Euclidean algorithm keeps
   * remainder = cofactor * residue, and meets that fraction just before a very large quotient.
   */
  private denominatorOf(residue: bigint): bigint | undefined {
    if (residue === 0n) return 1n;
    let remainderBefore = this.modulus;
    let remainder = residue;
    let cofactorBefore = 0n;
    let cofactor = 1n;
    while (remainder > 0n) {
      const quotient = remainderBefore / remainder;
      if (quotient >> SPARE_BITS > 0n) return magnitude(cofactor);
      [remainderBefore, remainder] = [remainder, remainderBefore - quotient * remainder];
      [cofactorBefore, cofactor] = [cofactor, cofactorBefore - quotient * cofactor];
    }
    return undefined;
  }
}
