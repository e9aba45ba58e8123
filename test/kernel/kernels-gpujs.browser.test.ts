import { createRequire } from "node:module";
import { afterAll, beforeAll, expect, test } from "vitest";
import { GRAPHICS, launchChromium, pageWith } from "../support/browser.ts";

let browser;
let page;

beforeAll(async () => {
  browser = await launchChromium([], GRAPHICS.llvmpipe);
  page = await pageWith(browser, "test/support/kernel-page.ts", "harness");
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve("gpu.js/dist/gpu-browser.js") });
});

afterAll(() => browser?.close());

test("in a page with WebGL2, gpu.js runs on it and says so", async () => {
  const devices = await page.evaluate(() => harness.backends.devices());
  expect(devices.find(({ backend }) => backend === "gpujs").device).toContain("mode webgl2");
});

test.each([
  { f: "z^3 - 0.6z + 0.8", method: "mcct" },
  { f: "z^12 - z - 1", method: "halley", maxIter: 40 },
  { f: "sin(z) - z^2 + 1", method: "fnm", nodes: 12 },
  { f: ["log(x1 + 1.5) - x2/3", "x1 + 2^x2 - 3"], method: "traub" },
  { kind: "parameter", map: "z^2 + c", vary: "c", escapeRadius: 10 },
])("%j agrees with the reference", async (keys) => {
  const scene = { x: [-2.03, 1.97], y: [-1.96, 2.05], size: [51, 41], maxIter: 25, ...keys };
  const { shares, converged } = await page.evaluate((one) => harness.checks.agreement(["gpujs f32"], one), scene);
  expect(converged).toBeGreaterThan(20);
  expect(shares["gpujs f32"].roots).toBeGreaterThanOrEqual(0.99);
  expect(shares["gpujs f32"].counts).toBeGreaterThanOrEqual(0.97);
});

test("an orbit is followed past 65535 iterations", async () => {
  expect(await page.evaluate(() => harness.checks.longOrbits("gpujs f32"))).toEqual([0, 0, 0, 70000, 70001, 70002]);
});
