import { Decimal } from "../../numbers/decimal.ts";
import { gcd } from "../../numbers/polynomial/integer.ts";
import type { Operator } from "./derive.ts";
import type { Lifted } from "./lift.ts";

/** Whole coefficients that are longer come from a rounded constant, and are given as decimals of this length. */
const MAX_DIGITS = { whole: 24, decimal: 17 };

/** The text is a formula that `map` takes. */
export function printOperator({ above, below }: Operator, unknown: string): { text: string; latex: string } {
  const common = (above.denominator * below.denominator) / gcd(above.denominator, below.denominator);
  const whole = ({ re, im, denominator }: Lifted): bigint[][] =>
    re.map((_, k) => [re[k], im[k]].map((part) => (part * common) / denominator));
  const [top, bottom] = [whole(above), whole(below)];
  const isExact = [...top, ...bottom].flat().every((part) => String(part).length <= MAX_DIGITS.whole);
  const spell = (part: bigint): string => {
    const value = Decimal.from(String(part));
    if (isExact || part === 0n) return String(part);
    const divisor = Decimal.from(String(common));
    return String(value.dividedBy(divisor, value.order - divisor.order - MAX_DIGITS.decimal));
  };
  const [numerator, denominator] = [top, bottom].map((coefficients) =>
    sumOf(
      coefficients.map((parts) => parts.map(spell)),
      unknown,
    ),
  );
  const tex = (text: string): string =>
    text
      .replace(/\^(\d+)/g, "^{$1}")
      .replace(/(?<=\d)e\+?(-?\d+)/g, " \\cdot 10^{$1}")
      .replace(/\bx(\d)/g, "x_$1");
  if (denominator === "1") return { text: numerator, latex: tex(numerator) };
  return { text: `(${numerator}) / (${denominator})`, latex: `\\frac{${tex(numerator)}}{${tex(denominator)}}` };
}

function sumOf(coefficients: readonly string[][], unknown: string): string {
  const terms = coefficients.flatMap(([re, im], k) => {
    if (re === "0" && im === "0") return [];
    const power = k === 0 ? "" : k === 1 ? ` ${unknown}` : ` ${unknown}^${k}`;
    const factor = im === "0" ? re : re === "0" ? `${im} i` : `(${re} + ${im} i)`;
    return (factor + power).replace(/^(-?)1 /, "$1");
  });
  return terms.reverse().join(" + ").replaceAll("+ -", "- ") || "0";
}
