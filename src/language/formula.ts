import type { ConstantName } from "../numbers/arithmetic.ts";
import { binary, type Expr, integerValue } from "./expression.ts";
import { findFunction, suggestName } from "./functions.ts";
import { InputError, type Source } from "./input-error.ts";
import { newFactorsOf } from "./new-factors.ts";
import { Parser, type Vocabulary } from "./parser.ts";
import { isSymbol, TokenStream, typedText } from "./token-stream.ts";
import { type Token, tokenize } from "./tokenize.ts";
import { GIVE_VALUE, unknownName } from "./unknown-name.ts";
import { Unknowns } from "./unknowns.ts";

export const CONSTANTS = new Map<string, ConstantName>([
  ["pi", "pi"],
  ["Pi", "pi"],
  ["PI", "pi"],
  ["e", "e"],
  ["E", "e"],
  ["i", "i"],
  ["j", "i"],
  ["I", "i"],
]);

export interface FormulaOptions {
  /** A real system has as many unknowns as formulas. Otherwise there is one, and it is complex. */
  readonly isSystem: boolean;
  readonly parameters: ReadonlySet<string>;
  /** Whether `left = right` is allowed, meaning `left - right`. */
  readonly isEquation: boolean;
}

export function parseFormulas(sources: readonly Source[], options: FormulaOptions): Expr[] {
  const unknowns = new Unknowns(options.isSystem ? sources.length : "complex", options.parameters);
  return sources.map((source) => {
    const { declared, body } = splitHeader(tokenize(source, "formula"), options.parameters, unknowns);
    unknowns.declare(declared);
    return parseBody(body, new FormulaVocabulary(options.parameters, unknowns), options.isEquation);
  });
}

/** A formula without unknowns, such as `-3/5` or `1+2i`. */
export function parseConstant(source: Source, parameters: ReadonlySet<string> = new Set()): Expr {
  return parseBody(tokenize(source, "formula"), new FormulaVocabulary(parameters), false);
}

function parseBody(body: readonly Token[], vocabulary: FormulaVocabulary, isEquation: boolean): Expr {
  const tokens = new TokenStream(body.flatMap((token) => separateNames(token, vocabulary)));
  const parser = new Parser(tokens, vocabulary);
  let formula = parser.sum();
  if (isEquation && tokens.accept("=")) {
    const right = parser.sum();
    if (integerValue(right) !== 0) formula = { ...binary("-", formula, right), place: tokens.since(body[0]) };
  }
  if (tokens.peek().kind !== "end") throw tokens.unexpected();
  return formula;
}

/** `f(w) =`, `f = @(w)`, `lambda w:` and `w ->`, in the outline of a formula. */
const HEADER =
  /^(?:(?:n=)?(?:@\((?<matlab>n(?:,n)*)\)|n(?<python>n(?:,n)*):)|n[([](?<defined>n(?:,n)*)[)\]][=:]|(?<arrow>n)>)/d;

/** An outline has one character for each token: `n` for a name, the last of a symbol, and `0` for anything else. */
function outlineOf({ kind, text }: Token): string {
  if (kind === "name") return "n";
  return kind === "symbol" ? text.slice(-1) : "0";
}

/** Separates what names the unknowns from the formula that follows it. */
function splitHeader(
  tokens: readonly Token[],
  parameters: ReadonlySet<string>,
  unknowns: Unknowns,
): { declared: Token[]; body: readonly Token[] } {
  const match = HEADER.exec(tokens.map(outlineOf).join(""));
  const head = tokens[0].text;
  if (!match) {
    // As in `f = ...` or `F2 = ...`.
    const isNamed = /^[fF]\d?$/.test(head) && isSymbol(tokens[1], "=");
    return { declared: [], body: isNamed ? tokens.slice(2) : tokens };
  }
  const { matlab, python, defined, arrow } = match.indices?.groups ?? {};
  const hasMeaning = findFunction(head) || parameters.has(head) || unknowns.has(head) || CONSTANTS.has(head);
  if (defined && hasMeaning) return { declared: [], body: tokens };
  const names = tokens.slice(...(matlab ?? python ?? defined ?? arrow)).filter((token) => token.kind === "name");
  return { declared: names.filter((name) => !parameters.has(name.text)), body: tokens.slice(match[0].length) };
}

class FormulaVocabulary implements Vocabulary {
  private readonly parameters: ReadonlySet<string>;
  private readonly unknowns: Unknowns | undefined;

  constructor(parameters: ReadonlySet<string>, unknowns?: Unknowns) {
    this.parameters = parameters;
    this.unknowns = unknowns;
  }

  has(name: string): boolean {
    return this.parameters.has(name) || (this.unknowns?.has(name) ?? false);
  }

  read(token: Token, parser: Parser): Expr {
    const name = token.text;
    if (this.unknowns?.has(name)) return { kind: "unknown", index: this.unknowns.read(token, parser.tokens) };
    if (this.parameters.has(name)) return { kind: "parameter", name };
    const constant = CONSTANTS.get(name);
    if (constant) return { kind: "constant", name: constant };
    throw this.refusalOf(token);
  }

  private refusalOf(token: Token): InputError {
    const name = token.text;
    const { unknowns, parameters } = this;
    if (unknowns) {
      const known = [...parameters, ...unknowns.names(), "pi"];
      const fix = unknowns.advice(name) || suggestName(name, known) || GIVE_VALUE;
      return unknownName(
        name,
        fix,
        token,
        newFactorsOf(name, (piece) => this.has(piece)),
      );
    }
    if (parameters.size === 0)
      return new InputError(`"${name}" is not a number; write one such as 0.5, -3/5 or 1+2i`, token);
    const fix = suggestName(name, parameters) || `; write a formula in ${[...parameters].join(", ")}`;
    return unknownName(name, fix, token);
  }
}

/** A run of more letters is not split, and no name in it is looked for with more than `LONGEST_NAME`. */
const LONGEST_RUN = 200;
const LONGEST_NAME = 20;

/** Splits a run of known names, such as `xy`, `2iz` or `zsin(z)`. Anything else stays whole, to be reported. */
export function separateNames(token: Token, vocabulary: Vocabulary): Token[] {
  const letters = [...typedText(token)];
  const isRun = token.kind === "name" && letters.length === token.text.length && letters.length <= LONGEST_RUN;
  const pieces = isRun ? piecesOf(token.text, [], vocabulary, new Set()) : undefined;
  if (!pieces) return [token];
  let end = token.start;
  return pieces.map((text, i) => {
    const start = end;
    const typed = letters.splice(0, text.length).join("");
    end += typed.length;
    return { ...token, text, spaced: token.spaced && i === 0, start, end };
  });
}

/** No ending is tried twice, since names such as `a`, `aa` and `aaa` could otherwise take ages. */
function piecesOf(
  text: string,
  before: readonly string[],
  vocabulary: Vocabulary,
  tried: Set<string>,
): readonly string[] | undefined {
  if (text === "") return before;
  if (tried.has(text)) return undefined;
  tried.add(text);
  for (let length = Math.min(text.length, LONGEST_NAME); length > 0; length--) {
    const piece = text.slice(0, length);
    const isLast = length === text.length;
    // A stray `e` or a doubled letter is more often a typo (`ez`, `zz`) than a product. `ze^z` is a product.
    const isConstant = CONSTANTS.has(piece) && (CONSTANTS.get(piece) !== "e" || isLast);
    if (before.includes(piece) || !(vocabulary.has(piece) || isConstant || findFunction(piece))) continue;
    const all = piecesOf(text.slice(length), [...before, piece], vocabulary, tried);
    if (all) return all;
  }
  return undefined;
}
