// Times ACTV's problems at 2000 digits beside a plain mpmath program, after checking that both take the same steps.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { readScene, solve } from "../dist/node.js";
import { findPython } from "../test/support/programs.js";

const ROUNDS = 5;
const TABLES = { F1: 2, F2: 3, F3: 4, F4: 5, F5: 6 };
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const secondsOf = (command, args) => {
  const began = performance.now();
  const { stdout, status, stderr } = spawnSync(command, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return { stdout, seconds: (performance.now() - began) / 1000 };
};

const rows = [];
for (const [problem, table] of Object.entries(TABLES)) {
  const scene = await readScene(readFileSync(`examples/actv/table${table}.yaml`));
  for (const method of problem === "F3" ? ["mcct"] : ["newton", "mcct"]) {
    const [ours, theirs] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      const [run] = (await solve({ ...scene, methods: [{ method, params: method === "mcct" ? { alpha: 1 } : {} }] }))
        .runs;
      const peer = JSON.parse(secondsOf(findPython(), ["bench/peers/mpmath_solve.py", problem, method]).stdout);
      if (peer.iterations !== run.iterations || peer.step !== run.step)
        throw new Error(`${problem}, ${method}: the runs differ`);
      ours.push(run.seconds);
      theirs.push(peer.seconds);
    }
    const [dynplane, mpmath] = [ours, theirs].map(median);
    rows.push({
      problem,
      method,
      dynplane: dynplane.toFixed(3),
      mpmath: mpmath.toFixed(3),
      ratio: (mpmath / dynplane).toFixed(1),
    });
  }
}
console.table(rows);

const command = ["dist/cli.js", "solve", "examples/actv/table2.yaml", "-m", "mcct"];
const whole = median(Array.from({ length: ROUNDS }, () => secondsOf(process.execPath, command).seconds));
console.log(`MCCT on F1, the whole command: ${whole.toFixed(2)} s`);
