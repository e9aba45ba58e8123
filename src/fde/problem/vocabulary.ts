import { binary, type Expr, mapChildren, nodesOf } from "../../language/expression.ts";
import { CONSTANTS, separateNames } from "../../language/formula.ts";
import { suggestName } from "../../language/functions.ts";
import { parseTokens, splitAt, takeGroup } from "../../language/indices.ts";
import { InputError, type Place, type Source } from "../../language/input-error.ts";
import { Parser, type Vocabulary } from "../../language/parser.ts";
import { TokenStream, typedText } from "../../language/token-stream.ts";
import { type Token, tokenize } from "../../language/tokenize.ts";
import type { Evaluator } from "./evaluate.ts";
import { isLinearIn, termsWithCoefficients } from "./linear-terms.ts";
import { isLaplacian, type Operator, operatorAt, splitSubscript } from "./names.ts";
import { NORMAL, type PlainFunction, SPACE, type Term, TIME } from "./slots.ts";

const MAX_ORDER = 8;

/** What the names in a problem's texts mean. */
export interface Scope {
  readonly evaluator: Evaluator;
  readonly unknowns: readonly string[];
  /** In the order of their slots. */
  readonly variables: readonly string[];
  readonly functions: ReadonlyMap<string, PlainFunction>;
}

/** An equation has terms such as `y'` and `y(t - 1)`, a condition such as `y'(0)`, and a formula none. */
type Role = "equation" | "condition" | "formula";

/** An equation or a condition comes back as its left side less its right. */
export function parseText(source: Source, scope: Scope, role: Role): Expr {
  const vocabulary = new EquationVocabulary(scope, role);
  const typed = tokenize(source, "formula");
  const names = new Set(scope.evaluator.parameters.keys());
  const isWhole = (token: Token, k: number): boolean =>
    token.kind !== "name" ||
    isLaplacian(token.text) ||
    token.text.startsWith("n_") ||
    !!operatorAt(token, typed[k + 1], names);
  const tokens = new TokenStream(
    typed.flatMap((token, k) => (isWhole(token, k) ? token : separateNames(token, vocabulary))),
  );
  const parser = new Parser(tokens, vocabulary);
  const left = parser.sum();
  const whole = role !== "formula" && tokens.accept("=") ? binary("-", left, parser.sum()) : left;
  if (tokens.peek().kind !== "end") throw tokens.unexpected();
  return { ...whole, place: tokens.since(typed[0]) };
}

class EquationVocabulary implements Vocabulary {
  private readonly scope: Scope;
  private readonly role: Role;
  private readonly parameters: ReadonlySet<string>;

  constructor(scope: Scope, role: Role) {
    [this.scope, this.role, this.parameters] = [scope, role, new Set(scope.evaluator.parameters.keys())];
  }

  has(name: string): boolean {
    const { unknowns, variables, functions } = this.scope;
    return (
      this.parameters.has(name) ||
      variables.includes(name) ||
      functions.has(name) ||
      unknowns.includes(splitSubscript(name)[0])
    );
  }

  read(token: Token, parser: Parser): Expr {
    const { evaluator, unknowns, variables, functions } = this.scope;
    const name = token.text;
    const terms = this.termsAt(token, parser.tokens);
    if (terms && this.role === "formula")
      throw new InputError(`this has to be a formula in ${variables.join(" and ")} alone; take the unknown out`, token);
    if (terms) return terms;
    if (this.parameters.has(name)) return { kind: "parameter", name };
    if (variables.includes(name)) return { kind: "unknown", index: variables.indexOf(name) };
    const normal = this.role === "condition" ? variables.slice(SPACE).findIndex((axis) => name === `n_${axis}`) : -1;
    if (normal >= 0) return { kind: "unknown", index: NORMAL + normal };
    const apply = functions.get(name);
    if (apply) {
      const args = parser.argumentsOf(token, 1, variables.length);
      if (evaluator.slots.termsIn(...args).length === 0) return evaluator.slots.call(apply, args);
      throw new InputError("a named function cannot take an unknown; give the whole right side as a function", token);
    }
    const constant = CONSTANTS.get(name);
    if (constant && constant !== "i") return { kind: "constant", name: constant };
    const fix = constant
      ? "; equations are real"
      : /^[yz]$/.test(name) && variables.length > 1
        ? `; give its interval in domain`
        : /^[tx]$/.test(name)
          ? `; the variable is ${variables.join(" and ")}, so use that, or give ${name === "t" ? "t" : "domain"} instead`
          : /^d[a-z]$/.test(name)
            ? `; write a derivative as ${name[1]}' or D[0.5](${name[1]})`
            : suggestName(name, [...this.parameters, ...unknowns]) ||
              "; if it is a parameter, give its value in params";
    throw new InputError(`unknown name "${name}"${fix}`, token);
  }

  /** Reads the rest of the term, or of the sum under an operator, that a name begins, if it begins one. */
  private termsAt(name: Token, tokens: TokenStream): Expr | undefined {
    const { evaluator, variables } = this.scope;
    const operator = operatorAt(name, tokens.peek(), this.parameters);
    if (operator) return this.applied(operator, name, tokens);
    if (isLaplacian(name.text) && !this.parameters.has(name.text) && variables.length > 1) {
      const inner = this.operand(name, tokens);
      const [term] = evaluator.slots.termsIn(inner);
      if (inner.kind !== "unknown")
        throw new InputError("the Laplacian applies to the unknown alone; take the rest out of it", tokens.since(name));
      const along = (axis: string): Expr =>
        evaluator.slots.term({ ...term, space: [...term.space, axis, axis].sort().join("") }, tokens.since(name));
      return variables
        .slice(SPACE)
        .map(along)
        .reduce((sum, next) => binary("+", sum, next));
    }
    const term = this.termAt(name, tokens);
    return term && evaluator.slots.term(term, tokens.since(name));
  }

  /** What an operator applies to: a sum of terms whose coefficients are free of the time. */
  private operand(operator: Token, tokens: TokenStream): Expr {
    const { evaluator } = this.scope;
    const inner = tokens.at("(", "[", "{")
      ? parseTokens(takeGroup(tokens), this, operator)
      : this.termsAt(tokens.take(), tokens);
    const terms = inner ? termsWithCoefficients(evaluator.slots, inner) : [];
    const isLinear = terms.every((term) => isLinearIn(evaluator.slots, term));
    if (
      inner &&
      terms.length > 0 &&
      isLinear &&
      !evaluator.slots.hasTime(inner) &&
      !evaluator.ofVariables(inner)(0, 0.37, 0.53, 0.71)
    )
      return inner;
    throw new InputError(
      "an operator applies to an unknown, its ordinary derivatives, and their sums with constant factors; take the rest out of it",
      tokens.since(operator),
    );
  }

  private termAt(name: Token, tokens: TokenStream): Term | undefined {
    const [base, letters] = this.parameters.has(name.text) ? [""] : splitSubscript(name.text);
    const unknown = this.scope.unknowns.indexOf(base);
    if (unknown < 0 || letters === undefined) return undefined;
    const [own, ...others] = this.scope.variables;
    const space = [...letters]
      .filter((letter) => letter !== own)
      .sort()
      .join("");
    const stray = [...space].find(
      (letter) => !others.includes(letter) && (letter !== "n" || this.role !== "condition"),
    );
    if (stray)
      throw new InputError(
        `${stray} is no variable of this equation; the variables are ${this.scope.variables.join(", ")}`,
        name,
      );
    let order = letters.length - space.length;
    while (tokens.at("'", "''")) order += tokens.take().text.length;
    return this.placed({ unknown, family: "caputo", order, space, delay: 0 }, name, tokens);
  }

  private applied({ family, isIntegral, variable }: Operator, name: Token, tokens: TokenStream): Expr {
    if (variable && variable !== this.scope.variables[TIME])
      throw new InputError(
        `a fractional operator acts in ${this.scope.variables[TIME]} only; remove the subscript`,
        name,
      );
    tokens.accept("^");
    const typed = [tokens.accept("-") ?? [], takeGroup(tokens)].flat();
    const size = this.scope.evaluator.constant(parseTokens(typed, this, name));
    const place: Place = { ...typed[0], end: typed[typed.length - 1].end };
    if (size === undefined) throw new InputError("an order cannot vary; give a number, or a parameter", place);
    const most = { conformable: 1, fabrizio: 2, caputo: MAX_ORDER, right: MAX_ORDER }[family];
    if (!(size >= 0 && size <= most) || (family === "conformable" && size === 0)) {
      const fix = size < 0 && !isIntegral ? "; an integral is I[a](...)" : "";
      throw new InputError(
        `this order is ${size}, but has to be ${family === "conformable" ? "above 0 and at most" : "from 0 to"} ${most}${fix}`,
        place,
      );
    }

    const { slots } = this.scope.evaluator;
    const operand = this.operand(name, tokens);
    const raise = (inner: Term): Term => {
      // An integral of a derivative is a Caputo derivative only while it undoes less than one differentiation.
      const isMixed = inner.order > 0 && (family === "conformable" || (isIntegral && size >= 1));
      if (isMixed || !Number.isInteger(inner.order) || inner.order < 0)
        throw new InputError(
          "this is no operator that a solver knows; write it in terms of D[a] and the unknown",
          tokens.since(name),
        );
      if (family === "right" && (isIntegral ? inner.order !== 2 : inner.order !== 0 || size <= 1 || size > 2))
        throw new InputError(
          "from the right there are only Iright[a](y'') with a < 1, and Dright[a](y) with 1 < a <= 2",
          tokens.since(name),
        );
      // Rounded, so that 2 - 0.7 and 1.3 are one order.
      const order = Number((inner.order + (isIntegral ? -size : size)).toPrecision(15));
      return this.placed({ ...inner, order, family: Number.isInteger(order) ? "caputo" : family }, name, tokens);
    };
    const over = (node: Expr): Expr => {
      const slot = node.kind === "unknown" && slots.list[node.index];
      return slot && slot.kind === "term" ? slots.term(raise(slot.term), tokens.since(name)) : mapChildren(node, over);
    };
    return over(operand);
  }

  /** With the brackets after it, if they say where it is taken and are no factor. */
  private placed(term: Term, name: Token, tokens: TokenStream): Term {
    if (!tokens.at("(")) return term;
    const { evaluator, variables } = this.scope;
    const [opener, ahead] = [tokens.peek(), tokens.fork()];
    const args = splitAt(takeGroup(ahead), ",").map((part) => parseTokens(part, this, opener));
    const place = ahead.since(name);
    if (evaluator.slots.termsIn(...args).length > 0) return term;
    // Papers write u(x, t), and the slots have t first.
    const [time, space] = [args[args.length - 1], args.slice(0, -1)];
    const isVariable = (arg: Expr | undefined, index: number): boolean =>
      arg?.kind === "unknown" && arg.index === index;
    const found = ((): Partial<Term> | undefined => {
      if (args.length !== variables.length) return undefined;
      const [axis, second] = [...space.keys()].filter((k) => !isVariable(space[k], SPACE + k));
      if (isVariable(time, TIME) && axis === undefined) return {};
      const at = evaluator.constant(space[axis] ?? time);
      const isOnSide = space.length === 0 || (isVariable(time, TIME) && second === undefined);
      if (this.role === "condition") return at !== undefined && isOnSide ? { at, axis } : undefined;
      const isShift = time.kind === "binary" && time.operator === "-" && isVariable(time.args[0], TIME);
      const delay = isShift && space.length === 0 ? evaluator.constant(time.args[1]) : undefined;
      return delay !== undefined && delay >= 0 ? { delay } : undefined;
    })();
    const hasVariable = nodesOf(args).some(({ kind }) => kind === "unknown");
    if (found && !(found.delay && opener.spaced)) {
      takeGroup(tokens);
      return { ...term, ...found };
    }
    if (!found && args.length === 1 && (opener.spaced || (!hasVariable && args[0].kind === "binary"))) return term;
    const head = typedText(tokens.since(name));
    const usual =
      this.role === "condition"
        ? `${head}(${["0", ...variables.slice(2), ...(variables.length > 1 ? ["t"] : [])].join(", ")})`
        : variables.length > 1
          ? `${head} alone, since a partial equation takes no delay`
          : `${head}(${variables[TIME]} - 1) for a delay`;
    throw new InputError(
      `"${typedText(place)}" is ambiguous or not supported; write ${head}*(...) for a product, or ${usual}`,
      place,
    );
  }
}
