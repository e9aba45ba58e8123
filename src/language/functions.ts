import type { FunctionName } from "../numbers/arithmetic.ts";
import { binary, call, type Expr, number } from "./expression.ts";
import { didYouMean } from "./suggest.ts";

export interface FunctionSyntax {
  readonly arity: number;
  /** The fewest arguments, if it may have fewer than its arity. */
  readonly least?: number;
  build(...args: Expr[]): Expr;
}

const primitive = (name: FunctionName, arity = 1): FunctionSyntax => ({
  arity,
  build: (...args) => call(name, ...args),
});
const unary = (build: (argument: Expr) => Expr): FunctionSyntax => ({ arity: 1, build });
const reciprocal = (expr: Expr): Expr => binary("/", number(1), expr);
const oneOver = (name: FunctionName): FunctionSyntax => unary((u) => reciprocal(call(name, u)));
const ofReciprocal = (name: FunctionName): FunctionSyntax => unary((u) => call(name, reciprocal(u)));
const logarithm = (base: number): FunctionSyntax =>
  unary((u) => binary("/", call("log", u), call("log", number(base))));

/** `ml(a, z)` is `ml(a, 1, z)`. */
const mittagLeffler = (...args: Expr[]): Expr =>
  args.length === 3 ? call("ml", ...args) : call("ml", args[0], number(1), args[1]);

const GENERAL = ["exp", "log", "sqrt", "abs", "conj", "re", "im", "gamma", "erf"] as const;
const TRIGONOMETRIC = ["sin", "cos", "tan", "sinh", "cosh", "tanh"] as const;
const INVERSE = ["asin", "acos", "atan", "asinh", "acosh", "atanh"] as const;

/** Functions that others define are rewritten here, so that no later stage has to know them. */
const FUNCTIONS = new Map<string, FunctionSyntax>([
  ...[...GENERAL, ...TRIGONOMETRIC, ...INVERSE].map((name) => [name, primitive(name)] as const),
  ["ml", { arity: 3, least: 2, build: mittagLeffler }],
  ["gammap", primitive("gammaP", 2)],
  ["sec", oneOver("cos")],
  ["csc", oneOver("sin")],
  ["cot", oneOver("tan")],
  ["sech", oneOver("cosh")],
  ["csch", oneOver("sinh")],
  ["coth", oneOver("tanh")],
  ["asec", ofReciprocal("acos")],
  ["acsc", ofReciprocal("asin")],
  ["acot", ofReciprocal("atan")],
  ["asech", ofReciprocal("acosh")],
  ["acsch", ofReciprocal("asinh")],
  ["acoth", ofReciprocal("atanh")],
  ["log2", logarithm(2)],
  ["log10", logarithm(10)],
  ["pow", { arity: 2, build: (base, exponent) => binary("^", base, exponent) }],
]);

const SYNONYMS = new Map([
  ["ln", "log"],
  ["real", "re"],
  ["imag", "im"],
  ["conjugate", "conj"],
  ["power", "pow"],
  ["mittagleffler", "ml"],
  ["mittaglefflere", "ml"],
]);

const FUNCTION_NAMES: readonly string[] = [...FUNCTIONS.keys(), "ln"];

/** A name may be in any letter case, and with `arc` for `a`, as Mathematica and NumPy write them. */
export function findFunction(name: string): FunctionSyntax | undefined {
  const lower = name.toLowerCase();
  return FUNCTIONS.get(SYNONYMS.get(lower) ?? lower.replace(/^arc/, "a"));
}

const REAL_ROOT = "powers are principal, so the real cube root of a negative x is -(-x)^(1/3)";
const ABSENT = new Map([
  ["erfc", "write 1 - erf(z), and ml(0.5, 1, -z) for exp(z^2) erfc(z)"],
  ["factorial", "write gamma(n + 1)"],
  ["inv", "write A \\ v for the solution of a linear system, or A^-1"],
  ...["cbrt", "nthroot", "cuberoot", "surd"].map((name) => [name, REAL_ROOT] as const),
]);

/** The end of a message about an unknown name, if it is near a function or one of `names`. */
export function suggestName(name: string, names: Iterable<string>): string {
  const advice = ABSENT.get(name.toLowerCase());
  return advice ? `; ${advice}` : didYouMean(name, [...names, ...FUNCTION_NAMES]);
}
