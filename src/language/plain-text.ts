// Text that was copied from a PDF, a word processor or a web page has many look-alikes of the signs of a formula.

import { LIMITS } from "../limits.ts";

/** A text in plain characters. `origins[k]` is where its character k was typed, and there is one for its end too. */
export interface PlainText {
  readonly text: string;
  readonly origins: readonly number[];
}

const LOOK_ALIKES = new Map(
  Object.entries({ "^": "ˆ˄", "*": "\u2062⋆⨯✕", "-": "‒—―⁃", "|": "∣", "'": "ʹʼ´‘", "+": "\u2064" }).flatMap(
    ([plain, others]) => [...others].map((other) => [other, plain] as const),
  ),
);

const RAISED = "⁰¹²³⁴-⁹⁺⁻⁽⁾";
const RAISED_LETTERS = "ⁿⁱʲᵏᵐᵖᵃᵇᶜˣʸᶻᵗᵝᵞᵅ";
const LOWERED = "₀-₉₊₋";
const LOWERED_LETTERS = "ᵢⱼₖₙ";
const VARIANTS = "\u{1d400}-\u{1d7ff}！-～ℎℯℓⅅ-ⅉϑϰϱ";
const ODDITY = new RegExp(
  [
    `(?<raised>[${RAISED}${RAISED_LETTERS}]+)`,
    `(?<lowered>[${LOWERED}${LOWERED_LETTERS}]+)`,
    String.raw`(?<named>\\\[[A-Z][A-Za-z]+\])`,
    String.raw`[\p{Cf}${[...LOOK_ALIKES.keys()].join("")}${VARIANTS}]`,
  ].join("|"),
  "gu",
);

/** Mathematica's long names, other than those of Greek letters. */
const NAMED: Readonly<Record<string, string>> = { imaginaryi: "I", exponentiale: "E", times: "*", equal: "=" };

/** Mathematica's `\[Alpha]` becomes LaTeX's `\alpha`. */
function plainOfLongName(typed: string): string {
  const name = typed.slice("\\[".length, -"]".length).toLowerCase();
  return NAMED[name] ?? `\\${name}`;
}

const FUNCTION_APPLICATION = "\u2061";
const ZERO_WIDTH_SPACE = "\u200b";

function plainOf(match: RegExpExecArray): string {
  const [typed] = match;
  const { raised, lowered, named } = match.groups ?? {};
  if (named) return ` ${plainOfLongName(named)} `;
  const plain = typed.normalize("NFKC").replace("ɑ", "α");
  // Plain numbers stay raised, since `z²z` is a product where `z^2z` may not be.
  if (raised) return /^[−+]?\d+$/.test(plain) ? typed : `^{${plain}}`;
  if (lowered) return /^\d+$/.test(plain) ? typed : `_{${plain}}`;
  // A word processor puts one between a function and its argument.
  if (typed === FUNCTION_APPLICATION || typed === ZERO_WIDTH_SPACE) return ZERO_WIDTH_SPACE;
  return LOOK_ALIKES.get(typed) ?? (/\p{Cf}/u.test(typed) ? "" : plain);
}

export function plainText(typed: string): PlainText {
  const origins: number[] = [];
  let text = "";
  let done = 0;
  const copyUpTo = (end: number): void => {
    text += typed.slice(done, end);
    for (; done < end; done++) origins.push(done);
  };
  for (const match of typed.matchAll(ODDITY)) {
    copyUpTo(match.index);
    const plain = plainOf(match);
    text += plain;
    for (let k = 0; k < plain.length; k++) origins.push(done + (plain === match[0] ? k : 0));
    done += match[0].length;
  }
  copyUpTo(typed.length);
  origins.push(typed.length);
  return { text, origins };
}

/** The plain start of a text, to search before it is parsed. A text that is longer is refused by the tokenizer. */
export const plainStart = (typed: string): string => plainText(typed.slice(0, LIMITS.characters)).text;
