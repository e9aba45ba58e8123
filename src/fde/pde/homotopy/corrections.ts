import type { Expr } from "../../../language/expression.ts";
import { overGamma } from "../../../numbers/special/gamma.ts";
import { over, type Taylor } from "../../../numbers/taylor.ts";
import { lengthOf } from "../../problem/domain.ts";
import type { LinearTerm } from "../../problem/linear-terms.ts";
import type { Problem } from "../../problem/problem.ts";
import type { Slots } from "../../problem/slots.ts";
import type { Polynomial } from "./polynomial.ts";
import { addProduct, addSeries, addTerm, applyOperator, type Series, seriesOf, taylorOf } from "./series.ts";

/**
 * The first term u_0 and n corrections of the homotopy series near one x, after Javidi and Ahmad, Advances in
 * Difference Equations 2013, 375. The equation is c(x) D^a u + N(u) + f = 0 with N(0) = 0, and `lead` is c D^a u.
 * Putting u = sum_k p^k u_k into c D^a u + p N(u) + f = 0, and comparing the powers of p, gives
 *
 *     u_0 = sum_j u^(j)(x, 0) t^j / j! - I^a (f / c),    u_(k+1) = -I^a (N_k / c),
 *
 * where N_k is the coefficient of p^k in N(u). The solution is the sum at p = 1.
 */
export function homotopyTerms(
  problem: Problem,
  polynomial: Polynomial,
  lead: LinearTerm,
  x: number,
  n: number,
): Series[] {
  const { evaluator, interval, terms, profiles } = problem;
  const { tree } = polynomial;
  // Each derivative in x uses up one Taylor coefficient. The value and the slope have to be left at the end.
  const length = 2 + n * Math.max(...terms.map(({ space }) => space.length));
  const taylor = (expr: Expr): Taylor => taylorOf(expr, evaluator, interval[0], x, length);
  const data = new Map<Expr, Series>();
  for (const [expr, table = []] of polynomial.data) data.set(expr, seriesOf(table, taylor, lengthOf(interval)));

  const minusC = taylor(lead.coefficient).map((value) => -value);
  /** The solution of c D^a u + forcing = 0 that starts from rest. */
  const responseTo = (forcing: Series): Series => {
    const divided: Series = new Map();
    for (const [exponent, values] of forcing) divided.set(exponent, over(values, minusC));
    return applyOperator({ order: -lead.order, space: "" }, divided);
  };

  const source = expansionInP(evaluator.slots, lead, data, [])(tree, 0);
  const first = responseTo(source);
  for (const [j, profile] of profiles.entries()) addTerm(first, j, overGamma(j + 1), taylor(profile));

  const found = [first];
  const coefficientOf = expansionInP(evaluator.slots, lead, data, found);
  for (let k = 0; k < n; k++) {
    const forcing = new Map(coefficientOf(tree, k));
    // The tree is N(u) + f, and u_0 has taken care of f.
    if (k === 0) addSeries(forcing, -1, source);
    found.push(responseTo(forcing));
  }
  return found;
}

/**
 * Gives a function for the coefficient of p^k in a part of the polynomial, when u = sum_k p^k unknown[k]. The leading
 * term counts as 0. The list may grow between calls, since the coefficient of p^k needs it only up to k.
 */
function expansionInP(
  slots: Slots,
  lead: LinearTerm,
  data: ReadonlyMap<Expr, Series>,
  unknown: readonly Series[],
): (expr: Expr, k: number) => Series {
  const known = new Map<Expr, Series[]>();

  function coefficientOf(expr: Expr, k: number): Series {
    const coefficients = known.get(expr) ?? [];
    known.set(expr, coefficients);
    coefficients[k] ??= compute(expr, k);
    return coefficients[k];
  }

  function compute(expr: Expr, k: number): Series {
    const datum = data.get(expr);
    if (datum) return k === 0 ? datum : new Map();
    if (expr.kind !== "binary") {
      const [term] = slots.termsIn(expr);
      const isZero = term.slot === lead.slot || k >= unknown.length;
      return isZero ? new Map() : applyOperator(term, unknown[k]);
    }
    const [a, b] = expr.args;
    const sum: Series = new Map();
    if (expr.operator === "*") {
      // This is Cauchy's product, (a b)_k = sum_j a_j b_(k-j).
      for (let j = 0; j <= k; j++) addProduct(sum, coefficientOf(a, j), coefficientOf(b, k - j));
    } else {
      addSeries(sum, 1, coefficientOf(a, k));
      addSeries(sum, expr.operator === "+" ? 1 : -1, coefficientOf(b, k));
    }
    return sum;
  }

  return coefficientOf;
}
