import { unzipSync } from "fflate";
import * as z from "zod/mini";
import { InputError } from "../../../language/input-error.ts";
import { LIMITS } from "../../../limits.ts";
import type { Plane } from "../../../plane/report.ts";
import { checkSceneBytes } from "../../../scene/extent.ts";
import { isEquation } from "../../../scene/kinds.ts";
import { crc32 } from "../crc32.ts";
import { ABOUT, NPY_HEADER } from "../data.ts";

type Stored = Plane | { scene: Plane["scene"]; label?: undefined };

const DATA_OFFSET = 10 + NPY_HEADER;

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
  const checksums = checksumsIn(bytes);
  /** A small archive can claim any size, so that is looked at before anything is unpacked. */
  const array = (wanted: string, checkLength: (length: number) => void): ArrayBuffer => {
    const filter = (file: { name: string; originalSize: number }): boolean => {
      if (file.name === `${wanted}.npy`) checkLength((file.originalSize - DATA_OFFSET) / 4);
      return file.name === `${wanted}.npy`;
    };
    const file = unzipSync(bytes, { filter })[`${wanted}.npy`];
    demand(checksums.has(crc32(file)));
    return file.slice(DATA_OFFSET).buffer as ArrayBuffer;
  };
  const about = new Uint32Array(array(ABOUT, (length) => checkSceneBytes(length, name)));
  let text = "";
  for (let at = 0; at < about.length; at += 8192) text += String.fromCodePoint(...about.subarray(at, at + 8192));
  const { scene, report, exact } = JSON.parse(text);
  if (isEquation(scene)) return { scene };

  const {
    size: [width, height],
    attractors,
  } = REPORT.parse(report);
  demand(Math.max(width, height) <= LIMITS.side && width * height <= LIMITS.sideInMemory ** 2);
  const [x, y] = ["x", "y"].map((axis) => new Float64Array(array(axis, (length) => demand(length <= 2 * LIMITS.side))));
  demand(x.length === width && y.length === height);
  const [label, iterations] = ["label", "iterations"].map(
    (key) => new Int32Array(array(key, (length) => demand(length === width * height))),
  );
  demand(label.every((value) => value < attractors.length));
  return { label, iterations, x, y, ...(exact && { exact }), scene, report };
}

function demand(holds: boolean): void {
  if (!holds) throw new RangeError("the parts of the archive do not fit together");
}

/** From the directory at the archive's end. The library that unpacks it ignores them. */
function checksumsIn(bytes: Uint8Array): Set<number> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const end = bytes.length - 22;
  const checksums = new Set<number>();
  for (let at = view.getUint32(end + 16, true); at < end; ) {
    checksums.add(view.getUint32(at + 16, true));
    at += [28, 30, 32].reduce((length, field) => length + view.getUint16(at + field, true), 46);
  }
  return checksums;
}
