import { InputError } from "./input-error.ts";
import { isSymbol, type TokenStream } from "./token-stream.ts";
import type { Token } from "./tokenize.ts";
import { type Advice, LIST_EQUATIONS, unknownName } from "./unknown-name.ts";

const LETTERS = ["x", "y", "z"];

/** The names of a problem's unknowns. A problem keeps to one naming: `x + x2` is more likely a lost `^` than a mix. */
export class Unknowns {
  private readonly count: number;
  private readonly isSystem: boolean;
  private readonly usual: readonly (readonly string[])[];
  private readonly positions = new Map<string, number>();
  private declared: readonly string[] | undefined;
  private inUse: readonly string[] | undefined;

  constructor(count: number | "complex", parameters: ReadonlySet<string>) {
    this.isSystem = count !== "complex";
    this.count = count === "complex" ? 1 : count;
    const numbered = Array.from({ length: this.count }, (_, i) => `x${i + 1}`);
    const lettered = this.count <= LETTERS.length ? [LETTERS.slice(0, this.count)] : [];
    const namings = this.isSystem ? [numbered, ...lettered] : [["z"], ["x"]];
    this.usual = namings.filter((names) => !names.some((name) => parameters.has(name)));
  }

  /** Takes the names from the header of the formula that is read next, if it has one. */
  declare(header: readonly Token[]): void {
    const isVector = this.isSystem && header.length === 1 && header[0].text === "x";
    this.declared = header.length === 0 || isVector ? undefined : header.map((token) => token.text);
    if (!this.declared || header.length === this.count) return;
    const fix = "a system is a list with as many equations as unknowns, and a parameter needs a value in params";
    const reason = `this names ${header.length} unknowns, but the problem has ${this.count}; ${fix}`;
    throw new InputError(reason, { ...header[0], end: header[header.length - 1].end });
  }

  names(): string[] {
    return this.namings().flat();
  }

  has(name: string): boolean {
    return this.names().includes(name) || this.isVector(name);
  }

  /** The index of the unknown that begins with this name. Reads the `(1)` of `x(1)`. */
  read(token: Token, tokens: TokenStream): number {
    const name = this.isVector(token.text) ? `x${this.subscript(token, tokens)}` : token.text;
    const place = tokens.since(token);
    const naming = this.namings().find((names) => names.includes(name));
    if (!naming) throw unknownName(name, this.advice(name), place);
    const index = naming.indexOf(name);
    if ((this.positions.get(name) ?? index) !== index) {
      throw new InputError(`"${name}" is another unknown in an earlier equation; list them in one order`, place);
    }
    this.positions.set(name, index);
    if (this.declared) return index;
    this.inUse ??= naming;
    if (naming === this.inUse) return index;
    const fix = this.isSystem ? "keep to one naming" : "keep to one, or give the other a value in params";
    throw new InputError(`"${name}" appears beside ${this.inUse.join(", ")} as an unknown; ${fix}`, place);
  }

  /** The end of a message about a name that looks like an unknown but is none. */
  advice(name: string): Advice {
    if (!/^(?:[xyz]|x\d+)$/.test(name)) return "";
    if (!this.isSystem) return LIST_EQUATIONS;
    const namings = this.namings().map((names) => names.join(", "));
    const equations = `${this.count} equation${this.count > 1 ? "s" : ""}`;
    return `; a system of ${equations} has only ${namings.join(" or ")}, so add an equation or correct the name`;
  }

  private namings(): readonly (readonly string[])[] {
    return this.declared ? [this.declared] : this.usual;
  }

  private isVector(name: string): boolean {
    return name === "x" && this.isSystem && !this.declared && this.names().includes("x1");
  }

  /** Reads the `(1)` of `x(1)` and gives its digits, or "" if there is none. */
  private subscript(token: Token, tokens: TokenStream): string {
    const [opener, index, closer] = [0, 1, 2].map((ahead) => tokens.peek(ahead));
    if (isSymbol(opener, "[") && (isSymbol(closer, "]") || isSymbol(index, "["))) {
      const reason = "an index in square brackets counts from 0 in Python and from 1 elsewhere; write x1, x2, ...";
      throw new InputError(reason, { ...token, end: closer.end });
    }
    if (!isSymbol(opener, "(") || !/^\d+$/.test(index.text) || !isSymbol(closer, ")")) return "";
    tokens.take();
    tokens.take();
    tokens.close(opener);
    return index.text;
  }
}
