import type { SpecialName } from "../../../numbers/arithmetic.ts";
import { FIRST_LABEL } from "../totals.ts";

// What the emitted code and the code that runs it agree on.

export const VECTOR_BYTES = 16;

export const MAX_INTERLEAVE = 4;

/** Memory starts with two iterates, which take turns in being the newest. Each is up to four words of every vector. */
export const ITERATE_BYTES = 4 * MAX_INTERLEAVE * VECTOR_BYTES;

/** Then what is known of each vector's lanes, as floats and masks. */
export const RECORDS = ["label", "iterations", "running"] as const;
export const RECORD_OFFSET = 2 * ITERATE_BYTES;

/** Then the arguments of a host call, a vector each. Its two results replace them. */
export const HOST_OFFSET = RECORD_OFFSET + RECORDS.length * MAX_INTERLEAVE * VECTOR_BYTES;

/** Then the constants and uniforms, each repeated to fill a vector. So is each word of a table. */
export const FIXED_OFFSET = HOST_OFFSET + 6 * VECTOR_BYTES;

export const HOST_FUNCTIONS: readonly SpecialName[] = ["gamma", "polygamma", "erf", "ml", "gammaP"];

/** The label of an orbit that goes on in the next round. */
export const PARKED = FIRST_LABEL - 1;

/** `totals` is an i64 for each label: the sum of the iterations, and from this bit up the number of starts. */
export const TOTAL_SHIFT = 42;

/** The arguments of `run`, which does the iterations after `begin` up to `end` for `count` orbits. The rest are addresses. */
export const PARAMETERS = [
  "count",
  "begin",
  "end",
  /** 1 if an orbit that ends the round where it began may be given up. */
  "findsCycles",
  "maxIter",
  /** Where the first round starts. */
  "x",
  "y",
  /** From a coordinate to its low word. */
  "lowOffset",
  /** Of the varied parameter's two parts. */
  "variedX",
  "variedY",
  /** Where the others start, and where parked orbits are left: an array for each word, so far apart. */
  "states",
  "stateStride",
  "label",
  "iterations",
  "endX",
  "endY",
  "totals",
  /** The places of the parked orbits in the list. */
  "parked",
  "roots",
  "rootsEnd",
  "quadrature",
  "quadratureEnd",
] as const;

export type Parameter = (typeof PARAMETERS)[number];
