import { GREEK_LETTERS } from "../../language/greek.ts";
import { InputError, type Source } from "../../language/input-error.ts";
import { didYouMean } from "../../language/suggest.ts";

/** One character of a label. Sizes and heights are in ems. */
export interface Letter {
  readonly character: string;
  readonly isItalic: boolean;
  readonly scale: number;
  readonly rise: number;
  /** Where it was typed. */
  readonly index: number;
}

type Manner = Pick<Letter, "scale" | "rise"> & { readonly mode: "text" | "math" | "upright" };

const SYMBOLS = new Map([
  ...GREEK_LETTERS.flatMap(({ name, lower, upper }) => [
    [name, lower] as const,
    [name[0].toUpperCase() + name.slice(1), upper] as const,
  ]),
  ...Object.entries({
    varepsilon: "ε",
    varphi: "φ",
    phi: "ϕ",
    vartheta: "ϑ",
    times: "×",
    cdot: "·",
    pm: "±",
    infty: "∞",
    to: "→",
  }),
  ...Object.entries({
    le: "≤",
    leq: "≤",
    ge: "≥",
    geq: "≥",
    ne: "≠",
    neq: "≠",
    approx: "≈",
    partial: "∂",
    ldots: "…",
    dots: "…",
  }),
]);
const UPRIGHT_WORDS = ["Re", "Im", "sin", "cos", "tan", "exp", "log", "ln", "max", "min", "arg"];
const UPRIGHT_GROUPS = ["mathrm", "text", "operatorname"];

const scripted = (manner: Manner, isRaised: boolean): Manner => ({
  ...manner,
  scale: manner.scale * 0.75,
  rise: manner.rise + manner.scale * (isRaised ? 0.38 : -0.2),
});

/**
 * Between dollar signs, a small part of TeX. Outside them text stays text, except for what can hardly mean anything else:
 * `\alpha`, and a script on a lone letter that is digits or is in braces, as in `x_1` and `z^{-1}`.
 */
export function parseMarkup(source: Source): Letter[] {
  const text = source.text.normalize("NFC");
  const letters: Letter[] = [];
  let at = 0;
  const peek = (pattern: RegExp): string => new RegExp(pattern, "uy").exec(text.slice(at))?.[0] ?? "";
  const put = (characters: string, { scale, rise, mode }: Manner, typed: number): void => {
    for (const character of characters) {
      letters.push({ character, isItalic: mode === "math" && /[A-Za-zα-ϑϕ]/.test(character), scale, rise, index: at });
    }
    at += typed;
  };

  const group = (manner: Manner, closer: string): void => {
    const start = at++;
    while (at < text.length && text[at] !== closer) one(manner);
    if (at++ >= text.length)
      throw new InputError(`this "${text[start]}" is never closed; add "${closer}"`, { source, start, end: start + 1 });
  };

  const command = (name: string, manner: Manner): void => {
    const symbol = SYMBOLS.get(name);
    const length = name.length + 1;
    if (symbol) put(symbol, manner, length);
    else if (manner.mode === "text") put("\\", manner, 1);
    else if (UPRIGHT_WORDS.includes(name)) put(name, { ...manner, mode: "upright" }, length);
    else if (name === "left" || name === "right") at += length;
    else if (UPRIGHT_GROUPS.includes(name)) {
      at += length;
      one({ ...manner, mode: "upright" });
    } else {
      const fix =
        didYouMean(name, [...SYMBOLS.keys(), ...UPRIGHT_WORDS]) ||
        "; labels have Greek letters, a few symbols, _ and ^";
      throw new InputError(`unknown command "\\${name}"${fix}`, { source, start: at, end: at + length });
    }
  };

  const script = (manner: Manner): void => {
    const inner = scripted(manner, text[at++] === "^");
    const digits = manner.mode === "text" ? peek(/\d+/) : "";
    if (digits) put(digits, inner, digits.length);
    else if (text[at] === "{") group(inner, "}");
    else if (at < text.length) one(inner);
  };

  const one = (manner: Manner): void => {
    const isMath = manner.mode !== "text";
    const character = peek(/[\s\S]/);
    const followsLoneLetter = /(?:^|[^\p{L}_])\p{L}$|[)\d}]$|\\[A-Za-z]+$/u.test(text.slice(0, at));
    if (peek(/\\[$_^]/) || (isMath && peek(/\\[{}%&#]/))) put(text[at + 1], manner, 2);
    else if (isMath && peek(/\\[,; ]/)) put(" ", manner, 2);
    else if (peek(/\\[A-Za-z]+/)) command(peek(/\\[A-Za-z]+/).slice(1), manner);
    else if (!isMath && peek(/\$(?:[^$\\]|\\.)+\$/)) group({ ...manner, mode: "math" }, "$");
    else if (isMath && character === "{") group(manner, "}");
    else if (isMath ? peek(/[_^][^$]/) : followsLoneLetter && peek(/[_^](?:\d|\{[^}]*\})/)) script(manner);
    else if (/[⁰¹²³⁴-⁻₀-₋]/.test(character)) put(character.normalize("NFKC"), scripted(manner, character < "₀"), 1);
    else if (character === "-" && (manner.mode === "math" || manner.scale < 1)) put("−", manner, 1);
    else put(character === "'" && isMath ? "′" : character.replace(/[\t\r]/, " "), manner, character.length);
  };

  while (at < text.length) one({ scale: 1, rise: 0, mode: "text" });
  return letters;
}

const plainLetters = (text: string): Letter[] =>
  [...text].map((character, index) => ({ character, isItalic: false, scale: 1, rise: 0, index }));

/** A name in a legend or a table. It may be a formula, so only what is between dollar signs is read as TeX. */
export function nameLetters(text: string): Letter[] {
  try {
    const parts = text.split(/(\$[^$]+\$)/);
    return parts.flatMap((part, k) => (k % 2 ? parseMarkup({ path: [], text: part }) : plainLetters(part)));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return plainLetters(text);
  }
}
