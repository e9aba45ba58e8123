// Runs one half of the tests on the last build: node test/run.js quick|slow [OPTIONS OF VITEST]
// The slow half has the tests tagged `slow` and all that need an outside program. The quick half has the rest.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { ADAPTER, PROGRAMS, packagesOf } from "./support/needs.js";

const [half, ...options] = process.argv.slice(2);

const FILES = readdirSync("test", { recursive: true });
const hasTests = (need) => FILES.some((file) => file.endsWith(need.suffix));
const excluding = (needs) => needs.map((need) => `--exclude=**/*${need.suffix}`);

function passes(...selection) {
  const vitest = ["node_modules/vitest/vitest.mjs", "run", ...selection, ...options];
  return spawnSync(process.execPath, vitest, { stdio: "inherit" }).status === 0;
}

function tellOfMissing(needs) {
  for (const need of needs) {
    const packages = packagesOf([need]).join(" ");
    console.error(`Left out: test/**/*${need.suffix}, for lack of ${need.what} (on Debian: ${packages}).`);
  }
}

function runQuickHalf() {
  const missing = ADAPTER.isPresent() ? [] : [ADAPTER];
  const passed = passes("--tagsFilter=not slow", ...excluding([...PROGRAMS, ...missing]));
  tellOfMissing(missing);
  console.log('"npm run test:slow" has the long cases, and the tests that need a browser or another outside program.');
  return passed;
}

function runSlowHalf() {
  const missing = [ADAPTER, ...PROGRAMS].filter((need) => hasTests(need) && !need.isPresent());
  const present = PROGRAMS.filter((need) => hasTests(need) && !missing.includes(need));
  const longCasesPassed = passes("--tagsFilter=slow", ...excluding([...PROGRAMS, ...missing]));
  const programsPassed = present.length === 0 || passes(...present.map((need) => need.suffix));
  tellOfMissing(missing);
  const lacksTooMuch = missing.length > 0 && process.env.CI === "true";
  if (lacksTooMuch) console.error("With CI=true, leaving tests out is a failure.");
  return longCasesPassed && programsPassed && !lacksTooMuch;
}

const runHalf = { quick: runQuickHalf, slow: runSlowHalf }[half];
if (!runHalf) throw new Error('the first argument has to be "quick" or "slow"');
process.exitCode = runHalf() ? 0 : 1;
