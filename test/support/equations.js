// The papers' differential equations, run from the scenes in the fixture.
import { readFileSync } from "node:fs";

const read = (name) => JSON.parse(readFileSync(new URL(`../fixtures/${name}.json`, import.meta.url), "utf8")).problems;
export const [problems, partialProblems] = ["equations", "partial-equations"].map(read);

/** What the run's figures measure. `solveEquation` is the package's, from the source or as it is built. */
export async function errorOf(solveEquation, problem, run) {
  const scene = { ...problem.scene, ...run.with, estimate: false };
  const { columns, errors, report } = await solveEquation(scene);
  const [points, values] = Object.values(columns);
  if (run.against) {
    const [, others] = Object.values((await solveEquation({ ...scene, solver: run.against })).columns);
    return Math.max(...values.map((value, k) => Math.abs(value - others[k])));
  }
  if (run.norm === "l2") return report.error.rms * Math.sqrt((values.length * (points.at(-1) - points[0])) / scene.n);
  if (!run.at) return report.error.max;
  const [own] = Object.values(errors);
  return Math.max(...run.at.map((at) => Math.abs(own[points.findIndex((point) => Math.abs(point - at) < 1e-9)])));
}

/** Each takes several seconds, so only `npm run fidelity` runs them. */
export const isSlow = ({ scene: { domain } }, { with: { n } }) => (domain.y || domain.radius) && n >= 39;

/** At most twice the recomputed error, or else at the level of rounding. */
export const limitOf = ({ recomputed }) => Math.max(2 * recomputed, 1e-12);
