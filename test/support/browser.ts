import { chromium } from "playwright-core";
import { findChromium } from "./programs.js";

const QUIET = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const SOFTWARE_GPU = [
  "--enable-unsafe-webgpu",
  "--use-angle=swiftshader",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
];

export const launchChromium = (more = []) =>
  chromium.launch({ executablePath: findChromium(), args: [...QUIET, ...SOFTWARE_GPU, ...more] });
