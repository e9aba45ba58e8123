import { expect } from "vitest";
import { render } from "../../src/node.ts";
import { planes } from "../fixtures/convergence-shares.json";
import { examplePanel } from "./examples.ts";
import { testEach } from "./slow.ts";

/** `points` is the allowed difference, in percent. */
export function testConvergencePlanes(device, points, isSlow) {
  testEach(planes, isSlow)(
    `$scene, panel $panel, has the recomputed shares in ${device.precision}`,
    async (expected) => {
      const { report } = await render({ ...(await examplePanel(expected)), ...device });
      expect(report).toMatchObject(device);
      const shares = [report.converged, ...report.attractors.map(({ share }) => share)];
      expect(shares).toHaveLength(expected.shares.length + 1);
      for (const [k, percent] of [expected.converged, ...expected.shares].entries())
        expect(Math.abs(100 * shares[k] - percent)).toBeLessThanOrEqual(points);
    },
  );
}
