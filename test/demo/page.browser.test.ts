import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { workspaceAt } from "../../demo/state/address.ts";
import { draw, LIMITS, readScene } from "../../src/node.ts";
import { GRAPHICS, launchChromium } from "../support/browser.ts";
import { after, download, openExample, openPage, pixelsOf, shareLike, startExplorer } from "../support/explorer.ts";
import { decodePng } from "../support/png.ts";
import { SLOW } from "../support/slow.ts";

// What does not depend on the back end, in a browser without any GPU.

let server;
let browser;
beforeAll(async () => {
  [server, browser] = await Promise.all([startExplorer(), launchChromium([], GRAPHICS.none)]);
});
afterAll(() => Promise.all([server?.stop(), browser?.close()]));

const open = (address = "", options = {}) => openPage(browser, server.url + address, options);
const workspaceOf = (page) => workspaceAt(new URL(page.url()).hash);
const expectView = (page, center, width) =>
  expect(workspaceOf(page).scene).toMatchObject({
    center: center.map((part) => expect.closeTo(part, 1.7)),
    width: expect.closeTo(width, 1.7),
  });

/** From the plane's first view, which is 4 high, to the page. */
async function locator(page) {
  const { x, y, width, height } = await page.locator("canvas").first().boundingBox();
  const unit = Math.min(width, height) / 4;
  return (re, im) => [x + width / 2 + re * unit, y + height / 2 - im * unit];
}

test("it draws on WebAssembly, with a sample for each pixel of a dense screen", async () => {
  const page = await open("", { deviceScaleFactor: 2 });
  expect(await page.locator("canvas").getAttribute("data-backend")).toBe("wasm");
  expect((await pixelsOf(page)).width).toBe(2 * (await page.locator("canvas").boundingBox()).width);
  expect(await shareLike(page, { f: "z^3 - 1", center: [0, 0], height: 4 })).toBeGreaterThan(0.999);
});

test("dragging, a box, the keys and reset move the view", async () => {
  const page = await open();
  const at = await locator(page);
  async function drag(from, to) {
    await page.mouse.move(...at(...from));
    await page.mouse.down();
    await page.mouse.move(...at(...to), { steps: 3 });
    await page.mouse.up();
  }
  await after(page, () => drag([1, 1], [0, 0.5]));
  expectView(page, [1, 0.5], 4);
  await after(page, () => page.getByLabel("Reset the view").click());
  await page.keyboard.down("Shift");
  await after(page, () => drag([0, 1], [0.5, 0]));
  await page.keyboard.up("Shift");
  expectView(page, [0.25, 0.5], 1);
  await after(page, () => page.keyboard.press("ArrowUp"));
  await after(page, () => page.keyboard.press("-"));
  expectView(page, [0.25, 0.6], 2);
});

test("on a phone, two fingers zoom about their middle", async () => {
  const page = await open("", { viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  const at = await locator(page);
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...places) =>
    session.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: places.map((place) => at(...place)).map(([x, y], id) => ({ x, y, id })),
    });
  await after(page, async () => {
    await touch("touchStart", [-0.4, 1], [0.4, 1]);
    await touch("touchMove", [-0.8, 1], [0.8, 1]);
    await touch("touchEnd");
  });
  expectView(page, [0, 0.5], 2);
});

test("the pointer reads a pixel, a click draws its orbit, and the legend has the shares", async () => {
  const page = await open("#f=z^2-1");
  // Newton's method squares (z - 1) / (z + 1), which is 1/3 at z = 2: 2/3^4 is above the tolerance and 2/3^8 below.
  await after(page, async () => page.mouse.click(...(await locator(page))(2, 0)));
  expect(await page.locator(".readout").innerText()).toMatch(
    /^(1\.99|2\.00)\d+ . 0\.00\d+i → root 1 after 3 iterations$/,
  );
  await page.getByText("Orbit: root 1 after 3 iterations").waitFor();
  expect(await page.locator(".iterate").count()).toBe(4);
  expect(await page.locator(".legend table").innerText()).toMatch(/1\s+50\.0%\s+−1\s+50\.0%/);
});

test("two methods share the problem and the view, and make one figure", async () => {
  const page = await open('#f=z^3-c&params={"c":2,"beta":3}&method=king&center=[0,0]&width=4', {
    viewport: { width: 900, height: 360 },
  });
  await after(page, () => page.getByText("Compare with a second method").click());
  await after(page, () => page.getByLabel("Second method", { exact: true }).selectOption("king"));
  const shared = { f: "z^3-c", method: "king", center: [0, 0], height: 4 };
  expect(await shareLike(page, { ...shared, params: { c: 2, beta: 3 } }, 0)).toBeGreaterThan(0.999);
  expect(await shareLike(page, { ...shared, params: { c: 2 } }, 1)).toBeGreaterThan(0.999);

  const path = await download(page, "Save PDF", { Format: "pdf", "Dots per inch": "100" });
  expect(readFileSync(path, "latin1")).toMatch(/^%PDF/);
  const { panels } = await readScene(readFileSync(path));
  expect(panels.map(({ params }) => params)).toEqual([{ c: 2, beta: 3 }, { c: 2 }]);
});

test("a method's steps can be changed, and a new name becomes a slider", async () => {
  const page = await open();
  await page.getByLabel("Steps").fill("y = x - f(x)/f'(x)\nnext = y - h f(y)/f'(x)");
  expect(await page.locator("mark").innerText()).toBe("h");
  await after(page, () => page.getByText("Make h a parameter").click());
  expect(await page.getByRole("slider", { name: "h" }).inputValue()).toBe("1");
  expect(await shareLike(page, { f: "z^3 - 1", method: "traub", center: [0, 0], height: 4 })).toBeGreaterThan(0.999);
  await after(page, () => page.getByLabel("Steps").fill("next = x - f(x)/f'(x)"));
  expect(workspaceOf(page).scene.params).toBeUndefined();
});

test("a paper's figure opens with its panels", async () => {
  const page = await open();
  await openExample(page, "ACTV figure 11");
  await after(page, () => page.getByLabel("Panel").selectOption("(b)"));
  expect(workspaceOf(page).scene).toMatchObject({ method: "actv", params: { alpha: -5 }, x: [-5, 5] });
});

test(
  "two panels that differ only in their method open side by side, and a title does not outlive its method",
  SLOW,
  async () => {
    const page = await open();
    await openExample(page, "MCCT figure 2");
    expect(workspaceOf(page)).toMatchObject({ scene: { params: { alpha: 0 } }, compare: { params: { alpha: 200 } } });
    await openExample(page, "Caputo figure 13");
    expect(workspaceOf(page).scene.figure.title).toContain("alpha");
    await after(page, () => page.getByLabel("Method", { exact: true }).selectOption("halley"));
    expect(workspaceOf(page).scene.figure?.title).toBeUndefined();
  },
);

test("own steps survive a look at a map and at another method, and an idle parameter goes", async () => {
  const steps = "next = x - 0.7 f(x)/f'(x)";
  const page = await open(`#f=z^3-a&params={"a":1}&steps=${encodeURIComponent(steps)}`);
  for (const [label, value] of [
    ["Kind of problem", "map"],
    ["Kind of problem", "f"],
    ["Method", "halley"],
    ["Method", ""],
  ])
    await after(page, () => page.getByLabel(label, { exact: true }).selectOption(value));
  await after(page, () => page.getByLabel("Problem", { exact: true }).fill("z^3-1"));
  expect(workspaceOf(page).scene).toEqual({ version: 1, f: "z^3-1", steps });
});

test("a wrong key in the address can be removed", async () => {
  const page = await open();
  await page.goto(`${server.url}#f=z^4-1&maxiter=20`);
  expect(await page.getByRole("alert").innerText()).toContain('did you mean "maxIter"');
  await after(page, () => page.getByText("Remove this setting").click());
  expect(workspaceOf(page).scene).toEqual({ version: 1, f: "z^4-1" });
});

test("a dropped scene opens, and a dropped file that is none leaves all as it was", async () => {
  const page = await open();
  const drop = (text) =>
    page.evaluate((contents) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([contents], "mine.yaml"));
      document.querySelector("canvas").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, text);
  await after(page, () => drop("f: [x^2 - 1, y^2 - 4]\nmethod: ostrowski"));
  await drop("f: z\n<img src=x>: 1");
  expect(await page.getByRole("alert").innerText()).toContain('mine.yaml:2:1: unknown key "<img src=x>"');
  expect(await page.getByLabel("Problem", { exact: true }).inputValue()).toBe("x^2 - 1\ny^2 - 4");
});

test("a picture wider than any canvas is the one that the library draws of the saved scene", SLOW, async () => {
  const page = await open("#f=z^3-1&precision=f64", { viewport: { width: 1500, height: 110 } });
  const settings = { Style: "bare", "Width in pixels": "17000" };
  const picture = decodePng(readFileSync(await download(page, "Save PNG", settings)));
  const expected = decodePng(await draw(await readScene(readFileSync(await download(page, "Save scene", {})))));
  expect(picture.width).toBe(17000);
  expect(picture.lines.equals(expected.lines)).toBe(true);
});

test("the precision climbs with the depth and comes down again, and the roots keep their colours", SLOW, async () => {
  const page = await open('#f=z^3-1&center=["-2^(-1/3)",0]&width=1e-10&maxIter=400', {
    viewport: { width: 800, height: 260 },
  });
  const precision = () => page.locator("canvas").getAttribute("data-precision");
  const swatches = () =>
    page.locator(".swatch").evaluateAll((all) => all.slice(0, 3).map(({ style }) => style.background));
  await page.getByText("View", { exact: true }).click();
  const seen = [[await precision(), await swatches()]];
  for (const width of ["1e-24", "4"]) {
    await page.getByLabel("Width").fill(width);
    await after(page, () => page.keyboard.press("Enter"));
    seen.push([await precision(), await swatches()]);
  }
  const colors = ["rgb(230, 159, 0)", "rgb(86, 180, 233)", "rgb(0, 158, 115)"];
  expect(seen).toEqual(["f64", "dd", "f64"].map((name) => [name, colors]));
});

// Every later release has to open this address as it stands.
const STORED =
  "#version=1&f=z%5E3%20-%20c&params=%7B%22c%22:%221+2i%22%7D&method=mcct&center=%5B%220.100000000000000000000000001%22,-0.5%5D&width=0.25&compare=%7B%22steps%22:%22next%20%3D%20x%20-%20f(x)/f'(x)%22%7D&deepens=true";

test("an address in format 1 opens whole", async () => {
  expect(workspaceOf(await open(STORED))).toEqual({
    scene: {
      version: 1,
      f: "z^3 - c",
      params: { c: "1+2i" },
      method: "mcct",
      center: ["0.100000000000000000000000001", -0.5],
      width: 0.25,
    },
    compare: { steps: "next = x - f(x)/f'(x)" },
    deepens: true,
  });
});

test("an address is read up to its limit, and a scene's text stays text on the page", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const address = `#f=z^2-1&steps=${encodeURIComponent(`next = x - f(x)/f'(x) # ${markup}`)}`;
  const page = await open(address.padEnd(LIMITS.addressCharacters, "&"));
  expect(workspaceOf(page).scene.steps).toContain(markup);
  await page.evaluate((hash) => location.assign(hash), `#f=z^2-1&${encodeURIComponent(markup)}=1`);
  await page.getByText(`unknown key "${markup}"`).waitFor();
  expect(await page.locator("img").count()).toBe(0);
  await page.evaluate((hash) => location.assign(hash), address.padEnd(LIMITS.addressCharacters + 1, "&"));
  await page.getByText("This address is longer than").waitFor();
});

test("the built site works under any path, and its first load is under 400 kB", async () => {
  const sent = new Map();
  const site = createServer(async ({ url }, response) => {
    const answer = await fetch(server.url + (url.startsWith("/some/where/") ? url.slice(12) : "missing"));
    const body = Buffer.from(await answer.arrayBuffer());
    sent.set(url, gzipSync(body).length);
    response.writeHead(answer.status, { "content-type": answer.headers.get("content-type") }).end(body);
  });
  await new Promise((resolve) => site.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => site.close().closeAllConnections());
  const page = await openPage(browser, `http://127.0.0.1:${site.address().port}/some/where/`);
  await page.locator(".katex").first().waitFor();
  await page.evaluate(() => document.fonts.ready);
  expect([...sent.values()].reduce((sum, bytes) => sum + bytes)).toBeLessThan(400_000);
});
