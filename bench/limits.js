// Every limit from both sides, each in a process with a capped heap and time.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { attempt, HEAP_MEGABYTES, LIMIT_CASES } from "../test/support/limit-cases.js";

const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const SECONDS = { within: 900, refusal: 2 };
const REPORT_MEMORY = "process.on('exit', () => console.log('\\n' + process.resourceUsage().maxRSS))";

function run(name, side) {
  const folder = mkdtempSync(join(tmpdir(), "dynplane-"));
  const { args, text } = attempt(name, side);
  writeFileSync(join(folder, "scene.yaml"), text);
  const flags = [`--max-old-space-size=${HEAP_MEGABYTES}`, "--import", `data:text/javascript,${REPORT_MEMORY}`];
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, [...flags, CLI, ...args], {
    ...{ cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 },
    ...{ timeout: 1000 * SECONDS.within, killSignal: "SIGKILL" },
  });
  const seconds = (performance.now() - began) / 1000;
  rmSync(folder, { recursive: true });
  const megabytes = Math.round(stdout.trim().split("\n").at(-1) / 1024);
  return { status, seconds, stderr, text: `status ${status}, ${seconds.toFixed(1)} s, ${megabytes} MB` };
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(LIMIT_CASES);
for (const name of names) {
  const [within, beyond] = ["within", "beyond"].map((side) => run(name, side));
  const misses = [
    within.status !== (LIMIT_CASES[name].statusWithin ?? 0) &&
      `not done: ${within.stderr.slice(0, 200).split("\n")[0]}`,
    beyond.status !== 2 && "not refused",
    beyond.seconds > SECONDS.refusal && "refused late",
  ].filter(Boolean);
  console.log(
    `${name.padEnd(17)} within: ${within.text.padEnd(28)} beyond: ${beyond.text.padEnd(26)} ${misses.join("; ")}`,
  );
  if (misses.length > 0) process.exitCode = 1;
}
