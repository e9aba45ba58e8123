import { describe, expect, test } from "vitest";
import * as dynplane from "../../src/node.ts";
import { allButFirst, testEach } from "../support/slow.ts";
import { coarseOutcome, log10Of, runTable, tables } from "../support/tables.js";

const tablesOf = (...papers) => Object.keys(tables).filter((path) => papers.includes(path.split("/")[0]));
const ratioOf = (ours, theirs) => 10 ** (log10Of(ours) - log10Of(theirs));

test("the fixture has every row", () => {
  const count = (...papers) => tablesOf(...papers).flatMap((path) => tables[path]).length;
  expect([count("mcct", "actv"), count("conformable", "caputo")]).toEqual([121, 285]);
});

describe("systems", () => {
  testEach(tablesOf("mcct", "actv"), (path) => /actv.table[2-6]|mcct.table3/.test(path))("%s", async (path) => {
    for (const { name, run, recomputed, digits } of await runTable(dynplane, path)) {
      expect(run.outcome, name).toBe(recomputed.outcome);
      if (run.outcome !== "converged") {
        expect([run.x, run.step, run.residual, run.acoc], name).toEqual([null, null, null, null]);
        continue;
      }
      expect(run.iterations, name).toBe(recomputed.iterations);
      expect(run.x.map(Number), name).toEqual(
        recomputed.x.map((part) => expect.closeTo(part, Math.abs(part) > 100 ? 1 : 5)),
      );
      for (const key of ["step", "residual"])
        if (log10Of(recomputed[key]) > 10 - digits)
          expect(ratioOf(run[key], recomputed[key]), `${name} ${key}`).toBeCloseTo(1, 4);
      if (recomputed.acoc !== null) expect(run.acoc, name).toBeCloseTo(recomputed.acoc, 3);
    }
  });
});

describe("conformable methods, in float64", () => {
  testEach(tablesOf("conformable"))("%s", async (path) => {
    const rows = (await runTable(dynplane, path)).filter(({ isSensitive }) => !isSensitive);
    expect(rows.length).toBeGreaterThanOrEqual(5);
    for (const { name, run, recomputed } of rows) {
      expect([coarseOutcome(run), run.iterations], name).toEqual([recomputed.outcome, recomputed.iterations]);
      if (run.outcome !== "converged") continue;
      // At a double root the run stops 1e-4 short of it.
      expect(run.x.map(Number), name).toEqual(recomputed.x.map((part) => expect.closeTo(part, 6)));
      expect(ratioOf(run.step, recomputed.step), name).toBeCloseTo(1, 2);
      // Rounding, times a slope of up to 42.
      expect(Math.abs(run.residual - recomputed.residual), name).toBeLessThan(0.005 * recomputed.residual + 2e-14 * 42);
      if (recomputed.acoc !== null) expect(run.acoc, name).toBeCloseTo(recomputed.acoc, 1.7);
    }
  });
});

describe("Caputo methods", () => {
  testEach(tablesOf("caputo"), allButFirst)("%s, in 30 digits", async (path) => {
    for (const { name, run, recomputed } of await runTable(dynplane, path)) {
      expect([run.outcome, run.iterations], name).toEqual(["completed", recomputed.iterations]);
      expect(dynplane.Decimal.from(run.x[0]).minus(dynplane.Decimal.from(recomputed.x[0])).log10(), name).toBeLessThan(
        -18,
      );
      for (const key of ["step", "residual"])
        expect(Math.abs(ratioOf(run[key], recomputed[key]) - 1), name).toBeLessThan(5e-4);
    }
  });

  testEach(tablesOf("caputo"))("%s, in float64 and until the step or the residual is below 1e-10", async (path) => {
    const freed = ({ methods }) => ({
      digits: undefined,
      tol: 1e-10,
      maxIter: 500,
      methods: methods.map(({ iterations: _, ...entry }) => entry),
    });
    for (const { name, run, recomputed } of await runTable(dynplane, path, freed))
      expect([run.outcome, run.iterations], name).toEqual(["converged", recomputed.untilEither]);
  });
});
