import { InputError } from "../input-error.ts";
import { parseScheme, type Scheme } from "../scheme.ts";
import { checkSuitsSystems } from "../shapes.ts";
import { didYouMean } from "../suggest.ts";
import { CLASSICAL } from "./classical.ts";
import { FRACTIONAL } from "./fractional.ts";
import type { Method } from "./method.ts";
import { SIXTH_ORDER } from "./sixth-order.ts";

export const CATALOGUE: readonly Method[] = [...CLASSICAL, ...SIXTH_ORDER, ...FRACTIONAL];

/** A name may be in any letter case, and with the papers' `C6_1` for `c6-1`. */
export function findMethod(name: string): Method {
  const plain = name.trim().toLowerCase().replace(/[_ ]/g, "-").replace("ö", "oe");
  const found = CATALOGUE.find((entry) => entry.name === plain);
  if (found) return found;
  if (name.includes(","))
    throw new InputError("a plane has one method; use panels, or a batch with --sweep", ["method"]);
  const names = CATALOGUE.map((entry) => entry.name);
  const fix = didYouMean(plain, names) || `; choose from ${names.join(", ")}`;
  throw new InputError(`unknown method "${name}"${fix}`, ["method"]);
}

export function schemeOf({ steps, params }: Method): Scheme {
  return parseScheme({ path: ["method"], text: steps }, new Set(Object.keys(params)));
}

export function suitsSystems(entry: Method): boolean {
  try {
    checkSuitsSystems(schemeOf(entry));
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export interface MethodInfo extends Method {
  /** Whether it also solves real systems. Every method solves one complex equation. */
  readonly systems: boolean;
}

export const describeMethod = (entry: Method): MethodInfo => ({
  ...entry,
  params: { ...entry.params },
  systems: suitsSystems(entry),
});

/** Describes every method of the catalogue. */
export const methods = (): MethodInfo[] => CATALOGUE.map(describeMethod);
