import { LIMITS } from "../limits.ts";
import { GREEK_LETTERS } from "./greek.ts";
import { InputError, type Place, type Source } from "./input-error.ts";
import { plainText } from "./plain-text.ts";

export interface Token extends Place {
  readonly kind: "number" | "name" | "symbol" | "superscript" | "fraction" | "end";
  /** In its one plain spelling: `**` is `^`, `α` is `alpha`, `x₁` is `x1`. */
  readonly text: string;
  /** Whether white space precedes it, which tells `1/2 z` from `1/2z`. */
  readonly spaced: boolean;
}

/** In a formula a backslash starts a LaTeX command; in a scheme it is the linear solve, and lines end statements. An indexed formula has subscripts as symbols. */
export type Notation = "formula" | "scheme" | "indexed";

const GREEK = new Map([
  ...GREEK_LETTERS.map(({ lower, name }) => [lower, name] as const),
  ["Γ", "Gamma"],
  ["Δ", "Delta"],
]);

const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/\.?(?:\*\*|\^)/y, "^"],
  [/\.?\*|[·×⋅∙∗]/y, "*"],
  [/\.?\/|[÷∕⁄]/y, "/"],
  [/->|=>|[→↦]/y, "->"],
  [/[-−–‐‑]/y, "-"],
  [/:=|==?/y, "="],
  [/['′’]/y, "'"],
  [/″/y, "''"],
];

const INDEX_SPELLINGS: readonly (readonly [RegExp, Token["kind"], string?])[] = [
  [/[xyu](?=_)/y, "name"],
  [/\d+(?=\.\.)/y, "number"],
  [/(?:,\s*)?(?:\.\.\.?|…|\\[lc]?dots)(?:\s*,)?|:/y, "symbol", ".."],
  [/[!~]=|≠|\\neq?(?![A-Za-z])/y, "symbol", "!="],
  [/<=|≤|\\leq?(?:slant)?(?![A-Za-z])/y, "symbol", "<="],
  [/\\sum|[Σ∑]|sum(?=_)/y, "name", "sum"],
  [/\\prod|∏|prod(?=_)/y, "name", "prod"],
  [/_/y, "symbol"],
  [/;/y, "symbol", ","],
];

const LATEX_SYMBOLS = new Map([
  ["cdot", "*"],
  ["times", "*"],
  ["div", "/"],
  ["frac", "frac"],
  ["dfrac", "frac"],
  ["tfrac", "frac"],
  ["sqrt", "root"],
  ["mapsto", "->"],
  ["ast", "*"],
  ["overline", "bar"],
  ["bar", "bar"],
  ["vert", "|"],
  ["mid", "|"],
  ["lvert", "\\lvert"],
  ["rvert", "\\rvert"],
]);

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:(?:[eE]|\*\^)[-−+]?\d+)?/y;
const SUBSCRIPT = String.raw`(?:_\{\w+\}|_\d+|[₀-₉]+)?`;
const NAME = new RegExp(String.raw`(?:[A-Za-z](?:[A-Za-z\d]|_(?=[A-Za-z]))*|[α-ωΓΔµϕϵ]\d*)${SUBSCRIPT}`, "y");
const FONT = String.raw`(?:math(?:rm|it|bf|sf)|operatorname|text(?:rm|it)?)(?=\{)`;
const COMMAND = new RegExp(String.raw`\\(?:${FONT}\{[A-Za-z]+\}|[A-Za-z]+)${SUBSCRIPT}`, "y");
const COMMAND_PREFIX = new RegExp(String.raw`^\\(?:${FONT}|var)?`);
const MODULE = /(?:np|numpy|c?math|Math|sp|sympy|mp|mpmath|(?:scipy\.)?special)\.(?=[A-Za-z])/y;
const LATEX_SPACE =
  /~(?!=)|\\[,;:! >]|\\(?:q?quad|(?:neg)?(?:thin|med|thick)space|enspace)(?![A-Za-z])|\\hspace\*?\{[^{}]*\}/;
const LATEX_LAYOUT =
  /\$|&(?=\s*=)|(?<==)&|\\(?:(?:left|right|[bB]igg?[lr])(?!\s*\|)|[bB]igg?|(?:display|text)style|rm|nonumber)(?![A-Za-z])|\\(?:begin|end)\{(?:equation|align)\*?\}|\\label\{[^{}]*\}/;
/** LaTeX's brackets around the whole, Python's `def`, and the punctuation of the sentence that it stood in. */
const SURROUNDINGS =
  /(?<=^\s*)(?:\\[([]|def(?=\s))|(?<=\):\s*)return(?=\s)|(?:[;,.]|\\[)\]\\])(?=(?:[\s$]|\\[)\]\\]|\\end\{\w+\*?\})*$)/;
const BLANK = {
  formula: new RegExp(
    String.raw`(?:[\s\u200b]|${LATEX_SPACE.source}|${LATEX_LAYOUT.source}|${SURROUNDINGS.source})+`,
    "y",
  ),
  scheme: /(?:[^\S\n]|\u200b|[#%].*|\.\.\.[^\S\n]*\n)+/y,
};
const SPACING = new RegExp(String.raw`\s|${LATEX_SPACE.source}`);

/** The one spelling of a name that can be typed in several ways, or nothing if the text is not a name. */
export function canonicalName(text: string): string | undefined {
  const plain = plainText(text).text;
  return matchAt(NAME, plain, 0) === plain ? plainName(plain) : undefined;
}

function plainName(text: string): string {
  const spelled = [...text.normalize("NFKC")].map((letter) => GREEK.get(letter) ?? letter).join("");
  return spelled.replace(/[{}]/g, "").replace(/_(\d+)$/, "$1");
}

function matchAt(pattern: RegExp, text: string, position: number): string {
  pattern.lastIndex = position;
  return pattern.exec(text)?.[0] ?? "";
}

export function tokenize(source: Source, notation: Notation): Token[] {
  if (source.text.length > LIMITS.characters)
    throw new InputError(`this is longer than the limit of ${LIMITS.characters} characters; shorten it`, source.path);
  const { text: quoted, origins } = plainText(source.text);
  const plain = quoted.replace(/^(\s*)[“„"'](.*)[”“"’'](\s*)$/s, "$1 $2 $3");
  const placeOf = (start: number, end: number): Place => ({ source, start: origins[start], end: origins[end] });
  const tokens: Token[] = [];
  let position = 0;
  for (;;) {
    const blank = matchAt(BLANK[notation === "scheme" ? "scheme" : "formula"], plain, position);
    const spaced = SPACING.test(blank);
    if (position + blank.length >= plain.length)
      return [...tokens, { kind: "end", text: "", spaced, ...placeOf(position, position) }];
    const start = position + blank.length + matchAt(MODULE, plain, position + blank.length).length;
    const [kind, text, typed] = readToken(plain, start, notation) ?? [];
    if (!kind || !text || !typed) throw strayCharacter(source, origins[start]);
    position = start + typed.length;
    const token = { kind, text, spaced, ...placeOf(start, position) };
    if (tokens.push(token) > LIMITS.symbols)
      throw new InputError(`this is longer than the limit of ${LIMITS.symbols} symbols; shorten it`, token);
  }
}

function readToken(
  plain: string,
  start: number,
  notation: Notation,
): [Token["kind"], text: string, typed: string] | undefined {
  const match = (pattern: RegExp): string => matchAt(pattern, plain, start);
  for (const [pattern, kind, text] of notation === "indexed" ? INDEX_SPELLINGS : [])
    if (match(pattern)) return [kind, text ?? match(pattern), match(pattern)];
  const iterate = notation === "scheme" && match(/x_\{\s*[nk]\s*[-−+]\s*1\s*\}/y);
  if (iterate) return ["name", iterate.includes("+") ? "next" : "prev", iterate];
  const digits = match(NUMBER);
  if (digits) return ["number", digits.replace("*^", "e").replace("−", "-"), digits];
  const name = match(NAME);
  // The underscore is that of Mathematica's f[z_].
  if (name) return ["name", plainName(name), name + matchAt(/_(?=\s*[,\]])/y, plain, start + name.length)];
  const fraction = match(/[¼-¾⅐-⅞]/y);
  if (fraction) return ["fraction", fraction.normalize("NFKC").replace("⁄", "/"), fraction];
  const raised = match(/[⁺⁻]?[⁰¹²³⁴-⁹]+/y);
  if (raised) return ["superscript", raised.normalize("NFKC").replace("−", "-"), raised];
  for (const [pattern, symbol] of SPELLINGS) if (match(pattern)) return ["symbol", symbol, match(pattern)];
  if (notation !== "scheme") {
    const bar = match(/\\(?:left|right|[bB]igg?[lr])\s*\|/y);
    if (bar) return ["symbol", /left|gl/.test(bar) ? "\\lvert" : "\\rvert", bar];
    const command = match(COMMAND);
    const word = plainName(command.replace(COMMAND_PREFIX, ""));
    const symbol = LATEX_SYMBOLS.get(word);
    if (command) return symbol ? ["symbol", symbol, command] : ["name", word, command];
    if (match(/\\[{}]/y)) return ["symbol", plain[start + 1], match(/\\[{}]/y)];
  } else if (match(/[\n;]/y)) return ["symbol", ";", plain[start]];
  const symbol = match(notation !== "scheme" ? /[+()[\]{},|√@:]/y : /[+()[\]{},|√\\]/y);
  return symbol ? ["symbol", symbol, symbol] : undefined;
}

const FIXES: Readonly<Record<string, string>> = {
  ";": "give a system as a list, one equation each",
  "±": "choose + or -",
  "!": "write gamma(n + 1) for a factorial",
};

function strayCharacter(source: Source, start: number): InputError {
  const code = source.text.codePointAt(start) ?? 0;
  const character = String.fromCodePoint(code);
  // A Cyrillic х cannot be told from an x by eye.
  const number = code > 126 || code < 32 ? ` (U+${code.toString(16).toUpperCase().padStart(4, "0")})` : "";
  const isMittagLeffler = character === "_" && source.text[start - 1] === "E";
  const fix = isMittagLeffler ? "the Mittag-Leffler function is ml(a, b, z)" : FIXES[character];
  const reason = `"${character}"${number} has no meaning here; ${fix ?? "remove it or retype it"}`;
  return new InputError(reason, { source, start, end: start + character.length });
}
