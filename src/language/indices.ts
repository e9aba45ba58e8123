import { LIMITS } from "../limits.ts";
import { binary, type Expr, integerValue, number } from "./expression.ts";
import { InputError, wrongValue } from "./input-error.ts";
import { Parser, type Vocabulary } from "./parser.ts";
import { CLOSERS, isSymbol, TokenStream } from "./token-stream.ts";
import type { Token } from "./tokenize.ts";

// The parts of an indexed formula that are about whole numbers: subscripts and ranges.

/** A token opens a bracket (1), closes one (-1), or does neither. */
function depthChange(token: Token): number {
  if (isSymbol(token, ...CLOSERS.keys())) return 1;
  return isSymbol(token, ...CLOSERS.values()) ? -1 : 0;
}

/** The parts of a list at the separators outside all brackets. */
export function splitAt(tokens: readonly Token[], separator: string): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += depthChange(token);
    if (depth === 0 && isSymbol(token, separator)) parts.push([]);
    else if (token.kind !== "end") parts[parts.length - 1].push(token);
  }
  return parts;
}

/** Takes what the next bracket encloses, or else the next token alone. */
export function takeGroup(tokens: TokenStream): Token[] {
  const opener = tokens.take();
  if (!isSymbol(opener, ...CLOSERS.keys())) return [opener];
  const inside: Token[] = [];
  let depth = 0;
  while (tokens.peek().kind !== "end") {
    depth += depthChange(tokens.peek());
    if (depth < 0) break;
    inside.push(tokens.take());
  }
  tokens.close(opener);
  return inside;
}

/** `near` is blamed if there are no tokens. */
export function parseTokens(tokens: readonly Token[], vocabulary: Vocabulary, near: Token): Expr {
  const last = tokens.at(-1);
  if (!last) throw new InputError("something is missing here; add it, or remove a comma", near);
  const stream = new TokenStream([...tokens, { ...last, kind: "end", text: "", start: last.end }]);
  const expr = new Parser(stream, vocabulary).sum();
  if (stream.peek().kind !== "end") throw stream.unexpected();
  return expr;
}

export function wholeValue(tokens: readonly Token[], vocabulary: Vocabulary, near: Token): number {
  const compute = (expr: Expr): number => {
    if (expr.kind === "negate") return -compute(expr.args[0]);
    if (expr.kind !== "binary") return integerValue(expr) ?? Number.NaN;
    const [a, b] = expr.args.map(compute);
    return { "+": a + b, "-": a - b, "*": a * b, "/": a / b, "^": a ** b, "\\": Number.NaN }[expr.operator];
  };
  const value = compute(parseTokens(tokens, vocabulary, near));
  // Adding 0 turns -0 into 0.
  if (Number.isSafeInteger(value)) return value + 0;
  throw new InputError("an index is a whole number, made of other indices and n", {
    ...tokens[0],
    end: tokens[tokens.length - 1].end,
  });
}

const MAX_RANGE = 2 * LIMITS.unknowns;

export interface Range {
  readonly name: string;
  readonly values: readonly number[];
}

/** The parts between commas, with `i = 1, 2, ..., n` as `i = 1..2..n`, and `1 <= i <= n` as `i = 1..n`. */
export function clausesOf(tokens: readonly Token[]): Token[][] {
  const clauses: Token[][] = [];
  for (const part of splitAt(tokens, ",")) {
    const symbol = (text: string): Token => ({ ...part[0], kind: "symbol", text });
    const [low, name, high] = splitAt(part, "<=");
    const continues = splitAt(part, "..").length > 1 && splitAt(part, "=").length === 1 && clauses.length > 0;
    if (high) clauses.push([...name, symbol("="), ...low, symbol(".."), ...high]);
    else if (continues) clauses[clauses.length - 1].push(symbol(".."), ...part);
    else clauses.push(part);
  }
  return clauses;
}

export const isRangeClause = (clause: readonly Token[]): boolean => clause.some((token) => isSymbol(token, "..", "!="));

/** Reads a range from clauses such as `k = 1..n` and `k != i`. Without the first, it runs from 1 to `n`. */
export function rangeOf(clauses: readonly (readonly Token[])[], vocabulary: Vocabulary, n: number, near: Token): Range {
  let low = 1;
  let high = n;
  const skipped = new Set<number>();
  for (const [name, sign, ...rest] of clauses) {
    const ends = splitAt(rest, "..");
    const isWellFormed =
      name?.kind === "name" &&
      name.text === clauses[0][0].text &&
      (!sign || isSymbol(sign, "!=") || (isSymbol(sign, "=") && ends.length >= 2));
    if (!isWellFormed)
      throw wrongValue("expected a range such as k = 1..n, or an exception such as k != i", name ?? near);
    if (sign && isSymbol(sign, "!=")) skipped.add(wholeValue(rest, vocabulary, sign));
    else if (sign) {
      const listed = ends.map((end) => wholeValue(end, vocabulary, sign));
      if (listed.slice(0, -1).some((value, k) => value !== listed[0] + k))
        throw new InputError("a range goes up in steps of 1; use an index such as 2i - 1", name);
      low = listed[0];
      high = listed[listed.length - 1];
    }
  }
  if (high - low >= MAX_RANGE)
    throw new InputError(`a range has at most ${MAX_RANGE} values; shorten it`, clauses[0][0]);
  const values = Array.from({ length: Math.max(0, high - low + 1) }, (_, k) => low + k);
  return { name: clauses[0][0].text, values: values.filter((value) => !skipped.has(value)) };
}

/** Adds or multiplies the terms as a balanced tree, so that a derivative passes over most of it. */
export function combineAll(operator: "+" | "*", terms: readonly Expr[]): Expr {
  if (terms.length <= 1) return terms[0] ?? number(operator === "+" ? 0 : 1);
  const half = Math.floor(terms.length / 2);
  return binary(operator, combineAll(operator, terms.slice(0, half)), combineAll(operator, terms.slice(half)));
}
