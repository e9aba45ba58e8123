import type { GMPLib } from "gmp-wasm";
import { once } from "../../once.ts";
import { Decimal } from "../decimal.ts";

type Binding = GMPLib["binding"];

/**
 * An MPFR number, copied out of the library's memory: the sign, the exponent, and then the significand in 32-bit words,
 * the lowest first. The value is sign * significand * 2^exponent, with the significand in [1/2, 1). The copy costs less
 * than a product, and lets the garbage collector own every value.
 */
export type Big = readonly number[];

/** The places in a `Big`. */
const SIGN = 0;
const EXPONENT = 1;
const FIRST_WORD = 2;

type Circular = "sin" | "cos" | "tan";
type Unary =
  | Circular
  | ("neg" | "abs" | "sqrt" | "exp" | "exp2" | "log" | "log1p" | "rint" | "gamma" | "erf")
  | ("sinh" | "cosh" | "tanh" | "asin" | "acos" | "atan" | "asinh" | "acosh" | "atanh");
type Binary = "add" | "sub" | "mul" | "div" | "pow" | "atan2" | "hypot";

/** MPFR's code for rounding to nearest. */
const NEAREST = 0;

/** The exponents with which MPFR marks the numbers that have no significand. All others are larger. */
const ZERO = 1 - 2 ** 31;
const NOT_A_NUMBER = 2 - 2 ** 31;
const INFINITE = 3 - 2 ** 31;

/** An `mpfr_t` is four 32-bit words: the precision, the sign, the exponent and the address of the significand. */
const STRUCT_SIGN = 1;
const STRUCT_EXPONENT = 2;
const STRUCT_ADDRESS = 3;

/** Every operation at one precision works in the same few `mpfr_t`, which are called registers here. */
const RESULT = 0;
const FIRST_OPERAND = 1;
const SECOND_OPERAND = 2;
const SECOND_RESULT = 3;
const REGISTER_COUNT = 4;

const FLOAT64_MAX_EXPONENT = 1024;

export const bitsFor = (digits: number): number => Math.ceil(digits * Math.log2(10));

/** An orbit that runs away has to overflow at last, as in float64, but far beyond where one can come back from. */
export const maxExponentFor = (bits: number): number => 64 * bits;

let loadLibrary = (): Promise<typeof import("gmp-wasm")> => import("gmp-wasm");
const loadBinding = once(async (): Promise<Binding> => (await (await loadLibrary()).init()).binding);

/** A thread that runs from a text cannot find a package by its name, and so is given the address. */
export function loadLibraryFrom(url: string): void {
  loadLibrary = () => import(/* @vite-ignore */ url).then((module) => module.default ?? module);
}

/** From this precision on, a function costs a thousand times as much as looking it up. */
const REMEMBERS_FROM_BITS = 500;
const MAX_REMEMBERED = 4096;
/** These functions cost less than looking them up. */
const CHEAP: readonly string[] = ["neg", "abs", "rint"];

const byBits = new Map<number, Mpfr>();

export const isZero = (a: Big): boolean => a[EXPONENT] === ZERO;
export const isFiniteBig = (a: Big): boolean => a[EXPONENT] !== NOT_A_NUMBER && a[EXPONENT] !== INFINITE;
export const isNegative = (a: Big): boolean => a[SIGN] < 0;

/** Twice the significand, so in [1, 2], from its two highest words. */
function leadingDigits(a: Big): number {
  const highest = a[a.length - 1] >>> 0;
  const next = a.length > FIRST_WORD + 1 ? a[a.length - 2] >>> 0 : 0;
  return (highest + next / 2 ** 32) / 2 ** 31;
}

/** The value as a float64, to about a unit in the last place. */
export function approximate(a: Big): number {
  const exponent = a[EXPONENT];
  if (exponent === ZERO) return 0;
  if (exponent === NOT_A_NUMBER) return Number.NaN;
  if (exponent === INFINITE) return a[SIGN] * Infinity;
  return a[SIGN] * leadingDigits(a) * 2 ** (exponent - 1);
}

/** log2 |a|, also where a is beyond the range of float64. */
export function log2Size(a: Big): number {
  if (a[EXPONENT] <= INFINITE) return Math.log2(Math.abs(approximate(a)));
  return a[EXPONENT] - 1 + Math.log2(leadingDigits(a));
}

/** A short text that tells most numbers apart: the sign, the exponent, the two lowest words and the highest. */
const fingerprint = (a: Big): string =>
  `${a[SIGN]} ${a[EXPONENT]} ${a[FIRST_WORD]} ${a[FIRST_WORD + 1]} ${a[a.length - 1]}`;

const isSame = (a: Big, b: Big): boolean => a === b || a.every((word, k) => word === b[k]);

/** Correctly rounded real operations at one precision. Zero has no sign. */
export class Mpfr {
  readonly bits: number;
  private readonly binding: Binding;
  private readonly registers: readonly number[];
  /** The number of 32-bit words in a significand. */
  private readonly wordCount: number;
  private readonly maxExponent: number;
  private readonly remembered = new Map<string, { args: readonly Big[]; value: Big }>();
  private memory = new Int32Array();

  /** The library is large, so it loads when first asked for. */
  static async load(bits: number): Promise<Mpfr> {
    const binding = await loadBinding();
    const mpfr = byBits.get(bits) ?? new Mpfr(binding, bits);
    byBits.set(bits, mpfr);
    return mpfr;
  }

  private constructor(binding: Binding, bits: number) {
    const limbBits = binding.mp_bits_per_limb();
    this.binding = binding;
    this.bits = bits;
    this.wordCount = (Math.ceil(bits / limbBits) * limbBits) / 32;
    this.maxExponent = maxExponentFor(bits);
    this.registers = Array.from({ length: REGISTER_COUNT }, () => binding.mpfr_t());
    for (const register of this.registers) binding.mpfr_init2(register, bits);
  }

  fromNumber(value: number): Big {
    this.binding.mpfr_set_d(this.registers[RESULT], value, NEAREST);
    return this.result();
  }

  fromDecimal(text: string): Big {
    this.binding.mpfr_set_string(this.registers[RESULT], text, 10, NEAREST);
    return this.result();
  }

  /** The nearest float64, and the nearest to what that leaves. */
  words(a: Big): [high: number, low: number] {
    const nearest = (value: Big): number => this.binding.mpfr_get_d(this.fill(FIRST_OPERAND, value), NEAREST);
    const high = nearest(a);
    const low = Number.isFinite(high) ? nearest(this.binary("sub", a, this.fromNumber(high))) : 0;
    return [high, low];
  }

  /** A finite number in decimal, rounded to as many digits as the precision has. */
  toDecimal(a: Big): Decimal {
    if (isZero(a)) return Decimal.from(0);
    const magnitude = a.slice(FIRST_WORD).reduceRight((sum, word) => (sum << 32n) + BigInt(word >>> 0), 0n);
    const whole = magnitude * BigInt(a[SIGN]);
    // The value is whole * 2^twos, and 2^-k = 5^k / 10^k.
    const twos = a[EXPONENT] - 32 * this.wordCount;
    const digits = twos < 0 ? whole * 5n ** BigInt(-twos) : whole << BigInt(twos);
    const value = Decimal.from(String(digits)).shifted(Math.min(twos, 0));
    return value.rounded(value.order - Math.ceil(this.bits * Math.log10(2)));
  }

  unary(name: Unary, a: Big): Big {
    if (this.bits < REMEMBERS_FROM_BITS || CHEAP.includes(name)) return this.compute(name, a);
    return this.recall(name, [a], () => this.compute(name, a));
  }

  /** A Jacobian and a divided difference evaluate the same terms as the function, again and again. */
  recall(name: string, args: readonly Big[], compute: () => Big): Big {
    if (this.bits < REMEMBERS_FROM_BITS) return compute();
    const key = name + args.map(fingerprint).join();
    const entry = this.remembered.get(key);
    if (entry?.args.every((a, k) => isSame(a, args[k]))) return entry.value;
    const value = compute();
    if (this.remembered.size >= MAX_REMEMBERED) this.remembered.clear();
    this.remembered.set(key, { args, value });
    return value;
  }

  forget(): void {
    this.remembered.clear();
  }

  private compute(name: Unary, a: Big): Big {
    // So large an angle has no phase left, and reducing it would take pi to as many digits as it has. It counts as 0.
    const isCircular = name === "sin" || name === "cos" || name === "tan";
    const isPhaseless = isCircular && a[EXPONENT] > FLOAT64_MAX_EXPONENT + this.bits;
    if (this.bits >= REMEMBERS_FROM_BITS && !isPhaseless && (name === "sin" || name === "cos")) {
      return this.computeSineAndCosine(name, a);
    }
    const operand = this.fill(FIRST_OPERAND, isPhaseless ? [1, ZERO] : a);
    this.binding[`mpfr_${name}`](this.registers[RESULT], operand, NEAREST);
    return this.result();
  }

  /** Both cost as much as one. The other is remembered, since the derivative will ask for it. */
  private computeSineAndCosine(wanted: "sin" | "cos", a: Big): Big {
    const sine = this.registers[wanted === "sin" ? RESULT : SECOND_RESULT];
    const cosine = this.registers[wanted === "sin" ? SECOND_RESULT : RESULT];
    this.binding.mpfr_sin_cos(sine, cosine, this.fill(FIRST_OPERAND, a), NEAREST);
    this.recall(wanted === "sin" ? "cos" : "sin", [a], () => this.result(SECOND_RESULT));
    return this.result();
  }

  binary(name: Binary, a: Big, b: Big): Big {
    return this.operator(name)(a, b);
  }

  /** Looking the function up takes as long as an addition, so callers in a hurry keep this. */
  operator(name: Binary): (a: Big, b: Big) => Big {
    const operate = this.binding[`mpfr_${name}`];
    return (a, b) => {
      operate(this.registers[RESULT], this.fill(FIRST_OPERAND, a), this.fill(SECOND_OPERAND, b), NEAREST);
      return this.result();
    };
  }

  /** The sign of a - b, or NaN. */
  compare(a: Big, b: Big): number {
    if (a[EXPONENT] === NOT_A_NUMBER || b[EXPONENT] === NOT_A_NUMBER) return Number.NaN;
    return Math.sign(this.binding.mpfr_cmp(this.fill(FIRST_OPERAND, a), this.fill(SECOND_OPERAND, b)));
  }

  isWhole(a: Big): boolean {
    return this.binding.mpfr_integer_p(this.fill(FIRST_OPERAND, a)) !== 0;
  }

  /** Copies a number into a register, and returns the register's address. Shifting by 2 turns bytes into words. */
  private fill(index: number, a: Big): number {
    const memory = this.currentMemory();
    const register = this.registers[index];
    const struct = register >> 2;
    memory[struct + STRUCT_SIGN] = a[SIGN];
    memory[struct + STRUCT_EXPONENT] = a[EXPONENT];
    const offset = (memory[struct + STRUCT_ADDRESS] >> 2) - FIRST_WORD;
    for (let k = FIRST_WORD; k < a.length; k++) memory[offset + k] = a[k];
    return register;
  }

  /** Copies a number out of a register. Beyond `maxExponent` it overflows or underflows. */
  private result(index = RESULT): Big {
    const memory = this.currentMemory();
    const struct = this.registers[index] >> 2;
    const sign = memory[struct + STRUCT_SIGN];
    const exponent = memory[struct + STRUCT_EXPONENT];
    if (exponent <= INFINITE) return [exponent === INFINITE ? sign : 1, exponent];
    if (exponent > this.maxExponent) return [sign, INFINITE];
    if (exponent < -this.maxExponent) return [1, ZERO];
    const value = new Array<number>(FIRST_WORD + this.wordCount);
    value[SIGN] = sign;
    value[EXPONENT] = exponent;
    const offset = (memory[struct + STRUCT_ADDRESS] >> 2) - FIRST_WORD;
    for (let k = FIRST_WORD; k < value.length; k++) value[k] = memory[offset + k];
    return value;
  }

  /** A view of the library's memory is emptied when that grows. */
  private currentMemory(): Int32Array {
    if (this.memory.length === 0) this.memory = new Int32Array(this.binding.mem.buffer as ArrayBuffer);
    return this.memory;
  }
}
