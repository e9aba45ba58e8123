import { binary, type Expr, mapChildren, number } from "./expression.ts";
import type { Parser } from "./parser.ts";
import { isSymbol, type TokenStream } from "./token-stream.ts";
import type { Token } from "./tokenize.ts";

// Notations of schemes that are written out as they are read.

/** Such as `H(t) = 1 + 2t`. */
export interface Weight {
  readonly names: readonly string[];
  readonly body: Expr;
}

/** The papers' `[x, y; F]` becomes `F[x, y]`. */
export function withoutBracketNotation(tokens: readonly Token[]): Token[] {
  const [result, openers]: [Token[], number[]] = [[], []];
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
  const fill = (expr: Expr): Expr =>
    (expr.kind === "local" && args[names.indexOf(expr.name)]) || mapChildren(expr, fill);
  return fill(body);
}

const isSame = (a: Expr, b: Expr): boolean => a.kind === "local" && b.kind === "local" && a.name === b.name;

export function higherDifference(points: readonly Expr[]): Expr {
  const first = (point: Expr): number => points.findIndex((other) => isSame(other, point));
  return recurse(points.toSorted((a, b) => first(a) - first(b)));
}

/** By Newton's recursion, with equal points side by side. */
function recurse(points: readonly Expr[]): Expr {
  const [first, last, order] = [points[0], points[points.length - 1], points.length - 1];
  if (isSame(first, last)) {
    const factorial = points.reduce((product, _, k) => product * Math.max(1, k), 1);
    return binary("/", { kind: "f", order, args: [first] }, number(factorial));
  }
  if (order === 1) return { kind: "divided", args: [first, last] };
  const rise = binary("-", recurse(points.slice(0, -1)), recurse(points.slice(1)));
  return binary("/", rise, binary("-", first, last));
}
