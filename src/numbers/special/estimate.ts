import { abs, type Complex, finite, NOT_A_NUMBER } from "../complex.ts";

/** A value with an estimate of its absolute error, by which a function chooses between methods or gives up. */
export interface Estimate {
  readonly value: Complex;
  readonly error: number;
}

export const NO_ESTIMATE: Estimate = { value: NOT_A_NUMBER, error: Number.POSITIVE_INFINITY };

/** The estimates are pessimistic: true errors are typically ten times smaller. */
export const LARGEST_TRUSTED_ERROR = 1e-10;

/** A relative error at which no other method is tried. */
const SHARP_ERROR = 1e-13;

/** The estimate with the smaller error, among those that are finite. */
export const better = (first: Estimate, second: Estimate): Estimate =>
  finite(first.value) && (first.error <= second.error || !finite(second.value)) ? first : second;

/** Whether trying another method could gain little. */
export const isSharp = ({ value, error }: Estimate): boolean => finite(value) && error <= SHARP_ERROR * abs(value);

/**
 * The value, or NaN if its error is too large. Below `floor` the error is judged absolutely, or a root finder would
 * meet NaN as it closes in on a zero.
 */
export const trustedValue = ({ value, error }: Estimate, floor = 1): Complex =>
  error <= LARGEST_TRUSTED_ERROR * Math.max(floor, abs(value)) ? value : NOT_A_NUMBER;
