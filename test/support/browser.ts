import { chromium } from "playwright-core";
import { build } from "vite";
import { scriptImports } from "../../vite.config.ts";
import { findChromium } from "./programs.js";

const QUIET = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** The flags that give Chromium each kind of graphics. */
export const GRAPHICS = {
  swiftShader: [
    "--enable-unsafe-webgpu",
    "--use-angle=swiftshader",
    "--enable-features=Vulkan",
    "--use-vulkan=swiftshader",
  ],
  /** WebGL2 only. */
  llvmpipe: ["--use-angle=gl-egl", "--ignore-gpu-blocklist"],
  /** WebGL2 on SwiftShader, and no WebGPU. */
  plain: [],
  none: ["--disable-3d-apis", "--disable-gpu", "--disable-software-rasterizer"],
};

export const launchChromium = (more = [], graphics = GRAPHICS.swiftShader) =>
  chromium.launch({
    executablePath: findChromium(),
    args: [...QUIET, ...graphics, ...more],
    env: { ...process.env, EGL_PLATFORM: "surfaceless" },
  });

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
