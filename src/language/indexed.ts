import { LIMITS } from "../limits.ts";
import { binary, type Expr, number } from "./expression.ts";
import { suggestName } from "./functions.ts";
import {
  clausesOf,
  combineAll,
  isRangeClause,
  parseTokens,
  rangeOf,
  splitAt,
  takeGroup,
  wholeValue,
} from "./indices.ts";
import { InputError, type Source, wrongValue } from "./input-error.ts";
import type { Parser, Vocabulary } from "./parser.ts";
import { plainStart } from "./plain-text.ts";
import { isSymbol, TokenStream } from "./token-stream.ts";
import { type Token, tokenize } from "./tokenize.ts";
import { GIVE_VALUE, unknownName } from "./unknown-name.ts";

// These search the text itself, since the answer decides in which notation it is split into tokens.
const SUBSCRIPTED = /(?<![A-Za-z])([xyu])(?:_\{?|\[)[\s\d]*[ijkn](?![A-Za-z])/;
const CALLED = /(?<![A-Za-z])([xyu])\(\s*[ijkn]\s*[-+)]/;

/** The letter of the unknowns, if a formula has them with an index. `x(i)` is a product unless there is an `n`. */
export function indexedLetter(texts: readonly string[], parameters: ReadonlySet<string>): string | undefined {
  const text = texts.map(plainStart).join(" ");
  const match = SUBSCRIPTED.exec(text) ?? (parameters.has("n") ? CALLED.exec(text) : null);
  if (!match) return undefined;
  const [typed, letter] = match;
  return parameters.has(typed) ? undefined : letter;
}

/** A range of more equations than this is sampled before it is written out. */
const WORTH_SAMPLING = 20;
/** So many tokens count as one term. */
const TOKENS_A_TERM = 8;

/** What all the equations of a system share. */
interface Setting {
  readonly letter: string;
  readonly n: number;
  readonly parameters: ReadonlySet<string>;
  /** The right sides of the definitions, by name, or by index for the values beyond the unknowns. */
  readonly definitions: Map<string | number, readonly Token[]>;
  /** A definition such as `t_i = i/n` is listed here as `i` under `t`. */
  readonly sequences: Map<string, string>;
  /** How many terms have been written out so far. */
  terms: number;
}

/** An equation as it was typed, without its definitions. */
interface Line {
  readonly body: readonly Token[];
  readonly ranges: readonly (readonly Token[])[];
  /** This token is blamed for what is wrong with the whole line. */
  readonly first: Token;
}

/**
 * Each source is an equation, and after commas any of: the range of its index, a value such as `x_0 = 1`, and a name such
 * as `h = 1/(n+1)`. The last two hold for all the equations.
 */
export function parseIndexed(
  sources: readonly Source[],
  letter: string,
  n: number,
  parameters: ReadonlySet<string>,
): Expr[] {
  const setting: Setting = { letter, n, parameters, definitions: new Map(), sequences: new Map(), terms: 0 };
  const outer = new IndexedVocabulary(setting, new Map([["n", n]]), []);
  const lines = sources.map((source) => readLine(source, outer));
  const equations = lines.flatMap((line) => writeOut(line, outer, setting));
  if (equations.length === n) return equations;
  throw new InputError(
    `these are ${equations.length} equations for n = ${n} unknowns; check the ranges, as in "..., i = 2..n-1"`,
    sources[0].path.slice(0, 1),
  );
}

/** Gives the line's definitions to the vocabulary, and returns the rest. */
function readLine(source: Source, vocabulary: IndexedVocabulary): Line {
  const tokens = tokenize(source, "indexed");
  const [body, ...rest] = clausesOf(tokens);
  const clauses = rest.filter((clause) => clause.length > 0);
  for (const clause of clauses.filter((one) => !isRangeClause(one))) {
    // `x_0 = x_{n+1} = 0` defines both. A clause without an equals sign has no value, which `define` refuses.
    const sides = splitAt(clause, "=");
    const value = sides.length > 1 ? (sides.pop() as Token[]) : [];
    for (const left of sides) vocabulary.define(left, value, clause[0]);
  }
  return { body, ranges: clauses.filter(isRangeClause), first: tokens[0] };
}

/** Gives an equation for each value of the line's index. Without a range, an `i` runs from 1 to n. */
function writeOut({ body, ranges, first }: Line, outer: IndexedVocabulary, setting: Setting): Expr[] {
  const sides = splitAt(body, "=");
  if (sides.length > 2) {
    const reason = "an equation has one equals sign; put a comma before a range or a value";
    throw new InputError(reason, sides[2][0] ?? first);
  }
  const equationIn = (vocabulary: Vocabulary): Expr =>
    sides.map((side) => parseTokens(side, vocabulary, first)).reduce((left, right) => binary("-", left, right));
  const hasIndex = ranges.length > 0 || body.some(({ kind, text }) => kind === "name" && text === "i");
  if (!hasIndex) return [equationIn(outer)];

  const bareIndex: Token = { ...first, kind: "name", text: "i" };
  const { name, values } = rangeOf(ranges.length > 0 ? ranges : [[bareIndex]], outer, setting.n, first);
  const equationAt = (value: number): Expr => equationIn(outer.with(name, value));
  if (values.length > WORTH_SAMPLING) {
    // Three of the equations show at once what writing out all of them would take seconds to show.
    const samples = [values[0], values[Math.floor(values.length / 2)], values[values.length - 1]];
    const fewestTerms = Math.min(...samples.map((value) => termsOf(setting, () => equationAt(value))));
    checkTerms(setting.terms + fewestTerms * values.length, first);
  }
  return values.map(equationAt);
}

/** Counts the terms that `read` writes out, without adding them to the total. */
function termsOf(setting: Setting, read: () => void): number {
  const before = setting.terms;
  read();
  const terms = setting.terms - before;
  setting.terms = before;
  return terms;
}

function checkTerms(terms: number, token: Token): void {
  if (terms > LIMITS.systemTerms)
    throw new InputError(`written out, this has more than ${LIMITS.systemTerms} terms; lower n`, token);
}

/** Names are counted as they are read, so a part with few of them needs a count of its own. */
const namelessTerms = (tokens: readonly Token[]): number =>
  Math.max(0, Math.ceil(tokens.length / TOKENS_A_TERM) - tokens.filter(({ kind }) => kind === "name").length);

class IndexedVocabulary implements Vocabulary {
  private readonly setting: Setting;
  private readonly indices: ReadonlyMap<string, number>;
  /** The definitions that are being read. */
  private readonly open: readonly (string | number)[];

  constructor(setting: Setting, indices: ReadonlyMap<string, number>, open: readonly (string | number)[]) {
    this.setting = setting;
    this.indices = indices;
    this.open = open;
  }

  with(name: string, value: number): IndexedVocabulary {
    return new IndexedVocabulary(this.setting, new Map(this.indices).set(name, value), this.open);
  }

  define(left: readonly Token[], right: readonly Token[], near: Token): void {
    const { letter, n, definitions, sequences } = this.setting;
    const stream = new TokenStream([...left, { ...near, kind: "end" }]);
    const name = stream.take();
    const key = name.kind === "name" ? (this.indexAfter(name, stream) ?? name.text) : undefined;
    if (key === undefined || stream.peek().kind !== "end" || right.length === 0)
      throw wrongValue(
        `expected a range such as i = 1..n, a value such as ${letter}_0 = 1, or a name such as h = 1/n`,
        near,
      );
    if (typeof key === "number" && key >= 1 && key <= n)
      throw new InputError(`${letter}_${key} is one of the unknowns; give its equation as an entry of the list`, name);
    if (definitions.has(key) || this.indices.has(name.text))
      throw new InputError("this has a value already; remove one", name);
    definitions.set(key, right);
    const [, base, index] = /^(.+)_([ijk])$/.exec(name.text) ?? [];
    if (base) sequences.set(base, index);
  }

  has(name: string): boolean {
    return this.indices.has(name) || this.setting.definitions.has(name) || this.setting.parameters.has(name);
  }

  read(token: Token, parser: Parser): Expr {
    const { parameters, definitions } = this.setting;
    const name = token.text;
    this.count(1, token);
    const known = this.indices.get(name);
    if (known !== undefined) return number(known);
    const member = this.member(token, parser.tokens);
    if (member) return member;
    if (definitions.has(name)) return this.defined(name, token);
    const index = this.indexAfter(token, parser.tokens);
    if (index !== undefined) return this.coordinate(index, token, parser.tokens);
    if (parameters.has(name)) return { kind: "parameter", name };
    if (name === "pi" || name === "e") return { kind: "constant", name };
    if (name === "sum" || name === "prod") return this.accumulated(token, parser);
    if ((name === "min" || name === "max") && parser.tokens.at("(", "[", "{")) {
      const values = splitAt(takeGroup(parser.tokens), ",").map((part) => wholeValue(part, this, token));
      return number(Math[name](...values));
    }
    const fix = /^[ijk]$/.test(name)
      ? `; give its range after a comma, as in ${name} = 1..n`
      : suggestName(name, [...parameters, "sum", "prod"]) || GIVE_VALUE;
    throw unknownName(name, fix, token);
  }

  /** An unknown, or the value that is defined for an index beyond them. */
  private coordinate(index: number, token: Token, tokens: TokenStream): Expr {
    const { letter, n, definitions } = this.setting;
    if (index >= 1 && index <= n) return { kind: "unknown", index: index - 1 };
    if (definitions.has(index)) return this.defined(index, token);
    const beyond = index < 1 ? `${letter}_{${index}}` : `${letter}_{n+${index - n}}`;
    const wrapped = index < 1 ? `${letter}_{n${index || ""}}` : `${letter}_{${index - n}}`;
    const fix = `add its value after a comma, as in ${beyond} = 0, or ${beyond} = ${wrapped} for a cycle`;
    throw new InputError(`this reaches ${beyond}, which is no unknown; ${fix}`, tokens.since(token));
  }

  private count(terms: number, token: Token): void {
    this.setting.terms += terms;
    checkTerms(this.setting.terms, token);
  }

  /** Reads the subscript of `x_i`, `x[i]`, `x(i)` or `x1`. */
  private indexAfter(token: Token, tokens: TokenStream): number | undefined {
    const { letter } = this.setting;
    if (token.text.startsWith(letter) && /^.\d+$/.test(token.text)) return Number(token.text.slice(1));
    if (token.text !== letter) return undefined;
    if (!enterSubscript(tokens)) throw new InputError(`${letter} needs an index, as in ${letter}_i`, token);
    return wholeValue(takeGroup(tokens), this, token);
  }

  /** Reads `t_j`, `t_{i+1}`, `t(i)` or `t_1`, where `t_i` is defined. */
  private member(token: Token, tokens: TokenStream): Expr | undefined {
    const [, base, letter, digits] = /^(.+?)(?:_([a-z])|(\d+))?$/.exec(token.text) ?? [];
    const running = this.setting.sequences.get(base);
    if (!running || (letter && !this.indices.has(letter))) return undefined;
    if (!letter && !digits && !enterSubscript(tokens)) return undefined;
    const value = this.indices.get(letter) ?? (digits ? Number(digits) : wholeValue(takeGroup(tokens), this, token));
    return this.with(running, value).defined(`${base}_${running}`, token);
  }

  private defined(key: string | number, token: Token): Expr {
    if (this.open.includes(key)) throw new InputError("this is defined by itself; give it a value", token);
    const body = this.setting.definitions.get(key) ?? [];
    this.count(namelessTerms(body), token);
    return parseTokens(body, new IndexedVocabulary(this.setting, this.indices, [...this.open, key]), token);
  }

  /** Reads a sum or a product. */
  private accumulated(name: Token, { tokens }: Parser): Expr {
    const { term, clauses } = takeSummation(tokens);
    if (clauses.length === 0) throw new InputError(`write ${name.text}(term, k = 1..n)`, name);
    const range = rangeOf(clauses, this, this.setting.n, name);
    this.count(range.values.length * namelessTerms(term), name);
    return combineAll(
      name.text === "sum" ? "+" : "*",
      range.values.map((value) => parseTokens(term, this.with(range.name, value), name)),
    );
  }
}

/** Whether a subscript follows, in brackets or after an underscore. The underscore is taken. */
function enterSubscript(tokens: TokenStream): boolean {
  return tokens.accept("_") !== undefined || tokens.at("(", "[");
}

/** Takes what follows `sum` or `prod`: `(term, k = 1..n)`, or LaTeX's `_{k=1}^n term`. Anything else has no clauses. */
function takeSummation(tokens: TokenStream): { term: Token[]; clauses: Token[][] } {
  if (tokens.at("(", "[")) {
    const [term, ...clauses] = clausesOf(takeGroup(tokens));
    return { term, clauses };
  }
  if (!tokens.accept("_")) return { term: [], clauses: [] };
  const clauses = clausesOf(takeGroup(tokens));
  const caret = tokens.accept("^");
  if (caret) clauses[0].push({ ...caret, text: ".." }, ...takeGroup(tokens));
  return { term: takeLatexTerm(tokens), clauses };
}

/** In LaTeX the term of a sum ends at the next plus or minus that is not a sign. */
function takeLatexTerm(tokens: TokenStream): Token[] {
  const term: Token[] = [];
  while (tokens.peek().kind !== "end" && !tokens.at(")", "]", "}")) {
    const followsOperand = term.length > 0 && !isSymbol(tokens.peek(-1), "^", "*", "/");
    if (followsOperand && tokens.at("+", "-")) break;
    const first = tokens.peek();
    const group = takeGroup(tokens);
    const isBracketed = group[0] !== first;
    term.push(...(isBracketed ? [first, ...group, tokens.peek(-1)] : group));
  }
  return term;
}
