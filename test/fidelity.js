// Counts the published table rows and errors that the built package reproduces. With --list, it names the other rows.

import { solveEquation } from "../dist/fde-node.js";
import * as dynplane from "../dist/node.js";
import { allowedErrors, measure, partialProblems, problems } from "./support/equations.js";
import { coarseOutcome, log10Of, runTable, tables } from "./support/tables.js";

/** To one unit of the last printed digit, or to 5e-5 of the value. */
function agrees(ours, printed) {
  const [mantissa, exponent = 0] = printed.split("e");
  const unit = 10 ** -(mantissa.split(".")[1]?.length ?? 0);
  return (
    Math.abs(10 ** (log10Of(ours) - Number(exponent)) - Number(mantissa)) <= Math.max(1.001 * unit, 5e-5 * mantissa)
  );
}

function verdictOf({ run, published, digits }) {
  if (published.outcome)
    return [coarseOutcome(run), run.x === null && "failed"].includes(published.outcome) ? "whole" : "neither";
  if (run.x === null || run.iterations !== published.iterations) return "neither";
  // ACTV prints 0 for what is below float64's range. In float64, rounding moves a residual by up to about 1e-12.
  const noise = Math.max(10 - digits, published.residual === "0" ? -308 : -Infinity);
  const isNoise = digits
    ? [run.residual, published.residual].every((size) => log10Of(size) < noise)
    : Math.abs(run.residual - published.residual) < 1e-12;
  const acocAgrees =
    !published.acoc || (run.acoc !== null && agrees(Math.abs(run.acoc), published.acoc.replace("-", "")));
  return agrees(run.step, published.step) && (isNoise || agrees(run.residual, published.residual)) && acocAgrees
    ? "whole"
    : "count";
}

const WORDS = { whole: "reproduced", count: "the iteration count only", neither: "not reproduced" };
const papers = {};
for (const path of Object.keys(tables)) {
  const [paper] = path.split("/");
  papers[paper] ??= { whole: 0, count: 0, neither: 0 };
  for (const row of await runTable(dynplane, path)) {
    const verdict = verdictOf(row);
    papers[paper][verdict]++;
    if (verdict !== "whole" && process.argv.includes("--list")) console.log(`${path}, ${row.name}: ${WORDS[verdict]}`);
  }
}
for (const [paper, counts] of Object.entries(papers))
  console.log(
    `${paper}: ${Object.entries(counts)
      .map(([verdict, count]) => `${count} ${WORDS[verdict]}`)
      .join(", ")}`,
  );

const equations = {};
for (const problem of [...problems, ...partialProblems]) {
  const counts = { runs: 0, published: 0, near: 0, smaller: 0, larger: 0 };
  for (const run of problem.runs.filter(({ end }) => !end)) {
    const { error } = await measure(solveEquation, problem, run);
    counts.runs++;
    const { least, most } = partialProblems.includes(problem)
      ? allowedErrors(run)
      : { least: 0, most: Math.max(1.02 * run.recomputed, 1e-10) };
    if (!(error >= least && error <= most)) {
      console.log(`${problem.paper}, ${problem.example}: ${error} and not ${run.recomputed}`);
      process.exitCode = 1;
    }
    if (run.published === undefined) continue;
    const ratio = error / run.published;
    counts.published++;
    if (ratio > 1.25) counts.larger++;
    else if (ratio < 0.8) counts.smaller++;
    else counts.near++;
  }
  equations[problem.paper] ??= {};
  for (const [key, count] of Object.entries(counts))
    equations[problem.paper][key] = (equations[problem.paper][key] ?? 0) + count;
}
for (const [paper, { runs, published, near, smaller, larger }] of Object.entries(equations))
  console.log(
    `${paper}: ${runs} runs, ${published} with a published error: ours is ${near} times near it, ${smaller} smaller and ${larger} larger`,
  );
