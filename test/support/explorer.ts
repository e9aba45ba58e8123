import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished } from "vitest";
import { draw } from "../../src/node.ts";
import { CLI } from "./cli.ts";
import { decodePng } from "./png.ts";

/** The built command, serving. */
export async function startExplorer(...args) {
  const child = spawn(process.execPath, [CLI, "explore", "--no-open", "--port", "0", ...args]);
  const ended = once(child, "exit").then(() => []);
  const [line] = await Promise.race([once(child.stdout, "data"), ended]);
  if (!line) throw new Error(`the explorer did not start: ${child.stderr.read()}`);
  return { url: String(line).trim(), child, stop: () => child.kill() };
}

/** The page, closed after the test, which fails if it had an error or asked another host for anything. */
export async function openPage(browser, url, options = {}) {
  // Without motion the view is where it is going at once, however slow the machine.
  const context = await browser.newContext({
    viewport: { width: 840, height: 480 },
    reducedMotion: "reduce",
    ...options,
  });
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("request", (request) => request.url().includes(new URL(url).origin) || faults.push(request.url()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  await drawn(page);
  return page;
}

const PATIENCE = { timeout: 100_000 };

/** Waits until every pane has its final picture. */
export async function drawn(page) {
  const isDone = () => document.querySelector("canvas") && !document.querySelector("canvas:not([data-state=done])");
  await page.waitForFunction(isDone, undefined, PATIENCE);
}

/** Waits until the pictures of iterates have got all that they will. */
export async function filled(page) {
  await page.waitForFunction(() => !document.querySelector("canvas[data-filling]"), undefined, PATIENCE);
}

/** Does something that changes the scene, and waits for the address and the picture to follow. */
export async function after(page, action) {
  const before = await page.evaluate(() => location.hash);
  await action();
  await page.waitForFunction((hash) => location.hash !== hash, before);
  // The address is written a few times a second, and the picture is asked for in the next frame.
  await page.waitForTimeout(450);
  await drawn(page);
}

/** A pane's pixels as RGBA. */
export async function pixelsOf(page, pane = 0) {
  const [width, height, encoded] = await page.evaluate(async (index) => {
    const canvas = document.querySelectorAll("canvas")[index];
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const reader = new FileReader();
    await new Promise((resolve) => {
      reader.onload = resolve;
      reader.readAsDataURL(new Blob([data]));
    });
    return [canvas.width, canvas.height, reader.result.split(",")[1]];
  }, pane);
  return { width, height, rgba: Buffer.from(encoded, "base64") };
}

/** The worker that draws. */
export async function painterOf(page) {
  for (const worker of page.workers()) if (await worker.evaluate(() => globalThis.name === "painter")) return worker;
  throw new Error("no worker draws");
}

/** The share of a pane's pixels that are as the library draws them. The view is `height` across the shorter side. */
export async function shareLike(page, { height: span, ...scene }, pane = 0) {
  const { width, height, rgba } = await pixelsOf(page, pane);
  const view = { width: span * Math.max(1, width / height), size: [width, height], grid: "centers" };
  const { at } = decodePng(await draw({ ...scene, ...view, precision: "f64" }));
  let equal = 0;
  for (let k = 0; k < width * height; k++)
    equal += at(k % width, Math.floor(k / width)).every((part, c) => part === rgba[4 * k + c]);
  return equal / (width * height);
}

/** Fills in the dialog by its labels, presses a button, and gives the path of the file. */
export async function download(page, button, settings) {
  await page.getByRole("button", { name: "Download" }).click();
  for (const [label, value] of Object.entries(settings)) {
    const field = page.getByRole("dialog").getByLabel(label, { exact: true });
    await ((await field.evaluate(({ tagName }) => tagName)) === "SELECT"
      ? field.selectOption(value)
      : field.fill(value));
  }
  const [file] = await Promise.all([page.waitForEvent("download", PATIENCE), page.getByText(button).click()]);
  return file.path();
}

/** Opens the gallery's example with this title or caption. */
export async function openExample(page, words) {
  await page.getByRole("button", { name: "Gallery" }).click();
  await after(page, () => page.getByRole("dialog").getByText(words, { exact: true }).click());
}
