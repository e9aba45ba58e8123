import type { Backends } from "../../kernel/backends/backends.ts";
import type { Complex } from "../../numbers/complex.ts";
import { answer } from "../../numbers/sparse/worker.ts";
import script from "../../numbers/sparse/worker.ts?script";
import type { Pause } from "../../pause.ts";
import { SolverError } from "../solver-error.ts";
import type { DataTransform } from "./data-transform.ts";
import type { Rule } from "./inversion.ts";
import type { Transformed } from "./transformed.ts";

/** Entries of a matrix, from which threads pay. */
const THREADED = 8000;

/** The real part of the weighted sum of the solutions at a rule's points. Rules share the solutions at equal points. */
export class Inverter {
  private readonly problem: Transformed;
  private readonly pause: Pause;
  private readonly backends: Backends;
  private readonly known = new Map<string, Float64Array>();

  constructor(problem: Transformed, pause: Pause, backends: Backends) {
    [this.problem, this.pause, this.backends] = [problem, pause, backends];
  }

  async sum(rule: ReturnType<Rule>, data: DataTransform, onPoint: () => void): Promise<Float64Array> {
    const [waiting, solutions] = [[...rule.keys()].reverse(), [] as Float64Array[]];
    const work = async (): Promise<void> => {
      for (let k = waiting.pop(); k !== undefined; k = waiting.pop()) {
        const { point } = rule[k];
        const key = `${point.re} ${point.im}`;
        solutions[k] = this.known.get(key) ?? (await this.solve(point, data));
        this.known.set(key, solutions[k]);
        onPoint();
      }
    };
    await Promise.all(Array.from({ length: this.backends.platform.cores }, work)).finally(() => waiting.splice(0));
    return new Float64Array(solutions[0].length / 2).map((_, i) =>
      rule.reduce(
        (sum, { weight }, k) => sum + weight.re * solutions[k][2 * i] - weight.im * solutions[k][2 * i + 1],
        0,
      ),
    );
  }

  forget(): void {
    this.known.clear();
  }

  private async solve(s: Complex, data: DataTransform): Promise<Float64Array> {
    await this.pause();
    const request = { matrix: this.problem.matrixAt(s), right: this.problem.rightAt(s, data) };
    const here = (): Float64Array | undefined => answer(request)[0];
    const solution =
      request.matrix.columns.length >= THREADED ? await this.backends.threads(script).ask(request, [], here) : here();
    if (solution) return solution;
    throw new SolverError(
      "a linear system of the transform is singular or too ill-conditioned; check the conditions, or change n or the settings",
    );
  }
}
