import type { Iteration } from "../language/iteration.ts";
import { expandPolynomial, polynomialDegree } from "../language/polynomial.ts";
import { caputoRule } from "../numbers/precise-quadrature.ts";
import { type Context, evaluateFormula, lookUp } from "./formulas.ts";
import type { Problem } from "./problem.ts";

/** The derivative of order alpha, taken along the segment from the terminal to the point. */
export function fractionalDerivative<T>(context: Context<T>, problem: Problem<T>, iteration: Iteration): (z: T) => T {
  const { add, sub, mul, div, pow, neg, call, fromNumber, realPart } = context.arithmetic;
  const alpha = lookUp(context.parameters, "alpha");
  if (realPart(alpha) === 1) return (z) => problem.derivative(1, z);

  const terminal = evaluateFormula(context, iteration.terminal, []);
  const isPolynomial = polynomialDegree(iteration.equations[0]) !== undefined;
  const meanSlope = (isPolynomial ? termByTerm : byQuadrature)(context, problem, iteration);
  const gammaOf = (whole: number): T => call("gamma", [sub(fromNumber(whole), alpha)]);
  const [gamma1, gamma2] = [gammaOf(1), gammaOf(2)];
  return (z) => {
    const w = sub(z, terminal);
    const caputo = div(mul(pow(w, sub(fromNumber(1), alpha)), meanSlope(w)), gamma2);
    if (iteration.derivative === "caputo") return caputo;
    return add(caputo, div(mul(problem.derivative(0, terminal), pow(w, neg(alpha))), gamma1));
  };
}

// Both give the mean of f'(terminal + s w) over 0 < s < 1, with the weight (1 - alpha) (1 - s)^-alpha.

function termByTerm<T>(context: Context<T>, _problem: Problem<T>, iteration: Iteration): (w: T) => T {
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
      // Gamma(k + 1) Gamma(2 - alpha) / Gamma(k + 1 - alpha) as a product, since the gammas overflow from k = 171.
      let factor = coefficient;
      for (let k = 2; k <= power; k++) factor = mul(factor, div(fromNumber(k), sub(fromNumber(k), alpha)));
      return { factor, exponent: fromNumber(power - 1) };
    });
  return (w) => terms.reduce((sum, { factor, exponent }) => add(sum, mul(factor, pow(w, exponent))), fromNumber(0));
}

function byQuadrature<T>(context: Context<T>, problem: Problem<T>, iteration: Iteration): (w: T) => T {
  const { add, mul, fromNumber } = context.arithmetic;
  const terminal = evaluateFormula(context, iteration.terminal, []);
  const rule = caputoRule(context.arithmetic, lookUp(context.parameters, "alpha"), iteration.nodes);
  return (w) =>
    rule.reduce(
      (sum, [node, weight]) => add(sum, mul(weight, problem.derivative(1, add(terminal, mul(node, w))))),
      fromNumber(0),
    );
}
