import { binary, type Expr } from "../../language/expression.ts";
import { CONSTANTS, separateNames } from "../../language/formula.ts";
import { suggestName } from "../../language/functions.ts";
import { InputError, type Source } from "../../language/input-error.ts";
import { newFactorsOf } from "../../language/new-factors.ts";
import { Parser, type Vocabulary } from "../../language/parser.ts";
import { TokenStream } from "../../language/token-stream.ts";
import { type Token, tokenize } from "../../language/tokenize.ts";
import { type Advice, GIVE_VALUE, unknownName } from "../../language/unknown-name.ts";
import { isLaplacian, operatorAt, splitSubscript } from "./names.ts";
import { isPartial, type Role, type Scope } from "./scope.ts";
import { NORMAL, type PlainFunction, SPACE } from "./slots.ts";
import { TermReader } from "./term-reader.ts";

/** An equation or a condition comes back as its left side less its right. */
export function parseText(source: Source, scope: Scope, role: Role): Expr {
  const parameters = new Set(scope.evaluator.parameters.keys());
  const vocabulary = new EquationVocabulary(scope, role, parameters);
  const typed = tokenize(source, "formula");
  // Any other name may be a product that was typed without a blank, such as `kt`.
  const staysWhole = (token: Token, next: Token): boolean =>
    token.kind !== "name" ||
    isLaplacian(token.text) ||
    token.text.startsWith("n_") ||
    operatorAt(token, next, parameters) !== undefined;
  const tokens = new TokenStream(
    typed.flatMap((token, k) => (staysWhole(token, typed[k + 1]) ? token : separateNames(token, vocabulary))),
  );
  const parser = new Parser(tokens, vocabulary);
  let whole = parser.sum();
  if (role !== "formula" && tokens.at("=")) {
    tokens.take();
    whole = binary("-", whole, parser.sum());
  }
  if (tokens.peek().kind !== "end") throw tokens.unexpected();
  return { ...whole, place: tokens.since(typed[0]) };
}

/** Tells the parser what each name of a problem stands for. */
class EquationVocabulary implements Vocabulary {
  private readonly scope: Scope;
  private readonly role: Role;
  private readonly parameters: ReadonlySet<string>;
  private readonly terms: TermReader;

  constructor(scope: Scope, role: Role, parameters: ReadonlySet<string>) {
    this.scope = scope;
    this.role = role;
    this.parameters = parameters;
    this.terms = new TermReader(scope, role, parameters, this);
  }

  has(name: string): boolean {
    const { unknowns, variables, functions } = this.scope;
    return (
      this.parameters.has(name) ||
      variables.includes(name) ||
      functions.has(name) ||
      unknowns.includes(splitSubscript(name).base)
    );
  }

  read(token: Token, parser: Parser): Expr {
    const { variables, functions } = this.scope;
    const name = token.text;
    const terms = this.terms.read(token, parser.tokens);
    if (terms && this.role === "formula")
      throw new InputError(`this has to be a formula in ${variables.join(" and ")} alone; take the unknown out`, token);
    if (terms) return terms;
    if (this.parameters.has(name)) return { kind: "parameter", name };
    if (variables.includes(name)) return { kind: "unknown", index: variables.indexOf(name) };
    const normalAxis = variables.slice(SPACE).findIndex((axis) => name === `n_${axis}`);
    if (this.role === "condition" && normalAxis >= 0) return { kind: "unknown", index: NORMAL + normalAxis };
    const apply = functions.get(name);
    if (apply) return this.readCall(apply, token, parser);
    const constant = CONSTANTS.get(name);
    if (constant && constant !== "i") return { kind: "constant", name: constant };
    throw unknownName(
      name,
      this.adviceOn(name),
      token,
      newFactorsOf(name, (piece) => this.has(piece)),
    );
  }

  private readCall(apply: PlainFunction, name: Token, parser: Parser): Expr {
    const { evaluator, variables } = this.scope;
    const args = parser.argumentsOf(name, 1, variables.length);
    if (evaluator.slots.termsIn(...args).length === 0) return evaluator.slots.call(apply, args);
    throw new InputError("a named function cannot take an unknown; give the whole right side as a function", name);
  }

  /** The end of the message about an unknown name, from a guess at what was meant. */
  private adviceOn(name: string): Advice {
    const { unknowns, variables } = this.scope;
    if (CONSTANTS.get(name) === "i") return "; equations are real";
    if ((name === "y" || name === "z") && isPartial(this.scope)) return "; give its interval in domain";
    if (name === "t" || name === "x")
      return `; the variable is ${variables.join(" and ")}, so use that, or give ${name === "t" ? "t" : "domain"} instead`;
    const isDifferential = /^d[a-z]$/.test(name);
    if (isDifferential) return `; write a derivative as ${name[1]}' or D[0.5](${name[1]})`;
    return suggestName(name, [...this.parameters, ...unknowns]) || GIVE_VALUE;
  }
}
