// Draws one panel of each example with the built library. Chromium encodes it as WebP, a fraction of the PNG.
// With arguments, it draws only the scenes whose names contain one of them.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { draw, inspect, panelsOf, readScene } from "../../dist/node.js";
import { GRAPHICS, launchChromium } from "../../test/support/chromium.js";

/** A thumbnail is drawn larger and scaled down, which smooths it. */
const SIZE = { drawn: [400, 300], saved: [240, 180] };
const QUALITY = 0.75;

const here = (path) => new URL(path, import.meta.url);

async function pictureOf({ scene: name, panel = 0 }) {
  const file = [here(`${name}.yaml`), here(`../../examples/${name}.yaml`)].find(existsSync);
  const panels = await panelsOf(await readScene(readFileSync(file, "utf8"), name));
  const scene = panels[panel];
  const { palette, shading, iterationRange } = scene.figure ?? {};
  const figure = { palette, shading, iterationRange, axes: false };
  return draw({ ...scene, ...(await viewOf(scene)), size: SIZE.drawn, figure }, { format: "png" });
}

/** As in the explorer, a plane keeps its scale and shows more at the sides. */
async function viewOf(scene) {
  const { view, aspect } = await inspect(scene);
  if (aspect !== undefined || scene.figure?.aspect || scene.center) return {};
  const [left, right] = view.x.map(Number);
  const [bottom, top] = view.y.map(Number);
  const [columns, rows] = SIZE.drawn;
  const width = Math.max(right - left, ((top - bottom) * columns) / rows);
  return { x: undefined, y: undefined, center: [(left + right) / 2, (bottom + top) / 2], width };
}

/** This runs in the page, and takes and gives base 64. */
async function encodeAsWebp([png, [width, height], quality]) {
  const image = new Image();
  image.src = `data:image/png;base64,${png}`;
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d");
  context.imageSmoothingQuality = "high";
  context.drawImage(image, 0, 0, width, height);
  return canvas.toDataURL("image/webp", quality).split(",")[1];
}

const wanted = process.argv.slice(2);
const chosen = JSON.parse(readFileSync(here("contents.json"), "utf8"))
  .flatMap(({ examples }) => examples)
  .filter(({ scene }) => wanted.length === 0 || wanted.some((part) => scene.includes(part)));

mkdirSync(here("thumbnails"), { recursive: true });
const browser = await launchChromium([], GRAPHICS.none);
try {
  const page = await browser.newPage();
  for (const example of chosen) {
    const name = example.scene;
    const png = Buffer.from(await pictureOf(example)).toString("base64");
    const webp = Buffer.from(await page.evaluate(encodeAsWebp, [png, SIZE.saved, QUALITY]), "base64");
    writeFileSync(here(`thumbnails/${name.replace("/", "-")}.webp`), webp);
    console.log(`${name}: ${webp.length} bytes`);
  }
} finally {
  await browser.close();
}
