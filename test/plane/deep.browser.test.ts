import { afterAll, beforeAll, describe, expect } from "vitest";
import { GRAPHICS, launchChromium, pageWith } from "../support/browser.ts";
import { DF64_VIEWS, expectLabels } from "../support/deep-views.ts";
import { testEach } from "../support/slow.ts";

describe.each([
  ["webgpu", "swiftShader", /swiftshader/i],
  ["webgl", "swiftShader", /swiftshader/i],
  ["webgl", "llvmpipe", /llvmpipe/],
])("df64 in %s on %s", (backend, graphics, device) => {
  let browser;
  let page;
  beforeAll(async () => {
    browser = await launchChromium([], GRAPHICS[graphics]);
    page = await pageWith(browser, "dist/index.js", "dynplane");
  });
  afterAll(() => browser?.close());

  testEach(DF64_VIEWS, (_, k) => k > 0)("$name is as mpmath has it", async ({ scene, label }) => {
    const drawn = await page.evaluate(
      async (given) => {
        const plane = await dynplane.render(given);
        return { label: [...plane.label], report: plane.report };
      },
      { ...scene, backend, precision: "df64" },
    );
    expect(drawn.report).toMatchObject({
      backend,
      precision: "df64",
      device: expect.stringMatching(device),
      rechecked: 0,
    });
    expectLabels(drawn.label, label);
  });
});
