import { bytesOf, type Chunk, concat, utf8 } from "../bytes.ts";
import type { Page, Raster } from "../page.ts";
import { rowsOf, rowsPerBand } from "../resample.ts";
import { sceneMarker } from "../scenes/embedded-scene.ts";
import { type Compressor, levelFor, mapAhead, zlibWhole } from "../zlib-stream.ts";

const TYPES = { ascii: 2, short: 3, long: 4, rational: 5 } as const;
type Field = readonly [tag: number, type: keyof typeof TYPES, values: readonly number[]];

const longs = (...values: number[]): Uint8Array => bytesOf(Uint32Array.from(values));
const shorts = (...values: number[]): Uint8Array => bytesOf(Uint16Array.from(values));
const ascii = (text: string): number[] => [...utf8(text), 0];

/** TIFF 6.0, little-endian, in deflated strips. The directory comes last, when the strips' sizes are known. */
export async function* encodeTiff(
  raster: Raster,
  { dpi = 72, scene }: Pick<Page, "dpi" | "scene">,
  compressor: Compressor,
): AsyncGenerator<Chunk> {
  yield concat([utf8("II"), shorts(42), longs(0)]);
  const rows = Math.min(rowsPerBand(raster.width), raster.height);
  const [offsets, sizes]: number[][] = [[], []];
  let end = 8;
  for await (const strip of mapAhead(strips(raster, rows), compressor.concurrency, (bytes) =>
    zlibWhole(bytes, compressor, levelFor(raster)),
  )) {
    offsets.push(end);
    sizes.push(strip.length);
    end += strip.length + (strip.length & 1);
    if (end > 2 ** 32 - 2 ** 24) throw new RangeError("a TIFF file cannot exceed 4 GB; write a PNG instead");
    yield concat([strip, new Uint8Array(strip.length & 1)]);
  }
  const resolution = [Math.round(dpi * 100), 100];
  yield directory(end, [
    [256, "long", [raster.width]],
    [257, "long", [raster.height]],
    [258, "short", [8, 8, 8]], // bits per sample
    [259, "short", [8]], // deflate
    [262, "short", [2]], // RGB
    [270, "ascii", ascii(scene ? sceneMarker(scene) : "")], // description
    [273, "long", offsets],
    [277, "short", [3]], // samples per pixel
    [278, "long", [rows]],
    [279, "long", sizes],
    [282, "rational", resolution],
    [283, "rational", resolution],
    [284, "short", [1]], // interleaved
    [296, "short", [2]], // per inch
  ]);
  yield { at: 4, bytes: longs(end) };
}

async function* strips(raster: Raster, rows: number): AsyncGenerator<Uint8Array> {
  let pending: Uint8Array[] = [];
  for await (const row of rowsOf(raster)) {
    if (pending.push(row) < rows) continue;
    yield concat(pending);
    pending = [];
  }
  if (pending.length > 0) yield concat(pending);
}

function directory(offset: number, fields: readonly Field[]): Uint8Array {
  const overflow: Uint8Array[] = [];
  let next = offset + 2 + 12 * fields.length + 4;
  const entries = fields.map(([tag, type, values]) => {
    const data = bytesOf((type === "ascii" ? Uint8Array : type === "short" ? Uint16Array : Uint32Array).from(values));
    const head = concat([shorts(tag, TYPES[type]), longs(type === "rational" ? values.length / 2 : values.length)]);
    if (data.length <= 4) return concat([head, data, new Uint8Array(4 - data.length)]);
    const address = next;
    overflow.push(data, new Uint8Array(data.length & 1));
    next += data.length + (data.length & 1);
    return concat([head, longs(address)]);
  });
  return concat([shorts(fields.length), ...entries, longs(0), ...overflow]);
}
