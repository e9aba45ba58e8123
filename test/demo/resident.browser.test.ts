import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { workspaceAt } from "../../demo/state/address.ts";
import { render } from "../../src/node.ts";
import { GRAPHICS, launchChromium } from "../support/browser.ts";
import { after, drawn, openPage, painterOf, pixelsOf, shareLike, startExplorer } from "../support/explorer.ts";
import { countBytesRead } from "../support/read-back.js";

let server;
beforeAll(async () => {
  server = await startExplorer();
});
afterAll(() => server?.stop());

const sceneOf = (page) => workspaceAt(new URL(page.url()).hash).scene;

describe.each([
  ["webgpu", GRAPHICS.swiftShader],
  ["webgl", GRAPHICS.plain],
])("on %s", (backend, graphics) => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium([], graphics);
  });
  afterAll(() => browser?.close());

  test.each([
    ["f32", "center=[0.3,0.1]&width=3"],
    ["df64", "center=[-0.7937005259841,0]&width=1e-6"],
  ])("a drag in %s reads nothing back, and the check at rest only a little", async (precision, view) => {
    const figure = { iterationRange: [0, 100] };
    const keys = `maxIter=100&backend=${backend}&precision=${precision}&figure=${JSON.stringify(figure)}`;
    const page = await openPage(browser, `${server.url}#f=z^3-1&${keys}&${view}`);
    const likeness = () => {
      const { center, width: span } = sceneOf(page);
      return shareLike(page, { f: "z^3-1", maxIter: 100, center, height: span, figure });
    };
    const worker = await painterOf(page);
    const { x, y, width, height } = await page.locator("canvas").boundingBox();
    await worker.evaluate(countBytesRead);
    await page.mouse.move(x + 100, y + 30);
    // The readout has the pixel under the pointer once it names a root.
    await page.locator(".readout").getByText("root").waitFor();
    await page.mouse.down();
    await worker.evaluate(() => {
      globalThis.bytesRead = 0;
    });
    const before = page.url();
    await page.mouse.move(x + 300, y + 150, { steps: 5 });
    // While the pointer is held, the draft sharpens until it is the plane of the new view.
    await page.waitForURL((url) => url.href !== before);
    await expect.poll(likeness, { timeout: 100_000, interval: 500 }).toBeGreaterThan(0.995);
    expect(await worker.evaluate(() => globalThis.bytesRead)).toBe(0);

    await page.mouse.up();
    await page.waitForTimeout(450);
    await drawn(page);
    const bytes = await worker.evaluate(() => globalThis.bytesRead);
    expect(bytes).toBeGreaterThan(0);
    // The samples and the sums of the rows are much less than the four bytes of each pixel, even in so small a pane.
    expect(bytes).toBeLessThan(width * height);
    expect(await page.locator("canvas").getAttribute("data-precision")).toBe(precision);
    expect(await likeness()).toBeGreaterThan(0.995);
  });

  test("what overflows float32 is redone, and the shares and the readout are those of float64", async () => {
    const scene = { f: "z^9-1", method: "ostrowski", maxIter: 200 };
    const page = await openPage(
      browser,
      `${server.url}#f=z^9-1&method=ostrowski&maxIter=200&precision=f32&center=[0.2,0.1]&width=1`,
      {
        viewport: { width: 800, height: 430 },
      },
    );
    expect(await page.locator("canvas").getAttribute("data-backend")).toBe(backend);
    const { width, height } = await pixelsOf(page);
    const view = { center: [0.2, 0.1], width: Math.max(1, width / height), size: [width, height], grid: "centers" };
    const { report, iterations } = await render({ ...scene, ...view, precision: "f64" });
    const inFloat32 = await render({ ...scene, ...view, precision: "f32", backend: "wasm" });
    expect(inFloat32.report.rechecked).toBeGreaterThan(0.02);
    expect(await shareLike(page, { ...scene, center: view.center, height: 1 })).toBeGreaterThan(0.99);
    const mean = /mean iterations\s+([\d.]+)/i.exec(await page.locator(".legend table").innerText());
    expect(Number(mean[1])).toBeCloseTo(report.meanIterations, 0);

    const { x, y } = await page.locator("canvas").boundingBox();
    const [column, line] = [Math.round(0.8 * width), 150];
    await page.mouse.move(x + column + 0.5, y + line + 0.5);
    const count = iterations[(height - 1 - line) * width + column];
    await page.locator(".readout").getByText(`after ${count} iteration`).waitFor();
  });

  test("another shading computes nothing", async () => {
    const page = await openPage(browser, `${server.url}#f=z^3-1`);
    const worker = await painterOf(page);
    await worker.evaluate(countOrbitDraws);
    await page.getByText("Colours", { exact: true }).click();
    await after(page, () => page.getByLabel("Darker with more iterations").click());
    expect(await worker.evaluate(() => globalThis.orbitDraws)).toBe(0);
    const scene = { f: "z^3-1", center: [0, 0], height: 4, figure: { shading: false } };
    expect(await shareLike(page, scene)).toBeGreaterThan(0.995);
    await after(page, () => page.getByLabel("Zoom in").click());
    expect(await worker.evaluate(() => globalThis.orbitDraws)).toBeGreaterThan(0);
  });
});

/** Runs in the worker that draws. Only the header of a pass that follows orbits has rows of roots, in its sixth word. */
function countOrbitDraws() {
  globalThis.orbitDraws = 0;
  for (const [owner, name] of [
    [globalThis.GPUQueue?.prototype, "writeBuffer"],
    [WebGL2RenderingContext.prototype, "bufferData"],
  ].filter(([present]) => present)) {
    const original = owner[name];
    owner[name] = function (...args) {
      if (args.find((arg) => arg instanceof Int32Array)?.[5] > 0) globalThis.orbitDraws++;
      return original.apply(this, args);
    };
  }
}
