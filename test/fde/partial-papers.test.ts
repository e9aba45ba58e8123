import { describe, expect } from "vitest";
import { solveEquation } from "../../src/fde-node.ts";
import { allowedErrors, isSlow, measure, partialProblems } from "../support/equations.js";
import { testEach } from "../support/slow.ts";

describe.each(partialProblems)("$paper, $example", (problem) => {
  const runs = problem.runs.filter((run) => !isSlow(problem, run)).map((run) => [JSON.stringify(run.with), run]);
  const isLarge = ["where", "radius", "z"].some((key) => key in problem.scene.domain);
  testEach(runs, (_, k) => k > 0 || isLarge)("%s", async (_, run) => {
    const { error, size } = await measure(solveEquation, problem, run);
    const { least, most } = allowedErrors(run);
    expect(error).toBeGreaterThanOrEqual(least);
    expect(error).toBeLessThanOrEqual(most);
    // A bound from above means something only if it is well below the solution itself.
    if (least === 0) expect(most).toBeLessThan(size / 2);
  });
});
