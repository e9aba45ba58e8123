// The papers' differential equations, run from the scenes in the fixture.
import { readFileSync } from "node:fs";

const read = (name) => JSON.parse(readFileSync(new URL(`../fixtures/${name}.json`, import.meta.url), "utf8")).problems;
export const problems = read("equations");
export const partialProblems = read("partial-equations");

/**
 * The error that the run's figures measure, and the size of the solution. `solveEquation` is the package's, from the
 * source or as it is built.
 */
export async function measure(solveEquation, problem, run) {
  const scene = { ...problem.scene, ...run.with, estimate: false };
  const solution = await solveEquation(scene);
  const other = run.against && (await solveEquation({ ...scene, solver: run.against }));
  const values = solution.columns.u ?? Object.values(solution.columns)[1];
  const size = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return { error: errorOf(solution, other, run, scene.n), size };
}

function errorOf({ columns, errors, report }, other, { norm, at }, n) {
  const [points, values] = Object.values(columns);
  if (other) {
    const [, otherValues] = Object.values(other.columns);
    return Math.max(...values.map((value, k) => Math.abs(value - otherValues[k])));
  }
  if (norm === "l2") return report.error.rms * Math.sqrt((values.length * (points.at(-1) - points[0])) / n);
  if (!at) return report.error.max;
  const [ownErrors] = Object.values(errors);
  const indexOf = (place) => points.findIndex((point) => Math.abs(point - place) < 1e-9);
  return Math.max(...at.map((place) => Math.abs(ownErrors[indexOf(place)])));
}

/** Each takes several seconds, so only `npm run fidelity` runs them. */
export const isSlow = ({ scene: { domain } }, { with: { n } }) => (domain.y || domain.radius) && n >= 39;

/** An error above this is the scheme's own, and too large for rounding or for the choice of stencils to move it. */
const LARGE_ERROR = 0.02;

/**
 * The least and the greatest error that a run on a partial equation may have. A large error has to be met from both
 * sides, since an answer of zeros would keep below it. A small one may be twice the recomputed one, or at rounding level.
 */
export function allowedErrors({ recomputed }) {
  if (recomputed > LARGE_ERROR) return { least: 0.98 * recomputed, most: 1.02 * recomputed };
  return { least: 0, most: Math.max(2 * recomputed, 1e-12) };
}
