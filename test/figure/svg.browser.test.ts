import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../support/browser.ts";
import { JOURNAL_SCENE, TITLE, workspace } from "../support/cli.ts";

test("Chromium draws the SVG like the PNG, in its embedded fonts, with the title as text", async () => {
  const { command, path } = workspace({
    "a.json": JSON.stringify(JOURNAL_SCENE),
    "page.html": "<img src=a.svg><img src=a.png>",
  });
  expect((await command("render", "a.json", "-o", "a.svg", "-o", "a.png")).status).toBe(0);
  const browser = await launchChromium(["--allow-file-access-from-files"]);
  onTestFinished(() => browser.close());
  const page = await browser.newPage();

  await page.goto(pathToFileURL(path("a.svg")).href);
  const facts = await page.evaluate(async () => ({
    fonts: [...(await document.fonts.ready)].map((font) => font.status),
    texts: [...document.querySelectorAll("text")].map((text) => text.textContent),
  }));
  expect(facts).toEqual({ fonts: ["loaded", "loaded"], texts: expect.arrayContaining([TITLE, "Re z", "−2"]) });

  await page.goto(pathToFileURL(path("page.html")).href);
  const difference = await page.evaluate(() => {
    const [svg, png] = [...document.images].map((image) => {
      const context = new OffscreenCanvas(1984, document.images[1].naturalHeight).getContext("2d");
      context.drawImage(image, 0, 0, context.canvas.width, context.canvas.height);
      return context.getImageData(0, 0, context.canvas.width, context.canvas.height).data;
    });
    return svg.reduce((sum, value, k) => sum + Math.abs(value - png[k]), 0) / svg.length;
  });
  expect(difference).toBeLessThan(1);
});
