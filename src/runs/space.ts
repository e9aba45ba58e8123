import type { Arithmetic } from "../numbers/arithmetic.ts";
import { complex64, real64 } from "../numbers/float64.ts";
import { complexMultiprecision } from "../numbers/multiprecision/complex.ts";
import { type Big, bitsFor, Mpfr } from "../numbers/multiprecision/mpfr.ts";
import { realMultiprecision } from "../numbers/multiprecision/real.ts";

/** An arithmetic, and how its finite numbers are written: one text, or two for a complex number. */
export interface Space<T> {
  readonly arithmetic: Arithmetic<T>;
  write(value: T): string[];
}

/** A whole number is written as 2.0. */
const withPoint = (text: string): string => (/[.e]/.test(text) ? text : `${text}.0`);

/** Calls `use` with the numbers that a run needs. */
export async function inSpace<R>(
  isReal: boolean,
  digits: number | undefined,
  use: <T>(space: Space<T>) => Promise<R>,
): Promise<R> {
  if (digits === undefined) {
    const write = (value: number): string => withPoint(String(value));
    return isReal
      ? use({ arithmetic: real64, write: (value) => [write(value)] })
      : use({ arithmetic: complex64, write: ({ re, im }) => [write(re), write(im)] });
  }
  const mpfr = await Mpfr.load(bitsFor(digits));
  // Cached values of the run before would otherwise shorten this one's time.
  mpfr.forget();
  const write = (value: Big): string => {
    const decimal = mpfr.toDecimal(value);
    return withPoint(String(decimal.sign === 0 ? decimal : decimal.rounded(decimal.order + 1 - digits)));
  };
  return isReal
    ? use({ arithmetic: realMultiprecision(mpfr), write: (value) => [write(value)] })
    : use({ arithmetic: complexMultiprecision(mpfr), write: (value) => value.map(write) });
}
