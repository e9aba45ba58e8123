// Tells where a step hangs on rounding, by taking it again with errors of a known size in every operation. This is the
// idea of stochastic arithmetic.
import { complex } from "../../src/numbers/complex.ts";
import { complex64, real64 } from "../../src/numbers/float64.ts";
import { Interpreter } from "../../src/reference/interpreter.ts";

const NOISE = 1e-9;
const TRIALS = 4;
/** A result may lose two digits. */
const MOST_GAIN = 100;
/** The square of a value within this factor of 1 is still in the range of float32. */
const RANGE = 1e12;
const ROUNDED = ["add", "sub", "mul", "div", "pow", "call", "fromDecimal", "constant"];

/** The arithmetic with each result disturbed. A value out of range becomes NaN. */
function noisy(arithmetic, trial) {
  let count = 0;
  function disturb(part) {
    const size = Math.abs(part);
    if (size > RANGE || (size > 0 && size < 1 / RANGE)) return Number.NaN;
    count++;
    return part * (1 + NOISE * Math.sin(trial + count * count));
  }
  const disturbed = (value) =>
    typeof value === "number" ? disturb(value) : complex(disturb(value.re), disturb(value.im));
  const operations = ROUNDED.map((name) => [name, (...args) => disturbed(arithmetic[name](...args))]);
  return { ...arithmetic, ...Object.fromEntries(operations) };
}

/** Whether one step from (x, y) keeps nearly all its digits, whichever way its operations round. */
export function isWellConditioned(iteration, x, y) {
  const exact = iteration.isSystem ? real64 : complex64;
  function stepIn(arithmetic) {
    const start = iteration.isSystem ? [x, y] : [complex(x, y)];
    const next = new Interpreter(arithmetic, iteration).step(start, start);
    return iteration.isSystem ? next : [next[0].re, next[0].im];
  }
  const [u, v] = stepIn(exact);
  const allowed = MOST_GAIN * NOISE * (1 + Math.hypot(u, v));
  const others = Array.from({ length: TRIALS }, (_, trial) => stepIn(noisy(exact, trial)));
  return others.every(([otherU, otherV]) => Math.hypot(otherU - u, otherV - v) < allowed);
}
