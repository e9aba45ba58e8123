import { LIMITS } from "../limits.ts";
import {
  binary,
  call,
  type Expr,
  hasUnknown,
  heightOf,
  integerValue,
  measuring,
  negate,
  nodesOf,
  number,
} from "./expression.ts";
import { InputError } from "./input-error.ts";

const ZERO = number(0);
const ONE = number(1);
const TWO = number(2);
const is = (expr: Expr, value: number): boolean => integerValue(expr) === value;

// Zeros and ones are dropped as the tree is built: 0 * log(x) would be NaN where the true term is absent.
const minus = (a: Expr): Expr => (is(a, 0) ? a : negate(a));
const div = (a: Expr, b: Expr): Expr => (is(a, 0) ? a : binary("/", a, b));
const square = (a: Expr): Expr => pow(a, TWO);

function add(a: Expr, b: Expr): Expr {
  if (is(a, 0)) return b;
  return is(b, 0) ? a : binary("+", a, b);
}

function sub(a: Expr, b: Expr): Expr {
  if (is(a, 0)) return minus(b);
  return is(b, 0) ? a : binary("-", a, b);
}

function mul(a: Expr, b: Expr): Expr {
  if (is(a, 0) || is(b, 1)) return a;
  return is(b, 0) || is(a, 1) ? b : binary("*", a, b);
}

function pow(a: Expr, b: Expr): Expr {
  if (is(b, 0)) return ONE;
  return is(b, 1) ? a : binary("^", a, b);
}

const tooLarge = (how: string): InputError =>
  new InputError(`a derivative of this ${how}; shorten the formula, or use a method with lower derivatives`, ["f"]);

/** The partial derivative by one unknown. Through `abs`, `conj`, `re` and `im` it is taken along the real axis. */
export function differentiate(formula: Expr, index: number): Expr {
  const known = new Map<Expr, Expr>();
  const d = (expr: Expr): Expr => {
    const [lowest, highest] = spanOf(expr);
    if (index < lowest || index > highest) return ZERO;
    const derivative = known.get(expr) ?? rule(expr, index, d);
    known.set(expr, derivative);
    if (known.size > LIMITS.derivedTerms) throw tooLarge(`has more than ${LIMITS.derivedTerms} terms`);
    if (heightOf(derivative) > LIMITS.derivedNesting)
      throw tooLarge(`is nested more than ${LIMITS.derivedNesting} deep`);
    return derivative;
  };
  return d(formula);
}

/** The lowest and the highest unknown in a formula. Without them, a large system's Jacobian would take n^3 steps. */
const spanOf = measuring<readonly [number, number]>((expr, parts) =>
  expr.kind === "unknown"
    ? [expr.index, expr.index]
    : [Math.min(...parts.map(([low]) => low)), Math.max(...parts.map(([, high]) => high))],
);

/** The call that keeps a formula, or a step of a scheme, from having a complex derivative, if there is one. */
export function findNonAnalytic(formula: Expr): Expr | undefined {
  const names = ["abs", "conj", "re", "im"];
  const varies = (expr: Expr): boolean => nodesOf([expr]).some(({ kind }) => kind === "unknown" || kind === "local");
  return nodesOf([formula]).find((node) => node.kind === "call" && names.includes(node.name) && varies(node));
}

type Derivative = (expr: Expr) => Expr;

function rule(expr: Expr, index: number, d: Derivative): Expr {
  if (expr.kind === "unknown") return expr.index === index ? ONE : ZERO;
  if (expr.kind === "negate") return minus(d(expr.args[0]));
  if (expr.kind === "call") return chainRule(expr, d);
  if (expr.kind !== "binary") return ZERO;
  const [u, v] = expr.args;
  switch (expr.operator) {
    case "+":
      return add(d(u), d(v));
    case "-":
      return sub(d(u), d(v));
    case "*":
      return add(mul(d(u), v), mul(u, d(v)));
    case "^": {
      const whole = integerValue(v);
      const lowered = whole === undefined ? sub(v, ONE) : number(whole - 1);
      return add(mul(mul(v, pow(u, lowered)), d(u)), mul(mul(expr, call("log", u)), d(v)));
    }
    default:
      // Formulas have no `\`. This form of the quotient rule never squares the divisor, which could overflow.
      return div(sub(d(u), mul(expr, d(v))), v);
  }
}

function chainRule(expr: Expr & { kind: "call" }, d: Derivative): Expr {
  const u = expr.args[expr.args.length - 1];
  const [a, b] = expr.args;
  if (expr.args.slice(0, -1).some(hasUnknown)) {
    const reason = `${expr.name} has a derivative only in its last argument; keep the unknown out of the others`;
    throw new InputError(reason, expr.place ?? ["f"]);
  }
  const du = d(u);
  switch (expr.name) {
    case "exp":
      return mul(expr, du);
    case "log":
      return div(du, u);
    case "sqrt":
      return div(du, mul(TWO, expr));
    case "sin":
      return mul(call("cos", u), du);
    case "cos":
      return minus(mul(call("sin", u), du));
    case "tan":
      return div(du, square(call("cos", u)));
    case "sinh":
      return mul(call("cosh", u), du);
    case "cosh":
      return mul(call("sinh", u), du);
    case "tanh":
      return div(du, square(call("cosh", u)));
    case "asin":
      return div(du, call("sqrt", sub(ONE, square(u))));
    case "acos":
      return minus(div(du, call("sqrt", sub(ONE, square(u)))));
    case "atan":
      return div(du, add(ONE, square(u)));
    case "asinh":
      return div(du, call("sqrt", add(ONE, square(u))));
    case "acosh":
      return div(du, mul(call("sqrt", sub(u, ONE)), call("sqrt", add(u, ONE))));
    case "atanh":
      return div(du, sub(ONE, square(u)));
    case "abs":
      return is(du, 0) ? du : div(call("re", mul(call("conj", u), du)), expr);
    case "conj":
    case "re":
    case "im":
      return is(du, 0) ? du : call(expr.name, du);
    case "gamma":
      return mul(mul(expr, call("polygamma", ZERO, u)), du);
    case "polygamma":
      return mul(call("polygamma", add(a, ONE), u), du);
    case "erf":
      return mul(mul(div(TWO, call("sqrt", { kind: "constant", name: "pi" })), call("exp", minus(square(u)))), du);
    case "gammaP":
      return mul(div(mul(pow(u, sub(a, ONE)), call("exp", minus(u))), call("gamma", a)), du);
    case "ml": {
      // E'(a, b) = (E(a, a + b - 1) + (1 - b) E(a, a + b)) / a. Unlike the usual recurrence, this does not divide by u.
      const lower = call("ml", a, sub(add(a, b), ONE), u);
      const upper = call("ml", a, add(a, b), u);
      return mul(div(add(lower, mul(sub(ONE, b), upper)), a), du);
    }
  }
}
