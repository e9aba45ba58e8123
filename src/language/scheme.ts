import { LIMITS } from "../limits.ts";
import { type Expr, nodesOf, writtenSize } from "./expression.ts";
import { suggestName } from "./functions.ts";
import { InputError, type Place, type Source } from "./input-error.ts";
import { Parser, type Vocabulary } from "./parser.ts";
import { applyWeight, higherDifference, readNames, type Weight, withoutBracketNotation } from "./shorthands.ts";
import { isSymbol, TokenStream, typedText } from "./token-stream.ts";
import { type Token, tokenize } from "./tokenize.ts";
import { type Advice, ASSIGN_OR_GIVE_VALUE, unknownName } from "./unknown-name.ts";

export interface Assignment {
  readonly name: string;
  readonly value: Expr;
}

/** One iteration of a method. The last assignment is to `next`. */
export type Scheme = readonly Assignment[];

const BUILT_IN = new Set(["x", "prev", "f", "F", "Df", "DF", "I"]);

export function parseScheme(source: Source, parameters: ReadonlySet<string>): Scheme {
  const tokens = new TokenStream(withoutBracketNotation(tokenize(source, "scheme")));
  const locals = new Set(["x", "prev"]);
  const weights = new Map<string, Weight>();
  const count = termCounter();
  const parserWith = (names: ReadonlySet<string>): Parser => {
    const { has, read } = schemeVocabulary(names, weights, parameters);
    return new Parser(tokens, { has, read: (token, parser) => count(read(token, parser), tokens.since(token)) });
  };
  const scheme: Assignment[] = [];
  let lastName = tokens.peek();
  while (tokens.peek().kind !== "end") {
    if (tokens.accept(";")) continue;
    lastName = tokens.take();
    const names = readLeftSide(lastName, tokens);
    const value = parserWith(new Set([...locals, ...names])).sum();
    if (tokens.peek().kind !== "end" && !tokens.at(";")) throw tokens.unexpected();
    if (names.length > 0) weights.set(lastName.text, { names, body: value });
    else {
      scheme.push({ name: lastName.text, value });
      locals.add(lastName.text);
    }
  }
  if (lastName.text === "next" && !weights.has("next")) return scheme;
  throw new InputError('the last step must give the new iterate; write it as "next = ..."', lastName);
}

/** Reads from the name of a step up to its equals sign. Gives the names of the arguments, if it defines a weight function. */
function readLeftSide(name: Token, tokens: TokenStream): string[] {
  const names = tokens.at("(") ? readNames(tokens) : [];
  if (name.kind !== "name" || !names || !tokens.accept("=")) {
    throw new InputError(`a step is an assignment on one line, such as "next = x - f(x)/f'(x)"`, name);
  }
  if (BUILT_IN.has(name.text)) {
    const fix = 'choose another name, and call the new iterate "next"';
    throw new InputError(`"${name.text}" cannot be assigned; ${fix}`, name);
  }
  return names;
}

/** A weight function or a higher difference within another multiplies the size of what is written out. */
function termCounter(): (expr: Expr, place: Place) => Expr {
  let terms = 0;
  return (expr, place) => {
    terms += writtenSize(expr);
    if (terms <= LIMITS.schemeTerms) return expr;
    const reason = `written out, the steps have more than ${LIMITS.schemeTerms} terms; assign arguments to names first`;
    throw new InputError(reason, place);
  };
}

/** A step that nothing reads is usually a slip in a later one, or a second method. */
export function idleSteps(scheme: Scheme): string[] {
  return scheme.slice(0, -1).flatMap(({ name }, k) => {
    const later = scheme.slice(k + 1);
    const again = later.findIndex((step) => step.name === name);
    const readers = later.slice(0, again < 0 ? undefined : again + 1).map(({ value }) => value);
    const fix = name === "next" ? "several methods go under methods" : "check the steps after it, or remove it";
    const isRead = nodesOf(readers).some((node) => node.kind === "local" && node.name === name);
    return isRead ? [] : [`a value of "${name}" is assigned and never used; ${fix}`];
  });
}

/** `2 A \ v` divides by 2, which is how MATLAB reads it, but seldom what a paper's 2 A⁻¹ v means. */
export function doubtfulSolves(scheme: Scheme): string[] {
  return nodesOf(scheme.map(({ value }) => value)).flatMap((node) => {
    if (node.kind !== "binary" || node.operator !== "\\" || !node.place) return [];
    const [left, right] = node.args;
    if (left.kind !== "binary" || left.operator !== "*" || left.place?.start !== node.place.start) return [];
    if (right.kind === "number") return [];
    const fix = "put brackets around that, or around the solve alone";
    return [`"${typedText(node.place)}" solves with all of ${typedText(left.place)}; ${fix}`];
  });
}

function schemeVocabulary(
  locals: ReadonlySet<string>,
  weights: ReadonlyMap<string, Weight>,
  parameters: ReadonlySet<string>,
): Vocabulary {
  return {
    has: (name) => locals.has(name) || weights.has(name) || parameters.has(name),
    read(token, parser) {
      const name = token.text;
      const weight = weights.get(name);
      if (weight) return applyWeight(weight, token, parser);
      if (locals.has(name)) return { kind: "local", name };
      if (name === "f" || name === "F") return readProblemValue(token, parser);
      if (name === "I") return { kind: "identity" };
      if (name === "Df" || name === "DF") {
        if (parameters.has("alpha")) return { kind: "fractional", args: [parser.argumentsOf(token, 1)[0]] };
        throw new InputError("Df is a derivative of order alpha; give alpha a value in params", token);
      }
      if (parameters.has(name)) return { kind: "parameter", name };
      if (name === "x_n" || name === "x_k") return { kind: "local", name: "x" };
      if (name === "pi" || name === "e" || name === "i") return { kind: "constant", name };
      throw unknownName(name, adviceOn(name, [...parameters, ...locals]), token);
    },
  };
}

/** The end of a message about an unknown name in a step. */
function adviceOn(name: string, known: readonly string[]): Advice {
  if (name === "z") return '; the iterate is called "x" in steps';
  if (["df", "fp", "J"].includes(name)) return "; the derivative is written f'(x), and the fractional one Df(x)";
  return suggestName(name, known) || ASSIGN_OR_GIVE_VALUE;
}

/** `f(y)`, `f'(y)`, `f''(y)`, `f[x, y]` or `f[x, y, z]`. */
function readProblemValue(name: Token, parser: Parser): Expr {
  const { tokens } = parser;
  let order = 0;
  while (tokens.at("'", "''")) order += tokens.take().text.length;
  if (order > LIMITS.derivativeOrder) {
    throw new InputError(`derivatives go up to order ${LIMITS.derivativeOrder}; remove a prime`, tokens.since(name));
  }
  if (order > 0 || !isSymbol(tokens.peek(), "[")) return { kind: "f", order, args: [parser.argumentsOf(name, 1)[0]] };
  const points = parser.argumentsOf(name, 2, LIMITS.derivativeOrder + 1);
  if (points.length === 2) return { kind: "divided", args: [points[0], points[1]] };
  return higherDifference(points);
}
