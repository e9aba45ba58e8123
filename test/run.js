// Runs tests on the last build: node test/run.js quick|slow|watch [OPTIONS OF VITEST]
// The slow half has the tests tagged `slow` and all that need an outside program. The quick half has the rest,
// and `watch` runs that again as files change.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { ADAPTER, PROGRAMS, packagesOf } from "./support/needs.js";

const [task, ...options] = process.argv.slice(2);

const FILES = readdirSync("test", { recursive: true });
const hasTests = (need) => FILES.some((file) => file.endsWith(need.suffix));
const excluding = (needs) => needs.map((need) => `--exclude=**/*${need.suffix}`);

function passes(...args) {
  const vitest = ["node_modules/vitest/vitest.mjs", ...args, ...options];
  return spawnSync(process.execPath, vitest, { stdio: "inherit" }).status === 0;
}

function tellOfMissing(needs) {
  for (const need of needs) {
    const packages = packagesOf([need]).join(" ");
    console.error(`Left out: test/**/*${need.suffix}, for lack of ${need.what} (on Debian: ${packages}).`);
  }
}

function runQuickHalf(...verb) {
  const missing = ADAPTER.isPresent() ? [] : [ADAPTER];
  const passed = passes(...verb, "--tagsFilter=not slow", ...excluding([...PROGRAMS, ...missing]));
  tellOfMissing(missing);
  console.log('"npm run test:slow" has the long cases, and the tests that need a browser or another outside program.');
  return passed;
}

function runSlowHalf() {
  const missing = [ADAPTER, ...PROGRAMS].filter((need) => hasTests(need) && !need.isPresent());
  const present = PROGRAMS.filter((need) => hasTests(need) && !missing.includes(need));
  const longCasesPassed = passes("run", "--tagsFilter=slow", ...excluding([...PROGRAMS, ...missing]));
  const programsPassed = present.length === 0 || passes("run", ...present.map((need) => need.suffix));
  tellOfMissing(missing);
  const lacksTooMuch = missing.length > 0 && process.env.CI === "true";
  if (lacksTooMuch) console.error("With CI=true, leaving tests out is a failure.");
  return longCasesPassed && programsPassed && !lacksTooMuch;
}

const TASKS = {
  quick: () => runQuickHalf("run"),
  slow: runSlowHalf,
  watch: () => runQuickHalf("watch", "--mode=watch"),
};
if (!TASKS[task]) throw new Error(`the first argument has to be one of ${Object.keys(TASKS).join(", ")}`);
process.exitCode = TASKS[task]() ? 0 : 1;
