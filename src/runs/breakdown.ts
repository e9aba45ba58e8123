import { type Arithmetic, type FunctionName, log2SizeOf } from "../numbers/arithmetic.ts";
import type { Outcome } from "./job.ts";

/** These fail only at an angle that is too large to have a phase. */
const PERIODIC: readonly FunctionName[] = ["sin", "cos", "tan"];

/** Repeats a computation that gave no finite result, and tells from the first operation that failed why. */
export function causeOfBreakdown<T>(arithmetic: Arithmetic<T>, compute: (watched: Arithmetic<T>) => void): Outcome {
  const log2Size = (value: T): number => log2SizeOf(arithmetic, value);
  const isZero = (value: T): boolean => log2Size(value) === -Infinity;
  const isReal = Number.isNaN(log2Size(arithmetic.constant("i")));
  const isNotReal = (value: T): boolean => isReal && Number.isNaN(log2Size(value));

  function causeInPower(result: T, base: T): Outcome {
    if (isZero(base)) return "singular";
    return isNotReal(result) ? "left-domain" : "diverged";
  }

  function causeInCall(result: T, name: FunctionName, argument: T): Outcome {
    if (PERIODIC.includes(name)) return "diverged";
    if (isNotReal(result)) return "left-domain";
    // A large argument overflows. A small one can only be a singular point, which is outside the domain.
    return log2Size(argument) > 1 ? "diverged" : "left-domain";
  }

  let cause: Outcome | undefined;
  function checked(result: T, explain: (result: T) => Outcome = () => "diverged"): T {
    if (!cause && !(log2Size(result) < Infinity)) cause = explain(result);
    return result;
  }

  compute({
    ...arithmetic,
    add: (a, b) => checked(arithmetic.add(a, b)),
    sub: (a, b) => checked(arithmetic.sub(a, b)),
    mul: (a, b) => checked(arithmetic.mul(a, b)),
    div: (a, b) => checked(arithmetic.div(a, b), () => (isZero(b) ? "singular" : "diverged")),
    pow: (base, exponent) => checked(arithmetic.pow(base, exponent), (result) => causeInPower(result, base)),
    call: (name, args) =>
      checked(arithmetic.call(name, args), (result) => causeInCall(result, name, args[args.length - 1])),
  });
  return cause ?? "diverged";
}
