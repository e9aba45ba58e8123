import type { Backends } from "../../../kernel/backends/backends.ts";
import type { Complex } from "../../../numbers/complex.ts";
import { answer } from "../../../numbers/sparse/worker.ts";
import script from "../../../numbers/sparse/worker.ts?script";
import type { Pause } from "../../../pause.ts";
import { SolverError } from "../../solver-error.ts";
import type { DataTransform } from "./data-transform.ts";
import type { Quadrature } from "./inversion.ts";
import type { TransformedProblem } from "./transformed.ts";

/** Threads pay for a matrix with at least this many entries. */
const THREADED_ENTRIES = 8000;

/** Solves a transformed problem at the points of quadratures, and sums. Equal points share their solution. */
export class Inverter {
  private readonly problem: TransformedProblem;
  private readonly pause: Pause;
  private readonly backends: Backends;
  private readonly solutionsByPoint = new Map<string, Float64Array>();

  constructor(problem: TransformedProblem, pause: Pause, backends: Backends) {
    this.problem = problem;
    this.pause = pause;
    this.backends = backends;
  }

  /** Gives u = Re sum_j w_j U(s_j) at each row. */
  async invert(quadrature: Quadrature, data: DataTransform, onPoint: () => void): Promise<Float64Array> {
    const solutions = await this.solveAll(quadrature, data, onPoint);
    const values = new Float64Array(solutions[0].length / 2);
    for (const [j, { weight }] of quadrature.entries()) {
      const solution = solutions[j];
      for (let i = 0; i < values.length; i++) {
        values[i] = values[i] + weight.re * solution[2 * i] - weight.im * solution[2 * i + 1];
      }
    }
    return values;
  }

  forgetSolutions(): void {
    this.solutionsByPoint.clear();
  }

  /** Keeps one point in progress for each core. */
  private async solveAll(quadrature: Quadrature, data: DataTransform, onPoint: () => void): Promise<Float64Array[]> {
    const solutions: Float64Array[] = [];
    let next = 0;
    const work = async (): Promise<void> => {
      while (next < quadrature.length) {
        const j = next;
        next++;
        const { point } = quadrature[j];
        const key = `${point.re} ${point.im}`;
        solutions[j] = this.solutionsByPoint.get(key) ?? (await this.solveAt(point, data));
        this.solutionsByPoint.set(key, solutions[j]);
        onPoint();
      }
    };
    try {
      await Promise.all(Array.from({ length: this.backends.platform.cores }, work));
    } finally {
      // After one failure, the other cores must take no more points.
      next = quadrature.length;
    }
    return solutions;
  }

  private async solveAt(s: Complex, data: DataTransform): Promise<Float64Array> {
    await this.pause();
    const system = { matrix: this.problem.matrixAt(s), right: this.problem.rightAt(s, data) };
    const solveHere = (): Float64Array | undefined => answer(system)[0];
    const isLarge = system.matrix.columns.length >= THREADED_ENTRIES;
    const solution = isLarge ? await this.backends.threads(script).ask(system, [], solveHere) : solveHere();
    if (solution) return solution;
    throw new SolverError(
      "a linear system of the transform is singular or too ill-conditioned; check the conditions, or change n or the settings",
    );
  }
}
