/** The greatest common divisor of two whole numbers that are not negative, by Euclid's algorithm. */
export const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
