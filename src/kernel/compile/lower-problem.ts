import type { Iteration } from "../../language/iteration.ts";
import { polynomialDegree } from "../../language/polynomial.ts";
import { exactSlope } from "./chords.ts";
import type { Value } from "./ir.ts";
import { EquationLowering } from "./lower-equations.ts";
import type { FormulaLowering } from "./lower-formula.ts";
import { type Matrix, mapMatrix } from "./matrices.ts";
import { isReal, type Pair } from "./pairs.ts";

/** What a scheme can ask of the problem: values, derivatives, divided differences and fractional derivatives. */
export class ProblemLowering extends EquationLowering {
  private readonly iteration: Iteration;

  constructor(formulas: FormulaLowering, iteration: Iteration) {
    super(formulas, iteration.equations);
    this.iteration = iteration;
  }

  /**
   * The matrix [x, y; F], for which [x, y; F] (x - y) = F(x) - F(y). For a system it depends on the end from which the
   * coordinates are changed, and the symmetric kind is the mean of the two.
   */
  dividedDifference(x: readonly Pair[], y: readonly Pair[]): Matrix {
    const { add, scale } = this.formulas.pairs;
    const kind = this.iteration.dividedDifference;
    if (kind === "xy") return this.walk(y, x);
    if (kind === "yx" || x.length === 1) return this.walk(x, y);
    const back = this.walk(y, x);
    // An entry that is the same value both ways needs no mean.
    return mapMatrix(this.walk(x, y), (entry, i, j) =>
      entry.re === back[i][j].re ? entry : scale(add(entry, back[i][j]), 0.5),
    );
  }

  /**
   * With the terminal a, w = z - a and the M of `meanSlope`, the derivatives of order alpha are
   *
   *   Caputo:             w^(1 - alpha) M / Γ(2 - alpha)
   *   Riemann-Liouville:  Caputo's + f(a) w^-alpha / Γ(1 - alpha)
   */
  fractionalDerivative(z: Pair): Pair {
    const { formulas, iteration } = this;
    const c = formulas.pairs;
    const alpha = formulas.parameter("alpha");
    const complement = c.sub(c.pair(1), alpha);
    const terminal = c.pair(formulas.lower(iteration.terminal, []).re);
    const w = c.sub(z, terminal);
    let slope = this.meanSlope(terminal, w, alpha);
    if (iteration.derivative === "riemann-liouville") {
      // Without the factor that it shares with Caputo's term, the second term is f(a) (1 - alpha) / w.
      const boundary = c.div(c.mul(this.value([terminal])[0], complement), w);
      slope = c.select(c.isZero(complement), slope, c.add(slope, boundary));
    }
    const gamma = formulas.call("gamma", [c.sub(c.pair(2), alpha)]);
    return c.mul(formulas.operate("^", w, complement), c.div(slope, gamma));
  }

  /**
   * The mean of f' from the terminal a to a + w, under the kernel of the fractional integral:
   *
   *   M = (1 - alpha) ∫ (1 - t)^-alpha f'(a + t w) dt, from 0 to 1
   */
  private meanSlope(terminal: Pair, w: Pair, alpha: Pair): Pair {
    const degree = polynomialDegree(this.iteration.equations[0]);
    if (degree === undefined) return this.meanSlopeByQuadrature(terminal, w);
    return this.meanSlopeOfPolynomial(terminal, w, alpha, degree);
  }

  /** M = Σ weight f'(a + node w), by the Gauss-Jacobi rule in the table. */
  private meanSlopeByQuadrature(terminal: Pair, w: Pair): Pair {
    const c = this.formulas.pairs;
    const g = c.graph;
    const node = g.column(1);
    const weight = g.column(2);
    const [[slope]] = this.derivative([c.add(terminal, c.scale(w, node))]);
    const term = c.scale(slope, weight);
    const [re, im] = g.fold("quadrature", [0, 0], [g.add(g.carried(0), term.re), g.add(g.carried(1), term.im)]);
    return c.pair(re, im);
  }

  /** For f = Σ c_k w^k the power rule gives M = Σ c_k r_k w^(k - 1), where r_1 = 1 and r_k = r_(k - 1) k / (k - alpha). */
  private meanSlopeOfPolynomial(terminal: Pair, w: Pair, alpha: Pair, degree: number): Pair {
    const c = this.formulas.pairs;
    const coefficients = this.formulas.coefficients(this.iteration.equations[0], terminal);
    const terms = new Map<number, Pair>();
    let ratio = c.pair(1);
    for (let k = 1; k <= degree; k++) {
      if (k > 1) ratio = c.mul(ratio, c.div(c.pair(k), c.sub(c.pair(k), alpha)));
      const coefficient = coefficients.get(k);
      if (coefficient) terms.set(k - 1, c.mul(coefficient, ratio));
    }
    return c.horner(terms, w);
  }

  /**
   * Goes from one point to the other, a coordinate at a time. Corner p_j has the first j coordinates of `to` and the
   * rest of `from`, and column j is (F(p_(j + 1)) - F(p_j)) / (to_j - from_j). A rational entry is computed without that
   * division. Any other becomes the partial derivative at the middle of the leg, where the leg is too short.
   */
  private walk(from: readonly Pair[], to: readonly Pair[]): Matrix {
    const c = this.formulas.pairs;
    const corners = Array.from({ length: from.length + 1 }, (_, j) => [...to.slice(0, j), ...from.slice(j)]);
    const values = corners.map((corner) => this.value(corner));
    const jacobians = from.map((start, j) => {
      const middle = corners[j].with(j, c.scale(c.add(start, to[j]), 0.5));
      return this.derivative(middle);
    });
    return mapMatrix(jacobians[0], (_, i, j) => {
      const exact = exactSlope(this.formulas, this.iteration.equations[i], corners[j], corners[j + 1], j);
      if (exact) return exact;
      const leg = c.sub(to[j], from[j]);
      const isTooShort = this.isTooShort(leg, to[j]);
      const quotient = c.div(c.sub(values[j + 1][i], values[j][i]), leg);
      return c.select(isTooShort, jacobians[j][i][j], quotient);
    });
  }

  /** Whether |leg| <= 2^(-bits/2) max(|end|, 1), where a difference would lose half its digits. */
  private isTooShort(leg: Pair, end: Pair): Value {
    const c = this.formulas.pairs;
    const g = c.graph;
    const threshold = 2 ** -Math.floor(g.format.bits / 2);
    if (isReal(leg) && isReal(end)) return g.op("le", g.abs(leg.re), g.mul(threshold, g.op("max", g.abs(end.re), 1)));
    return g.op("le", c.squaredNorm(leg), g.op("max", c.squaredNorm(c.scale(end, threshold)), threshold ** 2));
  }
}
