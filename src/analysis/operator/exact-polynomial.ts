import { type Complex, complex } from "../../numbers/complex.ts";
import { Decimal } from "../../numbers/decimal.ts";
import type { GaussianPolynomial } from "../../numbers/polynomial/integer-roots.ts";

/** A polynomial whose coefficient k is the complex fraction (re[k] + i im[k]) / divisor. The divisor is positive. */
export interface ExactPolynomial extends GaussianPolynomial {
  readonly divisor: bigint;
}

/** The zero polynomial has the degree -1. */
export const degreeOf = ({ re }: ExactPolynomial): number => re.length - 1;

export const hasRealCoefficients = ({ im }: ExactPolynomial): boolean => im.every((part) => part === 0n);

/** The division is done in decimals, since both integers may be beyond the range of float64. */
export function leadingCoefficient({ re, im, divisor }: ExactPolynomial): Complex {
  const leading = (parts: readonly bigint[]): number =>
    Decimal.from(String(parts.at(-1) ?? 0)).over(Decimal.from(String(divisor)));
  return complex(leading(re), leading(im));
}
