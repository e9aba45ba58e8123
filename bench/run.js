// dynplane beside its peers, as a Markdown table: npm run bench -- [--runs N] [words that a heat's name has]
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import * as attractors from "./attractors.js";
import * as equations from "./equations.js";
import * as gestures from "./gestures.js";
import * as host from "./host.js";
import * as planes from "./planes.js";
import * as processes from "./processes.js";
import { summary } from "./race.js";

const { values, positionals } = parseArgs({
  options: { runs: { type: "string", default: "7" }, heat: { type: "string" } },
  allowPositionals: true,
});
const isChosen = (name) => positionals.length === 0 || positionals.some((word) => name.includes(word));

const short = (value) => String(Number(value.toPrecision(3)));
const ranged = ({ median, least, most }) => `${short(median)} (${short(least)} to ${short(most)})`;
const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

function print(heat, [first, ...peers]) {
  for (const { name, note, size, seconds, alike, least } of [first, ...peers]) {
    const times = summary(seconds.map((value) => 1000 * value));
    const isPeer = name !== first.name;
    const ratio = summary(seconds.map((value, run) => value / first.seconds[run]));
    printRow(
      isPeer ? "" : heat + (size ? `, ${size}²` : ""),
      note ? `${name}: ${note}` : name,
      ranged(times),
      size ? short(size ** 2 / 1000 / times.median) : "",
      isPeer && alike ? `${(100 * alike).toFixed(2)}%` : "",
      isPeer ? ranged(ratio) : "",
      least ? `${short(least)}, ${ratio.median >= least ? "met" : "**missed**"}` : "",
    );
  }
}

const folder = mkdtempSync(join(tmpdir(), "dynplane-bench-"));
// Each heat begins with an empty cache, and leaves the user's alone.
process.env.DYNPLANE_CACHE = join(folder, "cache");
const groups = [planes, host, processes, gestures, equations, attractors].map(({ createHeats }) => createHeats(folder));
const heats = groups.flatMap((group) => group.heats);

async function runOne({ name, run }) {
  const skip = (who, error) => {
    console.error(`${name}: ${who} did not run: ${error.message}`);
    process.exitCode = 1;
  };
  try {
    print(name, await run({ warmUps: 2, runs: Number(values.runs), skip }));
  } catch (error) {
    skip("the heat", error);
  }
}

/** Each in a process of its own, so that none pays for collecting another's garbage. */
function runAll() {
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}\n`);
  printRow("Heat", "Contender", "Milliseconds", "Mpixel/s", "Alike", "Its time over ours", "Target");
  printRow(...Array(7).fill("---"));
  for (const { name } of heats.filter((heat) => isChosen(heat.name))) {
    const args = [process.argv[1], "--runs", values.runs, "--heat", name];
    if (spawnSync(process.execPath, args, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
  }
}

if (values.heat) await runOne(heats.find(({ name }) => name === values.heat));
else runAll();
for (const group of groups) await group.close();
rmSync(folder, { recursive: true });
