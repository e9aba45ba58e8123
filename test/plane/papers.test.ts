import { expect } from "vitest";
import { render } from "../../src/node.ts";
import { planes } from "../fixtures/plane-shares.json";
import { examplePanel } from "../support/examples.ts";
import { allButOneIn, testEach } from "../support/slow.ts";

testEach(planes, allButOneIn(4))("$scene, panel $panel, has the recomputed shares", async (expected) => {
  const { report } = await render(await examplePanel(expected));
  const near = (actual, wanted) => expect(Math.abs(actual - wanted)).toBeLessThanOrEqual(expected.tolerance);
  expect(report.attractors).toHaveLength(expected.roots.length);
  expected.roots.forEach(([x, y], k) => {
    near(report.attractors.find(({ points: [[u, v]] }) => Math.hypot(u - x, v - y) < 1e-12).share, expected.shares[k]);
  });
  const { limit, escaped, singular, stalled } = report.outcomes;
  near(stalled, expected.stalled);
  near(limit + escaped + singular, expected.none);
  if (report.converged > 0.01) expect(Math.abs(report.meanIterations / expected.meanIterations - 1)).toBeLessThan(0.01);
});
