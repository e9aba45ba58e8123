// Kernels find a family's points by their own means, and the reference takes the host's. So whole planes are compared.

import { expect } from "vitest";
import { shareEqual } from "../../src/kernel/tiles/sample.ts";
import { render } from "../../src/node.ts";
import { testEach } from "./slow.ts";

const KING = { f: "z^2 - 1", method: "king", x: [-3.5, -1.5], y: [-0.6, 0.6] };
const CUBIC_KING = { f: "z^3 - 1", method: "king", x: [-5, -1], y: [-2, 2] };
const MCCT = { f: "z^2 - 1", method: "mcct", x: [-12, 4], y: [-7, 9] };
const ONE_ROOT = { roots: [[1, 0]] };

/** The odd height puts a row on the real axis, which the host has to do. The width is no multiple of a stretch. */
const SIZE = [45, 21];

export const PARAMETER_PLANES = [
  // The polynomials have the degrees 3 and 4, and then 1, 2 and 6.
  { ...MCCT },
  { ...CUBIC_KING },
  { ...KING },
  { map: "z^4 / 4 + c z^2 / 2 + z^3 / 3", x: [-7, 3] },
  { f: "z^3 - 2z + 2", method: "chebyshev-halley", x: [0, 5], y: [-2, 2] },
  // The branches have to come in the host's order.
  { ...MCCT, branch: 1 },
  { ...MCCT, branch: 2 },
  { ...CUBIC_KING, branch: 3 },
  { map: "z^3 - 3c z + 1/2", branch: 2, x: [-1, 1], y: [-1, 1] },
  { ...KING, ...ONE_ROOT, branch: 2 },
  { f: "z^3 - 1", method: "chebyshev-halley", ...ONE_ROOT, branch: 2 },
  // The degree drops at the pixels 1.5 and 2, and a root is 0 at the pixels 0 and 0.5.
  { f: "z^2 - 1", method: "chebyshev-halley", x: [-0.5, 5], y: [-2.5, 2.5] },
  // The critical points are 0 and infinity.
  { map: "z^2 / (1 + c z^2)" },
  // The first formula has no value at the middle pixel, where the second takes its number.
  { ...KING, critical: ["1 / beta", "sqrt(beta + 3)"], branch: 1, x: [-2.75, 2.75], y: [-2.5, 2.5] },
  // The powers of these points overflow float32.
  { ...MCCT, f: "z^2 - 1e12", tol: 1e3 },
].map((scene) => ({ kind: "parameter", size: SIZE, escapeRadius: scene.map && 1e6, ...scene }));

export const STABILITY_PLANES = [
  { ...MCCT, x: [-500, 500], y: [-500, 500] },
  { ...MCCT, branch: 2 },
  { ...MCCT, branch: 6 },
  { ...CUBIC_KING },
  { f: "z^2 - 1", method: "chebyshev-halley", x: [-0.5, 5], y: [-2.5, 2.5] },
  { map: "c z (1 - z)" },
].map((scene) => ({ kind: "stability", size: SIZE, ...scene }));

export function testParameterPlanes(device, isSlow) {
  const required = device.precision === "f32" ? { labels: 0.99, counts: 0.97 } : { labels: 0.997, counts: 0.99 };
  testEach(PARAMETER_PLANES, isSlow)(`%j is the reference's in ${device.precision}`, async (scene) => {
    const plane = await render({ ...scene, ...device });
    const expected = await render({ ...scene, backend: "reference" });
    expect(plane.report).toMatchObject(device);
    expect(new Set(expected.iterations).size).toBeGreaterThan(3);
    // Formats overflow at different sizes, so only the counts of the orbits that reach a root are comparable.
    const reaches = ({ label }) => label.map((one) => Number(one === 0));
    const counts = ({ label, iterations }) => iterations.map((count, k) => (label[k] === 0 ? count : 0));
    expect(shareEqual(reaches(plane), reaches(expected))).toBeGreaterThanOrEqual(required.labels);
    expect(shareEqual(counts(plane), counts(expected))).toBeGreaterThanOrEqual(required.counts);
    expect(plane.report.converged).toBe(plane.label.filter((one) => one === 0).length / plane.label.length);
  });
}
