import { LIMITS } from "../limits.ts";
import { binary, call, type Expr, negate, number, type Operator } from "./expression.ts";
import { type FunctionSyntax, findFunction } from "./functions.ts";
import { InputError, type Place } from "./input-error.ts";
import { CLOSERS, isSymbol, type TokenStream, typedText } from "./token-stream.ts";
import type { Token } from "./tokenize.ts";

/** What names mean. Formulas and schemes share the grammar and differ in this. */
export interface Vocabulary {
  /** Whether the name is one of its own, which hides a function of that name. */
  has(name: string): boolean;
  /** Reads what the name begins; throws if it has no meaning. */
  read(name: Token, parser: Parser): Expr;
}

function ambiguous(place: Place, first: string, second: string): InputError {
  return new InputError(`"${typedText(place)}" is ambiguous; write ${first} or ${second}`, place);
}

function wrongArgumentCount(name: Token, least: number, most: number, given: number): string {
  const range = most > least ? `${least} to ${most}` : String(most);
  const fix = name.text.toLowerCase() === "log" ? "; for the base b, write log(z)/log(b)" : "";
  return `"${typedText(name)}" takes ${range} argument${most > 1 ? "s" : ""}, not ${given}${fix}`;
}

/** The end of a message about a token that begins no operand, if the text from there on is a known slip. */
function adviceAt({ source: { text }, start }: Token): string {
  if (/^\\[a-z]{3}/.test(text.slice(start)))
    return "; steps take no LaTeX commands, since a backslash is the linear solve";
  return /^(?:\}\s*)?\^\{?C\}?\s*D/.test(text.slice(start))
    ? "; D alone is Caputo's derivative, so leave out the C"
    : "";
}

/** Recursive descent. Where people read a notation in two ways, it refuses and shows both. */
export class Parser {
  readonly tokens: TokenStream;
  private readonly vocabulary: Vocabulary;
  private nesting = 0;
  private insideBars = false;

  constructor(tokens: TokenStream, vocabulary: Vocabulary) {
    this.tokens = tokens;
    this.vocabulary = vocabulary;
  }

  sum(): Expr {
    const first = this.tokens.peek();
    let left = this.product();
    while (this.tokens.at("+", "-")) {
      const operator = this.tokens.take().text as Operator;
      left = this.placed(first, binary(operator, left, this.product()));
    }
    return left;
  }

  /** The bracketed, comma-separated arguments of `name`. */
  argumentsOf(name: Token, least: number, most = least): Expr[] {
    const opener = this.tokens.accept(...CLOSERS.keys());
    if (!opener) {
      const fix = this.tokens.at("^") || this.tokens.peek().kind === "superscript" ? "; put the power after them" : "";
      throw new InputError(`"${typedText(name)}" needs its argument in brackets${fix}`, name);
    }
    const args = [this.enclosed(opener)];
    let decimalComma: InputError | undefined;
    while (this.tokens.accept(",")) {
      decimalComma ??= this.tokens.decimalComma(-1);
      args.push(this.enclosed(opener));
    }
    this.tokens.close(opener);
    if (args.length >= least && args.length <= most) return args;
    if (args.length > least && decimalComma) throw decimalComma;
    throw new InputError(wrongArgumentCount(name, least, most, args.length), this.tokens.since(name));
  }

  private product(): Expr {
    const first = this.tokens.peek();
    let left = this.signed();
    for (;;) {
      const numerator = this.tokens.since(first);
      const operator = this.tokens.accept("*", "/", "\\")?.text as Operator | undefined;
      if (!operator && !this.atFactor()) return left;
      const rightStart = this.tokens.peek();
      const right = operator ? this.signed() : this.juxtaposed();
      // `1/2 z`, with the space, is how Mathematica and many papers write a coefficient.
      const isCoefficient = right.kind === "number" && this.tokens.peek(-3).kind === "number";
      if (operator === "/" && this.atFactor() && !(isCoefficient && this.tokens.peek().spaced)) {
        const a = typedText(numerator);
        const b = typedText(this.tokens.since(rightStart));
        const c = this.factorText();
        throw ambiguous(this.tokens.since(first), `(${a}/${b})*${c}`, `${a}/(${b}*${c})`);
      }
      left = this.placed(first, binary(operator ?? "*", left, right));
    }
  }

  /** Reads a factor that follows another without an operator, as in `2z`. */
  private juxtaposed(): Expr {
    const previous = this.tokens.peek(-1);
    const token = this.tokens.peek();
    if (token.kind === "fraction" && previous.kind === "number")
      throw ambiguous(
        { ...previous, end: token.end },
        `(${previous.text} + ${token.text})`,
        `${previous.text}*${token.text}`,
      );
    if (token.kind !== "number") return this.power();
    throw new InputError(
      `an operator is missing between "${typedText(previous)}" and "${token.text}"; add * or ^`,
      token,
    );
  }

  private atFactor(): boolean {
    const { kind } = this.tokens.peek();
    if (this.tokens.at("|")) return !this.insideBars;
    return (
      ["number", "name", "fraction"].includes(kind) ||
      this.tokens.at(...CLOSERS.keys(), "√", "frac", "root", "bar", "\\lvert")
    );
  }

  /** Reads a factor only to quote it in a message. */
  private factorText(): string {
    const first = this.tokens.peek();
    this.power();
    return typedText(this.tokens.since(first));
  }

  /** Reads a factor, and the operator if it stands before it, to quote them. Without the operator it is a product. */
  private continuationText(operator: Operator): string {
    const typed = this.tokens.accept(operator) ? operator : "*";
    return typed + this.factorText();
  }

  private signed(): Expr {
    const sign = this.tokens.accept("+", "-");
    if (!sign) return this.power();
    const operand = this.nested(() => this.signed());
    return sign.text === "-" ? this.placed(sign, negate(operand)) : operand;
  }

  private power(): Expr {
    const first = this.tokens.peek();
    let base = this.nested(() => this.primary());
    if (this.tokens.peek().kind === "superscript") {
      base = this.placed(first, binary("^", base, this.superscript()));
    }
    const baseText = typedText(this.tokens.since(first));
    if (!this.tokens.accept("^")) return base;
    const exponentStart = this.tokens.peek();
    const exponent = this.nested(() => this.signed());
    const next = this.tokens.peek();
    // `x^2y` is a monomial to everyone, but `e^2z` and `z^2i` are not.
    const runsOn = next.kind === "name" && !next.spaced && this.tokens.peek(-1).kind !== "symbol";
    const isImaginary = /^[ij]$/.test(next.text) && !this.vocabulary.has(next.text);
    if (runsOn && (base.kind === "number" || base.kind === "constant" || isImaginary)) {
      const b = typedText(this.tokens.since(exponentStart));
      const c = this.factorText();
      throw ambiguous(this.tokens.since(first), `${baseText}^(${b}*${c})`, `${baseText}^${b}*${c}`);
    }
    const isExponential = base.kind === "constant" && base.name === "e";
    return this.placed(first, isExponential ? call("exp", exponent) : binary("^", base, exponent));
  }

  private superscript(): Expr {
    return number(Number(this.tokens.take().text));
  }

  private primary(): Expr {
    const token = this.tokens.take();
    if (token.kind === "number") return this.literal(token);
    if (token.kind === "fraction") {
      const [above, below] = token.text.split("/").map((text) => this.literal({ ...token, text }));
      return this.placed(token, binary("/", above, below));
    }
    if (token.kind === "name") {
      const syntax = this.functionAt(token);
      return this.placed(token, syntax ? this.application(token, syntax) : this.vocabulary.read(token, this));
    }
    if (isSymbol(token, ...CLOSERS.keys())) return this.group(token);
    if (isSymbol(token, "|", "\\lvert")) return this.placed(token, call("abs", this.group(token)));
    if (isSymbol(token, "frac")) return this.placed(token, binary("/", this.texArgument(), this.texArgument()));
    if (isSymbol(token, "bar")) return this.placed(token, call("conj", this.texArgument()));
    if (isSymbol(token, "root")) return this.placed(token, this.texRoot());
    if (isSymbol(token, "√")) return this.placed(token, this.radical(token));
    throw this.missingOperand(token);
  }

  /** The error for a token that has been taken where an operand should begin. */
  private missingOperand(token: Token): InputError {
    const missing = (where: string, place: Place): InputError =>
      new InputError(`a number, a name or a bracket is missing ${where}${adviceAt(token)}`, place);
    const isAtEnd = token.kind === "end" || isSymbol(token, ";");
    if (!isAtEnd) return missing(`before "${typedText(token)}"`, token);
    const previous = this.tokens.peek(-2);
    return missing(previous === token ? "here" : `after "${typedText(previous)}"`, previous);
  }

  private literal(token: Token): Expr {
    if (Number.isFinite(Number(token.text))) return { kind: "number", text: token.text, place: token };
    throw new InputError("this number is beyond the floating-point range (1e308); rescale the problem", token);
  }

  private functionAt(token: Token): FunctionSyntax | undefined {
    return token.kind === "name" && !this.vocabulary.has(token.text) ? findFunction(token.text) : undefined;
  }

  private group(opener: Token): Expr {
    const inside = this.enclosed(opener);
    this.tokens.close(opener);
    return inside;
  }

  private enclosed(opener: Token): Expr {
    const outer = this.insideBars;
    this.insideBars = opener.text === "|";
    const inside = this.sum();
    this.insideBars = outer;
    return inside;
  }

  private application(name: Token, syntax: FunctionSyntax): Expr {
    const exponent = this.functionExponent(name);
    const isBracketed = this.tokens.at(...CLOSERS.keys()) || syntax.arity > 1;
    const { arity, least = arity } = syntax;
    const args = isBracketed ? this.argumentsOf(name, least, arity) : [this.bareArgument(name)];
    const value = syntax.build(...args);
    return exponent ? binary("^", this.placed(name, value), exponent) : value;
  }

  /** The 2 of `sin^2(z)`. */
  private functionExponent(name: Token): Expr | undefined {
    let exponent: Expr;
    if (this.tokens.peek().kind === "superscript") exponent = this.superscript();
    else if (!this.tokens.accept("^")) return undefined;
    else exponent = this.tokens.accept("-") ? negate(this.primary()) : this.primary();
    if (exponent.kind !== "negate") return exponent;
    const inverse = findFunction(`a${name.text}`) ? `a${name.text}(...)` : "the inverse function";
    throw ambiguous(this.tokens.since(name), inverse, `1/${name.text}(...)`);
  }

  /** The `2z` of `sin 2z`. It ends at an operator or at the next function. */
  private bareArgument(name: Token): Expr {
    const first = this.tokens.peek();
    if (!this.atFactor()) {
      const fix = `write ${name.text}(...), or give it a value in params if it is a parameter`;
      throw new InputError(`"${name.text}" is a function; ${fix}`, name);
    }
    let argument = this.power();
    for (;;) {
      const next = this.tokens.peek();
      const dividesByNumber = this.tokens.at("/") && this.tokens.peek(1).kind === "number";
      if (!dividesByNumber && (!this.atFactor() || this.functionAt(next))) return argument;
      const continues = next.kind === "name" && (!next.spaced || this.tokens.peek(-1).text === "pi");
      if (!continues) {
        const a = typedText(this.tokens.since(first));
        const rest = this.continuationText("/");
        throw ambiguous(this.tokens.since(name), `${name.text}(${a}${rest})`, `${name.text}(${a})${rest}`);
      }
      argument = this.placed(first, binary("*", argument, this.power()));
    }
  }

  private radical(sign: Token): Expr {
    const first = this.tokens.peek();
    const radicand = this.nested(() => this.primary());
    const next = this.tokens.peek();
    const runsOn = (next.kind === "name" && !next.spaced) || next.kind === "superscript" || this.tokens.at("^");
    if (!runsOn || first.kind === "symbol") return call("sqrt", radicand);
    const a = typedText(this.tokens.since(first));
    const rest = next.kind === "superscript" ? typedText(this.tokens.take()) : this.continuationText("^");
    throw ambiguous(this.tokens.since(sign), `sqrt(${a}${rest})`, `sqrt(${a})${rest}`);
  }

  private texRoot(): Expr {
    const opener = this.tokens.accept("[");
    const degree = opener && this.group(opener);
    const radicand = this.texArgument();
    return degree ? binary("^", radicand, binary("/", number(1), degree)) : call("sqrt", radicand);
  }

  private texArgument(): Expr {
    const { kind, text } = this.tokens.peek();
    if (kind === "number" && /^\d+$/.test(text)) return this.literal(this.tokens.takeDigit());
    return this.nested(() => this.primary());
  }

  private nested(read: () => Expr): Expr {
    this.nesting++;
    if (this.nesting > LIMITS.nesting) {
      throw new InputError(`this is nested more than ${LIMITS.nesting} deep; simplify it`, this.tokens.peek());
    }
    const expr = read();
    this.nesting--;
    return expr;
  }

  private placed(first: Token, expr: Expr): Expr {
    // A spread of so many shapes of node is several times slower.
    return Object.assign({}, expr, { place: this.tokens.since(first) });
  }
}
