import { arg, type Complex, div } from "./complex.ts";

const [PIECES, MOST_HALVINGS] = [400, 40];

/** By how much the argument of a function changes from 0 to 1. Pieces over which it turns fast are halved. */
export function argumentChange(valueAt: (share: number) => Complex): number {
  const over = (from: number, to: number, first: Complex, last: Complex, depth: number): number => {
    const change = arg(div(last, first));
    if (!(Math.abs(change) > 0.5) || depth === MOST_HALVINGS) return change;
    const [half, middle] = [(from + to) / 2, valueAt((from + to) / 2)];
    return over(from, half, first, middle, depth + 1) + over(half, to, middle, last, depth + 1);
  };
  const values = Array.from({ length: PIECES + 1 }, (_, k) => valueAt(k / PIECES));
  return values.slice(1).reduce((sum, value, k) => sum + over(k / PIECES, (k + 1) / PIECES, values[k], value, 0), 0);
}
