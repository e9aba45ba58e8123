// The unknowns are whatever the equations differentiate, so they are looked for before anything is parsed.

import { findFunction } from "../../language/functions.ts";
import { takeGroup } from "../../language/indices.ts";
import { InputError, type Source } from "../../language/input-error.ts";
import { CLOSERS, isSymbol, TokenStream } from "../../language/token-stream.ts";
import { type Token, tokenize } from "../../language/tokenize.ts";
import type { Term } from "./slots.ts";

export interface Operator {
  readonly family: Term["family"];
  readonly isIntegral: boolean;
  /** The variable after the underscore in `D_t`. */
  readonly variable: string | undefined;
}

const OPERATOR_NAME = /^(?:(?<letter>[DI])(?<side>left|right|l|r)?|(?<other>CF|T))(?:_(?<variable>[a-z]))?$/;
const SUBSCRIPTED_NAME = /^(?<base>.+)_(?<letters>[txyz]+|n)$/;
/** As in `u_x` or `u_{xx}`. */
const SUBSCRIPT_IN_SPACE = /\w_\{?[xyz]/;
const LAPLACIANS = ["Lap", "lap", "Laplacian", "laplacian", "Delta"];
/** These names may be unknowns, but more often they are factors. */
const LIKELY_FACTORS = ["t", "x", "y", "z", "pi"];

function familyOf(symbol: string, side: string | undefined): Term["family"] {
  if (symbol === "CF") return "fabrizio";
  if (symbol === "T") return "conformable";
  return side?.startsWith("r") ? "right" : "caputo";
}

/** Recognises `D[a]`, `I[a]`, `CF[a]`, `T[a]`, their forms such as `Iright[a]`, and `D^a`. */
export function operatorAt(name: Token, next: Token, parameters: ReadonlySet<string>): Operator | undefined {
  const parts = name.kind === "name" ? OPERATOR_NAME.exec(name.text)?.groups : undefined;
  if (!parts) return undefined;
  const symbol = parts.letter ?? parts.other;
  // I^2 and T^2 may well be squares.
  const hasRaisedOrder = isSymbol(next, "^") && (symbol === "D" || symbol === "CF") && !parameters.has(name.text);
  if (!isSymbol(next, "[") && !hasRaisedOrder) return undefined;
  return { family: familyOf(symbol, parts.side), isIntegral: symbol === "I", variable: parts.variable };
}

/** Splits `u_xx` into `u` and `xx`. */
export function splitSubscript(name: string): { base: string; letters: string } {
  const parts = SUBSCRIPTED_NAME.exec(name)?.groups;
  return { base: parts?.base ?? name, letters: parts?.letters ?? "" };
}

export const isLaplacian = (name: string): boolean => LAPLACIANS.includes(name);

export interface Names {
  readonly unknowns: readonly string[];
  /** The letters that some unknown is differentiated by, as in `u_xx`. */
  readonly subscripts: ReadonlySet<string>;
  readonly all: ReadonlySet<string>;
}

/** A name is an unknown if it has a subscript or a prime, or if an operator applies to it. */
export function namesIn(sources: readonly Source[], parameters: ReadonlySet<string>): Names {
  const isPartial = sources.some(({ text }) => SUBSCRIPT_IN_SPACE.test(text));
  const unknowns = new Set<string>();
  const subscripts = new Set<string>();
  const all = new Set<string>();

  /** Whether a name that was just taken, in an operator's brackets, is a coefficient before the unknown. */
  function isCoefficient(name: string, tokens: TokenStream): boolean {
    if (tokens.at(...CLOSERS.values())) return false;
    if (parameters.has(name) || findFunction(name)) return true;
    return LIKELY_FACTORS.includes(name) && (isPartial || tokens.at("*") || tokens.peek().kind === "name");
  }

  function noteName(token: Token, isOperand: boolean, isPrimed: boolean): void {
    if (parameters.has(token.text)) {
      if (!isOperand) return;
      throw new InputError(`"${token.text}" is a parameter, so it cannot be an unknown; rename one of them`, token);
    }
    const { base, letters } = splitSubscript(token.text);
    if (!isOperand && !letters && !isPrimed) return;
    unknowns.add(base);
    for (const letter of letters) subscripts.add(letter);
  }

  function scan(tokens: TokenStream): void {
    // An operator awaits its operand, which may come after a bracket and some coefficients.
    let awaitsOperand = false;
    let isInBrackets = false;
    while (tokens.peek().kind !== "end") {
      const token = tokens.take();
      if (operatorAt(token, tokens.peek(), parameters)) {
        skipOrder(tokens);
        awaitsOperand = true;
        continue;
      }
      const isName = token.kind === "name";
      if (isName) all.add(token.text);
      if (isName && isLaplacian(token.text) && !parameters.has(token.text)) {
        subscripts.add("x");
        awaitsOperand = true;
        continue;
      }
      const isFactor: boolean = isInBrackets && isCoefficient(token.text, tokens);
      if (isName) noteName(token, awaitsOperand && !isFactor, tokens.at("'", "''"));

      const opensBracket = isSymbol(token, ...CLOSERS.keys());
      const isPartOfCoefficient: boolean =
        token.kind === "number" || isSymbol(token, "*", "-") || (isFactor && !findFunction(token.text));
      awaitsOperand &&= opensBracket || (isInBrackets && isPartOfCoefficient);
      isInBrackets = awaitsOperand;
    }
  }

  for (const source of sources) scan(new TokenStream(tokenize(source, "formula")));
  return { unknowns: [...unknowns], subscripts, all };
}

function skipOrder(tokens: TokenStream): void {
  tokens.accept("^");
  tokens.accept("-");
  takeGroup(tokens);
}
