import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { workspaceAt } from "../../demo/state/address.ts";
import { readScene } from "../../src/node.ts";
import { GRAPHICS, launchChromium } from "../support/browser.ts";
import { after, download, drawn, filled, openPage, pixelsOf, shareLike, startExplorer } from "../support/explorer.ts";
import { SLOW } from "../support/slow.ts";

const WIDE = { viewport: { width: 1000, height: 420 } };
const KING = { f: "z^2-1", method: "king" };

let server;
beforeAll(async () => {
  server = await startExplorer();
});
afterAll(() => server?.stop());

const workspaceOf = (page) => workspaceAt(new URL(page.url()).hash);

/** The place on the page at some shares of a pane. */
async function placeIn(page, pane, u, v) {
  const { x, y, width, height } = await page.locator("canvas").nth(pane).boundingBox();
  return [x + u * width, y + v * height];
}

/** Gives the parts of the value that the linked plane's legend names. */
async function pointAt(page, u, v) {
  const title = page.locator(".legend summary").nth(1);
  const before = await title.innerText();
  await page.mouse.move(...(await placeIn(page, 0, u, v)));
  await expect.poll(() => title.innerText(), { timeout: 60_000 }).not.toBe(before);
  await drawn(page);
  const text = (await title.innerText()).split("= ").at(-1).replaceAll("−", "-").replaceAll(" ", "");
  return text.match(/[-+]?[\d.]+/g).map(Number);
}

const fatesOf = (page) => expect.poll(() => page.locator(".orbit-fate").allTextContents(), { timeout: 60_000 });

describe.each([
  ["webgpu", GRAPHICS.swiftShader],
  ["webgl", GRAPHICS.plain],
])("on %s", (backend, graphics) => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium([], graphics);
  });
  afterAll(() => browser?.close());

  test(
    "pointing at a parameter redraws the dynamical plane with its critical orbit, and a click keeps it",
    backend === "webgpu" ? SLOW : {},
    async () => {
      const view = 'center=[-2,0]&width=3&linked={"center":[0,0],"width":8}';
      const page = await openPage(browser, `${server.url}#kind=parameter&f=z^2-1&method=king&${view}`, WIDE);
      const looksAs = async (beta) =>
        expect(await shareLike(page, { ...KING, params: { beta }, center: [0, 0], height: 8 }, 1)).toBeGreaterThan(
          0.99,
        );
      expect(await page.locator("canvas").first().getAttribute("data-backend")).toBe(backend);
      expect(await shareLike(page, { ...KING, kind: "parameter", center: [-2, 0], height: 3 })).toBeGreaterThan(0.99);
      const [address, parameterPlane] = [page.url(), await pixelsOf(page)];

      const stable = await pointAt(page, 0.8, 0.2);
      await looksAs(stable);
      await fatesOf(page).toEqual([expect.stringMatching(/^Critical orbit: root/)]);
      // In the disc about -116/55, where infinity attracts the critical point.
      const unstable = await pointAt(page, 0.47, 0.49);
      expect(Math.hypot(unstable[0] + 116 / 55, unstable[1])).toBeLessThan(16 / 55);
      await looksAs(unstable);
      await fatesOf(page).toEqual([expect.stringMatching(/^Critical orbit: (iteration limit|escaped|singular)/)]);
      expect(await page.locator(".pane").nth(1).locator("path.orbit").getAttribute("d")).toMatch(/^M/);
      expect(page.url()).toBe(address);

      await after(page, () => page.mouse.down().then(() => page.mouse.up()));
      expect(workspaceOf(page).scene.params.beta.map(Number)).toEqual(unstable);
      await pointAt(page, 0.8, 0.2);
      expect(await pointAt(page, 1.5, 0.5)).toEqual(unstable);
      await looksAs(unstable);
      expect((await pixelsOf(page)).rgba.equals(parameterPlane.rgba)).toBe(true);
    },
  );
});

describe("without a GPU", SLOW, () => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium([], GRAPHICS.none);
  });
  afterAll(() => browser?.close());

  test("a bifurcation diagram is linked too, each pane has its own view, and the address keeps both", async () => {
    const scene = "kind=bifurcation&f=x^2-1&method=actv&x=[-73.5,-72.5]&y=[-30,30]&lyapunov=true";
    const page = await openPage(browser, `${server.url}#${scene}`, WIDE);
    expect(await page.locator("path.curve").count()).toBe(2);
    expect((await pointAt(page, 0.95, 0.3))[0]).toBeCloseTo(-72.55, 2);
    await fatesOf(page).toEqual(["Critical orbits: 2 × root"]);
    await pointAt(page, 0.5, 0.3);
    await fatesOf(page).toEqual(["Critical orbits: 2 × iteration limit"]);

    await page.mouse.move(...(await placeIn(page, 1, 0.5, 0.3)));
    await after(page, () => page.mouse.wheel(0, -250));
    const { scene: kept, linked } = workspaceOf(page);
    expect([kept.x, kept.y, linked.width]).toEqual([[-73.5, -72.5], [-30, 30], expect.any(Number)]);
    const again = await openPage(browser, page.url(), WIDE);
    await Promise.all([filled(page), filled(again)]);
    for (const pane of [0, 1])
      expect((await pixelsOf(again, pane)).rgba.equals((await pixelsOf(page, pane)).rgba)).toBe(true);
    // The critical orbits alone are 200 iterates for each column.
    const iterates = Number((await again.locator(".iterates").innerText()).replace(/\D/g, ""));
    expect(iterates).toBeGreaterThan(2 * 200 * (await pixelsOf(again)).width);

    const saved = await readScene(readFileSync(await download(page, "Save PNG", { "Dots per inch": "100" })));
    expect(saved).toMatchObject({
      kind: "bifurcation",
      vary: "alpha",
      x: [-73.5, -72.5],
      y: [-30, 30],
      lyapunov: true,
    });
  });

  test("every kind can be chosen, and one that the method cannot have says why", async () => {
    const page = await openPage(browser, `${server.url}#f=z^2-1&method=king&params={"beta":-2.5}`, WIDE);
    const kinds = page.getByLabel("Kind of picture");
    for (const kind of [
      "parameter",
      "parameter-line",
      "bifurcation",
      "convergence",
      "stability",
      "stability-line",
      "attractor",
    ]) {
      await after(page, () => kinds.selectOption(kind));
      expect([workspaceOf(page).scene.kind, await page.locator("canvas").count()]).toEqual([
        kind,
        kind === "attractor" ? 1 : 2,
      ]);
    }
    await after(page, () => kinds.selectOption("basins"));
    await after(page, () => page.getByLabel("Method", { exact: true }).selectOption("newton"));
    await kinds.selectOption("parameter");
    expect(await page.getByRole("alert").innerText()).toContain("take a family of methods");
    await after(page, () => page.getByLabel("Method", { exact: true }).selectOption("mcct"));
    expect(await page.locator("canvas").count()).toBe(2);
  });
});
