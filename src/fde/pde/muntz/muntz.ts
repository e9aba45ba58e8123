import { LIMITS } from "../../../limits.ts";
import type { Domain } from "../../problem/domain.ts";
import type { Problem } from "../../problem/problem.ts";
import { type SolverRun, sizeOf } from "../../solver.ts";
import { brief, TooLargeError } from "../../solver-error.ts";
import { cellsOfNodes, cloudOf } from "../space/cloud.ts";
import { finiteOn } from "../space/laws.ts";
import { positionOf } from "../space/neighbours.ts";
import { onNodes, type Tabulated } from "../space/space.ts";
import { Ansatz } from "./ansatz.ts";
import { collocate } from "./collocation.ts";
import { GlobalBasis } from "./global-basis.ts";

/** The default step σ between two exponents. */
const DEFAULT_SIGMA = 0.3;
/** The cells of the grid on which the solution is given. */
const OUTPUT_CELLS = { line: 100, plane: 24 };
/** The result may miss the boundary data by this share of its size. */
const BOUNDARY_TOLERANCE = 1e-3;

/**
 * Solves for the whole interval of time at once, after Hu and others, CMES 138(2), 2024. In time the solution is a sum
 * of Müntz powers t^(a + σ m), where a is the highest order. In space it is a sum of functions around n centres.
 * `powersFor` gives the number of powers.
 */
export function byMuntzPowers(problem: Problem, powersFor: (n: number) => number): SolverRun {
  const [highestOrder] = problem.orders;
  const { sigma = DEFAULT_SIGMA } = problem.scene.settings ?? {};
  return async (n, pause, { onProgress }) => {
    const exponents = Array.from({ length: powersFor(n) }, (_, m) => highestOrder + sigma * m);
    if (exponents.length * n > LIMITS.denseUnknowns)
      throw new TooLargeError(
        `${n} centres with ${exponents.length} powers are too many for a dense system; lower them, or use rbf-theta`,
      );
    const ansatz = new Ansatz(problem, new GlobalBasis(problem, n), exponents);
    const q = await collocate(problem, ansatz, pause, onProgress);
    const solution = tabulate(problem, ansatz, q);

    const warnings: string[] = [];
    const miss = ansatz.boundaryMiss(q);
    if (miss > BOUNDARY_TOLERANCE * sizeOf(solution.values))
      warnings.push(
        `the result misses the boundary data by ${brief(miss, 2)}, which smooth functions over the whole domain cannot follow; use rbf-theta`,
      );
    return { ...solution, warnings };
  };
}

/** The solution at the wanted times, on a grid or on the user's nodes. */
function tabulate({ space, times, interval }: Problem, ansatz: Ansatz, q: Float64Array): Tabulated {
  const domain = space as Domain;
  const [from] = interval;
  const gridCells = domain.box.length === 1 ? OUTPUT_CELLS.line : OUTPUT_CELLS.plane;
  const { nodes } = cloudOf(domain, domain.nodes ? cellsOfNodes(domain) : gridCells);
  const factorsByNode = Array.from(nodes[0], (_, node) => ansatz.spaceFactorsAt(positionOf(nodes, node), ""));
  const values = times.map((time) => {
    const atNodes = Float64Array.from(factorsByNode, (factors) => ansatz.evaluate(factors, q, time - from, 0));
    return finiteOn(nodes, undefined, atNodes, "the solution");
  });
  return onNodes(nodes, values);
}
