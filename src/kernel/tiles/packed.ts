import type { PackedFates } from "../backends/engine.ts";
import { canShareMemory, leaseSharedMemory } from "../threads/shared-memory.ts";

export interface Packing {
  /** How many labels there can be from 0 up, which is infinite while orbits may reveal more roots. */
  readonly labels: number;
  readonly maxIter: number;
  /** Whether threads will write or read the fates. */
  readonly forThreads: boolean;
}

/** Room for so many fates, in as few bytes as hold them. That is two a pixel for most planes. */
export function packedFates(count: number, { labels, maxIter, forThreads }: Packing): PackedFates {
  const Labels = labels <= 2 ** 7 ? Int8Array : Int32Array;
  const Counts = maxIter < 2 ** 8 ? Uint8Array : Int32Array;
  // The counts begin at a multiple of four bytes.
  const countsAt = 4 * Math.ceil((count * Labels.BYTES_PER_ELEMENT) / 4);
  const bytes = countsAt + count * Counts.BYTES_PER_ELEMENT;
  const buffer = (forThreads && canShareMemory() ? leaseSharedMemory(bytes) : new ArrayBuffer(bytes)) as ArrayBuffer;
  return { label: new Labels(buffer, 0, count), iterations: new Counts(buffer, countsAt, count) };
}

/** The same memory, from one start up to another. */
export const partOf = ({ label, iterations }: PackedFates, from: number, to: number): PackedFates => ({
  label: label.subarray(from, to),
  iterations: iterations.subarray(from, to),
});
