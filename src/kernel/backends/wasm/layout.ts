import { MAX_HOST_ARGUMENTS } from "../cpu/host-calls.ts";
import { FIRST_LABEL } from "../totals.ts";

// What the emitted code and the code that runs it agree on.

export const VECTOR_BYTES = 16;

/** The size of a label, of a count of iterations and of an index. */
export const INTEGER_BYTES = 4;

/** A kernel takes a group of starts at once, which is up to so many vectors side by side. */
export const MAX_INTERLEAVE = 4;

/** Memory starts with two iterates, which take turns in being the newest. Each is up to four words of every vector. */
export const ITERATE_BYTES = 4 * MAX_INTERLEAVE * VECTOR_BYTES;

/** Then comes what is known of each vector's lanes, as floats and masks. */
export const RECORDS = ["label", "iterations", "running"] as const;
export const RECORD_OFFSET = 2 * ITERATE_BYTES;

/** Then come the arguments of a host call, a vector each. Its two results replace them. */
export const HOST_OFFSET = RECORD_OFFSET + RECORDS.length * MAX_INTERLEAVE * VECTOR_BYTES;

/** Then come the constants and uniforms, each repeated to fill a vector. So is each word of a table. */
export const FIXED_OFFSET = HOST_OFFSET + MAX_HOST_ARGUMENTS * VECTOR_BYTES;

/** The label of an orbit that goes on in the next round. */
export const PARKED = FIRST_LABEL - 1;

/** `totals` is an i64 for each label: the sum of the iterations, and from this bit up the number of starts. */
export const TOTAL_SHIFT = 42;
export const TOTAL_BYTES = 8;

/**
 * A call of `run` is a round, which does the iterations after `begin` up to `end` for `count` orbits. `findsCycles` is 1
 * if an orbit that ends the round where it began may be given up.
 */
const ROUND_PARAMETERS = ["count", "begin", "end", "findsCycles"] as const;

/** These arguments are the same in all rounds of a tile. Except for `maxIter` they are addresses, or distances in bytes. */
export const TILE_PARAMETERS = [
  "maxIter",
  /** The first round starts from these. */
  "x",
  "y",
  /** The distance from a coordinate to its low word. */
  "lowOffset",
  /** The two parts of the varied parameter. */
  "variedX",
  "variedY",
  /** Parked orbits are left here, and later rounds start from here. Each word has an array, `stateStride` after the last. */
  "states",
  "stateStride",
  "label",
  "iterations",
  /** The same two in a byte each, for a plane that is stored so. */
  "labelBytes",
  "iterationBytes",
  "endX",
  "endY",
  /** The address of the total of label 0. Those of the negative labels lie before it. */
  "totals",
  /** The round lists the indices of its parked orbits here. */
  "parked",
  "roots",
  "rootsEnd",
  "quadrature",
  "quadratureEnd",
] as const;

export const PARAMETERS = [...ROUND_PARAMETERS, ...TILE_PARAMETERS] as const;

export type TileParameter = (typeof TILE_PARAMETERS)[number];
export type Parameter = (typeof PARAMETERS)[number];
