import type { Iteration } from "../language/iteration.ts";
import { expandPolynomial, polynomialDegree } from "../language/polynomial.ts";
import { caputoRule } from "../numbers/precise-quadrature.ts";
import { type Context, evaluateFormula, lookUp } from "./formulas.ts";
import type { Problem } from "./problem.ts";

/**
 * The derivative of order 0 < alpha <= 1, taken along the segment from the terminal a to the point z. With w = z - a,
 *
 *   Caputo:             D f(z) = 1 / Gamma(1 - alpha) * integral from a to z of f'(t) (z - t)^-alpha dt
 *                              = w^(1 - alpha) M(w) / Gamma(2 - alpha),
 *   Riemann-Liouville:  that, plus f(a) w^-alpha / Gamma(1 - alpha).
 *
 * M(w) is the mean slope: the mean of f'(a + s w) over 0 < s < 1, with the weight (1 - alpha) (1 - s)^-alpha.
 */
export function fractionalDerivative<T>(context: Context<T>, problem: Problem<T>, iteration: Iteration): (z: T) => T {
  const { add, sub, mul, div, pow, neg, call, fromNumber, realPart } = context.arithmetic;
  const alpha = lookUp(context.parameters, "alpha");
  if (realPart(alpha) === 1) return (z) => problem.derivative(1, z);

  const terminal = evaluateFormula(context, iteration.terminal, []);
  const isPolynomial = polynomialDegree(iteration.equations[0]) !== undefined;
  const meanSlope = isPolynomial
    ? meanSlopeOfPolynomial(context, iteration)
    : meanSlopeByQuadrature(context, problem, iteration);
  const gammaOneMinusAlpha = call("gamma", [sub(fromNumber(1), alpha)]);
  const gammaTwoMinusAlpha = call("gamma", [sub(fromNumber(2), alpha)]);
  return (z) => {
    const w = sub(z, terminal);
    const caputo = div(mul(pow(w, sub(fromNumber(1), alpha)), meanSlope(w)), gammaTwoMinusAlpha);
    if (iteration.derivative === "caputo") return caputo;
    return add(caputo, div(mul(problem.derivative(0, terminal), pow(w, neg(alpha))), gammaOneMinusAlpha));
  };
}

/** A term c w^k of f(a + w) adds c w^(k - 1) Gamma(k + 1) Gamma(2 - alpha) / Gamma(k + 1 - alpha). */
function meanSlopeOfPolynomial<T>(context: Context<T>, iteration: Iteration): (w: T) => T {
  const { add, sub, mul, div, pow, fromNumber, magnitude } = context.arithmetic;
  const alpha = lookUp(context.parameters, "alpha");
  const terminal = evaluateFormula(context, iteration.terminal, []);
  const shift = magnitude(terminal) === 0 ? [] : [[0, terminal] as const];
  const coefficients = expandPolynomial(iteration.equations[0], {
    field: context.arithmetic,
    constant: (expr) => evaluateFormula(context, expr, []),
    unknown: () => new Map([...shift, [1, fromNumber(1)]]),
  });
  const terms = [...coefficients]
    .filter(([power]) => power > 0)
    .map(([power, coefficient]) => {
      // The quotient of gammas is taken as a product, since they overflow from k = 171.
      let factor = coefficient;
      for (let k = 2; k <= power; k++) factor = mul(factor, div(fromNumber(k), sub(fromNumber(k), alpha)));
      return { factor, exponent: fromNumber(power - 1) };
    });
  return (w) => terms.reduce((sum, { factor, exponent }) => add(sum, mul(factor, pow(w, exponent))), fromNumber(0));
}

/** The quadrature rule has the weight built in, so the singularity at s = 1 costs no accuracy. */
function meanSlopeByQuadrature<T>(context: Context<T>, problem: Problem<T>, iteration: Iteration): (w: T) => T {
  const { add, mul, fromNumber } = context.arithmetic;
  const terminal = evaluateFormula(context, iteration.terminal, []);
  const rule = caputoRule(context.arithmetic, lookUp(context.parameters, "alpha"), iteration.nodes);
  return (w) =>
    rule.reduce(
      (sum, [node, weight]) => add(sum, mul(weight, problem.derivative(1, add(terminal, mul(node, w))))),
      fromNumber(0),
    );
}
