// The outside programs that tests need. A test file says which by its name, such as page.browser.test.ts.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { findChromium, findFirefox, findPython } from "./programs.js";

const succeeds = (command, ...args) => spawnSync(command, args, { stdio: "ignore" }).status === 0;

/** Whether a C program with a header of the standard library compiles. */
const compiles = (compiler) =>
  spawnSync(compiler, ["-fsyntax-only", "-x", "c", "-"], { input: "#include <math.h>\n" }).status === 0;

const VULKAN_DRIVERS = "/usr/share/vulkan/icd.d";
const hasLavapipe = () =>
  existsSync(VULKAN_DRIVERS) && readdirSync(VULKAN_DRIVERS).some((name) => name.startsWith("lvp"));

const PYTHON_PACKAGES = ["python3-scipy", "python3-pil"];

/** `packages` are Debian's. Asking for the adapter takes a build in dist/. */
export const ADAPTER = {
  what: "a WebGPU adapter",
  suffix: ".webgpu.test.ts",
  packages: ["libegl1", "libegl-mesa0", "libgles2", "libgl1-mesa-dri"],
  isPresent: () => succeeds(process.execPath, "dist/cli.js", "render", "-f", "z", "--size", "2", "--backend", "webgpu"),
};

export const PROGRAMS = [
  {
    what: "Chromium",
    suffix: ".browser.test.ts",
    packages: ["chromium"],
    isPresent: findChromium,
  },
  {
    what: "Firefox, Xvfb and Mesa's software adapters",
    suffix: ".firefox.test.ts",
    packages: ["firefox-esr", "xvfb", "mesa-vulkan-drivers", "libgl1", ...ADAPTER.packages],
    isPresent: () => findFirefox() && succeeds("Xvfb", "-help") && hasLavapipe(),
  },
  {
    what: "Python with SciPy and Pillow",
    suffix: ".python.test.ts",
    packages: PYTHON_PACKAGES,
    isPresent: findPython,
  },
  {
    what: "qpdf, Poppler, Ghostscript, LaTeX and Pillow",
    suffix: ".print.test.ts",
    packages: ["qpdf", "poppler-utils", "ghostscript", "texlive-latex-recommended", ...PYTHON_PACKAGES],
    isPresent: () =>
      findPython() &&
      succeeds("qpdf", "--version") &&
      succeeds("pdftotext", "-v") &&
      succeeds("gs", "-v") &&
      succeeds("kpsewhich", "booktabs.sty"),
  },
  {
    what: "GCC, Clang, GCC for ARM64 and QEMU",
    suffix: ".compilers.test.ts",
    packages: ["gcc", "libc6-dev", "clang", "gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross", "qemu-user"],
    isPresent: () => ["gcc", "clang", "aarch64-linux-gnu-gcc"].every(compiles) && succeeds("qemu-aarch64", "--version"),
  },
];

export const packagesOf = (needs) => [...new Set(needs.flatMap((need) => need.packages))];
