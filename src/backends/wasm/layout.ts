import type { SpecialName } from "../../numbers/arithmetic.ts";

// What the emitted code and the code that runs it agree on.

export const VECTOR_BYTES = 16;

export const MAX_INTERLEAVE = 4;

/** Memory starts with the arguments of a host call, a vector each. Its two results replace them. */
const SCRATCH_VECTORS = 6;

/** Then the label and the iteration count of each interleaved vector, as floats. */
export const RECORD_OFFSET = SCRATCH_VECTORS * VECTOR_BYTES;

/** Then the constants and uniforms, each repeated to fill a vector. So is each word of a table. */
export const FIXED_OFFSET = RECORD_OFFSET + 2 * MAX_INTERLEAVE * VECTOR_BYTES;

export const HOST_FUNCTIONS: readonly SpecialName[] = ["gamma", "polygamma", "erf", "ml", "gammaP"];

/** `totals` is an i64 for each label: the sum of the iterations, and from this bit up the number of starts. */
export const TOTAL_SHIFT = 42;

/** The arguments of `run`. Most are addresses. With a `yStride` of 0, every group reads the same y. */
export const PARAMETERS = [
  "count",
  "x",
  "y",
  "yStride",
  /** From a coordinate to its low word. */
  "lowOffset",
  /** From a coordinate to the same part of the varied parameter. */
  "variedOffset",
  "maxIter",
  "label",
  "iterations",
  "endX",
  "endY",
  "totals",
  "roots",
  "rootsEnd",
  "quadrature",
  "quadratureEnd",
] as const;

export type Parameter = (typeof PARAMETERS)[number];
