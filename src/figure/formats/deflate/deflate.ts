// Deflate (RFC 1951) for pictures. It looks for matches among runs of one colour and not among bytes, so its time goes
// with the number of runs. Its output depends on the pixels alone, which no library promises across its versions.

import { adler32 } from "./adler32.ts";
import { blocksOf } from "./blocks.ts";
import { tokensOf } from "./matches.ts";
import type { Runs } from "./runs.ts";

export interface Deflated {
  /** Raw deflate blocks, none of them final, ending on a byte boundary, so that pieces can be joined. */
  readonly blocks: Uint8Array;
  /** The Adler-32 checksum of the bytes that the blocks stand for, and how many those are. */
  readonly checksum: number;
  readonly length: number;
}

export function deflate(runs: Runs): Deflated {
  return { blocks: blocksOf(tokensOf(runs)), checksum: adler32(runs), length: runs.bytes };
}
