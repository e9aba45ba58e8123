import type { Arithmetic, ElementaryName, FunctionName } from "./arithmetic.ts";
import * as C from "./complex.ts";
import * as trigonometry from "./complex-trigonometry.ts";
import { isSpecial, SPECIAL_FUNCTIONS } from "./special-functions.ts";

const COMPLEX_FUNCTIONS: Record<ElementaryName, (z: C.Complex) => C.Complex> = {
  ...trigonometry,
  exp: C.exp,
  log: C.log,
  sqrt: C.sqrt,
  conj: C.conj,
  abs: (z) => C.complex(C.abs(z)),
  re: (z) => C.complex(z.re),
  im: (z) => C.complex(z.im),
};

/** Complex numbers as pairs of float64, on the principal branches. */
export const complex64: Arithmetic<C.Complex> = {
  bits: 53,
  fromNumber: (value) => C.complex(value),
  fromDecimal: (text) => C.complex(Number(text)),
  constant: (name) => (name === "i" ? C.I : C.complex(real64.constant(name))),
  add: C.add,
  sub: C.sub,
  mul: C.mul,
  div: C.div,
  neg: C.neg,
  pow: C.pow,
  call: (name, args) => (isSpecial(name) ? SPECIAL_FUNCTIONS[name](...args) : COMPLEX_FUNCTIONS[name](args[0])),
  magnitude: C.abs,
  realPart: (z) => z.re,
};

/** Real numbers in float64. A value that would be complex is NaN. */
export const real64: Arithmetic<number> = {
  bits: 53,
  fromNumber: (value) => value,
  fromDecimal: Number,
  constant: (name) => ({ pi: Math.PI, e: Math.E, i: Number.NaN })[name],
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  neg: (a) => -a,
  pow: (base, exponent) => base ** exponent,
  call: callReal,
  magnitude: Math.abs,
  realPart: (a) => a,
};

function callReal(name: FunctionName, args: readonly number[]): number {
  if (isSpecial(name)) {
    const value = SPECIAL_FUNCTIONS[name](...args.map((a) => C.complex(a)));
    return value.im === 0 ? value.re : Number.NaN;
  }
  if (name === "conj" || name === "re") return args[0];
  return name === "im" ? 0 : Math[name](args[0]);
}
