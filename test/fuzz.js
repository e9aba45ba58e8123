// The property tests with many more runs and a new seed: npm run fuzz [-- TIMES [SEED [FILE]]]
import { spawnSync } from "node:child_process";

const [times = "100", seed = String(Date.now() % 1e9), file = ""] = process.argv.slice(2);
console.log(`${times} times the usual runs, with the seed ${seed}`);
const vitest = ["node_modules/vitest/vitest.mjs", "run", `${file}.random.`, "--testTimeout=0"];
const env = { ...process.env, FUZZ_TIMES: times, FUZZ_SEED: seed };
process.exitCode = spawnSync(process.execPath, vitest, { stdio: "inherit", env }).status ?? 1;
