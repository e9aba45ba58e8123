import { bigEndian32, concat, utf8 } from "../bytes.ts";
import { crc32 } from "../crc32.ts";
import type { Page, Raster } from "../page.ts";
import { type Compressor, levelFor, zlibStream } from "../zlib-stream.ts";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const [BIT_DEPTH, TRUE_COLOUR] = [8, 2];

function chunk(type: string, data: ArrayLike<number>): Uint8Array {
  const body = concat([utf8(type), data]);
  return concat([bigEndian32(data.length), body, bigEndian32(crc32(body))]);
}

/** The keyword, then no compression, no language and no translation. */
const TEXT_HEAD = "dynplane\0\0\0\0\0";

export async function* encodePng(
  raster: Raster,
  { dpi, scene }: Pick<Page, "dpi" | "scene">,
  compressor: Compressor,
): AsyncGenerator<Uint8Array> {
  const size = [raster.width, raster.height].flatMap(bigEndian32);
  yield concat([SIGNATURE, chunk("IHDR", [...size, BIT_DEPTH, TRUE_COLOUR, 0, 0, 0])]);
  const perMetre = bigEndian32(Math.round((dpi ?? 0) / 0.0254));
  if (dpi) yield chunk("pHYs", [...perMetre, ...perMetre, 1]);
  if (scene) yield chunk("iTXt", utf8(TEXT_HEAD + scene));
  for await (const piece of zlibStream(scanlines(raster), compressor, levelFor(raster))) yield chunk("IDAT", piece);
  yield chunk("IEND", []);
}

/** Each row behind a 0 for "no filter": a plane is runs of a few colours, which filters only break up. */
async function* scanlines({ width, bands }: Raster): AsyncGenerator<Uint8Array> {
  const stride = 3 * width;
  for await (const band of bands) {
    const lines = new Uint8Array((band.length / stride) * (stride + 1));
    for (let row = 0; row * stride < band.length; row++) {
      lines.set(band.subarray(row * stride, (row + 1) * stride), row * (stride + 1) + 1);
    }
    yield lines;
  }
}

/** The text that `encodePng` stored, unless it is missing or damaged. */
export function readPngText(png: Uint8Array): string | undefined {
  const view = new DataView(png.buffer, png.byteOffset, png.byteLength);
  for (let at = SIGNATURE.length; at + 12 <= png.length; at += 12 + view.getUint32(at)) {
    const end = at + 8 + view.getUint32(at);
    const [body, head] = [png.subarray(at + 4, end), `iTXt${TEXT_HEAD}`];
    if (end + 4 > png.length || String.fromCharCode(...body.subarray(0, head.length)) !== head) continue;
    return crc32(body) === view.getUint32(end) ? new TextDecoder().decode(body.subarray(head.length)) : undefined;
  }
  return undefined;
}
