// The papers' differential equations, run from the scenes in the fixture.
import { readFileSync } from "node:fs";

export const { problems } = JSON.parse(readFileSync(new URL("../fixtures/equations.json", import.meta.url), "utf8"));

/** What the run's figures measure. `solveEquation` is the package's, from the source or as it is built. */
export async function errorOf(solveEquation, problem, run) {
  const scene = { ...problem.scene, ...run.with, estimate: false };
  const { columns, errors, report } = await solveEquation(scene);
  const [points, values] = Object.values(columns);
  if (run.against) {
    const [, others] = Object.values((await solveEquation({ ...scene, solver: run.against })).columns);
    return Math.max(...values.map((value, k) => Math.abs(value - others[k])));
  }
  if (!run.at) return report.error.max;
  const [own] = Object.values(errors);
  return Math.max(...run.at.map((at) => Math.abs(own[points.findIndex((point) => Math.abs(point - at) < 1e-9)])));
}
