// Axes, motion, the legend, sliders and the gallery, in a browser without any GPU.

import { afterAll, beforeAll, expect, test } from "vitest";
import { workspaceAt } from "../../demo/state/address.ts";
import { Decimal, inspect } from "../../src/interactive-node.ts";
import { GRAPHICS, launchChromium } from "../support/browser.ts";
import { after, drawn, openPage, shareLike, startExplorer } from "../support/explorer.ts";

let server;
let browser;
beforeAll(async () => {
  [server, browser] = await Promise.all([startExplorer(), launchChromium([], GRAPHICS.none)]);
});
afterAll(() => Promise.all([server?.stop(), browser?.close()]));

const PATIENCE = { timeout: 60_000 };
const SMALL = { viewport: { width: 780, height: 430 } };

const open = (address = "", options = {}) => openPage(browser, server.url + address, { ...SMALL, ...options });
const sceneOf = (page) => workspaceAt(new URL(page.url()).hash).scene;
const expectScene = (page, keys) => expect.poll(() => sceneOf(page), PATIENCE).toMatchObject(keys);
const button = (page, name) => page.getByRole("button", { name, exact: true });
const plain = (text) => text.replaceAll("−", "-").replaceAll(" ", "");

async function type(page, label, text) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

/** A page with motion, whose clock moves only when the test says so. `frames` gives a text after each of so many. */
async function openStill(address) {
  const page = await open(address, { reducedMotion: "no-preference" });
  await page.evaluate(() => {
    let now = performance.now();
    performance.now = () => now;
    globalThis.advance = async (ms) => {
      now += ms;
      for (let k = 0; k < 2; k++) await new Promise(requestAnimationFrame);
    };
  });
  async function frames(count, ms, read) {
    const texts = [];
    for (let k = 0; k < count; k++) {
      await page.evaluate((step) => globalThis.advance(step), ms);
      texts.push(await read());
    }
    return texts;
  }
  const width = async () => Decimal.from(plain(await page.locator(".across").innerText()).replace("width", ""));
  return { page, frames, width };
}

test("each tick is where its value is, far beyond float64 too", async () => {
  const center = ["0.30000000000000000000000007", "-2.0000000000000000000000001"];
  const page = await open(`#f=z^2-1&center=${JSON.stringify(center)}&width=4e-25&maxIter=8`);
  const { x, y, width, height } = await page.locator("canvas").boundingBox();
  const perPixel = 4e-25 / Math.min(width, height);
  for (const [k, side] of ["bottom", "left"].entries()) {
    const axis = page.locator(`.axis.${side}`);
    const name = plain(await axis.locator(".axis-name").innerText());
    const [, part, subtraction, exponent] = /^\((\w+)([-+][\d.]+)\)×10(\d+)$/.exec(name);
    expect(part).toBe(["Rez", "Imz"][k]);
    const ticks = await axis.locator(".tick:has(span)").all();
    expect(ticks.length).toBeGreaterThan(1);
    for (const tick of ticks) {
      const value = Decimal.from(`${plain(await tick.textContent())}e-${exponent}`).minus(Decimal.from(subtraction));
      const box = await tick.boundingBox();
      const pixels = k === 0 ? box.x + 0.5 - (x + width / 2) : y + height / 2 - (box.y + 0.5);
      expect(Math.abs(value.minus(Decimal.from(center[k])).toNumber() / perPixel - pixels)).toBeLessThan(1);
    }
  }
});

test("a zoom eases out, and quick steps add up", async () => {
  const { page, frames, width } = await openStill("#f=z^2-1&center=[0,0]&width=4");
  const first = await width();
  await page.keyboard.press("+");
  await page.keyboard.press("+");
  const doublings = (await frames(3, 60, width)).map((now) => Math.log2(first.over(now)));
  expect(doublings[0]).toBeGreaterThan(doublings[1] - doublings[0]);
  expect(doublings[1]).toBeLessThan(doublings[2]);
  expect(doublings[2]).toBeLessThan(2);
  await frames(1, 1000, width);
  await expectScene(page, { center: [0, 0], width: 1 });
});

/** Sends the mouse along places in the window, 20 ms apart by the events' own times. */
async function mouse(page, ...events) {
  const session = await page.context().newCDPSession(page);
  const began = Date.now() / 1000;
  for (const [k, [type, x, y]] of events.entries()) {
    const timestamp = began + 0.02 * k;
    await session.send("Input.dispatchMouseEvent", { type, x, y, button: "left", clickCount: 1, timestamp });
  }
}

const THROW = [
  ["mousePressed", 700, 150],
  ["mouseMoved", 680, 150],
  ["mouseMoved", 660, 150],
  ["mouseMoved", 640, 150],
  ["mouseReleased", 640, 150],
];

test("a thrown picture runs on by whole pixels, unless motion is reduced", async () => {
  const address = "#f=z^2-1&center=[0,0]&width=4";
  const calm = await open(address);
  const { y, height } = await calm.locator("canvas").boundingBox();
  const rows = Math.round(y + height) - Math.round(y);
  const pixelsMoved = (page) => (sceneOf(page).center[0] * rows) / 4;
  await after(calm, () => mouse(calm, ...THROW));
  expect(pixelsMoved(calm)).toBeCloseTo(60, 2);

  const { page, frames, width } = await openStill(address);
  await mouse(page, ...THROW);
  await frames(2, 1000, width);
  await expect.poll(() => pixelsMoved(page), PATIENCE).toBeGreaterThan(120);
  expect(pixelsMoved(page)).toBeCloseTo(Math.round(pixelsMoved(page)), 2);
});

test("a double click zooms about its place, and leaves no orbit", async () => {
  const page = await open("#f=z^2-1&center=[0,0]&width=4");
  const { x, y, width, height } = await page.locator("canvas").boundingBox();
  const place = [x + width / 2 + height / 4, y + height / 4];
  const click = ["mousePressed", "mouseReleased"].map((type) => [type, ...place]);
  await after(page, () => mouse(page, ...click, ...click));
  await expectScene(page, { center: [expect.closeTo(0.5, 1), expect.closeTo(0.5, 1)], width: 2 });
  await expect.poll(() => sceneOf(page).figure, PATIENCE).toBeUndefined();
});

test("a flight from the depths zooms out until its root is in sight, and ends there", async () => {
  const { page, frames, width } = await openStill("#f=z^2-1&center=[30,0]&width=1e-9");
  await button(page, "−1").click();
  const orders = (await frames(10, 300, width)).map((now) => now.log10());
  expect(orders[0]).toBeLessThan(-6);
  expect(Math.max(...orders)).toBeGreaterThan(1);
  await expectScene(page, { center: [-1, 0], width: 2 });
});

test("black is offered its cycles, and a cycle's row frames it", async () => {
  // Newton's method takes 0 to 1 and 1 to 0.
  const page = await open("#f=z^3-2z%2B2&center=[0,0]&width=0.5");
  await after(page, () => button(page, "Colour its cycles").click());
  await after(page, () => page.getByRole("button", { name: /^2-cycle/ }).click());
  expect(sceneOf(page)).toMatchObject({ attractors: "all", center: [0.5, 0], width: 1.6 });
  expect(await page.locator(".overlay .visited").count()).toBe(2);
});

test("a chaotic set is framed whole, and can be drawn alone", async () => {
  // Hénon's attractor spans -1.285 to 1.273 in x, and 0.3 times that in y.
  const page = await open('#map=["1-1.4x^2%2By","0.3x"]&attractors=all&center=[0,0]&width=0.5');
  await after(page, () => page.getByRole("button", { name: /^chaos/ }).click());
  expect(sceneOf(page)).toMatchObject({
    center: [expect.closeTo(0, 1), expect.closeTo(0, 1)],
    width: expect.closeTo(1.6 * 2.558, 1),
  });
  await button(page, "Draw this set alone").click();
  await expectScene(page, { kind: "attractor" });
});

test("the legend opens to all its roots, and has a key to the markers", async () => {
  const page = await open('#f=z^12-1&figure={"markers":["roots","critical"]}');
  expect(await page.locator(".fly").count()).toBe(8);
  await button(page, "4 more").click();
  await expect.poll(() => page.locator(".fly").count()).toBe(12);
  await expect
    .poll(() => page.locator(".marker-key li").allInnerTexts(), PATIENCE)
    .toEqual(["roots", "critical points"]);
});

test("the failures can be told apart, in the picture as in the legend", async () => {
  const scene = { f: "z^2-1", maxIter: 3, escapeRadius: 3, center: [0, 0] };
  const page = await open("#f=z^2-1&maxIter=3&escapeRadius=3&center=[0,0]&width=4");
  await after(page, () => button(page, "Tell the failures apart").click());
  const colors = await page.locator(".swatch").evaluateAll((all) => all.map(({ style }) => style.background));
  expect(new Set(colors).size).toBe(colors.length);
  expect(await shareLike(page, { ...scene, height: 4, figure: { failures: true } })).toBeGreaterThan(0.999);
  expect(await shareLike(page, { ...scene, height: 4 })).toBeLessThan(0.99);
});

test("a slider has ends that can be typed, drags finely with Shift, and plays", async () => {
  const page = await open('#f=z^2-c&params={"c":-73.25}');
  await type(page, "Lower end of c", "-73.5");
  await type(page, "Upper end of c", "-72.5");
  const { x, y, width, height } = await page.getByRole("slider").boundingBox();
  await page.mouse.click(x + width / 2, y + height / 2);
  await expectScene(page, { params: { c: expect.closeTo(-73, 1.7) } });

  const before = sceneOf(page).params.c;
  await page.keyboard.down("Shift");
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + 40, y + height / 2);
  await page.mouse.up();
  await page.keyboard.up("Shift");
  await expectScene(page, { params: { c: expect.closeTo(before + 4 / (width - 16), 3) } });

  await button(page, "Play c").click();
  await expect.poll(() => sceneOf(page).params.c, PATIENCE).toBeGreaterThan(-72.9);
  await page.getByLabel("Value of c").focus();
  await button(page, "Play c").waitFor();
  await type(page, "Value of c", "-73.4");
  await expectScene(page, { params: { c: -73.4 } });
});

test("az offers the parameter a, and a complex value is shown whole", async () => {
  const page = await open();
  await page.getByLabel("Problem", { exact: true }).fill("z^3 - az - 1");
  await after(page, () => button(page, "Make a a parameter").click());
  await after(page, () => type(page, "Value of a", "-0.1234567+0.7448617i"));
  expect(await page.getByLabel("Value of a").evaluate((field) => field.scrollWidth - field.clientWidth)).toBe(0);
});

test("the theme button changes the colours of the built page, and the choice stays", async () => {
  const page = await open("", { colorScheme: "light", viewport: { width: 360, height: 400 } });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(await background()).toBe("rgb(251, 251, 250)");
  await button(page, "Light or dark").click();
  await page.reload();
  await drawn(page);
  expect(await background()).toBe("rgb(23, 25, 28)");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test("a parameter plane for Newton offers a family, in clear colours and with no legend on a picture", async () => {
  const page = await open("#f=z^2-1", { viewport: { width: 800, height: 560 } });
  await page.getByLabel("Kind of picture").selectOption("parameter");
  await after(page, () => button(page, "King's family").click());
  expect(sceneOf(page)).toMatchObject({ kind: "parameter", method: "king", figure: { palette: "viridis" } });
  const picture = await page.locator("canvas").nth(1).boundingBox();
  expect((await page.locator(".legend[open]").nth(1).boundingBox()).y).toBeGreaterThan(picture.y + picture.height);
  expect(await page.locator(".axis-name").allInnerTexts()).toEqual(["Re β", "Im β", "Re z", "Im z"]);
  for (const axis of await page.locator(".axis").all())
    expect(await axis.locator(".tick > span").count()).toBeGreaterThan(1);
  const { view } = await inspect(sceneOf(page));
  expect(await page.getByLabel("Upper end of beta").inputValue()).toBe(view.x[1]);
});

test("the gallery loads its thumbnails only when it is opened, and the help opens from the keyboard", async () => {
  const page = await open();
  const thumbnails = () => performance.getEntriesByType("resource").filter(({ name }) => name.endsWith(".webp")).length;
  expect(await page.evaluate(thumbnails)).toBe(0);
  await button(page, "Gallery").click();
  await page.waitForFunction(() => document.querySelector("img")?.naturalWidth > 0);
  await page.keyboard.press("Escape");
  await page.waitForFunction(() => !document.querySelector("dialog"));
  await page.keyboard.press("?");
  expect(await page.getByRole("dialog", { name: "Help" }).innerText()).toContain("Fly to an attractor");
});
