import { InputError, type Source } from "../../language/input-error.ts";
import type { Face, Fonts } from "../formats/fonts.ts";
import type { Text, TextSpan } from "../formats/page.ts";
import { type Letter, nameLetters, parseMarkup } from "./markup.ts";

export interface Line {
  readonly runs: readonly TextSpan[];
  readonly width: number;
}

// These lengths are in ems.
export const CAP_HEIGHT = 0.69;
export const LINE_HEIGHT = 1.3;

/** Control characters have no glyph, and Hebrew, which the font has, would be set backwards. */
const UNSETTABLE = /[\p{C}\u0590-\u05ff]/u;

const haveOneStyle = (a: TextSpan, b: TextSpan): boolean => a.face === b.face && a.size === b.size && a.dy === b.dy;

const faceOf = (letter: Letter): Face => (letter.isItalic ? "italic" : "regular");

/** Sets labels in the figure's font and size. */
export class Typesetter {
  readonly size: number;
  private readonly fonts: Fonts;

  constructor(fonts: Fonts, size: number) {
    this.fonts = fonts;
    this.size = size;
  }

  /** Reads what the user typed. A character that the font lacks is refused, since a box in its place could reach print. */
  letters(source: Source): Letter[] {
    const letters = parseMarkup(source);
    const missing = letters.find((letter) => letter.character !== "\n" && !this.canSet(letter));
    if (!missing) return letters;
    const reason = `the figure's font has Latin, Greek and Cyrillic letters, but no "${missing.character}"; use another character`;
    throw new InputError(reason, { source, start: missing.index, end: missing.index + missing.character.length });
  }

  /** Reads a number or a name, with ? for what the font lacks. */
  plain(text: string): Letter[] {
    return nameLetters(text.normalize("NFC")).map((letter) =>
      this.canSet(letter) ? letter : { ...letter, character: "?" },
    );
  }

  line(letters: readonly Letter[]): Line {
    const runs: TextSpan[] = [];
    let pen = 0;
    let width = 0;
    let scriptStart = 0;
    // The side is 1 in a superscript, -1 in a subscript and 0 on the baseline.
    let previousSide = 0;
    for (const letter of letters) {
      const side = Math.sign(letter.rise);
      if (side !== previousSide) {
        // A superscript stands over the subscript before it, and the reverse.
        pen = side === -previousSide ? scriptStart : width;
      }
      if (previousSide === 0) scriptStart = pen;
      previousSide = side;
      const character = letter.character.replace("\n", " ");
      const run = {
        text: character,
        face: faceOf(letter),
        size: this.size * letter.scale,
        dx: pen,
        // A subtraction gives 0 on the baseline, where a negation would give -0.
        dy: 0 - this.size * letter.rise,
      };
      const last = runs.at(-1);
      if (last && haveOneStyle(last, run)) runs[runs.length - 1] = { ...last, text: last.text + character };
      else runs.push(run);
      pen += run.size * this.fonts[run.face].advance(character);
      width = Math.max(width, pen);
    }
    return { runs, width };
  }

  /** Breaks text at new lines, at spaces where it is too long, and inside a word only where that is too long by itself. */
  paragraph(letters: readonly Letter[], width: number): Line[] {
    const lines: Line[] = [];
    let current: Letter[] = [];
    for (const letter of letters) {
      if (letter.character === "\n") {
        lines.push(this.line(current));
        current = [];
        continue;
      }
      current.push(letter);
      if (current.length > 1 && this.line(current).width > width) {
        const { head, rest } = breakLine(current);
        lines.push(this.line(head));
        current = rest;
      }
    }
    return current.length > 0 ? [...lines, this.line(current)] : lines;
  }

  private canSet(letter: Letter): boolean {
    return (
      letter.character.length === 1 &&
      !UNSETTABLE.test(letter.character) &&
      this.fonts[faceOf(letter)].has(letter.character)
    );
  }
}

/** Breaks at the last space, which is dropped, or else before the last letter. */
function breakLine(letters: readonly Letter[]): { head: Letter[]; rest: Letter[] } {
  const space = letters.findLastIndex(({ character }) => character === " ");
  if (space > 0) return { head: letters.slice(0, space), rest: letters.slice(space + 1) };
  return { head: letters.slice(0, -1), rest: letters.slice(-1) };
}

/** `anchor` is the share of the line that comes before the point: 0 starts there, and 0.5 is centred on it. */
export function placeLine({ runs, width }: Line, x: number, y: number, anchor: number, readsUpwards = false): Text[] {
  if (runs.length === 0) return [];
  const start = readsUpwards ? { x, y: y + anchor * width } : { x: x - anchor * width, y };
  return [{ kind: "text", runs, readsUpwards, ...start }];
}
