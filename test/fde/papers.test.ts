import { describe, expect } from "vitest";
import { solveEquation } from "../../src/fde.ts";
import { measure, problems } from "../support/equations.js";
import { allButFirst, testEach } from "../support/slow.ts";

/** A contour's sum cancels, so that its rounding is far above a step's. */
const noiseOf = ({ solver }) => (solver === "laplace-hyperbola" ? 1e-10 : 1e-13);

describe.each(problems)("$paper, $example", (problem) => {
  const runs = problem.runs.map((run) => [JSON.stringify([run.with, run.at]), run]);
  testEach(runs, allButFirst)("%s", async (_, run) => {
    if (run.end) {
      const { columns } = await solveEquation({ ...problem.scene, ...run.with });
      expect([columns.x.at(-1), columns.y.at(-1)]).toEqual(run.end.map((part) => expect.closeTo(part, 7)));
      return;
    }
    const { error } = await measure(solveEquation, problem, run);
    const noise = noiseOf(problem.scene);
    if (run.recomputed < noise) expect(error).toBeLessThan(noise);
    else expect(Math.abs(error / run.recomputed - 1)).toBeLessThan(0.02);
  });
});
