import { afterAll, beforeAll } from "vitest";
import { GRAPHICS, launchChromium, pageWith } from "../support/browser.ts";
import { testKernels } from "../support/kernel-suite.ts";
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
