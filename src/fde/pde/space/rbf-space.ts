import { addMultiple } from "../../../numbers/least-squares.ts";
import { type Pattern, patternOf } from "../../../numbers/sparse/matrix.ts";
import type { Pause } from "../../../pause.ts";
import type { SolverSettings } from "../../../scene/scene.ts";
import type { Domain, Position } from "../../problem/domain.ts";
import type { Problem } from "../../problem/problem.ts";
import { AXES } from "../../problem/slots.ts";
import { brief } from "../../solver-error.ts";
import { type Cloud, cloudOf } from "./cloud.ts";
import { finiteOn, type Law, lawsOn, sitesAt } from "./laws.ts";
import type { LocalFit } from "./local-fit.ts";
import { onNodes, type Space } from "./space.ts";
import { Stencils } from "./stencils.ts";

/** Beyond this condition number, rounding is as large as the weights. */
const ILL_CONDITIONED = 1e15;

/**
 * Local radial basis functions, after Kamran and others, Mathematics 8, 1972 (2020). The coefficients are the values at
 * the nodes, and a derivative L at node i is a weighted sum over its stencil: (L u)(x_i) ≈ sum_j w_ij u(x_j).
 */
export async function rbfSpace(problem: Problem, n: number, pause: Pause): Promise<Space> {
  const { settings = {} } = problem.scene;
  const domain = problem.space as Domain;
  const [startTime] = problem.interval;
  const cloud = cloudOf(domain, n);
  const { nodes } = cloud;
  const { equation, conditions, normals } = lawsOn(problem, cloud);
  const laws = [equation, ...conditions];
  const stencils = new Stencils(nodes, settings, domain.level);
  const { pattern, weights } = await derivativeMatrices(stencils, laws, normals, pause);
  return {
    nodes,
    laws,
    pattern,
    weights,
    warnings: warningsOf(stencils, settings),
    coefficientsOf(profile) {
      const values = sitesAt(problem, nodes).compile(profile)([startTime]);
      return finiteOn(nodes, undefined, values, "initial");
    },
    solution: (coefficients) => onNodes(nodes, coefficients, domain.level),
  };
}

/** Each row gets only the derivatives that its law has. A row whose law has none needs no stencil. */
async function derivativeMatrices(
  stencils: Stencils,
  laws: readonly Law[],
  normals: Cloud["normals"],
  pause: Pause,
): Promise<Pick<Space, "pattern" | "weights">> {
  const membersByRow = normals.map((_, row): readonly number[] => [row]);
  const rowsByDerivative = new Map<string, Float64Array[]>();
  for (const { terms, rows } of laws) {
    const derivatives = new Set(terms.map(({ space }) => space).filter((letters) => letters !== ""));
    if (derivatives.size === 0) continue;
    // A law that holds at no node still has matrices, which are 0.
    for (const letters of derivatives) if (!rowsByDerivative.has(letters)) rowsByDerivative.set(letters, []);
    for (const row of rows) {
      await pause();
      const { fit, members } = stencils.around(row);
      membersByRow[row] = members;
      for (const letters of derivatives) {
        const matrixRows = rowsByDerivative.get(letters) as Float64Array[];
        matrixRows[row] = letters === "n" ? normalWeights(fit, normals[row] ?? []) : fit.weights(letters);
      }
    }
  }
  const identity = membersByRow.map((members, row) => Float64Array.from(members, (member) => (member === row ? 1 : 0)));
  rowsByDerivative.set("", identity);

  const pattern = patternOf(membersByRow);
  const weights = new Map<string, Float64Array>();
  for (const [letters, matrixRows] of rowsByDerivative) weights.set(letters, packed(pattern, matrixRows));
  return { pattern, weights };
}

/** The weights of ∂u/∂n = n_x u_x + n_y u_y + n_z u_z. */
function normalWeights(fit: LocalFit, normal: Position): Float64Array {
  const alongAxes = normal.map((part, axis): Float64Array => fit.weights(AXES[axis]).map((weight) => part * weight));
  return alongAxes.reduce((sum, weights) => addMultiple(sum, 1, weights));
}

/** The entries of a matrix from its rows. A row that is left out is 0. */
function packed({ starts, columns }: Pattern, rows: readonly (Float64Array | undefined)[]): Float64Array {
  const values = new Float64Array(columns.length);
  for (const [row, weights] of rows.entries()) if (weights) values.set(weights, starts[row]);
  return values;
}

function warningsOf({ condition }: Stencils, { degree }: SolverSettings): string[] {
  const warnings: string[] = [];
  if (condition > ILL_CONDITIONED)
    warnings.push(
      `the stencils are ill-conditioned (${brief(condition, 2).toExponential()}), so rounding may spoil their weights; raise shape in settings, or remove it`,
    );
  if (degree === "none")
    warnings.push(
      "without a polynomial the error stops falling as n grows, and may be larger than estimated; remove degree from settings",
    );
  return warnings;
}
