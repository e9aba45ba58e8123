import { build } from "vite";
import { scriptImports } from "../../vite.config.ts";

export { GRAPHICS, launchChromium } from "./chromium.js";

/** An empty page in which a module's exports are the global `name`. */
export async function pageWith(browser, entry, name) {
  const lib = { entry, name, formats: ["iife"] };
  const config = { configFile: false, logLevel: "error", plugins: [scriptImports()], build: { lib, write: false } };
  const [{ output }] = await build(config);
  const page = await browser.newPage();
  // WebGPU needs a secure origin. The route answers, so nothing is asked of the network.
  await page.route("**", (route) => route.fulfill({ contentType: "text/html", body: "<!doctype html>" }));
  await page.goto("http://localhost/");
  await page.addScriptTag({ content: output[0].code });
  return page;
}
