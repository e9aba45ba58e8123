// A name that nothing defines may be a product with a new parameter in it, as `az` is.

import { GREEK_LETTERS } from "./greek.ts";

/** A run with more new names than this is more likely a word. */
const MAX_NEW_FACTORS = 2;
/** These letters are constants, and far more often part of a word than a factor. */
const NEW_LETTER = /^[^eEiIj\W\d_]$/;
const LONGEST_NAME = 20;

const mayBeNew = (piece: string): boolean => NEW_LETTER.test(piece) || GREEK_LETTERS.some(({ name }) => name === piece);

/** The letters that would make a run a product of different names, if it has a known one among them. */
export function newFactorsOf(run: string, isKnown: (name: string) => boolean): string[] | undefined {
  const pieces: string[] = [];
  for (let rest = run; rest !== ""; ) {
    const piece = longestStart(rest, (start) => isKnown(start) || mayBeNew(start));
    if (!piece || pieces.includes(piece)) return undefined;
    pieces.push(piece);
    rest = rest.slice(piece.length);
  }
  const factors = pieces.filter((piece) => !isKnown(piece));
  const isProduct = factors.length > 0 && factors.length < pieces.length;
  return isProduct && factors.length <= MAX_NEW_FACTORS ? factors : undefined;
}

function longestStart(text: string, fits: (start: string) => boolean): string | undefined {
  for (let length = Math.min(text.length, LONGEST_NAME); length > 0; length--) {
    if (fits(text.slice(0, length))) return text.slice(0, length);
  }
  return undefined;
}
