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
const SUBSCRIPT = /(?:_\{\w+\}|_\d+|[₀-₉]+)?/.source;
const STEM = /[A-Za-z](?:[A-Za-z\d]|_(?=[A-Za-z]))*|[α-ωΓΔµϕϵ]\d*/.source;
const NAME = new RegExp(`(?:${STEM})${SUBSCRIPT}`, "y");
/** The underscore of Mathematica's `f[z_]`. */
const PATTERN_MARK = /_(?=\s*[,\]])/y;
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

/** Quotes around the whole text become spaces, so that everything keeps its position. */
const blankQuotes = (text: string): string => text.replace(/^(\s*)[“„"'](.*)[”“"’'](\s*)$/s, "$1 $2 $3");

export function tokenize(source: Source, notation: Notation): Token[] {
  if (source.text.length > LIMITS.characters)
    throw new InputError(`this is longer than the limit of ${LIMITS.characters} characters; shorten it`, source.path);
  const { text: quoted, origins } = plainText(source.text);
  const plain = blankQuotes(quoted);
  const placeOf = (start: number, end: number): Place => ({ source, start: origins[start], end: origins[end] });
  const tokens: Token[] = [];
  let position = 0;
  for (;;) {
    const blank = matchAt(BLANK[notation === "scheme" ? "scheme" : "formula"], plain, position);
    const spaced = SPACING.test(blank);
    if (position + blank.length >= plain.length)
      return [...tokens, { kind: "end", text: "", spaced, ...placeOf(position, position) }];
    const start = position + blank.length + matchAt(MODULE, plain, position + blank.length).length;
    const lexeme = readLexeme((pattern, offset = 0) => matchAt(pattern, plain, start + offset), notation);
    if (!lexeme) throw strayCharacter(source, origins[start]);
    position = start + lexeme.typed.length;
    const token = { kind: lexeme.kind, text: lexeme.text, spaced, ...placeOf(start, position) };
    tokens.push(token);
    if (tokens.length > LIMITS.symbols)
      throw new InputError(`this is longer than the limit of ${LIMITS.symbols} symbols; shorten it`, token);
  }
}

/** A token without its place. */
interface Lexeme extends Pick<Token, "kind" | "text"> {
  readonly typed: string;
}

/** Gives what a pattern matches at the start of the next token or so far beyond it, or "". */
type Match = (pattern: RegExp, offset?: number) => string;

const symbolOf = (text: string, typed: string): Lexeme => ({ kind: "symbol", text, typed });

function readLexeme(match: Match, notation: Notation): Lexeme | undefined {
  switch (notation) {
    case "formula":
      return readCommon(match) ?? readFormulaSign(match);
    case "indexed":
      return readIndexSign(match) ?? readCommon(match) ?? readFormulaSign(match);
    case "scheme":
      return readIterate(match) ?? readCommon(match) ?? readSchemeSign(match);
  }
}

/** Reads what every notation has: numbers, names and operators. */
function readCommon(match: Match): Lexeme | undefined {
  const digits = match(NUMBER);
  if (digits) return { kind: "number", text: digits.replace("*^", "e").replace("−", "-"), typed: digits };
  const name = match(NAME);
  if (name) return { kind: "name", text: plainName(name), typed: name + match(PATTERN_MARK, name.length) };
  const fraction = match(/[¼-¾⅐-⅞]/y);
  if (fraction) return { kind: "fraction", text: fraction.normalize("NFKC").replace("⁄", "/"), typed: fraction };
  const raised = match(/[⁺⁻]?[⁰¹²³⁴-⁹]+/y);
  if (raised) return { kind: "superscript", text: raised.normalize("NFKC").replace("−", "-"), typed: raised };
  for (const [pattern, text] of SPELLINGS) {
    const typed = match(pattern);
    if (typed) return symbolOf(text, typed);
  }
  return undefined;
}

function readIndexSign(match: Match): Lexeme | undefined {
  for (const [pattern, kind, text] of INDEX_SPELLINGS) {
    const typed = match(pattern);
    if (typed) return { kind, text: text ?? typed, typed };
  }
  return undefined;
}

/** Reads the papers' `x_{k+1}` and `x_{k-1}`. */
function readIterate(match: Match): Lexeme | undefined {
  const typed = match(/x_\{\s*[nk]\s*[-−+]\s*1\s*\}/y);
  if (!typed) return undefined;
  return { kind: "name", text: typed.includes("+") ? "next" : "prev", typed };
}

/** Reads a LaTeX command, or one of the remaining signs of a formula. */
function readFormulaSign(match: Match): Lexeme | undefined {
  const bar = match(/\\(?:left|right|[bB]igg?[lr])\s*\|/y);
  if (bar) return symbolOf(/left|gl/.test(bar) ? "\\lvert" : "\\rvert", bar);
  const command = match(COMMAND);
  if (command) {
    const word = plainName(command.replace(COMMAND_PREFIX, ""));
    const symbol = LATEX_SYMBOLS.get(word);
    if (symbol) return symbolOf(symbol, command);
    // A bare `\var` is all prefix, and names nothing.
    return word ? { kind: "name", text: word, typed: command } : undefined;
  }
  const brace = match(/\\[{}]/y);
  if (brace) return symbolOf(brace.replace("\\", ""), brace);
  const sign = match(/[+()[\]{},|√@:]/y);
  return sign ? symbolOf(sign, sign) : undefined;
}

function readSchemeSign(match: Match): Lexeme | undefined {
  const separator = match(/[\n;]/y);
  if (separator) return symbolOf(";", separator);
  const sign = match(/[+()[\]{},|√\\]/y);
  return sign ? symbolOf(sign, sign) : undefined;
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
  const isPrintableAscii = character >= " " && character <= "~";
  const number = isPrintableAscii ? "" : ` (U+${code.toString(16).toUpperCase().padStart(4, "0")})`;
  const isMittagLeffler = character === "_" && source.text[start - 1] === "E";
  const fix = isMittagLeffler ? "the Mittag-Leffler function is ml(a, b, z)" : FIXES[character];
  const reason = `"${character}"${number} has no meaning here; ${fix ?? "remove it or retype it"}`;
  return new InputError(reason, { source, start, end: start + character.length });
}
