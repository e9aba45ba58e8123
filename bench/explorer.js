// The explorer's first load, and its main thread during a zoom. Needs Chromium and a build.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { gzipSync } from "node:zlib";
import { GRAPHICS, launchChromium } from "../test/support/chromium.js";

const WINDOW = { width: 1280, height: 800 };
const ZOOM = { steps: 120, deltaY: -120, pauseMs: 16 };
// A point of the boundary, so that every frame has detail.
const START = '#f=z^3-1&center=["-2^(-1/3)",0]&width=4&deepens=true';

const isDone = () => document.querySelector("canvas[data-state=done]");

/** The browser reports the tasks of more than 50 ms. Tracing them all would slow them down. */
function watchTasks() {
  globalThis.longTasks = [];
  const note = (list) => longTasks.push(...list.getEntries().map(({ duration }) => Math.round(duration)));
  new PerformanceObserver(note).observe({ type: "longtask" });
}

async function measure(url, graphics) {
  const browser = await launchChromium([], graphics);
  const page = await browser.newPage({ viewport: WINDOW });
  const loaded = new Set();
  page.context().on("request", (request) => request.url().startsWith(url) && loaded.add(request.url()));
  await page.goto(url + START);
  await page.waitForFunction(isDone);
  await page.waitForLoadState("networkidle");
  const bodies = await Promise.all([...loaded].map(async (address) => (await fetch(address)).arrayBuffer()));
  const backend = await page.locator("canvas").getAttribute("data-backend");

  await page.locator("canvas").hover();
  await page.evaluate(watchTasks);
  for (let step = 0; step < ZOOM.steps; step++) {
    await page.mouse.wheel(0, ZOOM.deltaY);
    await page.waitForTimeout(ZOOM.pauseMs);
  }
  await page.waitForFunction(isDone);
  const tasks = await page.evaluate(() => longTasks);
  const end = (await page.locator(".device").innerText()).replace(/\s+/g, " ");
  await browser.close();
  return {
    backend,
    "first load, kB gzipped": Math.round(bodies.reduce((sum, body) => sum + gzipSync(body).length, 0) / 1000),
    "tasks over 50 ms": tasks.join(" ") || "none",
    "at the end": end,
  };
}

const server = spawn(process.execPath, ["dist/cli.js", "explore", "--no-open", "--port", "0"]);
const url = String((await once(server.stdout, "data"))[0]).trim();
try {
  const results = [];
  for (const graphics of [GRAPHICS.swiftShader, GRAPHICS.plain, GRAPHICS.none])
    results.push(await measure(url, graphics));
  console.table(results);
} finally {
  server.kill();
}
