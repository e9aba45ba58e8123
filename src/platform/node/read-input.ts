import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { InputError } from "../../language/input-error.ts";
import { LIMITS } from "../../limits.ts";
import { reasonOf } from "./file-faults.ts";

const PIECE_BYTES = 2 ** 16;

/** Up to the size of a scene, unless its first bytes show that it `mayBeLarge`. A pipe or a device may have no end. */
export function readInput(path: string, mayBeLarge: (head: Uint8Array) => boolean = () => false): Uint8Array {
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    const pieces: Uint8Array[] = [];
    for (let total = 0; total <= LIMITS.sceneBytes; ) {
      const piece = Buffer.allocUnsafe(PIECE_BYTES);
      const length = readSync(file, piece);
      if (length === 0) return Buffer.concat(pieces);
      if (total === 0 && mayBeLarge(piece.subarray(0, length)) && fstatSync(file).isFile()) return readFileSync(path);
      pieces.push(piece.subarray(0, length));
      total += length;
    }
  } catch (error) {
    const fix = /[\^*=]/.test(path) ? "a formula goes after -f, and an equation after -e" : "check its name";
    throw new InputError(`this file ${reasonOf(error)}; ${fix}`, [], path);
  } finally {
    if (file !== undefined) closeSync(file);
  }
  throw new InputError(`this file is larger than the limit of ${LIMITS.sceneBytes} bytes; shorten it`, [], path);
}
