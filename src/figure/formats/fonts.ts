import type { Font } from "fontkit";
import type { Mark, TextSpan } from "./page.ts";
import { characterMap, postWithoutNames, readTables, writeTables } from "./truetype.ts";

export type Face = TextSpan["face"];

const LAYOUT_TABLES = ["GDEF", "GPOS", "GSUB"];

/** A TrueType font. Text is set one glyph a character, without kerning, so that every format places it alike. */
export class Typeface {
  private readonly bytes: Uint8Array;
  private readonly open: (bytes: Uint8Array) => Font;
  private readonly font: Font;

  constructor(bytes: Uint8Array, open: (bytes: Uint8Array) => Font) {
    this.bytes = bytes;
    this.open = open;
    this.font = open(bytes);
  }

  get name(): string {
    return this.font.postscriptName ?? "Font";
  }

  has(character: string): boolean {
    return this.font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
  }

  /** How far the character moves the pen, in ems. */
  advance(character: string): number {
    return this.glyph(character).advanceWidth / this.font.unitsPerEm;
  }

  /** An SVG path with y upwards, and its units to the em. */
  outline(character: string): { path: string; units: number } {
    return { path: this.glyph(character).path.toSVG(), units: this.font.unitsPerEm };
  }

  /**
   * The font for one PDF. A font remembers how each glyph was first asked for, which shows in the file, so each file gets
   * its own. They share the tables for layout, which take longer to read than a page to write.
   */
  forDocument(): Font {
    const shared = LAYOUT_TABLES.map((tag) => [tag, { value: Reflect.get(this.font, tag) }]);
    return Object.create(this.open(this.bytes), Object.fromEntries(shared));
  }

  /** A font of these characters alone, as a header and its tables, and the glyph number of each character. */
  subset(characters: readonly string[]): { pieces: Uint8Array[]; glyphs: number[] } {
    const subset = this.font.createSubset();
    const glyphs = characters.map((character) => subset.includeGlyph(this.glyph(character).id));
    const tables = readTables(subset.encode());
    const whole = readTables(this.bytes);
    // fontkit keeps only what PDF needs, and browsers refuse a font without these.
    for (const [tag, table] of whole) if (tag === "OS/2" || tag === "name") tables.set(tag, table);
    tables.set("post", postWithoutNames(whole.get("post")));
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
  return faces.map((face) => {
    const characters = runs.filter((run) => run.face === face).flatMap((run) => [...run.text]);
    return [face, [...new Set(characters)].sort()];
  });
}
