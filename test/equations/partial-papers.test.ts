import { describe, expect, test } from "vitest";
import { solveEquation } from "../../src/fde-node.ts";
import { errorOf, isSlow, limitOf, partialProblems } from "../support/equations.js";

describe.each(partialProblems)("$paper, $example", (problem) => {
  const quick = problem.runs.filter((run) => !isSlow(problem, run));
  test.each(quick.map((run) => [JSON.stringify(run.with), run]))("%s", async (_, run) =>
    expect(await errorOf(solveEquation, problem, run)).toBeLessThanOrEqual(limitOf(run)),
  );
});
