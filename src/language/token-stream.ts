import { InputError, type Place } from "./input-error.ts";
import type { Token } from "./tokenize.ts";

export const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);

export const isSymbol = (token: Token, ...symbols: string[]): boolean =>
  token.kind === "symbol" && symbols.includes(token.text);

export const typedText = ({ source, start, end }: Place): string => source.text.slice(start, end);

/** A cursor over tokens that end with an `end` token. */
export class TokenStream {
  private readonly tokens: Token[];
  private position = 0;

  constructor(tokens: readonly Token[]) {
    this.tokens = [...tokens];
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.max(0, Math.min(this.position + ahead, this.tokens.length - 1))];
  }

  take(): Token {
    const token = this.peek();
    this.position++;
    return token;
  }

  /** A second cursor, from here on. */
  fork(): TokenStream {
    return new TokenStream(this.tokens.slice(this.position));
  }

  at(...symbols: string[]): boolean {
    return isSymbol(this.peek(), ...symbols);
  }

  accept(...symbols: string[]): Token | undefined {
    return this.at(...symbols) ? this.take() : undefined;
  }

  /** Takes one digit of the next number and leaves the rest, as TeX does in `\frac12`. */
  takeDigit(): Token {
    const token = this.peek();
    if (token.text.length === 1) return this.take();
    this.tokens[this.position] = { ...token, text: token.text.slice(1), start: token.start + 1 };
    return { ...token, text: token.text[0], end: token.start + 1 };
  }

  /** The place from a token to the last one that was taken. */
  since(first: Place): Place {
    return { source: first.source, start: first.start, end: this.peek(-1).end };
  }

  close(opener: Token): void {
    const closer = CLOSERS.get(opener.text) ?? opener.text.replace("lvert", "rvert");
    if (this.accept(closer)) return;
    if (this.peek().kind === "end" || this.at(";", "=")) {
      throw new InputError(`this "${opener.text}" is never closed; add "${closer}"`, opener);
    }
    if (this.at(...CLOSERS.values())) {
      throw new InputError(`"${this.peek().text}" cannot close "${opener.text}"; write "${closer}"`, this.peek());
    }
    throw this.unexpected();
  }

  /** The error for a token that cannot follow a complete expression. */
  unexpected(): InputError {
    const token = this.peek();
    const comma = this.at(",") ? this.decimalComma(0) : undefined;
    if (comma) return comma;
    if (this.at(...CLOSERS.values())) {
      return new InputError(`this "${token.text}" closes nothing; remove it, or add its opening bracket`, token);
    }
    const fix = this.at(",") ? "give a system as a list, one equation each" : "remove it, or add what is missing";
    return new InputError(`unexpected "${typedText(token)}"; ${fix}`, token);
  }

  /** The error for a comma that stands between digits. */
  decimalComma(ahead: number): InputError | undefined {
    const [whole, comma, fraction] = [-1, 0, 1].map((offset) => this.peek(ahead + offset));
    if (whole.kind !== "number" || fraction.kind !== "number" || comma.spaced || fraction.spaced) return undefined;
    const decimal = `${whole.text}.${fraction.text}`;
    const mayBeThousands = fraction.text.length === 3 && whole.text !== "0";
    const readings = mayBeThousands ? `${decimal} or ${whole.text}${fraction.text}` : decimal;
    return new InputError(`a comma in a number is ambiguous; write ${readings}`, { ...whole, end: fraction.end });
  }
}
