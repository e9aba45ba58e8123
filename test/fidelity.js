// Counts the published table rows that the built package reproduces. With --list, it names the others.
import * as dynplane from "../dist/node.js";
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
