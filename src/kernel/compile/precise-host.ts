import { approximate, type Big, isZero, type Mpfr } from "../../numbers/multiprecision/mpfr.ts";
import { realMultiprecision } from "../../numbers/multiprecision/real.ts";
import { caputoRule } from "../../numbers/precise-quadrature.ts";
import { createContext, lookUp } from "../../reference/formulas.ts";
import { PrecisePlane } from "../../reference/precise.ts";
import { FLOAT64 } from "./evaluate.ts";
import type { Host } from "./host.ts";
import type { Op } from "./ir.ts";
import type { Task } from "./task.ts";

/** Two words of 53 bits, and some to lose on the way. */
const BITS = 160;

/** The host of dd kernels. With alpha = 0.9 rounded to float64, a view of width 1e-24 would show another place. */
export async function preciseHost({ iteration, listedRoots }: Task): Promise<Host<Big>> {
  const plane = await PrecisePlane.load(BITS, iteration, listedRoots);
  const { mpfr, complex } = plane;
  const { parameters } = createContext(complex, iteration.parameters);
  return {
    numbers: {
      from: (value) => (typeof value === "number" ? mpfr.fromNumber(value) : mpfr.fromDecimal(value)),
      apply: (op, args) => apply(mpfr, op, args),
      call: (name, [re, im]) => complex.call(name, [[re, im]]),
    },
    parameters,
    root: (point) => plane.root(point),
    quadrature: () => caputoRule(realMultiprecision(mpfr), lookUp(parameters, "alpha")[0], iteration.nodes),
    words: (value) => mpfr.words(value),
  };
}

function apply(mpfr: Mpfr, op: Op, args: readonly Big[]): Big {
  const [a, b, c] = args;
  switch (op) {
    case "add":
    case "sub":
    case "mul":
    case "div":
    case "atan2":
      return mpfr.binary(op, a, b);
    case "neg":
    case "abs":
    case "sqrt":
    case "exp":
    case "log":
    case "sin":
    case "cos":
      return mpfr.unary(op, a);
    case "round":
      return mpfr.unary("rint", a);
    case "min":
      return mpfr.compare(a, b) > 0 ? b : a;
    case "max":
      return mpfr.compare(a, b) < 0 ? b : a;
    case "select":
      return isZero(a) ? c : b;
    case "lt":
    case "le":
    case "eq":
      return mpfr.fromNumber(FLOAT64.apply(op, [mpfr.compare(a, b), 0]));
    default:
      // The rest are conditions and powers of two, which float64 holds.
      return mpfr.fromNumber(FLOAT64.apply(op, args.map(approximate)));
  }
}
