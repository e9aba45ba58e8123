/** The groups are the sign, the whole part, the fraction and the exponent. There has to be a digit. */
const LITERAL = /^\s*([-+]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([-+]?\d+))?\s*$/i;

/** A sum of two decimals has as many digits as their exponents are apart, so the exponents are bounded. */
const MAX_EXPONENT = 100_000;

/** As JavaScript does, a decimal prints without an exponent if its first digit stands within these powers of ten. */
const PLAIN_ORDERS = { lowest: -6, highest: 20 };

const powerOfTen = (exponent: number): bigint => 10n ** BigInt(exponent);
const sizeOf = (value: bigint): bigint => (value < 0n ? -value : value);

/** Puts the point after so many digits, or pads with zeros up to there. */
const withPoint = (digits: string, wholeDigits: number): string =>
  digits.length > wholeDigits
    ? `${digits.slice(0, wholeDigits)}.${digits.slice(wholeDigits)}`
    : digits.padEnd(wholeDigits, "0");

/** A decimal of any length, coefficient * 10^exponent, for the coordinates of a view. Sums and products are exact. */
export class Decimal {
  private readonly coefficient: bigint;
  private readonly exponent: number;
  private split: readonly [high: number, low: number] | undefined;

  private constructor(coefficient: bigint, exponent: number) {
    this.coefficient = coefficient;
    this.exponent = coefficient === 0n ? 0 : exponent;
  }

  /** The result is undefined unless the text is a plain number such as `-1.5e-40`. */
  static parse(text: string): Decimal | undefined {
    const match = LITERAL.exec(text);
    if (!match) return undefined;
    const [, sign, whole, fraction, exponent = "0"] = match;
    if (Math.abs(Number(exponent)) > MAX_EXPONENT) return undefined;
    return new Decimal(BigInt(sign + whole + fraction), Number(exponent) - fraction.length);
  }

  /** A number stands for the digits with which it prints, so 0.1 is one tenth. */
  static from(value: Decimal | number | string): Decimal {
    const decimal = value instanceof Decimal ? value : Decimal.parse(String(value));
    if (!decimal) throw new RangeError(`${value} is not a finite decimal`);
    return decimal;
  }

  /** The exact value of a finite float64, by m / 2^k = m 5^k / 10^k. */
  static ofBinary(value: number): Decimal {
    let whole = value;
    let doublings = 0;
    while (!Number.isInteger(whole)) {
      whole *= 2;
      doublings++;
    }
    return new Decimal(BigInt(whole) * 5n ** BigInt(doublings), -doublings);
  }

  get sign(): number {
    return Math.sign(Number(this.coefficient));
  }

  /** The power of ten of the first digit, or minus infinity for zero. */
  get order(): number {
    return this.coefficient === 0n ? -Infinity : String(sizeOf(this.coefficient)).length - 1 + this.exponent;
  }

  /** The nearest float64, and the nearest float64 to what that leaves. */
  get words(): readonly [high: number, low: number] {
    if (!this.split) {
      const high = this.toNumber();
      const low = Number.isFinite(high) ? this.minus(Decimal.ofBinary(high)).toNumber() : 0;
      this.split = [high, low];
    }
    return this.split;
  }

  plus(other: Decimal | number): Decimal {
    const term = Decimal.from(other);
    const exponent = Math.min(this.exponent, term.exponent);
    const aligned = (decimal: Decimal): bigint => decimal.coefficient * powerOfTen(decimal.exponent - exponent);
    return new Decimal(aligned(this) + aligned(term), exponent);
  }

  minus(other: Decimal | number): Decimal {
    const { coefficient, exponent } = Decimal.from(other);
    return this.plus(new Decimal(-coefficient, exponent));
  }

  times(other: Decimal | number): Decimal {
    const { coefficient, exponent } = Decimal.from(other);
    return new Decimal(this.coefficient * coefficient, this.exponent + exponent);
  }

  /** This decimal times 10^places. */
  shifted(places: number): Decimal {
    return new Decimal(this.coefficient, this.exponent + places);
  }

  /** The quotient, rounded to a multiple of 10^place. A tie goes away from zero. */
  dividedBy(other: Decimal | number, place: number): Decimal {
    const divisor = Decimal.from(other);
    const shift = this.exponent - divisor.exponent - place;
    const numerator = sizeOf(this.coefficient) * powerOfTen(Math.max(shift, 0));
    const denominator = sizeOf(divisor.coefficient) * powerOfTen(Math.max(-shift, 0));
    const nearest = (2n * numerator + denominator) / (2n * denominator);
    return new Decimal(BigInt(this.sign * divisor.sign) * nearest, place);
  }

  /** The nearest multiple of 10^place. */
  rounded(place: number): Decimal {
    return place <= this.exponent ? this : this.dividedBy(1, place);
  }

  /** The quotient as a number, even where the two themselves are beyond float64. */
  over(other: Decimal): number {
    return this.shifted(-other.order).toNumber() / other.shifted(-other.order).toNumber();
  }

  log10(): number {
    return this.sign === 0 ? -Infinity : this.order + Math.log10(Math.abs(this.shifted(-this.order).toNumber()));
  }

  toNumber(): number {
    return Number(`${this.coefficient}e${this.exponent}`);
  }

  /** Prints as a number does, but with every digit. */
  toString(): string {
    if (this.sign === 0) return "0";
    const { order } = this;
    const sign = this.sign < 0 ? "-" : "";
    const digits = String(sizeOf(this.coefficient)).replace(/0+$/, "");
    if (order < PLAIN_ORDERS.lowest) return `${sign}${withPoint(digits, 1)}e${order}`;
    if (order > PLAIN_ORDERS.highest) return `${sign}${withPoint(digits, 1)}e+${order}`;
    if (order < 0) return sign + withPoint("0".repeat(-order) + digits, 1);
    return sign + withPoint(digits, order + 1);
  }

  /** A number if that keeps every digit, and otherwise text. */
  toJSON(): number | string {
    const number = this.toNumber();
    const text = this.toString();
    return String(number) === text ? number : text;
  }
}

export type ExactPoint = readonly [x: Decimal, y: Decimal];
