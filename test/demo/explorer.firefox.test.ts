import { afterAll, beforeAll, expect, test } from "vitest";
import { drawn, shareLike, startExplorer } from "../support/explorer.ts";
import { launchFirefox } from "../support/firefox.js";
import { timeView } from "../support/views.js";

let server;
let page;
beforeAll(async () => {
  server = await startExplorer();
  page = await launchFirefox([840, 480]);
}, 120_000);
afterAll(async () => {
  server?.stop();
  await page?.close();
});

const backendOf = () => document.querySelector("canvas").dataset.backend;

test.each([
  ["webgpu", "auto"],
  ["webgl", "webgl"],
])("on %s it draws the plane that the command draws, also after a zoom", async (backend, asked) => {
  const fragment = (width) => `#f=z^3-1&backend=${asked}&center=[0.3,0.1]&width=${width}`;
  await page.goto(server.url + fragment(3));
  await drawn(page);
  expect(await shareLike(page, { f: "z^3 - 1", center: [0.3, 0.1], height: 3 })).toBeGreaterThan(0.995);
  await page.evaluate(timeView, fragment(2));
  expect(await shareLike(page, { f: "z^3 - 1", center: [0.3, 0.1], height: 2 })).toBeGreaterThan(0.995);
  expect(await page.evaluate(backendOf)).toBe(backend);
});

test("a picture that comes through the host is right too, with several pieces under way", async () => {
  await page.goto(`${server.url}#f=z^3-1&attractors=all&center=[0.3,0.1]&width=3`);
  await drawn(page);
  expect(await page.evaluate(backendOf)).toBe("webgpu");
  expect(await shareLike(page, { f: "z^3 - 1", center: [0.3, 0.1], height: 3 })).toBeGreaterThan(0.995);
});
