import { type Arithmetic, log2SizeOf } from "../numbers/arithmetic.ts";
import type { Outcome } from "./job.ts";

/** Repeats a computation that gave no finite result, and tells from the first operation that failed why. */
export function causeOfBreakdown<T>(arithmetic: Arithmetic<T>, compute: (watched: Arithmetic<T>) => void): Outcome {
  let cause: Outcome | undefined;
  const sizeOf = (value: T): number => log2SizeOf(arithmetic, value);
  const isZero = (value: T): boolean => sizeOf(value) === -Infinity;
  const checked = (result: T, explain: () => Outcome): T => {
    if (!cause && !(sizeOf(result) < Infinity)) cause = explain();
    return result;
  };
  const overflowing =
    (name: "add" | "sub" | "mul") =>
    (a: T, b: T): T =>
      checked(arithmetic[name](a, b), () => "diverged");
  const isReal = Number.isNaN(sizeOf(arithmetic.constant("i")));
  /** In the complex plane, nothing but a singular point is outside a domain. */
  const ofFunction = (result: T, argument: T): Outcome => {
    if (isReal && Number.isNaN(sizeOf(result))) return "left-domain";
    return sizeOf(argument) > 1 ? "diverged" : "left-domain";
  };
  compute({
    ...{ ...arithmetic, add: overflowing("add"), sub: overflowing("sub"), mul: overflowing("mul") },
    div: (a, b) => checked(arithmetic.div(a, b), () => (isZero(b) ? "singular" : "diverged")),
    pow(base, exponent) {
      const result = arithmetic.pow(base, exponent);
      return checked(result, () =>
        isZero(base) ? "singular" : isReal && Number.isNaN(sizeOf(result)) ? "left-domain" : "diverged",
      );
    },
    call(name, args) {
      const result = arithmetic.call(name, args);
      // An angle too large to have a phase.
      const isPhaseless = ["sin", "cos", "tan"].includes(name);
      return checked(result, () => (isPhaseless ? "diverged" : ofFunction(result, args[args.length - 1])));
    },
  });
  return cause ?? "diverged";
}
