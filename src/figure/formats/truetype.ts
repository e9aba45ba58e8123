import { bigEndian16, bigEndian32, concat, paddingTo, utf8 } from "./bytes.ts";

// The parts of a TrueType file that a subset needs, after the OpenType specification: the directory, cmap and post.

/** A font's tables, by their tags. */
export type Tables = Map<string, Uint8Array>;

const TRUETYPE_VERSION = 0x10000;
const HEADER = { bytes: 12, tableCount: 4 };
/** A table's record in the directory starts with its tag. */
const RECORD = { bytes: 16, tagBytes: 4, offset: 8, length: 12 };

export function readTables(font: Uint8Array): Tables {
  const view = new DataView(font.buffer, font.byteOffset, font.byteLength);
  const tables: Tables = new Map();
  for (let k = 0; k < view.getUint16(HEADER.tableCount); k++) {
    const record = HEADER.bytes + RECORD.bytes * k;
    const tag = String.fromCharCode(...font.subarray(record, record + RECORD.tagBytes));
    const offset = view.getUint32(record + RECORD.offset);
    tables.set(tag, font.subarray(offset, offset + view.getUint32(record + RECORD.length)));
  }
  return tables;
}

/** A font file in pieces: the header with the directory, and then each table. */
export function writeTables(tables: Tables): Uint8Array[] {
  const sorted = [...tables].sort(([a], [b]) => (a < b ? -1 : 1));
  const records: Uint8Array[] = [];
  const bodies: Uint8Array[] = [];
  let offset = HEADER.bytes + RECORD.bytes * sorted.length;
  for (const [tag, table] of sorted) {
    const padded = concat([table, paddingTo(4, table.length)]);
    records.push(concat([utf8(tag), bigEndian32(checksumOf(padded), offset, table.length)]));
    bodies.push(padded);
    offset += padded.length;
  }
  const counts = bigEndian16(sorted.length, ...searchHints(sorted.length, RECORD.bytes));
  return [concat([bigEndian32(TRUETYPE_VERSION), counts, ...records]), ...bodies];
}

/** The sum of a table's big-endian words, modulo 2^32. */
function checksumOf(table: Uint8Array): number {
  const view = new DataView(table.buffer, table.byteOffset, table.byteLength);
  let sum = 0;
  for (let at = 0; at < table.length; at += 4) sum = (sum + view.getUint32(at)) >>> 0;
  return sum;
}

/** The three numbers with which a reader starts a binary search: searchRange, entrySelector and rangeShift. */
function searchHints(count: number, entryBytes: number): number[] {
  const depth = Math.floor(Math.log2(count));
  return [entryBytes * 2 ** depth, depth, entryBytes * (count - 2 ** depth)];
}

const POST_WITHOUT_NAMES = 0x30000;
const POST = { versionBytes: 4, headerBytes: 32 };

/** A post table with the measures of the given one, and no names of glyphs. */
export function postWithoutNames(post: Uint8Array = new Uint8Array(POST.headerBytes)): Uint8Array {
  return concat([bigEndian32(POST_WITHOUT_NAMES), post.subarray(POST.versionBytes, POST.headerBytes)]);
}

const CMAP = { version: 0, subtables: 1, platformWindows: 3, encodingUnicode: 1, headerBytes: 12 };
const SEGMENTS = { format: 4, anyLanguage: 0, fixedBytes: 16, bytesEach: 8, lastCode: 0xffff };

/** A cmap table in format 4, with a segment for each character. The characters are sorted. */
export function characterMap(characters: readonly string[], glyphs: readonly number[]): Uint8Array {
  const codes = [...characters.map((character) => character.charCodeAt(0)), SEGMENTS.lastCode];
  const count = codes.length;
  const length = SEGMENTS.fixedBytes + SEGMENTS.bytesEach * count;
  const endCodes = bigEndian16(...codes);
  const reservedPad = bigEndian16(0);
  const startCodes = endCodes;
  const idDeltas = bigEndian16(...codes.map((code, k) => (glyphs[k] ?? 0) - code));
  const idRangeOffsets = new Uint8Array(2 * count);
  return concat([
    bigEndian16(CMAP.version, CMAP.subtables, CMAP.platformWindows, CMAP.encodingUnicode),
    bigEndian32(CMAP.headerBytes),
    bigEndian16(SEGMENTS.format, length, SEGMENTS.anyLanguage, 2 * count, ...searchHints(count, 2)),
    endCodes,
    reservedPad,
    startCodes,
    idDeltas,
    idRangeOffsets,
  ]);
}
