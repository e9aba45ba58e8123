import { availableParallelism } from "node:os";
import { promisify } from "node:util";
import { constants, deflateRaw } from "node:zlib";
import type { Compressor } from "../formats/zlib-stream.ts";

/** zlib, on Node's own pool of threads. */
export const nodeCompressor: Compressor = {
  concurrency: availableParallelism(),
  deflatePiece: (bytes) => promisify(deflateRaw)(bytes, { finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 2 ** 18 }),
};
