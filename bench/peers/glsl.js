import { build } from "vite";
import { GRAPHICS, launchChromium } from "../../test/support/chromium.js";
import { sourceOf } from "./programs.js";

/** Without a GPU, Mesa's software driver is asked for, which is several times faster than Chromium's own. */
export async function startBrowser(hasGpu) {
  const lib = { entry: sourceOf("glsl-page.js"), name: "bench", formats: ["iife"] };
  const [{ output }] = await build({ configFile: false, logLevel: "error", build: { lib, write: false } });
  const browser = await launchChromium([], hasGpu ? ["--enable-gpu", "--ignore-gpu-blocklist"] : GRAPHICS.llvmpipe);
  const page = await browser.newPage();
  await page.addScriptTag({ content: output[0].code });
  return {
    contender(name, args, size) {
      const run = (pixels) => page.evaluate((list) => bench.run(...list), [name, args, pixels]);
      const contender = {
        seconds: async () => (await run(0)).seconds,
        async labels() {
          const { letters, note } = await run(size * size);
          contender.note = note;
          return Int8Array.from(letters, (letter) => letter.charCodeAt(0) - 64);
        },
      };
      return contender;
    },
    close: () => browser.close(),
  };
}
