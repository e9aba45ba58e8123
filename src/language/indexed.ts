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
import { InputError, type Source } from "./input-error.ts";
import type { Parser, Vocabulary } from "./parser.ts";
import { plainStart } from "./plain-text.ts";
import { isSymbol, TokenStream } from "./token-stream.ts";
import { type Token, tokenize } from "./tokenize.ts";

const SUBSCRIPTED = /(?<![A-Za-z])([xyu])(?:_\{?|\[)[\s\d]*[ijkn](?![A-Za-z])/;
const CALLED = /(?<![A-Za-z])([xyu])\(\s*[ijkn]\s*[-+)]/;

/** The letter of the unknowns, if a formula has them with an index. `x(i)` is a product unless there is an `n`. */
export function indexedLetter(texts: readonly string[], parameters: ReadonlySet<string>): string | undefined {
  const text = texts.map(plainStart).join(" ");
  const [typed, letter] = SUBSCRIPTED.exec(text) ?? (parameters.has("n") ? CALLED.exec(text) : null) ?? [];
  return typed && !parameters.has(typed) ? letter : undefined;
}

interface Setting {
  readonly letter: string;
  readonly n: number;
  readonly parameters: ReadonlySet<string>;
  /** By name, and for the values beyond the unknowns by index. */
  readonly definitions: Map<string | number, readonly Token[]>;
  /** Of those such as `t_i = i/n`: the name of the index, by the name before it. */
  readonly sequences: Map<string, string>;
  terms: number;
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
  const lines = sources.map((source) => {
    const tokens = tokenize(source, "indexed");
    const [body, ...clauses] = clausesOf(tokens).filter((part, k) => k === 0 || part.length > 0);
    for (const clause of clauses.filter((one) => !isRangeClause(one))) {
      const sides = splitAt(clause, "=");
      for (const left of sides.slice(0, Math.max(1, sides.length - 1)))
        outer.define(left, sides.length > 1 ? sides[sides.length - 1] : [], clause[0]);
    }
    return { body, ranges: clauses.filter(isRangeClause), first: tokens[0] };
  });

  const equations = lines.flatMap(({ body, ranges, first }) => {
    const sides = splitAt(body, "=");
    if (sides.length > 2)
      throw new InputError(
        "an equation has one equals sign; put a comma before a range or a value",
        sides[2][0] ?? first,
      );
    const equationAt = (vocabulary: Vocabulary): Expr =>
      sides.map((side) => parseTokens(side, vocabulary, first)).reduce((left, right) => binary("-", left, right));
    const runs = ranges.length > 0 || body.some(({ kind, text }) => kind === "name" && text === "i");
    if (!runs) return [equationAt(outer)];
    const { name, values } = rangeOf(
      ranges.length > 0 ? ranges : [[{ ...first, kind: "name", text: "i" }]],
      outer,
      n,
      first,
    );
    // Three of the equations show at once what writing out all of them would take seconds to show.
    const samples = values.length > 20 ? [values[0], values[values.length >> 1], values[values.length - 1]] : [];
    const costs = samples.map((value) => termsOf(setting, () => equationAt(outer.with(name, value))));
    if (costs.length > 0) checkTerms(setting.terms + Math.min(...costs) * values.length, first);
    return values.map((value) => equationAt(outer.with(name, value)));
  });
  if (equations.length === n) return equations;
  throw new InputError(
    `these are ${equations.length} equations for n = ${n} unknowns; check the ranges, as in "..., i = 2..n-1"`,
    sources[0].path.slice(0, 1),
  );
}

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
  Math.max(0, Math.ceil(tokens.length / 8) - tokens.filter(({ kind }) => kind === "name").length);

class IndexedVocabulary implements Vocabulary {
  private readonly setting: Setting;
  private readonly indices: ReadonlyMap<string, number>;
  /** The definitions that are being read. */
  private readonly open: readonly (string | number)[];

  constructor(setting: Setting, indices: ReadonlyMap<string, number>, open: readonly (string | number)[]) {
    [this.setting, this.indices, this.open] = [setting, indices, open];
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
      throw new InputError(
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
    const { letter, n, parameters, definitions } = this.setting;
    const name = token.text;
    this.count(1, token);
    const known = this.indices.get(name);
    if (known !== undefined) return number(known);
    const member = this.member(token, parser.tokens);
    if (member) return member;
    if (definitions.has(name)) return this.defined(name, token);
    const index = this.indexAfter(token, parser.tokens);
    if (index !== undefined) {
      if (index >= 1 && index <= n) return { kind: "unknown", index: index - 1 };
      if (definitions.has(index)) return this.defined(index, token);
      const [beyond, wrapped] = index < 1 ? [`${index}`, `n${index || ""}`] : [`n+${index - n}`, `${index - n}`];
      const fix = `add its value after a comma, as in ${letter}_{${beyond}} = 0, or ${letter}_{${beyond}} = ${letter}_{${wrapped}} for a cycle`;
      throw new InputError(
        `this reaches ${letter}_{${beyond}}, which is no unknown; ${fix}`,
        parser.tokens.since(token),
      );
    }
    if (parameters.has(name)) return { kind: "parameter", name };
    if (name === "pi" || name === "e") return { kind: "constant", name };
    if (name === "sum" || name === "prod") return this.accumulated(token, parser);
    if ((name === "min" || name === "max") && parser.tokens.at("(", "[", "{")) {
      const values = splitAt(takeGroup(parser.tokens), ",").map((part) => wholeValue(part, this, token));
      return number(Math[name](...values));
    }
    const fix = /^[ijk]$/.test(name)
      ? `; give its range after a comma, as in ${name} = 1..n`
      : suggestName(name, [...parameters, "sum", "prod"]) || "; if it is a parameter, give its value in params";
    throw new InputError(`unknown name "${name}"${fix}`, token);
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
    if (!tokens.accept("_") && !tokens.at("(", "["))
      throw new InputError(`${letter} needs an index, as in ${letter}_i`, token);
    return wholeValue(takeGroup(tokens), this, token);
  }

  /** Reads `t_j`, `t_{i+1}`, `t(i)` or `t_1`, where `t_i` is defined. */
  private member(token: Token, tokens: TokenStream): Expr | undefined {
    const [, base, letter, digits] = /^(.+?)(?:_([a-z])|(\d+))?$/.exec(token.text) ?? [];
    const running = this.setting.sequences.get(base);
    if (!running || (letter && !this.indices.has(letter))) return undefined;
    if (!letter && !digits && !tokens.accept("_") && !tokens.at("(", "[")) return undefined;
    const value = this.indices.get(letter) ?? (digits ? Number(digits) : wholeValue(takeGroup(tokens), this, token));
    return this.with(running, value).defined(`${base}_${running}`, token);
  }

  private defined(key: string | number, token: Token): Expr {
    if (this.open.includes(key)) throw new InputError("this is defined by itself; give it a value", token);
    const body = this.setting.definitions.get(key) ?? [];
    this.count(namelessTerms(body), token);
    return parseTokens(body, new IndexedVocabulary(this.setting, this.indices, [...this.open, key]), token);
  }

  /** `sum(term, k = 1..n)`, or as in LaTeX, where the term ends at the next plus or minus. */
  private accumulated(name: Token, { tokens }: Parser): Expr {
    let [term, clauses]: [Token[], Token[][]] = [[], []];
    if (tokens.accept("_")) {
      clauses = clausesOf(takeGroup(tokens));
      const raised = tokens.accept("^");
      if (raised) clauses[0].push({ ...raised, text: ".." }, ...takeGroup(tokens));
      while (
        tokens.peek().kind !== "end" &&
        !tokens.at(")", "]", "}") &&
        !(term.length > 0 && tokens.at("+", "-") && !isSymbol(tokens.peek(-1), "^", "*", "/"))
      ) {
        const first = tokens.peek();
        const group = takeGroup(tokens);
        term.push(...(group[0] === first ? group : [first, ...group, tokens.peek(-1)]));
      }
    } else if (tokens.at("(", "[")) [term, ...clauses] = clausesOf(takeGroup(tokens));
    if (clauses.length === 0) throw new InputError(`write ${name.text}(term, k = 1..n)`, name);
    const range = rangeOf(clauses, this, this.setting.n, name);
    this.count(range.values.length * namelessTerms(term), name);
    return combineAll(
      name.text === "sum" ? "+" : "*",
      range.values.map((value) => parseTokens(term, this.with(range.name, value), name)),
    );
  }
}
