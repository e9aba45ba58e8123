import { afterAll, beforeAll, expect, test } from "vitest";
import { shareEqual } from "../../src/kernel/tiles/sample.ts";
import { render } from "../../src/node.ts";
import { launchChromium, pageWith } from "../support/browser.ts";

let browser;
let page;

beforeAll(async () => {
  browser = await launchChromium();
  page = await pageWith(browser, "dist/index.js", "dynplane");
});

afterAll(() => browser?.close());

test.each([
  ["wasm", { f: "z^3 - 1", method: "mcct", size: 700 }, /threads?$/],
  ["webgpu", { f: "z^5 - 1", method: "fnm", maxIter: 20, size: 120 }, /software/],
  ["webgpu", { f: "sin(z) - z^2 + 1", method: "halley", size: 120 }, /software/],
  ["webgpu", { f: ["log(x1 + 1.5) - x2/3", "x1 + 2^x2 - 3"], size: 120 }, /software/],
])("the built library draws on %s in Chromium: %j", async (backend, scene, device) => {
  const drawn = await page.evaluate(
    async (given) => {
      const { label, report } = await dynplane.render(given);
      return { label: label.join(), report };
    },
    { ...scene, backend },
  );
  expect(drawn.report).toMatchObject({ backend, device: expect.stringMatching(device) });
  const expected = await render({ ...scene, precision: "f64" });
  expect(shareEqual(Int32Array.from(drawn.label.split(",")), expected.label)).toBeGreaterThan(0.99);
});
