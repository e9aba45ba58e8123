// The property tests with many more runs and a new seed: npm run fuzz [-- TIMES [SEED [NAME]]]
import { spawnSync } from "node:child_process";
import { ADAPTER } from "./support/needs.js";

const [times = "100", seed = String(Date.now() % 1e9), name = ""] = process.argv.slice(2);
console.log(`${times} times the usual runs, with the seed ${seed}`);

const vitest = ["node_modules/vitest/vitest.mjs", "run", `${name}.random.`, "--testTimeout=0"];
if (!ADAPTER.isPresent()) {
  console.log(`The shaders are left out, for lack of ${ADAPTER.what}.`);
  vitest.push(`--exclude=**/*${ADAPTER.suffix}`);
}
const env = { ...process.env, FUZZ_TIMES: times, FUZZ_SEED: seed };
process.exitCode = spawnSync(process.execPath, vitest, { stdio: "inherit", env }).status ?? 1;
