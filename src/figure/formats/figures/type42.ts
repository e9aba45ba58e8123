import type { Typeface } from "../fonts.ts";

// A TrueType font inside PostScript, as "The Type 42 Font Format Specification" (Adobe Technical Note 5012) has it.

export interface Type42Font {
  readonly name: string;
  /** The byte that stands for each character in a string. */
  readonly codes: ReadonlyMap<string, number>;
  /** The PostScript that defines the font. */
  readonly definition: string;
}

/** Code 0 is kept for the missing glyph. */
const LAST_CODE = 255;

const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, "0").toUpperCase();
const glyphName = (character: string): string => `/uni${hex(character.charCodeAt(0), 4)}`;

export function type42Font(typeface: Typeface, characters: readonly string[]): Type42Font {
  const codes = assignCodes(characters);
  const { pieces, glyphs } = typeface.subset(characters);
  const name = `DYNPLN+${typeface.name}`;
  const definition = [
    `%%BeginResource: font ${name}`,
    `10 dict begin /FontName /${name} def /FontType 42 def /PaintType 0 def`,
    "/FontMatrix [1 0 0 1 0 0] def /FontBBox [-1 -1 2 2] def",
    "/Encoding 256 array def 0 1 255 { Encoding exch /.notdef put } for",
    ...[...codes].map(([character, code]) => `Encoding ${code} ${glyphName(character)} put`),
    "/CharStrings << /.notdef 0",
    ...characters.map((character, k) => `${glyphName(character)} ${glyphs[k]}`),
    ">> def /sfnts [",
    ...pieces.filter((piece) => piece.length > 0).map(hexString),
    "] def FontName currentdict end definefont pop",
    "%%EndResource",
  ].join("\n");
  return { name, codes, definition };
}

/** ASCII keeps its codes, and other characters take the free ones, from the top down. */
function assignCodes(characters: readonly string[]): Map<string, number> {
  if (characters.length > LAST_CODE)
    throw new RangeError(`an EPS figure holds at most ${LAST_CODE} different characters; write a PDF instead`);
  const isAscii = (character: string): boolean => character <= "~";
  const taken = new Set(characters.filter(isAscii).map((character) => character.charCodeAt(0)));
  const free = Array.from({ length: LAST_CODE }, (_, k) => LAST_CODE - k).filter((code) => !taken.has(code));
  const codes = new Map<string, number>();
  for (const character of characters) {
    const code = isAscii(character) ? character.charCodeAt(0) : free.shift();
    codes.set(character, code ?? 0);
  }
  return codes;
}

/** Each string of the font ends with one more byte, which the interpreter ignores. */
function hexString(bytes: Uint8Array): string {
  const digits = [...bytes, 0].map((byte) => hex(byte, 2)).join("");
  const inLines = digits.replace(/.{120}(?=.)/g, "$&\n");
  return `<${inLines}>`;
}
