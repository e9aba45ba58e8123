import { binary, type Expr, mapChildren, nodesOf } from "../../language/expression.ts";
import { parseTokens, splitAt, takeGroup } from "../../language/indices.ts";
import { InputError, type Place } from "../../language/input-error.ts";
import type { Vocabulary } from "../../language/parser.ts";
import { type TokenStream, typedText } from "../../language/token-stream.ts";
import type { Token } from "../../language/tokenize.ts";
import { isLinearIn, termsWithCoefficients } from "./linear-terms.ts";
import { isLaplacian, type Operator, operatorAt, splitSubscript } from "./names.ts";
import { isPartial, type Role, type Scope } from "./scope.ts";
import { SPACE, type Term, TIME } from "./slots.ts";

const MAX_ORDER: Record<Term["family"], number> = { caputo: 8, right: 8, conformable: 1, fabrizio: 2 };
/** A formula in space is unlikely to vanish here unless it vanishes everywhere. */
const GENERIC_POSITION = [0.37, 0.53, 0.71];

/** Reads the parts of a text that have an unknown, such as `y'(0)`, `u_xx`, `Lap(u)` and `D[a](y + 2 y')`. */
export class TermReader {
  private readonly scope: Scope;
  private readonly role: Role;
  private readonly parameters: ReadonlySet<string>;
  /** It parses what stands in brackets. */
  private readonly vocabulary: Vocabulary;

  constructor(scope: Scope, role: Role, parameters: ReadonlySet<string>, vocabulary: Vocabulary) {
    this.scope = scope;
    this.role = role;
    this.parameters = parameters;
    this.vocabulary = vocabulary;
  }

  /** Reads the rest of the term, or of the sum under an operator, that a name begins, if it begins one. */
  read(name: Token, tokens: TokenStream): Expr | undefined {
    const operator = operatorAt(name, tokens.peek(), this.parameters);
    if (operator) return this.readOperator(operator, name, tokens);
    if (this.parameters.has(name.text)) return undefined;
    if (isLaplacian(name.text) && isPartial(this.scope)) return this.readLaplacian(name, tokens);
    return this.readUnknown(name, tokens);
  }

  /** An unknown with its subscripts, primes and arguments. */
  private readUnknown(name: Token, tokens: TokenStream): Expr | undefined {
    const { evaluator, unknowns, variables } = this.scope;
    const { base, letters } = splitSubscript(name.text);
    const unknown = unknowns.indexOf(base);
    if (unknown < 0) return undefined;
    const inSpace = [...letters].filter((letter) => letter !== variables[TIME]).sort();
    const isDirection = (letter: string): boolean =>
      variables.includes(letter, SPACE) || (letter === "n" && this.role === "condition");
    const stray = inSpace.find((letter) => !isDirection(letter));
    if (stray)
      throw new InputError(`${stray} is no variable of this equation; the variables are ${variables.join(", ")}`, name);
    let order = letters.length - inSpace.length;
    while (tokens.at("'", "''")) order += tokens.take().text.length;
    const bare: Term = { unknown, family: "caputo", order, space: inSpace.join(""), delay: 0 };
    const term = this.withArguments(bare, name, tokens);
    return evaluator.slots.term(term, tokens.since(name));
  }

  private readLaplacian(name: Token, tokens: TokenStream): Expr {
    const { evaluator, variables } = this.scope;
    const operand = this.readOperand(name, tokens);
    const place = tokens.since(name);
    if (operand.kind !== "unknown")
      throw new InputError("the Laplacian applies to the unknown alone; take the rest out of it", place);
    const [term] = evaluator.slots.termsIn(operand);
    const twiceAlong = (axis: string): Expr =>
      evaluator.slots.term({ ...term, space: [...term.space, axis, axis].sort().join("") }, place);
    return variables
      .slice(SPACE)
      .map(twiceAlong)
      .reduce((sum, next) => binary("+", sum, next));
  }

  /** The operator is linear, so it passes into the sum under it and changes the order of each term. */
  private readOperator(operator: Operator, name: Token, tokens: TokenStream): Expr {
    const { evaluator, variables } = this.scope;
    if (operator.variable && operator.variable !== variables[TIME])
      throw new InputError(`a fractional operator acts in ${variables[TIME]} only; remove the subscript`, name);
    const order = this.readOrder(operator, name, tokens);
    const applyTo = (node: Expr): Expr => {
      const slot = node.kind === "unknown" ? evaluator.slots.list[node.index] : undefined;
      if (slot?.kind !== "term") return mapChildren(node, applyTo);
      const composed = compose(operator, order, slot.term, tokens.since(name));
      const term = this.withArguments(composed, name, tokens);
      return evaluator.slots.term(term, tokens.since(name));
    };
    return applyTo(this.readOperand(name, tokens));
  }

  private readOrder({ family, isIntegral }: Operator, name: Token, tokens: TokenStream): number {
    tokens.accept("^");
    const minus = tokens.accept("-");
    const group = takeGroup(tokens);
    const typed = minus ? [minus, ...group] : group;
    const order = this.scope.evaluator.constant(parseTokens(typed, this.vocabulary, name));
    const place: Place = { ...typed[0], end: typed[typed.length - 1].end };
    if (order === undefined) throw new InputError("an order cannot vary; give a number, or a parameter", place);
    const mayBeZero = family !== "conformable";
    if ((order > 0 || (mayBeZero && order === 0)) && order <= MAX_ORDER[family]) return order;
    const range = `${mayBeZero ? "from 0 to" : "above 0 and at most"} ${MAX_ORDER[family]}`;
    const fix = order < 0 && !isIntegral ? "; an integral is I[a](...)" : "";
    throw new InputError(`this order is ${order}, but has to be ${range}${fix}`, place);
  }

  private readOperand(operator: Token, tokens: TokenStream): Expr {
    const operand = tokens.at("(", "[", "{")
      ? parseTokens(takeGroup(tokens), this.vocabulary, operator)
      : this.read(tokens.take(), tokens);
    if (operand && this.isSumOfTerms(operand)) return operand;
    throw new InputError(
      "an operator applies to an unknown, its ordinary derivatives, and their sums with constant factors; take the rest out of it",
      tokens.since(operator),
    );
  }

  /** Whether a formula is a sum of terms and nothing else, with coefficients that are free of the time. */
  private isSumOfTerms(formula: Expr): boolean {
    const { evaluator } = this.scope;
    const terms = termsWithCoefficients(evaluator.slots, formula);
    if (terms.length === 0 || !terms.every((term) => isLinearIn(evaluator.slots, term))) return false;
    if (evaluator.slots.hasTime(formula)) return false;
    const rest = evaluator.ofVariables(formula)(0, ...GENERIC_POSITION);
    return rest === 0 || Number.isNaN(rest);
  }

  /** Takes the brackets after a term, if they say where it is taken and are no factor. */
  private withArguments(term: Term, name: Token, tokens: TokenStream): Term {
    if (!tokens.at("(")) return term;
    const opener = tokens.peek();
    const ahead = tokens.fork();
    const args = splitAt(takeGroup(ahead), ",").map((part) => parseTokens(part, this.vocabulary, opener));
    if (this.scope.evaluator.slots.termsIn(...args).length > 0) return term;

    const where = this.meaningOf(args);
    // With a blank, `y (t - 1)` could be a delay or a product.
    if (where && !(where.delay && opener.spaced)) {
      takeGroup(tokens);
      return { ...term, ...where };
    }
    if (!where && args.length === 1) {
      const isConstantOperation = args[0].kind === "binary" && !nodesOf(args).some(({ kind }) => kind === "unknown");
      if (opener.spaced || isConstantOperation) return term;
    }
    const head = typedText(tokens.since(name));
    const place = ahead.since(name);
    throw new InputError(
      `"${typedText(place)}" is ambiguous or not supported; write ${head}*(...) for a product, or ${this.usualSpelling(head)}`,
      place,
    );
  }

  /** What a term's arguments add to it: nothing, a condition's point or side, or a delay. */
  private meaningOf(args: readonly Expr[]): Partial<Term> | undefined {
    const { evaluator, variables } = this.scope;
    if (args.length !== variables.length) return undefined;
    // Papers write u(x, t), and the slots have t first.
    const time = args[args.length - 1];
    const space = args.slice(0, -1);
    const fixedAxes = [...space.keys()].filter((axis) => !isVariable(space[axis], SPACE + axis));
    if (isVariable(time, TIME) && fixedAxes.length === 0) return {};

    if (this.role === "condition") {
      const [axis] = fixedAxes;
      const at = evaluator.constant(space[axis] ?? time);
      const isPointOrSide = space.length === 0 || (isVariable(time, TIME) && fixedAxes.length === 1);
      return at !== undefined && isPointOrSide ? { at, axis } : undefined;
    }
    const isShift = time.kind === "binary" && time.operator === "-" && isVariable(time.args[0], TIME);
    const delay = isShift && space.length === 0 ? evaluator.constant(time.args[1]) : undefined;
    return delay !== undefined && delay >= 0 ? { delay } : undefined;
  }

  private usualSpelling(head: string): string {
    const { variables } = this.scope;
    if (this.role === "condition") {
      const args = isPartial(this.scope) ? ["0", ...variables.slice(SPACE + 1), "t"] : ["0"];
      return `${head}(${args.join(", ")})`;
    }
    if (isPartial(this.scope)) return `${head} alone, since a partial equation takes no delay`;
    return `${head}(${variables[TIME]} - 1) for a delay`;
  }
}

const isVariable = (arg: Expr, slot: number): boolean => arg.kind === "unknown" && arg.index === slot;

/** An operator applied to an ordinary derivative: D^a y^(k) = D^(k + a) y, and I^a y^(k) = D^(k - a) y for a < 1. */
function compose({ family, isIntegral }: Operator, order: number, inner: Term, place: Place): Term {
  // An integral of a derivative is a Caputo derivative only while it undoes less than one differentiation.
  const isMixed = inner.order > 0 && (family === "conformable" || (isIntegral && order >= 1));
  if (isMixed || !Number.isInteger(inner.order) || inner.order < 0)
    throw new InputError("this is no operator that a solver knows; write it in terms of D[a] and the unknown", place);
  const isKnownFromRight = isIntegral ? inner.order === 2 : inner.order === 0 && order > 1 && order <= 2;
  if (family === "right" && !isKnownFromRight)
    throw new InputError(
      "from the right there are only Iright[a](y'') with a < 1, and Dright[a](y) with 1 < a <= 2",
      place,
    );
  // The sum is rounded, so that 2 - 0.7 and 1.3 are one order.
  const total = Number((inner.order + (isIntegral ? -order : order)).toPrecision(15));
  return { ...inner, order: total, family: Number.isInteger(total) ? "caputo" : family };
}
