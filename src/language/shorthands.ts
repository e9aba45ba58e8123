import { binary, type Expr, mapChildren, number } from "./expression.ts";
import type { Parser } from "./parser.ts";
import { isSymbol, type TokenStream } from "./token-stream.ts";
import type { Token } from "./tokenize.ts";

// Notations of schemes that are written out as they are read.

/** A weight function, such as `H(t) = 1 + 2t`. */
export interface Weight {
  readonly names: readonly string[];
  readonly body: Expr;
}

/** The papers' `[x, y; F]` becomes `F[x, y]`. */
export function withoutBracketNotation(tokens: readonly Token[]): Token[] {
  const result: Token[] = [];
  const openers: number[] = [];
  for (const token of tokens) {
    if (isSymbol(token, "[")) openers.push(result.length);
    const opener = isSymbol(token, "]") ? openers.pop() : undefined;
    const [semicolon, name] = result.slice(-2);
    if (opener !== undefined && isSymbol(semicolon, ";") && /^[fF]$/.test(name?.text)) {
      const { start, spaced } = result[opener];
      result.splice(-2);
      result.splice(opener, 0, { ...name, start, end: start, spaced });
    }
    result.push(token);
  }
  return result;
}

/** The `(s, t)` of a definition, unless it is something else. */
export function readNames(tokens: TokenStream): string[] | undefined {
  const names: Token[] = [];
  while (tokens.accept(names.length > 0 ? "," : "(")) names.push(tokens.take());
  return tokens.accept(")") && names.every(({ kind }) => kind === "name") ? names.map(({ text }) => text) : undefined;
}

export function applyWeight({ names, body }: Weight, token: Token, parser: Parser): Expr {
  const args = parser.argumentsOf(token, names.length);
  const fill = (expr: Expr): Expr => {
    const position = expr.kind === "local" ? names.indexOf(expr.name) : -1;
    return position >= 0 ? args[position] : mapChildren(expr, fill);
  };
  return fill(body);
}

const isSame = (a: Expr, b: Expr): boolean => a.kind === "local" && b.kind === "local" && a.name === b.name;

/** Writes out a divided difference of three or more points. It does not depend on their order. */
export function higherDifference(points: readonly Expr[]): Expr {
  const first = (point: Expr): number => points.findIndex((other) => isSame(other, point));
  return newtonRecursion(points.toSorted((a, b) => first(a) - first(b)));
}

/**
 * Newton's recursion is f[x0, ..., xk] = (f[x0, ..., x(k-1)] - f[x1, ..., xk]) / (x0 - xk). Equal points have to stand side
 * by side, and k + 1 of them give the k-th derivative over k!.
 */
function newtonRecursion(points: readonly Expr[]): Expr {
  const order = points.length - 1;
  const first = points[0];
  const last = points[order];
  if (isSame(first, last)) {
    const factorial = points.reduce((product, _, k) => product * Math.max(1, k), 1);
    return binary("/", { kind: "f", order, args: [first] }, number(factorial));
  }
  if (order === 1) return { kind: "divided", args: [first, last] };
  const rise = binary("-", newtonRecursion(points.slice(0, -1)), newtonRecursion(points.slice(1)));
  return binary("/", rise, binary("-", first, last));
}
