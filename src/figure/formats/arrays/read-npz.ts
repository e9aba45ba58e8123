import { unzipSync } from "fflate";
import * as z from "zod/mini";
import { InputError } from "../../../language/input-error.ts";
import { LIMITS } from "../../../limits.ts";
import type { Plane } from "../../../plane/report.ts";
import { checkSceneBytes } from "../../../scene/extent.ts";
import { isEquation } from "../../../scene/kinds.ts";
import { CODES_AT_ONCE } from "../bytes.ts";
import { crc32 } from "../crc32.ts";
import { ABOUT, NPY_HEADER_BYTES } from "./npz.ts";

type Stored = Plane | { scene: Plane["scene"]; label?: undefined };

/** What recolouring relies on. */
const REPORT = z.object({
  size: z.tuple([z.int(), z.int()]),
  attractors: z.array(
    z.object({ type: z.string(), points: z.array(z.tuple([z.number(), z.number()])), share: z.number() }),
  ),
  outcomes: z.record(z.string(), z.number()),
  warnings: z.array(z.string()),
});

/** A plane, or the scene of an equation, from an .npz file that dynplane wrote. The scene is not checked yet. */
export function readNpz(name: string, bytes: Uint8Array): Stored {
  try {
    return contentsOf(name, bytes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("this archive is damaged, or not as dynplane wrote it; give the scene file instead", [], name);
  }
}

function contentsOf(name: string, bytes: Uint8Array): Stored {
  const archive = new Archive(bytes);
  const about = archive.values(ABOUT, (size) => checkSceneBytes(size / Uint32Array.BYTES_PER_ELEMENT, name));
  const { scene, report, exact } = JSON.parse(fromUtf32(new Uint32Array(about)));
  if (isEquation(scene)) return { scene };

  const { size, attractors } = REPORT.parse(report);
  const [width, height] = size;
  demand(Math.max(width, height) <= LIMITS.side && width * height <= LIMITS.sideInMemory ** 2);
  const x = readAxis(archive, "x", width);
  const y = readAxis(archive, "y", height);
  const label = readPixels(archive, "label", width * height);
  const iterations = readPixels(archive, "iterations", width * height);
  demand(label.every((value) => value < attractors.length));
  return { label, iterations, x, y, ...(exact && { exact }), scene, report };
}

function readAxis(archive: Archive, name: string, length: number): Float64Array {
  const buffer = archive.values(name, (size) => demand(size <= LIMITS.side * Float64Array.BYTES_PER_ELEMENT));
  const values = new Float64Array(buffer);
  demand(values.length === length);
  return values;
}

function readPixels(archive: Archive, name: string, count: number): Int32Array {
  return new Int32Array(archive.values(name, (size) => demand(size === count * Int32Array.BYTES_PER_ELEMENT)));
}

function fromUtf32(codePoints: Uint32Array): string {
  let text = "";
  for (let at = 0; at < codePoints.length; at += CODES_AT_ONCE) {
    text += String.fromCodePoint(...codePoints.subarray(at, at + CODES_AT_ONCE));
  }
  return text;
}

function demand(holds: boolean): void {
  if (!holds) throw new RangeError("the parts of the archive do not fit together");
}

class Archive {
  private readonly bytes: Uint8Array;
  private readonly checksums: Set<number>;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.checksums = checksumsIn(bytes);
  }

  /** A small archive can claim any size, so `checkSize` is given the bytes of an array before they are unpacked. */
  values(name: string, checkSize: (bytes: number) => void): ArrayBuffer {
    const fileName = `${name}.npy`;
    const filter = (file: { name: string; originalSize: number }): boolean => {
      if (file.name !== fileName) return false;
      checkSize(file.originalSize - NPY_HEADER_BYTES);
      return true;
    };
    const file = unzipSync(this.bytes, { filter })[fileName];
    demand(this.checksums.has(crc32(file)));
    return file.slice(NPY_HEADER_BYTES).buffer as ArrayBuffer;
  }
}

// The sizes of two records of a zip archive and the offsets of their fields, after PKWARE's APPNOTE.TXT.
const END_RECORD = { bytes: 22, directoryStart: 16 };
const DIRECTORY_ENTRY = { bytes: 46, checksum: 16, nameLength: 28, extraLength: 30, commentLength: 32 };

/** The checksums are in the directory at the archive's end. The library that unpacks it ignores them. */
function checksumsIn(bytes: Uint8Array): Set<number> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const directoryEnd = bytes.length - END_RECORD.bytes;
  const checksums = new Set<number>();
  let entry = view.getUint32(directoryEnd + END_RECORD.directoryStart, true);
  while (entry < directoryEnd) {
    checksums.add(view.getUint32(entry + DIRECTORY_ENTRY.checksum, true));
    const name = view.getUint16(entry + DIRECTORY_ENTRY.nameLength, true);
    const extra = view.getUint16(entry + DIRECTORY_ENTRY.extraLength, true);
    const comment = view.getUint16(entry + DIRECTORY_ENTRY.commentLength, true);
    entry += DIRECTORY_ENTRY.bytes + name + extra + comment;
  }
  return checksums;
}
