// The explorer while its view moves. All but the deep pan need a browser.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createViewer, Decimal } from "../dist/interactive-node.js";
import { GRAPHICS, launchChromium } from "../test/support/chromium.js";
import { launchFirefox } from "../test/support/firefox.js";
import { countBytesRead } from "../test/support/read-back.js";
import { timeView } from "../test/support/views.js";
import { race, timed } from "./race.js";

/** The middle is -2^(-1/3), a point of the boundary. */
const DEEP = {
  f: "z^3 - 1",
  center: ["-0.79370052598409973737585281963615", 0],
  width: "4e-17",
  maxIter: 400,
  size: [1000, 640],
  grid: "centers",
};
const PAN_PIXELS = 10;
/** 4K is the same window on a screen with three times the pixels each way. */
const SCREENS = { "4K": 3, "720p": 1 };
const DRAG_STEPS = 12;
/** Chromium draws a 2D canvas on the main thread where it finds the GPU to be software, unless it is told not to. */
const AS_WITH_A_GPU = ["--ignore-gpu-blocklist"];
const VIEWS_BETWEEN = 20;

const isDone = () => document.querySelector("canvas[data-state=done]") !== null;

async function deepPan(plan) {
  const explore = (viewer, scene) => timed(() => viewer.explore(scene, { onPiece: () => undefined }));
  const distance = Decimal.from(DEEP.width).times(PAN_PIXELS / DEEP.size[0]);
  const panned = { ...DEEP, center: [distance.plus(Decimal.from(DEEP.center[0])).toJSON(), 0] };
  let viewer;
  const whole = () => {
    viewer = createViewer();
    return explore(viewer, DEEP);
  };
  const seconds = await race({ whole: { seconds: whole }, pan: { seconds: () => explore(viewer, panned) } }, plan);
  return [
    { name: "the pan", seconds: seconds.pan },
    { name: "a whole frame", seconds: seconds.whole, least: 10 },
  ];
}

async function withExplorer(use) {
  const server = spawn(process.execPath, ["dist/cli.js", "explore", "--no-open", "--port", "0"]);
  try {
    return await use(String((await once(server.stdout, "data"))[0]).trim());
  } finally {
    server.kill();
  }
}

/** Its seconds are the main thread's own for each frame of a drag, so they leave out what the software GPU takes from it. */
async function dragContender(browser, address, deviceScaleFactor) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, deviceScaleFactor });
  await page.goto(address);
  await page.waitForFunction(isDone, undefined, { timeout: 0 });
  const names = await Promise.all(page.workers().map((worker) => worker.evaluate(() => globalThis.name)));
  const painter = page.workers()[names.indexOf("painter")];
  await painter.evaluate(countBytesRead);
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busySeconds = async () =>
    (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value;

  const box = await page.locator("canvas").boundingBox();
  const begin = box.x + box.width / 2;
  const y = box.y + box.height / 4;
  let x = begin;
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.waitForTimeout(500);
  const bytesBefore = await painter.evaluate(() => globalThis.bytesRead);
  return {
    bytesRead: async () => (await painter.evaluate(() => globalThis.bytesRead)) - bytesBefore,
    async seconds() {
      const before = await busySeconds();
      const step = x > begin ? -10 : 10;
      for (let k = 0; k < DRAG_STEPS; k++) {
        x += step;
        await page.mouse.move(x, y);
        await page.evaluate(() => new Promise((resume) => requestAnimationFrame(resume)));
      }
      return ((await busySeconds()) - before) / DRAG_STEPS;
    },
  };
}

async function drag(url, backend, plan) {
  const browser = await launchChromium(AS_WITH_A_GPU, GRAPHICS.swiftShader);
  try {
    const contenders = {};
    for (const [name, scale] of Object.entries(SCREENS))
      contenders[name] = await dragContender(browser, `${url}#f=z^3-1&backend=${backend}`, scale);
    const seconds = await race(contenders, plan);
    const rows = [];
    for (const [name, { bytesRead }] of Object.entries(contenders)) {
      const bytes = await bytesRead();
      const note = `${bytes} bytes read back, ${bytes === 0 ? "met" : "**missed**"}`;
      rows.push({ name, note, seconds: seconds[name], least: name === "720p" ? 0.9 : undefined });
    }
    return rows;
  } finally {
    await browser.close();
  }
}

/** The same few views are timed at the start and after twenty more. No two in a row share a pixel. */
async function firefoxViews(url, scene, { runs }) {
  const page = await launchFirefox([1280, 800]);
  const fragment = (view) => `#${scene}&backend=webgpu&center=[0.3,0.1]&width=${3 + view / 100}`;
  const timeViews = async (first, count) => {
    const seconds = [];
    for (let view = first; view < first + count; view++)
      seconds.push((await page.evaluate(timeView, fragment(view))) / 1000);
    return seconds;
  };
  try {
    await page.goto(url + fragment(0));
    await page.waitForFunction(isDone);
    const early = await timeViews(1, runs);
    await timeViews(1 + runs, VIEWS_BETWEEN);
    return [
      { name: `after ${VIEWS_BETWEEN} views`, seconds: await timeViews(1, runs) },
      { name: "after the first", seconds: early, least: 0.9 },
    ];
  } finally {
    await page.close();
  }
}

export function createHeats() {
  const drags = ["webgpu", "webgl"].map((backend) => ({
    name: `Explorer: the main thread in a frame of a drag, ${backend}`,
    run: (plan) => withExplorer((url) => drag(url, backend, plan)),
  }));
  const inFirefox = Object.entries({ "on the GPU": "f=z^3-1", "through the host": "f=sin(z)" }).map(([way, scene]) => ({
    name: `Explorer: a view in Firefox with WebGPU, ${way}`,
    run: (plan) => withExplorer((url) => firefoxViews(url, scene, plan)),
  }));
  const pan = { name: `Explorer: a pan by ${PAN_PIXELS} pixels at a width of ${DEEP.width}`, run: deepPan };
  return { heats: [pan, ...drags, ...inFirefox], close: () => undefined };
}
