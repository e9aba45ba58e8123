import { type Raster, rowsPerBand } from "../../pixels/raster.ts";
import type { Workshop } from "../../pixels/workshop.ts";
import { bytesOf, type Chunk, collect, concat, littleEndian16, littleEndian32, paddingTo, utf8 } from "../bytes.ts";
import type { Page } from "../page.ts";
import { sceneMarker } from "../scenes/embedded-scene.ts";
import { zlibStream } from "../zlib-stream.ts";

// "TIFF Revision 6.0", little-endian, in strips with the Deflate compression that Adobe added to it.

/** The code of each type of value, the array that stores it, and how many numbers make one value. */
const TYPES = {
  ascii: { code: 2, array: Uint8Array, numbers: 1 },
  short: { code: 3, array: Uint16Array, numbers: 1 },
  long: { code: 4, array: Uint32Array, numbers: 1 },
  rational: { code: 5, array: Uint32Array, numbers: 2 },
};

const TAGS = {
  ImageWidth: 256,
  ImageLength: 257,
  BitsPerSample: 258,
  Compression: 259,
  PhotometricInterpretation: 262,
  ImageDescription: 270,
  StripOffsets: 273,
  SamplesPerPixel: 277,
  RowsPerStrip: 278,
  StripByteCounts: 279,
  XResolution: 282,
  YResolution: 283,
  PlanarConfiguration: 284,
  ResolutionUnit: 296,
};

type Field = readonly [tag: keyof typeof TAGS, type: keyof typeof TYPES, values: readonly number[]];

const DEFLATE = 8;
const RGB = 2;
const INTERLEAVED = 1;
const INCH = 2;

/** The header is this and the offset of the directory. */
const SIGNATURE = concat([utf8("II"), littleEndian16(42)]);
const OFFSET_BYTES = 4;
const ENTRY_BYTES = 12;
/** Whatever has an offset starts at a multiple of so many bytes. */
const WORD_BYTES = 2;
/** An offset has 32 bits, and the directory needs room after the strips. */
const MAX_STRIPS_END = 2 ** 32 - 2 ** 24;

/** The directory comes last, when the strips' sizes are known, and its offset is then written into the header. */
export async function* encodeTiff(
  raster: Raster,
  { dpi = 72, scene }: Pick<Page, "dpi" | "scene">,
  workshop: Workshop,
): AsyncGenerator<Chunk> {
  yield concat([SIGNATURE, new Uint8Array(OFFSET_BYTES)]);

  const rowsPerStrip = Math.min(rowsPerBand(raster.width), raster.height);
  const offsets: number[] = [];
  const sizes: number[] = [];
  let end = SIGNATURE.length + OFFSET_BYTES;
  for await (const band of workshop.bands("deflated", raster)) {
    const strip = await collect(zlibStream([band]));
    const padded = inWholeWords(strip);
    offsets.push(end);
    sizes.push(strip.length);
    end += padded.length;
    if (end > MAX_STRIPS_END) throw new RangeError("a TIFF file cannot exceed 4 GB; write a PNG instead");
    yield padded;
  }

  const resolution = [Math.round(dpi * 100), 100];
  const description = scene ? sceneMarker(scene) : "";
  yield directory(end, [
    ["ImageWidth", "long", [raster.width]],
    ["ImageLength", "long", [raster.height]],
    ["BitsPerSample", "short", [8, 8, 8]],
    ["Compression", "short", [DEFLATE]],
    ["PhotometricInterpretation", "short", [RGB]],
    ["ImageDescription", "ascii", [...utf8(`${description}\0`)]],
    ["StripOffsets", "long", offsets],
    ["SamplesPerPixel", "short", [3]],
    ["RowsPerStrip", "long", [rowsPerStrip]],
    ["StripByteCounts", "long", sizes],
    ["XResolution", "rational", resolution],
    ["YResolution", "rational", resolution],
    ["PlanarConfiguration", "short", [INTERLEAVED]],
    ["ResolutionUnit", "short", [INCH]],
  ]);
  yield { at: SIGNATURE.length, bytes: littleEndian32(end) };
}

const inWholeWords = (bytes: Uint8Array): Uint8Array => concat([bytes, paddingTo(WORD_BYTES, bytes.length)]);

/** An entry holds its values if they fit in the place of an offset. Longer ones follow the directory. */
function directory(offset: number, fields: readonly Field[]): Uint8Array {
  const count = littleEndian16(fields.length);
  const noNextDirectory = new Uint8Array(OFFSET_BYTES);
  const entries: Uint8Array[] = [];
  const longValues: Uint8Array[] = [];
  let end = offset + count.length + ENTRY_BYTES * fields.length + noNextDirectory.length;
  for (const [tag, typeName, values] of fields) {
    const type = TYPES[typeName];
    const data = bytesOf(type.array.from(values));
    entries.push(littleEndian16(TAGS[tag], type.code), littleEndian32(values.length / type.numbers));
    if (data.length <= OFFSET_BYTES) {
      entries.push(data, new Uint8Array(OFFSET_BYTES - data.length));
    } else {
      const padded = inWholeWords(data);
      entries.push(littleEndian32(end));
      longValues.push(padded);
      end += padded.length;
    }
  }
  return concat([count, ...entries, noNextDirectory, ...longValues]);
}
