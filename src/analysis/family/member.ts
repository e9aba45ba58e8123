import { add, type Complex, mul, ZERO } from "../../numbers/complex.ts";
import type { FamilyPolynomial } from "../operator/derive-family.ts";

/** The value of a polynomial with ascending coefficients, by Horner's rule. */
export const valueAt = (coefficients: readonly Complex[], z: Complex): Complex =>
  coefficients.reduceRight((sum, coefficient) => add(mul(sum, z), coefficient), ZERO);

/** The polynomial in the unknown, at one value of the parameter. */
export const memberAt = (polynomial: FamilyPolynomial, value: Complex): Complex[] =>
  polynomial.map((row) => valueAt(row, value));
