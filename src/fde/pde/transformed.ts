import { add, type Complex, complex, div, exp, log, mul, scale } from "../../numbers/complex.ts";
import { addMultiple } from "../../numbers/least-squares.ts";
import { largest } from "../../numbers/lu.ts";
import { addReal, asComplex, multiplyReal, realParts, type SparseMatrix } from "../../numbers/sparse/matrix.ts";
import { sparseSolver } from "../../numbers/sparse/solve.ts";
import type { Problem } from "../problem/problem.ts";
import type { Term } from "../problem/slots.ts";
import { SolverError } from "../solver-error.ts";
import type { DataTransform } from "./data-transform.ts";
import { finiteOn } from "./laws.ts";
import { addRows, type Space } from "./space.ts";

/** All the terms under one operator in time. */
interface Part extends Pick<Term, "family" | "order"> {
  readonly matrix: Float64Array;
  /** At each row of the equation: the coefficient of the value, and the sum of those of the unmixed second derivatives. */
  readonly reaction: Float64Array;
  readonly diffusion: Float64Array;
  /** The matrix times each initial profile that the order needs. */
  starts: Float64Array[];
}

/** The transform of the operator is this times that of its operand, less this over s^(j + 1) times derivative j at the start. */
function symbolOf({ family, order }: Part, s: Complex): Complex {
  if (family !== "fabrizio") return exp(scale(log(s), order));
  const a = order % 1;
  return div(order > 1 ? mul(s, s) : s, add(scale(s, 1 - a), complex(a)));
}

/** In units of one over the time: the growth that every contour passes to the right of, and that which overflows. */
const GROWTH = { harmless: 1, most: 600, tried: 1e6 };
/** In the same units: the decay that leaves nothing. */
const DIED = 20;

/** A linear problem with coefficients that are constant in time, after the Laplace transform. */
export class Transformed {
  private readonly space: Space;
  private readonly parts: Part[] = [];

  constructor(problem: Problem, space: Space) {
    this.space = space;
    const [equation] = space.laws;
    for (const law of space.laws) {
      for (const { family, order, space: letters, coefficient } of law.terms) {
        let part = this.parts.find((one) => one.family === family && one.order === order);
        if (!part) {
          const [matrix, reaction, diffusion] = [space.pattern.columns, equation.rows, equation.rows].map(
            ({ length }) => new Float64Array(length),
          );
          part = { family, order, matrix, reaction, diffusion, starts: [] };
          this.parts.push(part);
        }
        const factors = finiteOn(space.nodes, law.rows, law.sites.compile(coefficient)([]), "a coefficient");
        addRows(part.matrix, space, law, letters, factors);
        if (law === equation && /^(?:(.)\1)?$/.test(letters))
          addMultiple(letters ? part.diffusion : part.reaction, 1, factors);
      }
    }
    const profiles = problem.profiles.map((profile) => space.coefficientsOf(profile));
    for (const part of this.parts)
      part.starts = profiles
        .slice(0, Math.max(0, Math.ceil(part.order)))
        .map((profile) => multiplyReal(space.pattern, part.matrix, profile));
  }

  matrixAt(s: Complex): SparseMatrix {
    const values = new Float64Array(2 * this.space.pattern.columns.length);
    for (const part of this.parts) addReal(values, symbolOf(part, s), part.matrix);
    return { ...this.space.pattern, values };
  }

  rightAt(s: Complex, data: DataTransform): Float64Array {
    const right = data(s).map((value) => -value);
    for (const part of this.parts)
      part.starts.reduce(
        (factor, start) => {
          addReal(right, div(factor, s), start);
          return div(factor, s);
        },
        symbolOf(part, s),
      );
    return right;
  }

  /**
   * A rate beyond which no mode grows. Every rule would miss such a mode alike, so no second rule can find it. By the
   * maximum principle, s is beyond the fastest mode just if a positive source has a positive response.
   */
  growthBeyond(least: number, time: number): number {
    const lowest = least + GROWTH.harmless / time;
    const gains = this.gainsAtBoundary();
    let rate = lowest * 2 ** Math.ceil(Math.log2(GROWTH.tried));
    while (rate >= lowest && this.isBeyondModes(rate, rate === lowest || gains)) rate /= 2;
    if (rate < lowest) return least;
    if (rate * time > GROWTH.most)
      throw new SolverError(
        "the solution grows too fast to be represented, or the problem is ill-posed; check the signs, or end sooner",
      );
    let beyond = 2 * rate;
    while ((beyond - rate) * time > GROWTH.harmless) {
      const middle = (rate + beyond) / 2;
      if (this.isBeyondModes(middle, true)) beyond = middle;
      else rate = middle;
    }
    return beyond;
  }

  /** A bound on the frequency of the modes that the nodes can hold, and that have not died away by a time. */
  fastestWave(time: number): number {
    const {
      pattern: { starts },
      laws: [{ rows }],
    } = this.space;
    const [row, orders] = [rows[Math.floor(0.37 * rows.length)], this.parts.map(({ order }) => order)];
    const stiffness = this.parts.map(({ matrix, diffusion }) => {
      const sum = matrix.subarray(starts[row], starts[row + 1]).reduce((all, value) => all + Math.abs(value), 0);
      return (
        largest(diffusion) &&
        (sum * largest(diffusion)) / (Math.abs(diffusion[Math.floor(0.37 * rows.length)]) || largest(diffusion))
      );
    });
    const damping = Math.max(0, -Math.cos(Math.PI / (Math.max(...orders) - Math.min(...orders))));
    const inertia = this.parts.reduce((top, part) => (part.order > top.order ? part : top));
    const lightest = inertia.reaction.reduce((least, value) => Math.min(least, Math.abs(value) || Infinity), Infinity);
    const outweighs = (s: number): boolean =>
      symbolOf(inertia, complex(s)).re * lightest >
      this.parts.reduce(
        (sum, part, k) =>
          sum + (part === inertia ? 0 : symbolOf(part, complex(s)).re * (stiffness[k] + largest(part.reaction))),
        0,
      );
    let frequency = 1 / time;
    while (!outweighs(frequency) && frequency * time * damping < DIED && frequency * time < GROWTH.tried)
      frequency *= 1.1;
    return frequency;
  }

  /** Whether a Robin condition feeds the solution. Its weights sum to its coefficient of the value. */
  private gainsAtBoundary(): boolean {
    const [{ starts, columns }, [, ...conditions]] = [this.space.pattern, this.space.laws];
    return this.parts.some(({ matrix }) =>
      conditions.some(({ rows }) =>
        rows.some((row) => {
          const [sum, own] = [
            matrix.subarray(starts[row], starts[row + 1]).reduce((a, b) => a + b),
            matrix[columns.indexOf(row, starts[row])],
          ];
          return sum * (own - sum) < -1e-6 * own ** 2;
        }),
      ),
    );
  }

  /** Unless it has to be sure, the signs of the coefficients may settle it. */
  private isBeyondModes(s: number, mustSolve: boolean): boolean {
    const {
      laws: [equation],
      nodes,
    } = this.space;
    const sumAt = (at: number, key: "reaction" | "diffusion"): Float64Array =>
      this.parts.reduce<Float64Array>(
        (sum, part) => addMultiple(sum, symbolOf(part, complex(at)).re, part[key]),
        new Float64Array(equation.rows.length),
      );
    const total = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);
    const sign = Math.sign(-total(sumAt(s, "diffusion")) || total(sumAt(1e9 * s, "reaction")));
    if (!mustSolve && sumAt(s, "reaction").every((value) => sign * value >= 0)) return true;
    const source = new Float64Array(nodes[0].length);
    for (const row of equation.rows) source[row] = sign;
    const response = sparseSolver(this.matrixAt(complex(s)))(asComplex(source));
    if (!response) return false;
    const values = realParts(response).sort();
    return values[0] > -0.3 * values[values.length - 1];
  }
}
