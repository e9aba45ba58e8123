import { GREEK_LETTERS } from "./greek.ts";
import { InputError, type Place, type Source } from "./input-error.ts";

export interface Token extends Place {
  readonly kind: "number" | "name" | "symbol" | "superscript" | "end";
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
]);

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:(?:[eE]|\*\^)[-−+]?\d+)?/y;
const SUBSCRIPT = String.raw`(?:_\{\w+\}|_\d+|[₀-₉]+)?`;
const NAME = new RegExp(String.raw`(?:[A-Za-z](?:[A-Za-z\d]|_(?=[A-Za-z]))*|[α-ωΓΔµϕϵ]\d*)${SUBSCRIPT}`, "y");
const COMMAND = new RegExp(String.raw`\\(?:(?:mathrm|operatorname|text)\{[A-Za-z]+\}|[A-Za-z]+)${SUBSCRIPT}`, "y");
const MODULE = /(?:np|numpy|c?math|Math|sp|sympy|mp|mpmath|(?:scipy\.)?special)\.(?=[A-Za-z])/y;
const BLANK = {
  formula: /(?:[\s\u200b$]|\\[,;:! ]|\\(?:left|right|[bB]igg?[lr]?|q?quad)(?![A-Za-z])|;\s*$)+/y,
  scheme: /(?:[^\S\n]|\u200b|[#%].*)+/y,
};

/** Deeper trees than this many tokens can make would overflow the stack of the stages that walk them. */
const MAX_TOKENS = 2500;

/** The one spelling of a name that can be typed in several ways, or nothing if the text is not a name. */
export function canonicalName(text: string): string | undefined {
  return matchAt(NAME, text, 0) === text ? plainName(text) : undefined;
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
  const tokens: Token[] = [];
  let position = 0;
  for (;;) {
    const blank = matchAt(BLANK[notation === "scheme" ? "scheme" : "formula"], source.text, position);
    const spaced = /\s|\\[,;:!q]/.test(blank);
    if (position + blank.length >= source.text.length) {
      return [...tokens, { kind: "end", text: "", spaced, source, start: position, end: position }];
    }
    const start = position + blank.length + matchAt(MODULE, source.text, position + blank.length).length;
    const [kind, text, typed] = readToken(source, start, notation);
    position = start + typed.length;
    const token = { kind, text, spaced, source, start, end: position };
    if (tokens.push(token) > MAX_TOKENS) {
      throw new InputError(`this is longer than the limit of ${MAX_TOKENS} symbols; shorten it`, token);
    }
  }
}

function readToken(source: Source, start: number, notation: Notation): [Token["kind"], text: string, typed: string] {
  const match = (pattern: RegExp): string => matchAt(pattern, source.text, start);
  for (const [pattern, kind, text] of notation === "indexed" ? INDEX_SPELLINGS : [])
    if (match(pattern)) return [kind, text ?? match(pattern), match(pattern)];
  const digits = match(NUMBER);
  if (digits) return ["number", digits.replace("*^", "e").replace("−", "-"), digits];
  const name = match(NAME);
  if (name) return ["name", plainName(name), name];
  const raised = match(/[⁺⁻]?[⁰¹²³⁴-⁹]+/y);
  if (raised) return ["superscript", raised.normalize("NFKC").replace("−", "-"), raised];
  for (const [pattern, symbol] of SPELLINGS) if (match(pattern)) return ["symbol", symbol, match(pattern)];
  if (notation !== "scheme") {
    const command = match(COMMAND);
    const word = plainName(command.replace(/^\\(?:(?:mathrm|operatorname|text)(?=\{)|var)?/, ""));
    const symbol = LATEX_SYMBOLS.get(word);
    if (command) return symbol ? ["symbol", symbol, command] : ["name", word, command];
    if (match(/\\[{}]/y)) return ["symbol", source.text[start + 1], match(/\\[{}]/y)];
  } else if (match(/[\n;]/y)) return ["symbol", ";", source.text[start]];
  const symbol = match(notation !== "scheme" ? /[+()[\]{},|√@:]/y : /[+()[\]{},|√\\]/y);
  if (symbol) return ["symbol", symbol, symbol];
  const character = String.fromCodePoint(source.text.codePointAt(start) ?? 0);
  const fix = character === ";" ? "give a system as a list, one equation each" : "remove it or retype it";
  throw new InputError(`"${character}" has no meaning here; ${fix}`, { source, start, end: start + character.length });
}
