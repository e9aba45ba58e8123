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

/** How the letters at some place in a label are set. In the mode "upright", formulas have no italics. */
interface Manner extends Pick<Letter, "scale" | "rise"> {
  readonly mode: "text" | "math" | "upright";
}

const RUNNING_TEXT: Manner = { scale: 1, rise: 0, mode: "text" };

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
const IGNORED_COMMANDS = ["left", "right"];

/** What may come next in a label. Each pattern matches only where it is asked to. */
const NEXT = {
  character: /[\s\S]/uy,
  digits: /\d+/uy,
  escaped: /\\[$_^]/uy,
  escapedInMath: /\\[{}%&#]/uy,
  spaceInMath: /\\[,; ]/uy,
  command: /\\[A-Za-z]+/uy,
  formula: /\$(?:[^$\\]|\\.)+\$/uy,
  scriptInMath: /[_^][^$]/uy,
  scriptInText: /[_^](?:\d|\{[^}]*\})/uy,
};

/** In running text, a script follows a lone letter, a digit, a closing bracket or a command. */
const ENDS_WITH_BASE = /(?:^|[^\p{L}_])\p{L}$|[)\d}]$|\\[A-Za-z]+$/u;
const ITALIC_IN_MATH = /[A-Za-zα-ϑϕ]/;
const UNICODE_SUPERSCRIPT = /[⁰¹²³⁴-⁻]/;
const UNICODE_SUBSCRIPT = /[₀-₋]/;

/** A script's size and height, as shares of the size of its base. */
const SCRIPT = { scale: 0.75, raised: 0.38, lowered: -0.2 };

const scripted = (manner: Manner, place: "raised" | "lowered"): Manner => ({
  ...manner,
  scale: manner.scale * SCRIPT.scale,
  rise: manner.rise + manner.scale * SCRIPT[place],
});

/**
 * Between dollar signs, a small part of TeX. Outside them text stays text, except for what can hardly mean anything else:
 * `\alpha`, and a script on a lone letter that is digits or is in braces, as in `x_1` and `z^{-1}`.
 */
export function parseMarkup(source: Source): Letter[] {
  return new MarkupParser(source).parse();
}

class MarkupParser {
  private readonly source: Source;
  private readonly text: string;
  private readonly letters: Letter[] = [];
  private at = 0;

  constructor(source: Source) {
    this.source = source;
    this.text = source.text.normalize("NFC");
  }

  parse(): Letter[] {
    while (this.at < this.text.length) this.item(RUNNING_TEXT);
    return this.letters;
  }

  /** Reads one escape, command, group, script or character. */
  private item(manner: Manner): void {
    const isMath = manner.mode !== "text";
    if (this.peek(NEXT.escaped) || (isMath && this.peek(NEXT.escapedInMath)))
      this.put(this.text[this.at + 1], manner, 2);
    else if (isMath && this.peek(NEXT.spaceInMath)) this.put(" ", manner, 2);
    else if (this.peek(NEXT.command)) this.command(manner);
    else if (!isMath && this.peek(NEXT.formula)) this.group({ ...manner, mode: "math" }, "$");
    else if (isMath && this.text[this.at] === "{") this.group(manner, "}");
    else if (this.isAtScript(isMath)) this.script(manner);
    else this.character(manner);
  }

  private isAtScript(isMath: boolean): boolean {
    if (isMath) return this.peek(NEXT.scriptInMath) !== "";
    return this.peek(NEXT.scriptInText) !== "" && ENDS_WITH_BASE.test(this.text.slice(0, this.at));
  }

  private group(manner: Manner, closer: string): void {
    const { source, text } = this;
    const start = this.at;
    this.at++;
    while (this.at < text.length && text[this.at] !== closer) this.item(manner);
    if (this.at >= text.length)
      throw new InputError(`this "${text[start]}" is never closed; add "${closer}"`, { source, start, end: start + 1 });
    this.at++;
  }

  private command(manner: Manner): void {
    const typed = this.peek(NEXT.command);
    const name = typed.slice(1);
    const symbol = SYMBOLS.get(name);
    if (symbol) this.put(symbol, manner, typed.length);
    else if (manner.mode === "text") this.put("\\", manner, 1);
    else if (UPRIGHT_WORDS.includes(name)) this.put(name, { ...manner, mode: "upright" }, typed.length);
    else if (IGNORED_COMMANDS.includes(name)) this.at += typed.length;
    else if (UPRIGHT_GROUPS.includes(name)) {
      this.at += typed.length;
      this.item({ ...manner, mode: "upright" });
    } else {
      const known = [...SYMBOLS.keys(), ...UPRIGHT_WORDS];
      const fix = didYouMean(name, known) || "; labels have Greek letters, a few symbols, _ and ^";
      const place = { source: this.source, start: this.at, end: this.at + typed.length };
      throw new InputError(`unknown command "${typed}"${fix}`, place);
    }
  }

  /** In running text a script takes all the digits that follow. In a formula it takes one item, as in TeX. */
  private script(manner: Manner): void {
    const inner = scripted(manner, this.text[this.at] === "^" ? "raised" : "lowered");
    this.at++;
    const digits = manner.mode === "text" ? this.peek(NEXT.digits) : "";
    if (digits) this.put(digits, inner, digits.length);
    else if (this.text[this.at] === "{") this.group(inner, "}");
    else if (this.at < this.text.length) this.item(inner);
  }

  private character(manner: Manner): void {
    const typed = this.peek(NEXT.character);
    if (UNICODE_SUPERSCRIPT.test(typed)) this.put(typed.normalize("NFKC"), scripted(manner, "raised"), 1);
    else if (UNICODE_SUBSCRIPT.test(typed)) this.put(typed.normalize("NFKC"), scripted(manner, "lowered"), 1);
    else this.put(printedAs(typed, manner), manner, typed.length);
  }

  /** The text that the pattern matches here, which is empty if it does not. */
  private peek(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text)?.[0] ?? "";
  }

  /** Adds the letters that the next `typedLength` characters stand for. */
  private put(characters: string, { scale, rise, mode }: Manner, typedLength: number): void {
    for (const character of characters) {
      const isItalic = mode === "math" && ITALIC_IN_MATH.test(character);
      this.letters.push({ character, isItalic, scale, rise, index: this.at });
    }
    this.at += typedLength;
  }
}

function printedAs(typed: string, { mode, scale }: Manner): string {
  const isInScript = scale < 1;
  if (typed === "-" && (mode === "math" || isInScript)) return "−";
  if (typed === "'" && mode !== "text") return "′";
  return typed === "\t" || typed === "\r" ? " " : typed;
}

const plainLetters = (text: string): Letter[] =>
  [...text].map((character, index) => ({ character, isItalic: false, scale: 1, rise: 0, index }));

/** A name in a legend or a table. It may be a formula, so only what is between dollar signs is read as TeX. */
export function nameLetters(text: string): Letter[] {
  try {
    // The formulas are the parts at odd places.
    const parts = text.split(/(\$[^$]+\$)/);
    return parts.flatMap((part, k) => (k % 2 === 1 ? parseMarkup({ path: [], text: part }) : plainLetters(part)));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return plainLetters(text);
  }
}
