import { FORMATS, type Op, type Transcendental, type Word } from "../../compile/ir.ts";
import { access, type Code, i32, simd, v128 } from "./binary.ts";

/** SIMD opcodes, but for `fromI32`, which converts a single number. The shifts are of integers as wide as the floats. */
const OPCODES = {
  f32: {
    eq: 0x41,
    ne: 0x42,
    lt: 0x43,
    le: 0x45,
    round: 0x6a,
    abs: 0xe0,
    shiftLeft: 0xab,
    shiftRight: 0xad,
    splat: 0x13,
    fromI32: 0xb2,
    truncate: 0xf8,
  },
  f64: {
    eq: 0x47,
    ne: 0x48,
    lt: 0x49,
    le: 0x4b,
    round: 0x94,
    abs: 0xec,
    shiftLeft: 0xcb,
    shiftRight: 0xcd,
    splat: 0x14,
    fromI32: 0xb7,
    truncate: 0xfc,
  },
};

const STORE_64_BIT_LANE = 0x5b;
const ADD_64 = 0xce;

/** Both widths number these alike, from `abs`. The pseudo-minimum and maximum are single instructions on x86. */
const AFTER_ABS = { abs: 0, neg: 1, sqrt: 3, add: 4, sub: 5, mul: 6, div: 7, min: 10, max: 11 };

export type LaneOp = Exclude<Op, Transcendental | "rough" | "opaque" | "productError" | "select">;

/** Spells the IR's operations on one vector of floats. A condition is a mask. */
export class Lanes {
  readonly count: number;
  private readonly word: Word;
  private readonly constant: (value: number) => Code;

  constructor(word: Word, constant: (value: number) => Code) {
    this.word = word;
    this.count = word === "f32" ? 4 : 2;
    this.constant = constant;
  }

  operation(op: LaneOp, a: Code, b: Code = []): Code {
    const opcodes = OPCODES[this.word];
    const { bits, maxExponent: bias } = FORMATS[this.word];
    // Added to this, a small whole number stands in the low bits of the significand.
    const magic = 2 ** (bits - 1);
    const exponentBits = (x: Code): Code => v128.and(x, this.constant(Infinity));
    switch (op) {
      case "eq":
      case "lt":
      case "le":
      case "round":
        return simd(opcodes[op], a, b);
      case "and":
      case "or":
        return v128[op](a, b);
      case "truth":
        return simd(opcodes.ne, a, this.constant(0));
      case "finite":
      case "nonfinite":
        return simd(op === "finite" ? opcodes.ne : opcodes.eq, exponentBits(a), this.constant(Infinity));
      case "unitScale":
        // Flipping the bits of the exponent field turns 2^e into 2^(1 - e).
        return this.operation("min", v128.andNot(this.constant(Infinity), a), v128.andNot(this.constant(Infinity), b));
      case "leading": {
        const dropped = i32.constant(Math.ceil(bits / 2));
        // The 53 bits of float64 make two halves of 26 only if the first is rounded, by adding half its last place.
        const rounded = this.word === "f64" ? simd(ADD_64, a, this.constant(2 ** 26 * Number.MIN_VALUE)) : a;
        return v128.and(rounded, simd(opcodes.shiftLeft, v128.splat32(i32.constant(-1)), dropped));
      }
      case "exp2":
        // The biased exponent is shifted from the low bits into its field.
        return simd(opcodes.shiftLeft, this.operation("add", a, this.constant(magic + bias)), i32.constant(bits - 1));
      case "binade": {
        // This is the way back: the field goes into the low bits of `magic`, which is then subtracted with the bias.
        const field = simd(opcodes.shiftRight, exponentBits(a), i32.constant(bits - 1));
        return this.operation("sub", v128.or(field, this.constant(magic)), this.constant(magic + bias));
      }
      default:
        return simd(opcodes.abs + AFTER_ABS[op], a, b);
    }
  }

  /** Keeps only the sign bit of each lane of a mask. A shift counts modulo the width, so -1 is the longest. */
  signBits(mask: Code): Code {
    return simd(OPCODES[this.word].shiftLeft, mask, i32.constant(-1));
  }

  /** An i32 as a float in every lane. */
  fromInteger(value: Code): Code {
    const { splat, fromI32 } = OPCODES[this.word];
    return simd(splat, value, fromI32);
  }

  /** Stores each lane as an i32. */
  storeIntegers(address: Code, offset: number, value: Code): Code {
    const integers = simd(OPCODES[this.word].truncate, value);
    if (this.word === "f32") return v128.store(address, offset, integers);
    const lowHalf = 0;
    return [access(STORE_64_BIT_LANE, offset, address, integers), lowHalf];
  }
}
