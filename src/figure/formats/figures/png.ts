import type { Raster } from "../../pixels/raster.ts";
import type { Workshop } from "../../pixels/workshop.ts";
import { bigEndian32, concat, utf8 } from "../bytes.ts";
import { crc32 } from "../crc32.ts";
import type { Page } from "../page.ts";
import { zlibStream } from "../zlib-stream.ts";
import { pngChunk } from "./png-chunk.ts";

// The W3C's "Portable Network Graphics (PNG) Specification".

export const PNG_SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];

const BIT_DEPTH = 8;
const TRUE_COLOR = 2;
const DEFLATE = 0;
const FILTER_BY_ROW = 0;
const NO_INTERLACE = 0;

const UNIT_IS_METRE = 1;
const METRES_PER_INCH = 0.0254;

/** A chunk's length, its type and its checksum have so many bytes each. */
const FIELD_BYTES = 4;

/** The scene's iTXt chunk starts with its keyword, and says that it has no compression, language or translation. */
const TEXT_HEAD = "dynplane\0\0\0\0\0";

export async function* encodePng(
  raster: Raster,
  { dpi, scene }: Pick<Page, "dpi" | "scene">,
  workshop: Workshop,
): AsyncGenerator<Uint8Array> {
  const size = bigEndian32(raster.width, raster.height);
  yield concat([
    PNG_SIGNATURE,
    pngChunk("IHDR", [...size, BIT_DEPTH, TRUE_COLOR, DEFLATE, FILTER_BY_ROW, NO_INTERLACE]),
  ]);
  if (dpi) {
    const perMetre = Math.round(dpi / METRES_PER_INCH);
    yield pngChunk("pHYs", [...bigEndian32(perMetre, perMetre), UNIT_IS_METRE]);
  }
  if (scene) yield pngChunk("iTXt", utf8(TEXT_HEAD + scene));
  yield* zlibStream(workshop.bands("pngData", raster), (bytes) => pngChunk("IDAT", bytes));
  yield pngChunk("IEND", []);
}

/** The text that `encodePng` stored, unless it is missing or damaged. */
export function readPngText(png: Uint8Array): string | undefined {
  const head = `iTXt${TEXT_HEAD}`;
  for (const { body, checksum } of wholeChunksOf(png)) {
    if (String.fromCharCode(...body.subarray(0, head.length)) !== head) continue;
    return crc32(body) === checksum ? new TextDecoder().decode(body.subarray(head.length)) : undefined;
  }
  return undefined;
}

/** A chunk's `body` is its type and its data, which the checksum covers. */
function* wholeChunksOf(png: Uint8Array): Generator<{ body: Uint8Array; checksum: number }> {
  const view = new DataView(png.buffer, png.byteOffset, png.byteLength);
  let start = PNG_SIGNATURE.length;
  while (start + FIELD_BYTES <= png.length) {
    const bodyStart = start + FIELD_BYTES;
    const bodyEnd = bodyStart + FIELD_BYTES + view.getUint32(start);
    if (bodyEnd + FIELD_BYTES > png.length) return;
    yield { body: png.subarray(bodyStart, bodyEnd), checksum: view.getUint32(bodyEnd) };
    start = bodyEnd + FIELD_BYTES;
  }
}
