import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { InputError } from "../../language/input-error.ts";
import { LIMITS } from "../../limits.ts";
import { reasonOf } from "./file-faults.ts";

const PIECE_BYTES = 2 ** 16;

type SizeTest = (head: Uint8Array) => boolean;

/** Reads up to the size of a scene, or a whole file if its first bytes show that it `mayBeLarge`. */
export function readInput(path: string, mayBeLarge: SizeTest = () => false): Uint8Array {
  let bytes: Uint8Array | undefined;
  try {
    bytes = readWithinLimit(path, mayBeLarge);
  } catch (error) {
    const isLikeFormula = /[\^*=]/.test(path);
    const fix = isLikeFormula ? "a formula goes after -f, and an equation after -e" : "check its name";
    throw new InputError(`this file ${reasonOf(error)}; ${fix}`, [], path);
  }
  if (bytes) return bytes;
  throw new InputError(`this file is larger than the limit of ${LIMITS.sceneBytes} bytes; shorten it`, [], path);
}

/** It reads in pieces, since a pipe or a device may have no end. */
function readWithinLimit(path: string, mayBeLarge: SizeTest): Uint8Array | undefined {
  const file = openSync(path, "r");
  try {
    const pieces: Uint8Array[] = [];
    let total = 0;
    while (total <= LIMITS.sceneBytes) {
      const buffer = Buffer.allocUnsafe(PIECE_BYTES);
      const length = readSync(file, buffer);
      if (length === 0) return Buffer.concat(pieces);
      const piece = buffer.subarray(0, length);
      if (total === 0 && mayBeLarge(piece) && fstatSync(file).isFile()) return readFileSync(path);
      pieces.push(piece);
      total += length;
    }
    return undefined;
  } finally {
    closeSync(file);
  }
}
