import type { Expr } from "./expression.ts";
import { FUNCTION_NAMES } from "./functions.ts";
import { InputError, type Source } from "./input-error.ts";
import { Parser, type Vocabulary } from "./parser.ts";
import { didYouMean } from "./suggest.ts";
import { isSymbol, TokenStream } from "./token-stream.ts";
import { type Token, tokenize } from "./tokenize.ts";

export interface Assignment {
  readonly name: string;
  readonly value: Expr;
}

/** One iteration of a method. The last assignment is to `next`. */
export type Scheme = readonly Assignment[];

const BUILT_IN = new Set(["x", "prev", "f", "F", "Df", "DF", "I"]);
const MAX_DERIVATIVE = 4;

export function parseScheme(source: Source, parameters: ReadonlySet<string>): Scheme {
  const tokens = new TokenStream(tokenize(source, "scheme"));
  const locals = new Set(["x", "prev"]);
  const parser = new Parser(tokens, schemeVocabulary(locals, parameters));
  const scheme: Assignment[] = [];
  let lastName = tokens.peek();
  while (tokens.peek().kind !== "end") {
    if (tokens.accept(";")) continue;
    lastName = tokens.take();
    if (lastName.kind !== "name" || !tokens.accept("=")) {
      throw new InputError(`a step is an assignment on one line, such as "next = x - f(x)/f'(x)"`, lastName);
    }
    if (BUILT_IN.has(lastName.text)) {
      const fix = 'choose another name, and call the new iterate "next"';
      throw new InputError(`"${lastName.text}" cannot be assigned; ${fix}`, lastName);
    }
    scheme.push({ name: lastName.text, value: parser.sum() });
    if (tokens.peek().kind !== "end" && !tokens.at(";")) throw tokens.unexpected();
    locals.add(lastName.text);
  }
  if (lastName.text === "next") return scheme;
  throw new InputError('the last step must give the new iterate; write it as "next = ..."', lastName);
}

function schemeVocabulary(locals: ReadonlySet<string>, parameters: ReadonlySet<string>): Vocabulary {
  return {
    has: (name) => locals.has(name) || parameters.has(name),
    read(token, parser) {
      const name = token.text;
      if (locals.has(name)) return { kind: "local", name };
      if (name === "f" || name === "F") return readProblemValue(token, parser);
      if (name === "I") return { kind: "identity" };
      if (name === "Df" || name === "DF") {
        if (parameters.has("alpha")) return { kind: "fractional", args: [parser.argumentsOf(token, 1)[0]] };
        throw new InputError("Df is a derivative of order alpha; give alpha a value in params", token);
      }
      if (parameters.has(name)) return { kind: "parameter", name };
      if (name === "pi" || name === "e" || name === "i") return { kind: "constant", name };
      const fix =
        (name === "z" && '; the iterate is called "x" in steps') ||
        (/^(?:df|fp|J)$/.test(name) && "; the derivative is written f'(x), and the fractional one Df(x)") ||
        didYouMean(name, [...parameters, ...locals, ...FUNCTION_NAMES]) ||
        "; assign it on an earlier line, or give its value in params";
      throw new InputError(`unknown name "${name}"${fix}`, token);
    },
  };
}

/** `f(y)`, `f'(y)`, `f''(y)` or `f[x, y]`. */
function readProblemValue(name: Token, parser: Parser): Expr {
  const { tokens } = parser;
  let order = 0;
  while (tokens.at("'", "''")) order += tokens.take().text.length;
  if (order > MAX_DERIVATIVE) {
    throw new InputError(`derivatives go up to order ${MAX_DERIVATIVE}; remove a prime`, tokens.since(name));
  }
  if (order > 0 || !isSymbol(tokens.peek(), "[")) return { kind: "f", order, args: [parser.argumentsOf(name, 1)[0]] };
  const [from, to] = parser.argumentsOf(name, 2);
  return { kind: "divided", args: [from, to] };
}
