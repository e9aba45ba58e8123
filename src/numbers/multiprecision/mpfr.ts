import type { GMPLib } from "gmp-wasm";
import { once } from "../../once.ts";
import { Decimal } from "../decimal.ts";
import { isSame, Memo } from "./memo.ts";
import { type Continued, DOUBTFUL_BITS, isContinued, Nearby } from "./nearby.ts";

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
type Operation = (a: Big, b: Big) => Big;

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
/** From this precision on, even the four basic operations cost many times as much as looking them up. */
const REMEMBERS_BASICS_FROM_BITS = 3000;
/** A memo holds so many values. Those of the basic operations come fast, and are cheap to collect only while young. */
const MEMO_CAPACITY = { functions: 1024, basics: 512 };
/** It holds fewer if they would have more than so many words in all. */
const MAX_MEMO_WORDS = 2 ** 20;
const BASICS: readonly string[] = ["add", "sub", "mul", "div"];
/** From this precision on, a function is estimated from a nearby argument, with so many more words. */
const ESTIMATES_FROM_BITS = 3000;
const GUARD_WORDS = 2;
/** Only arguments with exponents smaller than this are estimated, so that the values are far from overflow. */
const MAX_ESTIMATED_EXPONENT = 12;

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

/** Whether the number is finite and not zero. */
const isRegular = (a: Big): boolean => a[EXPONENT] > INFINITE;

/** Whether the number is 2^power. Its significand is then the highest bit alone. */
function isTwoTo(power: number, a: Big): boolean {
  if (a[EXPONENT] !== power + 1 || a[SIGN] < 0 || a[a.length - 1] !== 1 << 31) return false;
  for (let k = FIRST_WORD; k < a.length - 1; k++) if (a[k] !== 0) return false;
  return true;
}

function negated(a: Big): Big {
  if (a[EXPONENT] < INFINITE) return a;
  const copy = a.slice();
  copy[SIGN] = -a[SIGN];
  return copy;
}

/** Correctly rounded real operations at one precision. Zero has no sign. */
export class Mpfr {
  readonly bits: number;
  private readonly binding: Binding;
  private readonly registers: readonly number[];
  /** The number of 32-bit words in a significand. */
  private readonly wordCount: number;
  private readonly maxExponent: number;
  /** A Jacobian, a divided difference and an elimination compute the same terms again and again. */
  private readonly memos = new Map<Unary | Binary, Memo>();
  private readonly operators = new Map<Binary, Operation>();
  private readonly estimator: { readonly wide: Mpfr; readonly nearby: Nearby<Big> } | undefined;
  private memory = new Int32Array();

  /** The library is large, so it loads when first asked for. */
  static async load(bits: number): Promise<Mpfr> {
    const binding = await loadBinding();
    const mpfr = byBits.get(bits) ?? new Mpfr(binding, bits, bits >= ESTIMATES_FROM_BITS);
    byBits.set(bits, mpfr);
    return mpfr;
  }

  private constructor(binding: Binding, bits: number, estimates: boolean) {
    const limbBits = binding.mp_bits_per_limb();
    this.binding = binding;
    this.bits = bits;
    this.wordCount = (Math.ceil(bits / limbBits) * limbBits) / 32;
    this.maxExponent = maxExponentFor(bits);
    this.registers = Array.from({ length: REGISTER_COUNT }, () => binding.mpfr_t());
    for (const register of this.registers) binding.mpfr_init2(register, bits);
    if (estimates) {
      const wide = new Mpfr(binding, 32 * (this.wordCount + GUARD_WORDS), false);
      const nearby = new Nearby<Big>({
        bits: wide.bits,
        fromNumber: (value) => wide.fromNumber(value),
        unary: (name, a) => wide.unary(name, a),
        binary: (name, a, b) => wide.binary(name, a, b),
        approximate,
        log2Size,
      });
      this.estimator = { wide, nearby };
    }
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
    if (name === "neg") return negated(a);
    if (name === "abs") return isNegative(a) ? negated(a) : a;
    // Rounding costs less than looking it up.
    if (this.bits < REMEMBERS_FROM_BITS || name === "rint") return this.compute(name, a);
    const memo = this.memoOf(name);
    return (
      memo.find(a, a) ??
      memo.keep(a, a, (isContinued(name) ? this.estimate(name, a) : undefined) ?? this.compute(name, a))
    );
  }

  /**
   * Ziv's rounding test: if both ends of an estimate's interval round to one number, that is the correctly rounded value.
   * Otherwise the result is undefined.
   */
  private estimate(name: Continued, a: Big): Big | undefined {
    if (!this.estimator || Math.abs(a[EXPONENT]) >= MAX_ESTIMATED_EXPONENT) return undefined;
    const { wide, nearby } = this.estimator;
    const widened = a.toSpliced(FIRST_WORD, 0, ...new Array<number>(GUARD_WORDS).fill(0));
    const value = nearby.estimate(name, widened);
    if (!isRegular(value)) return undefined;
    const doubt = value.with(EXPONENT, value[EXPONENT] - wide.bits + DOUBTFUL_BITS + 1);
    const [first, second] = [this.binding.mpfr_sub, this.binding.mpfr_add].map((operate) => {
      operate(this.registers[RESULT], wide.fill(FIRST_OPERAND, value), wide.fill(SECOND_OPERAND, doubt), NEAREST);
      return this.result();
    });
    return isSame(first, second) ? first : undefined;
  }

  forget(): void {
    for (const memo of this.memos.values()) memo.clear();
    this.estimator?.wide.forget();
    this.estimator?.nearby.forget();
  }

  private memoOf(name: Unary | Binary): Memo {
    const known = this.memos.get(name);
    if (known) return known;
    const capacity = BASICS.includes(name) ? MEMO_CAPACITY.basics : MEMO_CAPACITY.functions;
    const memo = new Memo(Math.min(capacity, MAX_MEMO_WORDS / this.wordCount));
    this.memos.set(name, memo);
    return memo;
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
    this.memoOf(wanted === "sin" ? "cos" : "sin").keep(a, a, this.result(SECOND_RESULT));
    return this.result();
  }

  binary(name: Binary, a: Big, b: Big): Big {
    return this.operator(name)(a, b);
  }

  /** Looking the function up takes as long as an addition, so callers in a hurry keep this. */
  operator(name: Binary): Operation {
    const operator = this.operators.get(name) ?? this.withShortCuts(name, this.remembering(name));
    this.operators.set(name, operator);
    return operator;
  }

  /** Sparse matrices and real numbers in complex arithmetic are full of zeros. These results are the library's, exactly. */
  private withShortCuts(name: Binary, general: Operation): Operation {
    switch (name) {
      case "add":
        return (a, b) => {
          if (isZero(b)) return a;
          return isZero(a) ? b : general(a, b);
        };
      case "sub":
        return (a, b) => (isZero(b) ? a : general(a, b));
      case "mul":
        return (a, b) => {
          if ((isZero(a) && isFiniteBig(b)) || isTwoTo(0, b)) return a;
          if ((isZero(b) && isFiniteBig(a)) || isTwoTo(0, a)) return b;
          return general(a, b);
        };
      case "div":
        return (a, b) => ((isZero(a) && isRegular(b)) || isTwoTo(0, b) ? a : general(a, b));
      case "pow": {
        const multiply = this.operator("mul");
        return (a, b) => (isTwoTo(1, b) ? multiply(a, a) : general(a, b));
      }
      default:
        return general;
    }
  }

  private remembering(name: Binary): Operation {
    const operate = this.binding[`mpfr_${name}`];
    const compute: Operation = (a, b) => {
      const left = this.fill(FIRST_OPERAND, a);
      // The library squares faster than it multiplies, and tells a square by its one address.
      operate(this.registers[RESULT], left, a === b ? left : this.fill(SECOND_OPERAND, b), NEAREST);
      return this.result();
    };
    if (this.bits < (BASICS.includes(name) ? REMEMBERS_BASICS_FROM_BITS : REMEMBERS_FROM_BITS)) return compute;
    const memo = this.memoOf(name);
    return (a, b) => memo.find(a, b) ?? memo.keep(a, b, compute(a, b));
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
