import { add, type Complex, complex, div, exp, log, mul, scale } from "../../../numbers/complex.ts";
import { addMultiple } from "../../../numbers/least-squares.ts";
import { addReal, multiplyReal, type SparseMatrix } from "../../../numbers/sparse/matrix.ts";
import type { Problem } from "../../problem/problem.ts";
import { finiteOn } from "../space/laws.ts";
import { addRows, type Space } from "../space/space.ts";
import type { TimeOperator } from "../time-operator.ts";
import type { DataTransform } from "./data-transform.ts";

/** All the terms under one operator in time. */
export interface Part extends TimeOperator {
  /** The entries of its operator in space, on the space's pattern. */
  readonly matrix: Float64Array;
  /** The coefficient of u, at each row of the equation. */
  readonly reaction: Float64Array;
  /** The sum of the coefficients of u_xx, u_yy and u_zz, at each row of the equation. */
  readonly diffusion: Float64Array;
}

const UNMIXED_SECOND_DERIVATIVES = ["xx", "yy", "zz"];

/**
 * The m(s) in the transform m(s) (V - v(0) / s - v'(0) / s²) of an operator on v, which has as many initial values as
 * its order needs. For Caputo's derivative and the integral, m = s^order. For that of Caputo and Fabrizio, of the order
 * a < 1 or 1 + a, m is s or s² over (1 - a) s + a (Kamal and others, Advances in Difference Equations 2021, 317).
 */
export function symbolOf({ family, order }: TimeOperator, s: Complex): Complex {
  if (family !== "fabrizio") return exp(scale(log(s), order));
  const a = order % 1;
  return div(order > 1 ? mul(s, s) : s, add(scale(s, 1 - a), complex(a)));
}

/**
 * A linear problem sum_k T_k S_k u + f = 0 after the Laplace transform, where T_k acts in time with the symbol m_k, and
 * the matrix S_k acts in space and is constant in time. With the initial profiles u_j, the transform U solves
 *
 *     sum_k m_k(s) S_k U = -F(s) + sum_k sum_j m_k(s) / s^(j + 1) S_k u_j,    j < order of T_k.
 *
 * After Kamran and others, Fractal and Fractional 8(11), 639 (2024).
 */
export class TransformedProblem {
  readonly space: Space;
  readonly parts: readonly Part[];
  /** The vectors S_k u_j, for each part k. */
  private readonly initialTerms: readonly Float64Array[][];

  constructor(problem: Problem, space: Space) {
    this.space = space;
    this.parts = partsOf(space);
    const profiles = problem.profiles.map((profile) => space.coefficientsOf(profile));
    this.initialTerms = this.parts.map(({ order, matrix }) =>
      profiles.filter((_, j) => j < order).map((profile) => multiplyReal(space.pattern, matrix, profile)),
    );
  }

  matrixAt(s: Complex): SparseMatrix {
    const { pattern } = this.space;
    const values = new Float64Array(2 * pattern.columns.length);
    for (const part of this.parts) addReal(values, symbolOf(part, s), part.matrix);
    return { ...pattern, values };
  }

  rightAt(s: Complex, data: DataTransform): Float64Array {
    const right = data(s).map((value) => -value);
    for (const [k, part] of this.parts.entries()) {
      let factor = symbolOf(part, s);
      for (const initialTerm of this.initialTerms[k]) {
        factor = div(factor, s);
        addReal(right, factor, initialTerm);
      }
    }
    return right;
  }
}

/** Gathers the terms of all the laws by their operator in time. */
function partsOf(space: Space): Part[] {
  const [equation] = space.laws;
  const parts: Part[] = [];
  const partFor = ({ family, order }: TimeOperator): Part => {
    const known = parts.find((part) => part.family === family && part.order === order);
    if (known) return known;
    const part = {
      family,
      order,
      matrix: new Float64Array(space.pattern.columns.length),
      reaction: new Float64Array(equation.rows.length),
      diffusion: new Float64Array(equation.rows.length),
    };
    parts.push(part);
    return part;
  };
  for (const law of space.laws) {
    for (const term of law.terms) {
      const part = partFor(term);
      const coefficients = finiteOn(space.nodes, law.rows, law.sites.compile(term.coefficient)([]), "a coefficient");
      addRows(part.matrix, space, law, term.space, coefficients);
      if (law !== equation) continue;
      if (term.space === "") addMultiple(part.reaction, 1, coefficients);
      if (UNMIXED_SECOND_DERIVATIVES.includes(term.space)) addMultiple(part.diffusion, 1, coefficients);
    }
  }
  return parts;
}
