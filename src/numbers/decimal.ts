const LITERAL = /^\s*([-+]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([-+]?\d+))?\s*$/i;

/** A sum of two decimals has as many digits as their exponents are apart, so the exponents are bounded. */
const MAX_EXPONENT = 100_000;

const power = (exponent: number): bigint => 10n ** BigInt(exponent);
const sizeOf = (value: bigint): bigint => (value < 0n ? -value : value);

/** A decimal of any length, for the coordinates of a view. Sums and products are exact. */
export class Decimal {
  private readonly coefficient: bigint;
  private readonly exponent: number;
  private split: readonly [high: number, low: number] | undefined;

  private constructor(coefficient: bigint, exponent: number) {
    this.coefficient = coefficient;
    this.exponent = coefficient === 0n ? 0 : exponent;
  }

  /** Undefined unless the text is a plain number such as `-1.5e-40`. */
  static parse(text: string): Decimal | undefined {
    const [, sign, whole, fraction, exponent = "0"] = LITERAL.exec(text) ?? [];
    if (sign === undefined || Math.abs(Number(exponent)) > MAX_EXPONENT) return undefined;
    return new Decimal(BigInt(sign + whole + fraction), Number(exponent) - fraction.length);
  }

  /** A number stands for the digits with which it prints, so 0.1 is one tenth. */
  static from(value: Decimal | number | string): Decimal {
    const decimal = value instanceof Decimal ? value : Decimal.parse(String(value));
    if (!decimal) throw new RangeError(`${value} is not a finite decimal`);
    return decimal;
  }

  /** The very value of a finite float64. */
  static ofBinary(value: number): Decimal {
    let [whole, halvings] = [value, 0];
    for (; !Number.isInteger(whole); halvings++) whole *= 2;
    return new Decimal(BigInt(whole) * 5n ** BigInt(halvings), -halvings);
  }

  get sign(): number {
    return Math.sign(Number(this.coefficient));
  }

  /** The power of ten of the first digit. For zero, minus infinity. */
  get order(): number {
    return this.coefficient === 0n ? -Infinity : String(sizeOf(this.coefficient)).length - 1 + this.exponent;
  }

  /** The nearest float64, and the nearest float64 to what that leaves. */
  get words(): readonly [high: number, low: number] {
    if (!this.split) {
      const high = this.toNumber();
      this.split = [high, Number.isFinite(high) ? this.minus(Decimal.ofBinary(high)).toNumber() : 0];
    }
    return this.split;
  }

  plus(other: Decimal | number): Decimal {
    const term = Decimal.from(other);
    const exponent = Math.min(this.exponent, term.exponent);
    const [a, b] = [this, term].map((one) => one.coefficient * power(one.exponent - exponent));
    return new Decimal(a + b, exponent);
  }

  minus(other: Decimal | number): Decimal {
    const { coefficient, exponent } = Decimal.from(other);
    return this.plus(new Decimal(-coefficient, exponent));
  }

  times(other: Decimal | number): Decimal {
    const { coefficient, exponent } = Decimal.from(other);
    return new Decimal(this.coefficient * coefficient, this.exponent + exponent);
  }

  /** Times 10^places. */
  shifted(places: number): Decimal {
    return new Decimal(this.coefficient, this.exponent + places);
  }

  /** The quotient, rounded to a multiple of 10^place. */
  dividedBy(other: Decimal | number, place: number): Decimal {
    const divisor = Decimal.from(other);
    const shift = this.exponent - divisor.exponent - place;
    const above = sizeOf(this.coefficient) * power(Math.max(shift, 0));
    const below = sizeOf(divisor.coefficient) * power(Math.max(-shift, 0));
    return new Decimal(BigInt(this.sign * divisor.sign) * ((2n * above + below) / (2n * below)), place);
  }

  /** To a multiple of 10^place. */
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

  /** As a number prints, but with every digit. */
  toString(): string {
    if (this.sign === 0) return "0";
    const [order, sign] = [this.order, this.sign < 0 ? "-" : ""];
    const digits = String(sizeOf(this.coefficient)).replace(/0+$/, "");
    const pointed = (text: string, at: number): string =>
      text.length > at ? `${text.slice(0, at)}.${text.slice(at)}` : text.padEnd(at, "0");
    if (order < -6 || order > 20) return `${sign}${pointed(digits, 1)}e${order > 0 ? "+" : ""}${order}`;
    return sign + pointed("0".repeat(Math.max(0, -order)) + digits, Math.max(0, order) + 1);
  }

  /** A number if that keeps every digit, and otherwise text. */
  toJSON(): number | string {
    const [number, text] = [this.toNumber(), this.toString()];
    return String(number) === text ? number : text;
  }
}

export type ExactPoint = readonly [x: Decimal, y: Decimal];
