import { overGamma } from "../../numbers/special/gamma.ts";

/** Caputo's derivative of an order, or for a negative one the integral, turns t^power into this times t^(power - order). */
export function powerRule(power: number, order: number): number {
  if (order === 0) return 1;
  return Number.isInteger(power) && power < order ? 0 : overGamma(power + 1 - order) / overGamma(power + 1);
}
