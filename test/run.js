// Runs the whole suite, after installing the outside programs that it needs where that is possible.
import { spawnSync } from "node:child_process";
import { findChromium, findPython } from "./support/programs.js";

const succeeds = (command, args, options) => spawnSync(command, args, { stdio: "ignore", ...options }).status === 0;

const NEEDS = [
  {
    what: "a WebGPU adapter",
    tests: "test/**/*.webgpu.test.ts",
    packages: ["libegl1", "libegl-mesa0", "libgles2", "libgl1-mesa-dri"],
    isPresent: () =>
      succeeds(process.execPath, ["dist/cli.js", "render", "-f", "z", "--size", "2", "--backend", "webgpu"]),
  },
  { what: "Chromium", tests: "test/**/*.browser.test.ts", packages: ["chromium"], isPresent: findChromium },
  {
    what: "Python with SciPy and Pillow",
    tests: "test/**/*.python.test.ts",
    packages: ["python3-scipy", "python3-pil"],
    isPresent: findPython,
  },
  {
    what: "qpdf, Poppler, Ghostscript, LaTeX and Pillow",
    tests: "test/**/*.print.test.ts",
    packages: ["qpdf", "poppler-utils", "ghostscript", "texlive-latex-recommended", "python3-scipy", "python3-pil"],
    isPresent: () =>
      findPython() &&
      ["qpdf --version", "pdftotext -v", "gs -v", "kpsewhich booktabs.sty"].every((line) =>
        succeeds(line, [], { shell: true }),
      ),
  },
];

let missing = NEEDS.filter((need) => !need.isPresent());
const packagesOf = (needs) => [...new Set(needs.flatMap((need) => need.packages))];

if (missing.length > 0 && process.getuid?.() === 0 && succeeds("apt-get", ["--version"])) {
  console.log(`Installing ${packagesOf(missing).join(" ")}`);
  const options = {
    stdio: ["ignore", "ignore", "inherit"],
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
  };
  succeeds("apt-get", ["update"], options);
  succeeds("apt-get", ["install", "--yes", "--no-install-recommends", ...packagesOf(missing)], options);
  missing = missing.filter((need) => !need.isPresent());
}

const excluded = missing.flatMap((need) => ["--exclude", need.tests]);
const vitest = ["node_modules/vitest/vitest.mjs", "run", ...excluded, ...process.argv.slice(2)];
const passed = succeeds(process.execPath, vitest, { stdio: "inherit" });

if (missing.length > 0) {
  const [what, tests] = ["what", "tests"].map((key) => missing.map((need) => need[key]).join(", "));
  console.error(`Missing ${what} (Debian: ${packagesOf(missing).join(" ")}), so these did not run: ${tests}`);
}
process.exitCode = passed && (missing.length === 0 || process.env.CI !== "true") ? 0 : 1;
