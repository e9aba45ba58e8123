import { overGamma } from "../../numbers/special/gamma.ts";
import type { Term } from "../problem/slots.ts";

/** What a term does in time: a derivative, for the order 0 nothing, or for a negative order an integral. */
export type TimeOperator = Pick<Term, "family" | "order">;

/**
 * The factor in D^a t^p = Γ(p + 1) / Γ(p + 1 - a) t^(p - a). D^a is Caputo's derivative, which takes whole powers below
 * a to 0, or for a negative order the integral of Riemann and Liouville.
 */
export function powerRule(power: number, order: number): number {
  if (order === 0) return 1;
  if (Number.isInteger(power) && power < order) return 0;
  return overGamma(power + 1 - order) / overGamma(power + 1);
}
