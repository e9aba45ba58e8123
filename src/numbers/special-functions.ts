import type { SpecialName } from "./arithmetic.ts";
import type { Complex } from "./complex.ts";
import { erf } from "./special/erf.ts";
import { gamma } from "./special/gamma.ts";
import { gammaP } from "./special/incomplete-gamma.ts";
import { mittagLeffler } from "./special/mittag-leffler.ts";
import { polygamma } from "./special/polygamma.ts";

/** The functions that only the CPU computes. */
export const SPECIAL_FUNCTIONS: Record<SpecialName, (...args: Complex[]) => Complex> = {
  gamma,
  polygamma: (order, z) => polygamma(order.re, z),
  erf,
  ml: mittagLeffler,
  gammaP,
};

export const isSpecial = (name: string): name is SpecialName => Object.hasOwn(SPECIAL_FUNCTIONS, name);
