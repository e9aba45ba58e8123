import { afterAll, beforeAll, expect, test } from "vitest";
import { GRAPHICS, launchChromium, pageWith } from "../support/browser.ts";
import { testKernels } from "../support/kernel-suite.ts";
import { PACKED_TILES } from "../support/packed-tiles.ts";
import { testRandomKernels } from "../support/random-kernels.ts";

let browser;
let page;

beforeAll(async () => {
  browser = await launchChromium([], GRAPHICS.llvmpipe);
  page = await pageWith(browser, "test/support/kernel-page.ts", "harness");
});

afterAll(() => browser?.close());

const inPage = (name) => [
  name,
  (...args) => page.evaluate(([key, list]) => harness.checks[key](...list), [name, args]),
];

testKernels(Object.fromEntries(["agreement", "missedArguments", "longOrbits", "longDrifts"].map(inPage)), [
  "webgl f32",
]);

testRandomKernels(Object.fromEntries([inPage("stepErrors")]), ["webgl f32"], 10);

test.each(PACKED_TILES)("WebGL packs and counts the tile %j", async (tile) => {
  expect(await page.evaluate((keys) => harness.packedTileFaults(harness.backends.webgl, keys), tile)).toEqual([]);
});

test("WebGL passes the self-test of infinities and NaN", async () => {
  expect(await page.evaluate(async () => (await harness.backends.webgl.connectTrusted(false)).name)).toMatch(
    /software/,
  );
});
