import { InputError } from "../../src/language/input-error.ts";
import { complex } from "../../src/numbers/complex.ts";
import { complex64 } from "../../src/numbers/float64.ts";
import { Interpreter } from "../../src/reference/interpreter.ts";
import { resolveIteration } from "../../src/scene/resolve-iteration.ts";

export const interpreterOf = (scene, arithmetic = complex64) =>
  new Interpreter(arithmetic, resolveIteration(scene).iteration);

/** The first iterates from a real start, as complex numbers. */
export function iterates(scene, start, count) {
  const orbit = interpreterOf(scene).orbit([complex(start)]);
  return Array.from({ length: count }, () => orbit.next().value[0]);
}

/** The input error that an action throws, and the text that it underlines. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { reason: error.reason, at: error.place?.source.text.slice(error.place.start, error.place.end) };
  }
  throw new Error("the input was accepted");
}
