import { arg, type Complex, div } from "./complex.ts";

const PIECES = 400;
const MAX_HALVINGS = 40;
/** In radians. A piece over which the argument turns further is halved, since it could hide a whole turn. */
const MAX_TURN = 0.5;

/**
 * By how much the argument of f(t) changes as t goes from 0 to 1: the sum of arg(f(t[k+1]) / f(t[k])) over short
 * pieces. Along a closed curve this is 2 pi times the zeros less the poles inside (the argument principle).
 */
export function argumentChange(valueAt: (t: number) => Complex): number {
  function changeOver(from: number, to: number, first: Complex, last: Complex, halvings: number): number {
    const change = arg(div(last, first));
    const turnsFast = Math.abs(change) > MAX_TURN;
    if (!turnsFast || halvings === MAX_HALVINGS) return change;
    const half = (from + to) / 2;
    const middle = valueAt(half);
    return changeOver(from, half, first, middle, halvings + 1) + changeOver(half, to, middle, last, halvings + 1);
  }

  const values = Array.from({ length: PIECES + 1 }, (_, k) => valueAt(k / PIECES));
  let total = 0;
  for (let k = 0; k < PIECES; k++) total += changeOver(k / PIECES, (k + 1) / PIECES, values[k], values[k + 1], 0);
  return total;
}
