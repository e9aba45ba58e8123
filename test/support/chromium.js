import { chromium } from "playwright-core";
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
