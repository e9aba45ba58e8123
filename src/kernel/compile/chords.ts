import { type Expr, integerValue, nodesOf } from "../../language/expression.ts";
import type { FormulaLowering } from "./lower-formula.ts";
import { hornerSteps, type Pair, type Pairs } from "./pairs.ts";

/** A function at two points, and its divided difference between them. */
interface Chord {
  readonly from: Pair;
  readonly to: Pair;
  readonly slope: Pair;
}

/**
 * The divided difference of a formula that is rational in the one unknown in which the points differ, by the rules for
 * sums, products and quotients (Reps and Rall, Higher-Order and Symbolic Computation 16, 2003). Nothing is divided by
 * the distance, so it neither cancels nor needs a guard: that of z^2 is x + y. For any other formula the result is
 * undefined. Below, [u] is the divided difference of u between x and y.
 */
export function exactSlope(
  formulas: FormulaLowering,
  formula: Expr,
  from: readonly Pair[],
  to: readonly Pair[],
  index: number,
): Pair | undefined {
  const c = formulas.pairs;
  const unknown = { from: from[index], to: to[index], slope: c.pair(1) };
  const chordOf = (expr: Expr): Chord | undefined => {
    if (expr.kind === "unknown" && expr.index === index) return unknown;
    if (expr.kind !== "binary" && expr.kind !== "negate") {
      const varies = nodesOf([expr]).some((node) => node.kind === "unknown" && node.index === index);
      return varies ? undefined : level(c, formulas.lower(expr, from));
    }
    const terms = formulas.hornerTerms(expr);
    if (terms) return horner(c, terms, unknown);
    const [u, v] = expr.args.map(chordOf);
    if (expr.kind === "negate") return u && combine(c, "sub", level(c, c.pair(0)), u);
    if (!u || !v) return undefined;
    if (isLevel(u) && isLevel(v)) return level(c, formulas.operate(expr.operator, u.from, v.from));
    if (expr.operator === "*") return product(c, u, v);
    if (expr.operator === "/") return quotient(c, u, v);
    if (expr.operator === "^") {
      const exponent = integerValue(expr.args[1]);
      return exponent === undefined ? undefined : power(c, u, exponent);
    }
    return combine(c, expr.operator === "+" ? "add" : "sub", u, v);
  };
  return chordOf(formula)?.slope;
}

/** The chord of what is the same at both points. */
const level = (c: Pairs, value: Pair): Chord => ({ from: value, to: value, slope: c.pair(0) });
const isLevel = ({ from, to }: Chord): boolean => from === to;

/** [u ± v] = [u] ± [v]. */
const combine = (c: Pairs, operation: "add" | "sub", u: Chord, v: Chord): Chord => ({
  from: c[operation](u.from, v.from),
  to: c[operation](u.to, v.to),
  slope: c[operation](u.slope, v.slope),
});

/** [u v] = [u] v(y) + u(x) [v], and [u^2] = [u] (u(x) + u(y)). */
function product(c: Pairs, u: Chord, v: Chord): Chord {
  const slope = u === v ? c.mul(u.slope, c.add(u.from, u.to)) : c.add(c.mul(u.slope, v.to), c.mul(u.from, v.slope));
  return { from: c.mul(u.from, v.from), to: c.mul(u.to, v.to), slope };
}

/** [u / v] = ([u] - (u(x) / v(x)) [v]) / v(y). */
function quotient(c: Pairs, u: Chord, v: Chord): Chord {
  const from = c.div(u.from, v.from);
  return { from, to: c.div(u.to, v.to), slope: c.div(c.sub(u.slope, c.mul(from, v.slope)), v.to) };
}

/** Multiplies in the order of `Pairs.wholePower`, so that the values at the ends are shared with those of f. */
function power(c: Pairs, u: Chord, exponent: number): Chord {
  if (exponent < 0) return quotient(c, level(c, c.pair(1)), power(c, u, -exponent));
  if (exponent <= 1) return exponent === 0 ? level(c, c.pair(1)) : u;
  if (exponent % 2 === 1) return product(c, power(c, u, exponent - 1), u);
  const half = power(c, u, exponent / 2);
  return product(c, half, half);
}

function horner(c: Pairs, coefficients: ReadonlyMap<number, Pair>, z: Chord): Chord {
  let sum = level(c, c.pair(0));
  for (const { coefficient, gap } of hornerSteps(coefficients)) {
    sum = product(c, combine(c, "add", sum, level(c, coefficient)), power(c, z, gap));
  }
  return sum;
}
