import { describe, expect } from "vitest";
import { solveEquation } from "../../src/fde-node.ts";
import { errorOf, isSlow, limitOf, partialProblems } from "../support/equations.js";
import { testEach } from "../support/slow.ts";

describe.each(partialProblems)("$paper, $example", (problem) => {
  const quick = problem.runs.filter((run) => !isSlow(problem, run));
  testEach(
    quick.map((run) => [JSON.stringify(run.with), run]),
    (_, k) => k > 0,
  )("%s", async (_, run) => expect(await errorOf(solveEquation, problem, run)).toBeLessThanOrEqual(limitOf(run)));
});
