import { InputError, type Source } from "../../language/input-error.ts";
import type { Face, Fonts } from "../formats/fonts.ts";
import type { Run, Text } from "../formats/page.ts";
import { type Letter, nameLetters, parseMarkup } from "./markup.ts";

export interface Line {
  readonly runs: readonly Run[];
  readonly width: number;
}

/** In ems. */
export const CAP_HEIGHT = 0.69;
export const LINE_HEIGHT = 1.3;

const faceOf = (letter: Letter): Face => (letter.isItalic ? "italic" : "regular");

/** Sets labels in the figure's font and size. */
export class Typesetter {
  readonly size: number;
  private readonly fonts: Fonts;

  constructor(fonts: Fonts, size: number) {
    this.fonts = fonts;
    this.size = size;
  }

  /** What the user typed. A character that the font lacks is refused, since a box in its place could reach print. */
  letters(source: Source): Letter[] {
    const letters = parseMarkup(source);
    const missing = letters.find((letter) => letter.character !== "\n" && !this.canSet(letter));
    if (!missing) return letters;
    const reason = `the figure's font has Latin, Greek and Cyrillic letters, but no "${missing.character}"; use another character`;
    throw new InputError(reason, { source, start: missing.index, end: missing.index + missing.character.length });
  }

  /** A number or a name, with ? for what the font lacks. */
  plain(text: string): Letter[] {
    return nameLetters(text.normalize("NFC")).map((letter) =>
      this.canSet(letter) ? letter : { ...letter, character: "?" },
    );
  }

  line(letters: readonly Letter[]): Line {
    const runs: Run[] = [];
    let [pen, width, scriptStart, side] = [0, 0, 0, 0];
    for (const letter of letters) {
      // A superscript stands over the subscript before it, and the reverse.
      if (Math.sign(letter.rise) !== side) pen = side * letter.rise < 0 ? scriptStart : width;
      if (side === 0) scriptStart = pen;
      side = Math.sign(letter.rise);
      const character = letter.character.replace("\n", " ");
      const run = {
        text: character,
        face: faceOf(letter),
        size: this.size * letter.scale,
        dx: pen,
        dy: 0 - this.size * letter.rise,
      };
      const last = runs[runs.length - 1];
      if (last?.face === run.face && last.size === run.size && last.dy === run.dy)
        runs[runs.length - 1] = { ...last, text: last.text + character };
      else runs.push(run);
      pen += run.size * this.fonts[run.face].advance(character);
      width = Math.max(width, pen);
    }
    return { runs, width };
  }

  /** Broken at new lines, at spaces where it is too long, and inside a word only where that is too long by itself. */
  paragraph(letters: readonly Letter[], width: number): Line[] {
    const lines: Line[] = [];
    let current: Letter[] = [];
    for (const letter of letters) {
      if (letter.character === "\n") lines.push(this.line(current.splice(0)));
      else if (current.push(letter) > 1 && this.line(current).width > width) {
        const space = current.findLastIndex(({ character }) => character === " ");
        lines.push(this.line(current.slice(0, space > 0 ? space : -1)));
        current = current.slice(space > 0 ? space + 1 : -1);
      }
    }
    return current.length > 0 ? [...lines, this.line(current)] : lines;
  }

  private canSet(letter: Letter): boolean {
    return (
      letter.character.length === 1 &&
      !/[\p{C}\u0590-\u05ff]/u.test(letter.character) &&
      this.fonts[faceOf(letter)].has(letter.character)
    );
  }
}

/** `anchor` is the share of the line that comes before the point: 0 starts there, and 0.5 is centred on it. */
export function placeLine({ runs, width }: Line, x: number, y: number, anchor: number, readsUpwards = false): Text[] {
  if (runs.length === 0) return [];
  return [
    {
      kind: "text",
      runs,
      readsUpwards,
      x: readsUpwards ? x : x - anchor * width,
      y: readsUpwards ? y + anchor * width : y,
    },
  ];
}
