import type { GMPLib } from "gmp-wasm";
import { once } from "../../once.ts";
import { Decimal } from "../decimal.ts";

type Binding = GMPLib["binding"];

/**
 * The sign, the exponent and the significand of an MPFR number, copied out of its memory. The copy costs less than a product,
 * and lets the garbage collector own every value.
 */
export type Big = readonly number[];

type Circular = "sin" | "cos" | "tan";
type Unary =
  | Circular
  | ("neg" | "abs" | "sqrt" | "exp" | "exp2" | "log" | "log1p" | "rint" | "gamma" | "erf")
  | ("sinh" | "cosh" | "tanh" | "asin" | "acos" | "atan" | "asinh" | "acosh" | "atanh");
type Binary = "add" | "sub" | "mul" | "div" | "pow" | "atan2" | "hypot";

const NEAREST = 0;
/** The exponents with which MPFR marks numbers that have no limbs. */
const [ZERO, NOT_A_NUMBER, INFINITE] = [1, 2, 3].map((k) => k - 2 ** 31);
/** An `mpfr_t` is four words: the precision, the sign, the exponent and the address of the limbs. */
const [SIGN, EXPONENT, LIMBS] = [1, 2, 3];

export const bitsFor = (digits: number): number => Math.ceil(digits * Math.log2(10));

/** An orbit that runs away has to overflow at last, as in float64, but far beyond where one can come back from. */
export const maxExponentFor = (bits: number): number => 64 * bits;

let loadLibrary = (): Promise<typeof import("gmp-wasm")> => import("gmp-wasm");
const loadBinding = once(async (): Promise<Binding> => (await (await loadLibrary()).init()).binding);

/** For a thread that runs from a text, and so cannot find a package by its name. */
export function loadLibraryFrom(url: string): void {
  loadLibrary = () => import(/* @vite-ignore */ url).then((module) => module.default ?? module);
}

/** From here on a function costs a thousand times as much as looking it up. */
const REMEMBERS_FROM_BITS = 500;
const REMEMBERED = 4096;
const CHEAP: readonly string[] = ["neg", "abs", "rint"];

const byBits = new Map<number, Mpfr>();

export const isZero = (a: Big): boolean => a[1] === ZERO;
export const isFiniteBig = (a: Big): boolean => a[1] !== NOT_A_NUMBER && a[1] !== INFINITE;
export const isNegative = (a: Big): boolean => a[0] < 0;

/** To about a unit in the last place. */
export function approximate(a: Big): number {
  if (a[1] <= INFINITE) return a[1] === ZERO ? 0 : a[1] === INFINITE ? a[0] * Infinity : Number.NaN;
  const next = a.length > 3 ? a[a.length - 2] >>> 0 : 0;
  return a[0] * (((a[a.length - 1] >>> 0) + next / 2 ** 32) / 2 ** 31) * 2 ** (a[1] - 1);
}

export function log2Size(a: Big): number {
  if (a[1] <= INFINITE) return Math.log2(Math.abs(approximate(a)));
  return a[1] - 1 + Math.log2(approximate([1, 1, ...a.slice(Math.max(2, a.length - 2))]));
}

/** Correctly rounded real operations at one precision. Zero has no sign. */
export class Mpfr {
  readonly bits: number;
  private readonly binding: Binding;
  private readonly registers: readonly number[];
  /** Of the significand, in 32-bit words. */
  private readonly length: number;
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
    [this.binding, this.bits, this.length] = [binding, bits, (Math.ceil(bits / limbBits) * limbBits) / 32];
    this.maxExponent = maxExponentFor(bits);
    this.registers = Array.from({ length: 4 }, () => binding.mpfr_t());
    for (const register of this.registers) binding.mpfr_init2(register, bits);
  }

  fromNumber(value: number): Big {
    this.binding.mpfr_set_d(this.registers[0], value, NEAREST);
    return this.result();
  }

  fromDecimal(text: string): Big {
    this.binding.mpfr_set_string(this.registers[0], text, 10, NEAREST);
    return this.result();
  }

  /** The nearest float64, and the nearest to what that leaves. */
  words(a: Big): [high: number, low: number] {
    const nearest = (value: Big): number => this.binding.mpfr_get_d(this.fill(1, value), NEAREST);
    const high = nearest(a);
    return [high, Number.isFinite(high) ? nearest(this.binary("sub", a, this.fromNumber(high))) : 0];
  }

  /** Of a finite number. */
  toDecimal(a: Big): Decimal {
    if (isZero(a)) return Decimal.from(0);
    const significand = a.slice(2).reduceRight((sum, limb) => (sum << 32n) + BigInt(limb >>> 0), 0n) * BigInt(a[0]);
    const twos = a[1] - 32 * this.length;
    const exact = Decimal.from(String(twos < 0 ? significand * 5n ** BigInt(-twos) : significand << BigInt(twos)));
    const value = exact.shifted(Math.min(twos, 0));
    return value.rounded(value.order - Math.ceil(this.bits * Math.log10(2)));
  }

  unary(name: Unary, a: Big): Big {
    return this.bits < REMEMBERS_FROM_BITS || CHEAP.includes(name)
      ? this.compute(name, a)
      : this.recall(name, [a], () => this.compute(name, a));
  }

  /** A Jacobian and a divided difference evaluate the same terms as the function, again and again. */
  recall(name: string, args: readonly Big[], compute: () => Big): Big {
    if (this.bits < REMEMBERS_FROM_BITS) return compute();
    const key = name + args.map((a) => `${a[0]} ${a[1]} ${a[2]} ${a[3]} ${a[a.length - 1]}`).join();
    const entry = this.remembered.get(key);
    if (entry?.args.every((a, k) => a === args[k] || a.every((word, j) => word === args[k][j]))) return entry.value;
    const value = compute();
    if (this.remembered.size >= REMEMBERED) this.remembered.clear();
    this.remembered.set(key, { args, value });
    return value;
  }

  forget(): void {
    this.remembered.clear();
  }

  private compute(name: Unary, a: Big): Big {
    // Such an angle has no phase left, and reducing it would take pi to as many digits as it has.
    const isPhaseless = a[1] > 1024 + this.bits && (name === "sin" || name === "cos" || name === "tan");
    if (this.bits >= REMEMBERS_FROM_BITS && !isPhaseless && (name === "sin" || name === "cos")) {
      // Both for the price of one, since each is the other's derivative.
      const [sine, cosine] = name === "sin" ? [0, 3] : [3, 0];
      this.binding.mpfr_sin_cos(this.registers[sine], this.registers[cosine], this.fill(1, a), NEAREST);
      this.recall(name === "sin" ? "cos" : "sin", [a], () => this.result(3));
      return this.result();
    }
    this.binding[`mpfr_${name}`](this.registers[0], this.fill(1, isPhaseless ? [1, ZERO] : a), NEAREST);
    return this.result();
  }

  binary(name: Binary, a: Big, b: Big): Big {
    return this.operator(name)(a, b);
  }

  /** Looking the function up takes as long as an addition, so callers in a hurry keep this. */
  operator(name: Binary): (a: Big, b: Big) => Big {
    const operate = this.binding[`mpfr_${name}`];
    return (a, b) => {
      operate(this.registers[0], this.fill(1, a), this.fill(2, b), NEAREST);
      return this.result();
    };
  }

  /** The sign of a - b, or NaN. */
  compare(a: Big, b: Big): number {
    if (a[1] === NOT_A_NUMBER || b[1] === NOT_A_NUMBER) return Number.NaN;
    return Math.sign(this.binding.mpfr_cmp(this.fill(1, a), this.fill(2, b)));
  }

  isWhole(a: Big): boolean {
    return this.binding.mpfr_integer_p(this.fill(1, a)) !== 0;
  }

  private fill(index: number, a: Big): number {
    const [memory, register] = [this.currentMemory(), this.registers[index]];
    const at = register >> 2;
    memory[at + SIGN] = a[0];
    memory[at + EXPONENT] = a[1];
    const limbs = (memory[at + LIMBS] >> 2) - 2;
    for (let k = 2; k < a.length; k++) memory[limbs + k] = a[k];
    return register;
  }

  private result(index = 0): Big {
    const [memory, at] = [this.currentMemory(), this.registers[index] >> 2];
    const [sign, exponent] = [memory[at + SIGN], memory[at + EXPONENT]];
    if (exponent <= INFINITE) return [exponent === INFINITE ? sign : 1, exponent];
    if (exponent > this.maxExponent) return [sign, INFINITE];
    if (exponent < -this.maxExponent) return [1, ZERO];
    const value = new Array<number>(2 + this.length);
    value[0] = sign;
    value[1] = exponent;
    const limbs = (memory[at + LIMBS] >> 2) - 2;
    for (let k = 2; k < value.length; k++) value[k] = memory[limbs + k];
    return value;
  }

  /** A view of the library's memory is emptied when that grows. */
  private currentMemory(): Int32Array {
    if (this.memory.length === 0) this.memory = new Int32Array(this.binding.mem.buffer as ArrayBuffer);
    return this.memory;
  }
}
