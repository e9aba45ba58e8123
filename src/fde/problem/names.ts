import { findFunction } from "../../language/functions.ts";
import { takeGroup } from "../../language/indices.ts";
import { InputError, type Source } from "../../language/input-error.ts";
import { CLOSERS, isSymbol, TokenStream } from "../../language/token-stream.ts";
import { type Token, tokenize } from "../../language/tokenize.ts";
import type { Term } from "./slots.ts";

// The unknowns are whatever the equations differentiate, so they are looked for before anything is parsed.

export interface Operator {
  readonly family: Term["family"];
  readonly isIntegral: boolean;
  /** The variable after the underscore in `D_t`. */
  readonly variable: string | undefined;
}

const OPERATOR = /^(?:([DI])(left|right|l|r)?|(CF)|(T))(?:_([a-z]))?$/;

/** `D[a]`, `I[a]`, `CF[a]`, `T[a]`, their forms such as `Iright[a]`, and `D^a`. */
export function operatorAt(name: Token, next: Token, parameters: ReadonlySet<string>): Operator | undefined {
  const [, letter, side, fabrizio, conformable, variable] = (name.kind === "name" && OPERATOR.exec(name.text)) || [];
  // I^2 and T^2 may well be squares.
  const isRaised = isSymbol(next, "^") && (letter === "D" || !!fabrizio) && !parameters.has(name.text);
  if (!(letter || fabrizio || conformable) || !(isSymbol(next, "[") || isRaised)) return undefined;
  const family = fabrizio ? "fabrizio" : conformable ? "conformable" : side?.startsWith("r") ? "right" : "caputo";
  return { family, isIntegral: letter === "I", variable };
}

/** `u_xx` as `u` and `xx`. */
export function splitSubscript(name: string): [base: string, letters: string] {
  const [, base = name, letters = ""] = /^(.+)_([txyz]+|n)$/.exec(name) ?? [];
  return [base, letters];
}

export const isLaplacian = (name: string): boolean => /^(?:[Ll]ap(?:lacian)?|Delta)$/.test(name);

export interface Names {
  readonly unknowns: readonly string[];
  /** The letters that some unknown is differentiated by, as in `u_xx`. */
  readonly subscripts: ReadonlySet<string>;
  readonly all: ReadonlySet<string>;
}

export function namesIn(sources: readonly Source[], parameters: ReadonlySet<string>): Names {
  const [unknowns, subscripts, all] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const isPartial = sources.some(({ text }) => /\w_\{?[xyz]/.test(text));
  for (const source of sources) {
    const tokens = new TokenStream(tokenize(source, "formula"));
    for (let [isOperand, isBracketed] = [false, false]; tokens.peek().kind !== "end"; ) {
      const token = tokens.take();
      if (operatorAt(token, tokens.peek(), parameters)) {
        tokens.accept("^");
        tokens.accept("-");
        takeGroup(tokens);
        isOperand = true;
        continue;
      }
      const [base, letters] = splitSubscript(token.text);
      if (token.kind === "name") all.add(token.text);
      if (token.kind === "name" && isLaplacian(token.text) && !parameters.has(token.text)) {
        subscripts.add("x");
        isOperand = true;
        continue;
      }
      // In brackets, a coefficient may come before the unknown.
      const isFactor =
        isBracketed &&
        !tokens.at(...CLOSERS.values()) &&
        (parameters.has(token.text) ||
          !!findFunction(token.text) ||
          (/^(?:[txyz]|pi)$/.test(token.text) && (isPartial || tokens.at("*") || tokens.peek().kind === "name")));
      if (
        token.kind === "name" &&
        !parameters.has(token.text) &&
        ((isOperand && !isFactor) || letters || tokens.at("'", "''"))
      ) {
        unknowns.add(base);
        for (const letter of letters) subscripts.add(letter);
      } else if (token.kind === "name" && isOperand && !isFactor) {
        throw new InputError(`"${token.text}" is a parameter, so it cannot be an unknown; rename one of them`, token);
      }
      isOperand &&=
        isSymbol(token, ...CLOSERS.keys()) ||
        (isBracketed &&
          (token.kind === "number" || isSymbol(token, "*", "-") || (isFactor && !findFunction(token.text))));
      isBracketed = isOperand;
    }
  }
  return { unknowns: [...unknowns], subscripts, all };
}
