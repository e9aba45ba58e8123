import type { Font } from "fontkit";
import { bigEndian32, concat, utf8 } from "./bytes.ts";
import type { Mark, Run } from "./page.ts";

export type Face = Run["face"];

const bigEndian16 = (...values: number[]): number[] => values.flatMap((value) => [(value >> 8) & 0xff, value & 0xff]);

/** A TrueType font. Text is set one glyph a character, without kerning, so that every format places it alike. */
export class Typeface {
  readonly bytes: Uint8Array;
  private readonly font: Font;

  constructor(bytes: Uint8Array, font: Font) {
    this.bytes = bytes;
    this.font = font;
  }

  get name(): string {
    return this.font.postscriptName ?? "Font";
  }

  has(character: string): boolean {
    return this.font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
  }

  /** In ems. */
  advance(character: string): number {
    return this.glyph(character).advanceWidth / this.font.unitsPerEm;
  }

  /** An SVG path with y upwards, and its units to the em. */
  outline(character: string): { path: string; units: number } {
    return { path: this.glyph(character).path.toSVG(), units: this.font.unitsPerEm };
  }

  /** A font of these characters alone, as a header and its tables, and the glyph number of each character. */
  subset(characters: readonly string[]): { pieces: Uint8Array[]; glyphs: number[] } {
    const subset = this.font.createSubset();
    const glyphs = characters.map((character) => subset.includeGlyph(this.glyph(character).id));
    const [tables, whole] = [readTables(subset.encode()), readTables(this.bytes)];
    // fontkit keeps only what PDF needs, and browsers refuse a font without these.
    for (const [tag, table] of whole) if (tag === "OS/2" || tag === "name") tables.set(tag, table);
    tables.set("post", concat([bigEndian32(0x30000), whole.get("post")?.subarray(4, 32) ?? new Uint8Array(28)]));
    tables.set("cmap", characterMap(characters, glyphs));
    return { pieces: writeTables(tables), glyphs };
  }

  private glyph(character: string): ReturnType<Font["getGlyph"]> & object {
    return this.font.glyphForCodePoint(character.codePointAt(0) ?? 0);
  }
}

export type Fonts = Readonly<Record<Face, Typeface>>;

/** The characters that the marks use, sorted, for each face that they use. */
export function charactersByFace(marks: readonly Mark[]): [Face, string[]][] {
  const runs = marks.flatMap((mark) => (mark.kind === "text" ? mark.runs : []));
  const faces = [...new Set(runs.map((run) => run.face))].sort();
  return faces.map((face) => [
    face,
    [...new Set(runs.flatMap((run) => (run.face === face ? [...run.text] : [])))].sort(),
  ]);
}

function readTables(font: Uint8Array): Map<string, Uint8Array> {
  const view = new DataView(font.buffer, font.byteOffset, font.byteLength);
  const entry = (at: number): [string, Uint8Array] => {
    const offset = view.getUint32(at + 8);
    return [String.fromCharCode(...font.subarray(at, at + 4)), font.subarray(offset, offset + view.getUint32(at + 12))];
  };
  return new Map(Array.from({ length: view.getUint16(4) }, (_, k) => entry(12 + 16 * k)));
}

/** The three numbers with which a TrueType reader starts a binary search. */
function searchHints(count: number, entryBytes: number): number[] {
  const depth = Math.floor(Math.log2(count));
  return [entryBytes * 2 ** depth, depth, entryBytes * (count - 2 ** depth)];
}

function writeTables(tables: ReadonlyMap<string, Uint8Array>): Uint8Array[] {
  const sorted = [...tables].sort(([a], [b]) => (a < b ? -1 : 1));
  const padded = sorted.map(([, table]) => concat([table, new Uint8Array(-table.length & 3)]));
  let offset = 12 + 16 * sorted.length;
  const entries = sorted.map(([tag, table], k) => {
    const checksum = padded[k].reduce((sum, byte, at) => (sum + (byte << (24 - 8 * (at & 3)))) | 0, 0);
    const entry = concat([utf8(tag), [checksum, offset, table.length].flatMap(bigEndian32)]);
    offset += padded[k].length;
    return entry;
  });
  return [
    concat([bigEndian32(0x10000), bigEndian16(sorted.length, ...searchHints(sorted.length, 16)), ...entries]),
    ...padded,
  ];
}

/** Format 4, for Windows Unicode, with a segment for each character. */
function characterMap(characters: readonly string[], glyphs: readonly number[]): Uint8Array {
  const codes = [...characters.map((character) => character.charCodeAt(0)), 0xffff];
  const deltas = codes.map((code, k) => (glyphs[k] ?? 0) - code);
  const header = [4, 16 + 8 * codes.length, 0, 2 * codes.length, ...searchHints(codes.length, 2)];
  return Uint8Array.from(
    bigEndian16(0, 1, 3, 1, 0, 12, ...header, ...codes, 0, ...codes, ...deltas, ...codes.map(() => 0)),
  );
}
