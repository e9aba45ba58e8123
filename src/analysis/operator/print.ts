import { Decimal } from "../../numbers/decimal.ts";
import { gcd } from "../../numbers/polynomial/integer.ts";
import type { Operator } from "./derive.ts";
import type { ExactPolynomial } from "./exact-polynomial.ts";

/** Whole coefficients that are longer come from a rounded constant, and are given as decimals of this length. */
const MAX_DIGITS = { whole: 24, decimal: 17 };

interface Coefficient<T> {
  readonly re: T;
  readonly im: T;
}

/** How the pieces of an operator are spelled. */
interface Notation {
  number(decimal: string): string;
  unknown(name: string): string;
  power(base: string, exponent: number): string;
  quotient(numerator: string, denominator: string): string;
}

const TEXT: Notation = {
  number: (decimal) => decimal,
  unknown: (name) => name,
  power: (base, exponent) => `${base}^${exponent}`,
  quotient: (numerator, denominator) => `(${numerator}) / (${denominator})`,
};

const LATEX: Notation = {
  number(decimal) {
    const [mantissa, exponent] = decimal.split("e");
    return exponent === undefined ? mantissa : `${mantissa} \\cdot 10^{${Number(exponent)}}`;
  },
  unknown: ([letter, index]) => (index === undefined ? letter : `${letter}_${index}`),
  power: (base, exponent) => `${base}^{${exponent}}`,
  quotient: (numerator, denominator) => `\\frac{${numerator}}{${denominator}}`,
};

/** The unknown is z, x1 or x2. The text is a formula that `map` takes. */
export function printOperator(operator: Operator, unknown: string): { text: string; latex: string } {
  const { numerator, denominator } = decimalCoefficients(operator);
  const print = (notation: Notation): string => {
    const top = printPolynomial(numerator, unknown, notation);
    const bottom = printPolynomial(denominator, unknown, notation);
    return bottom === "1" ? top : notation.quotient(top, bottom);
  };
  return { text: print(TEXT), latex: print(LATEX) };
}

/** The coefficients as whole numbers if all of those are short, and otherwise rounded, over a monic denominator. */
function decimalCoefficients(operator: Operator): Record<"numerator" | "denominator", Coefficient<string>[]> {
  const common = lcm(operator.numerator.divisor, operator.denominator.divisor);
  const timesCommon = ({ re, im, divisor }: ExactPolynomial): Coefficient<bigint>[] =>
    re.map((_, k) => ({ re: (re[k] * common) / divisor, im: (im[k] * common) / divisor }));
  const numerator = timesCommon(operator.numerator);
  const denominator = timesCommon(operator.denominator);

  const isShort = (part: bigint): boolean => String(part).length <= MAX_DIGITS.whole;
  const staysWhole = [...numerator, ...denominator].every(({ re, im }) => isShort(re) && isShort(im));
  const spellPart = (part: bigint): string =>
    staysWhole || part === 0n ? String(part) : roundedQuotient(part, common);
  const spell = ({ re, im }: Coefficient<bigint>) => ({ re: spellPart(re), im: spellPart(im) });
  return { numerator: numerator.map(spell), denominator: denominator.map(spell) };
}

const lcm = (a: bigint, b: bigint): bigint => (a * b) / gcd(a, b);

function roundedQuotient(a: bigint, b: bigint): string {
  const dividend = Decimal.from(String(a));
  const divisor = Decimal.from(String(b));
  return String(dividend.dividedBy(divisor, dividend.order - divisor.order - MAX_DIGITS.decimal));
}

/** The highest power comes first. */
function printPolynomial(coefficients: readonly Coefficient<string>[], unknown: string, notation: Notation): string {
  const variable = notation.unknown(unknown);
  const terms: string[] = [];
  for (let k = coefficients.length - 1; k >= 0; k--) {
    const { re, im } = coefficients[k];
    if (re === "0" && im === "0") continue;
    const factors = factorsOf(notation.number(re), notation.number(im));
    if (k > 0) factors.push(k === 1 ? variable : notation.power(variable, k));
    terms.push(printProduct(factors));
  }
  return terms.length > 0 ? terms.reduce(printSum) : "0";
}

function factorsOf(re: string, im: string): string[] {
  if (im === "0") return [re];
  if (re === "0") return [im, "i"];
  return [`(${printSum(re, printProduct([im, "i"]))})`];
}

/** A leading 1 is left out if another factor follows. */
function printProduct([first, ...rest]: readonly string[]): string {
  if (rest.length > 0 && first === "1") return rest.join(" ");
  if (rest.length > 0 && first === "-1") return `-${rest.join(" ")}`;
  return [first, ...rest].join(" ");
}

const printSum = (left: string, right: string): string =>
  right.startsWith("-") ? `${left} - ${right.slice(1)}` : `${left} + ${right}`;
