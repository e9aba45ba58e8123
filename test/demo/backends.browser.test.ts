import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { workspaceAt } from "../../demo/state/address.ts";
import { readScene } from "../../src/node.ts";
import { GRAPHICS, launchChromium } from "../support/browser.ts";
import { after, download, openPage, painterOf, pixelsOf, shareLike, startExplorer } from "../support/explorer.ts";
import { SLOW } from "../support/slow.ts";

let server;
beforeAll(async () => {
  server = await startExplorer();
});
afterAll(() => server?.stop());

const sceneOf = (page) => workspaceAt(new URL(page.url()).hash).scene;

/** Runs in the worker that draws. */
function countCompilations() {
  globalThis.compilations = 0;
  const makers = [
    [globalThis.GPUDevice?.prototype, "createShaderModule"],
    [WebGL2RenderingContext.prototype, "compileShader"],
    [WebAssembly, "compile"],
  ];
  for (const [owner, name] of makers.filter(([present]) => present)) {
    const original = owner[name];
    owner[name] = function (...args) {
      compilations++;
      return original.apply(this, args);
    };
  }
}

/** Likewise. The second piece of work that the device is given finds it gone. */
function loseContextSoon(backend) {
  const [owner, name] =
    backend === "webgpu"
      ? [GPUDevice.prototype, "createCommandEncoder"]
      : [WebGL2RenderingContext.prototype, "drawArrays"];
  const original = owner[name];
  globalThis.contexts = new Set();
  let calls = 0;
  owner[name] = function (...args) {
    contexts.add(this);
    if (++calls === 2) backend === "webgpu" ? this.destroy() : this.getExtension("WEBGL_lose_context").loseContext();
    return original.apply(this, args);
  };
}

describe.each([
  ["webgpu", GRAPHICS.swiftShader, "WebGPU"],
  ["webgl", GRAPHICS.plain, "WebGL2"],
])("on %s", (backend, graphics, title) => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium([], graphics);
  });
  afterAll(() => browser?.close());

  const backendOf = (page) => page.locator("canvas").first().getAttribute("data-backend");

  test("the first picture is the plane that the command draws", async () => {
    const page = await openPage(browser, server.url);
    expect(await backendOf(page)).toBe(backend);
    expect(await page.locator(".device").innerText()).toMatch(new RegExp(`${title} · f32 · frame \\d`));
    expect(await shareLike(page, { f: "z^3 - 1", center: [0, 0], height: 4 })).toBeGreaterThan(0.995);
  });

  test("the wheel zooms about the pointer, and the address brings the picture back", async () => {
    const page = await openPage(browser, `${server.url}#f=z^4-1&method=halley`);
    const { x, y, width, height } = await page.locator("canvas").boundingBox();
    const [right, up] = [100, 60];
    await page.mouse.move(x + width / 2 + right, y + height / 2 - up);
    await after(page, () => page.mouse.wheel(0, -250));
    const { center, width: span } = sceneOf(page);
    expect(span).toBeCloseTo(2, 6);
    // What was under the pointer at a width of 4 is still there.
    const under = (middle, across) => [middle[0] + (right * across) / height, middle[1] + (up * across) / height];
    expect(under(center, span)).toEqual(under([0, 0], 4).map((part) => expect.closeTo(part, 2)));

    const zoomed = await pixelsOf(page);
    const again = await openPage(browser, page.url());
    expect((await pixelsOf(again)).rgba.equals(zoomed.rgba)).toBe(true);

    await after(page, () => page.goBack());
    expect(await shareLike(page, { f: "z^4-1", method: "halley", center: [0, 0], height: 4 })).toBeGreaterThan(0.995);
    await after(page, () => page.goForward());
    expect((await pixelsOf(page)).rgba.equals(zoomed.rgba)).toBe(true);
  });

  test("a mistake is underlined while the last good picture stays", async () => {
    const page = await openPage(browser, server.url);
    const before = await pixelsOf(page);
    const problem = page.getByLabel("Problem", { exact: true });
    await problem.fill("z^3 - 2 sinn(z)");
    expect(await page.locator("mark").innerText()).toBe("sinn");
    expect(await page.locator(".mistake").first().innerText()).toContain('did you mean "sin');
    expect((await pixelsOf(page)).rgba.equals(before.rgba)).toBe(true);

    await after(page, () => problem.fill("z^2 + 1"));
    expect(await page.locator("mark").count()).toBe(0);
    expect(await page.locator(".typeset annotation").first().textContent()).toContain("{z}^{2} + 1 = 0");
    expect(await shareLike(page, { f: "z^2 + 1", center: [0, 0], height: 4 })).toBeGreaterThan(0.995);
  });

  test("the canvas does not claim to be done while it waits for an animation frame", async () => {
    const page = await openPage(browser, server.url);
    await page.evaluate(() => {
      globalThis.requestAnimationFrame = (callback) => setTimeout(callback, 1500);
    });
    await after(page, () => page.getByLabel("Problem", { exact: true }).fill("z^2 + 1"));
    expect(await shareLike(page, { f: "z^2 + 1", center: [0, 0], height: 4 })).toBeGreaterThan(0.995);
  });

  test("a slider compiles nothing", SLOW, async () => {
    // On the way the three real roots become a double one, and then one real root and a pair.
    const page = await openPage(browser, `${server.url}#f=z^3-3z+c&method=king&params={"c":1.5}&center=[0,0]&width=4`);
    const worker = await painterOf(page);
    await worker.evaluate(countCompilations);
    for (const [name, value] of [
      ["c", "2"],
      ["beta", "0.5"],
      ["c", "0"],
    ])
      await after(page, () => page.getByRole("slider", { name, exact: true }).fill(value));
    expect(await worker.evaluate(() => compilations)).toBe(0);
    const scene = { f: "z^3-3z+c", method: "king", params: { c: 0, beta: 0.5 }, center: [0, 0], height: 4 };
    expect(await shareLike(page, scene)).toBeGreaterThan(0.99);

    await after(page, () => page.getByLabel("Method", { exact: true }).selectOption("halley"));
    expect(await worker.evaluate(() => compilations)).toBeGreaterThan(0);
  });

  // A picture that stays on the GPU has a context of its own, beside that of the trial.
  test.each([
    ["stays on the GPU", "", 3],
    ["comes through the host", "#f=z^3-1&attractors=all", 2],
  ])("a picture that %s is drawn after the context is lost", async (_, fragment, expectedContexts) => {
    const page = await openPage(browser, server.url + fragment);
    const worker = await painterOf(page);
    await worker.evaluate(loseContextSoon, backend);
    await after(page, () => page.keyboard.press("+"));
    expect(await worker.evaluate(() => contexts.size)).toBe(expectedContexts);
    expect(await backendOf(page)).toBe(backend);
    expect(await shareLike(page, { f: "z^3 - 1", center: [0, 0], height: 2 })).toBeGreaterThan(0.995);
  });

  test("a figure is downloaded with its scene, and opens again", async () => {
    const page = await openPage(browser, `${server.url}#f=z^5-1&method=fnm&maxIter=30&backend=${backend}`);
    const path = await download(page, "Save PNG", { "Dots per inch": "150" });
    const scene = await readScene(readFileSync(path));
    expect(scene).toMatchObject({
      f: "z^5-1",
      method: "fnm",
      maxIter: 30,
      backend,
      figure: { width: "84mm", dpi: 150 },
    });
    // 84 mm at 150 dpi, from the PNG's header.
    expect(readFileSync(path).readUInt32BE(16)).toBe(496);

    const other = await openPage(browser, server.url);
    await after(other, () => other.locator("input[type=file]").setInputFiles(path));
    expect(sceneOf(other)).toEqual(scene);
  });
});
