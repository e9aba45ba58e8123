import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { sha256 } from "../../../src/cli/batch/jobs.ts";
import { CLI, workspace } from "../../support/cli.ts";
import { SLOW } from "../../support/slow.ts";

const SCENES = {
  "a.yaml": "f: z^3 - 1\nmethod: fnm\nsize: 60\nsweep: { alpha: '0.7:0.1:0.9' }",
  "b.yaml": "f: sin(z)\nsize: 900\nfigure: { dpi: 300, legend: true }",
  "c.json": '{ "f": "z^2 - 1", "size": 40, "panels": [{}, { "method": "halley" }], "figure": { "dpi": 50 } }',
};
const BATCH = ["batch", "a.yaml", "b.yaml", "c.json", "--format", "png,pdf"];

/** Hidden files too. */
function contentsOf(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => statSync(join(folder, file)).isFile());
  return Object.fromEntries(files.map((file) => [file, sha256(readFileSync(join(folder, file)))]));
}

const countsOf = ({ stdout }) => ["done", "skipped", "failed"].map((key) => JSON.parse(stdout)[key]);

test("a batch that is killed, split, or split and merged gives the files of an undisturbed one", SLOW, async () => {
  const { command, folder, path, run } = workspace(SCENES);
  expect((await command(...BATCH, "--out", "whole")).status).toBe(0);
  const whole = contentsOf(path("whole"));
  expect(Object.keys(whole)).toEqual(
    expect.arrayContaining(["a-alpha0.8.pdf", "c.png", "summary.csv", "summary.tex", "contact-sheet.png"]),
  );

  const start = (...args) => spawn(process.execPath, [CLI, ...BATCH, ...args], { cwd: folder, stdio: "ignore" });
  const victim = start("--out", "killed");
  const isWritingB = () =>
    existsSync(path("killed/a-alpha0.9.pdf")) && readdirSync(path("killed")).some((name) => name.endsWith(".part"));
  while (!isWritingB()) await setTimeout(5);
  victim.kill("SIGKILL");
  await once(victim, "exit");
  const visible = Object.entries(contentsOf(path("killed"))).filter(([file]) => !file.endsWith(".part"));
  expect(whole).toMatchObject(Object.fromEntries(visible));
  expect(countsOf(await command(...BATCH, "--out", "killed", "--json"))).toEqual([2, 3, 0]);
  expect(contentsOf(path("killed"))).toEqual(whole);

  await Promise.all([1, 2, 3].map((k) => once(start("--out", "shared", "--shard", `${k}/3`), "exit")));
  expect(contentsOf(path("shared"))).toEqual(whole);

  for (const id of ["0", "1", "2"]) {
    const array = {
      SLURM_ARRAY_TASK_ID: id,
      SLURM_ARRAY_TASK_MIN: "0",
      SLURM_ARRAY_TASK_MAX: "2",
      SLURM_ARRAY_TASK_COUNT: "3",
    };
    run(process.execPath, [CLI, ...BATCH, "--out", `part${id}`], array);
  }
  expect(await command("merge", "part0", "part1", "--out", "merged")).toMatchObject({
    status: 1,
    stderr: "a-alpha0.9: no shard has finished it\n",
  });
  expect((await command("merge", "part0", "part1", "part2", "--out", "merged")).status).toBe(0);
  expect(contentsOf(path("merged"))).toEqual(whole);
});

test("two shards that are merged give the files of one batch", async () => {
  const { command, path } = workspace({ "a.yaml": SCENES["a.yaml"] });
  await command("batch", "a.yaml", "--out", "whole");
  for (const k of [1, 2]) await command("batch", "a.yaml", "--out", `part${k}`, "--shard", `${k}/2`);
  expect((await command("merge", "part1", "part2", "--out", "merged")).status).toBe(0);
  expect(contentsOf(path("merged"))).toHaveProperty(["a-alpha0.8.png"]);
  expect(contentsOf(path("merged"))).toEqual(contentsOf(path("whole")));
});

test("a second run draws only what was changed or damaged", async () => {
  const { command, path } = workspace({ "a.yaml": SCENES["a.yaml"], "b.yaml": "f: z\nsize: 9" });
  const again = async () => countsOf(await command("batch", "*.yaml", "--out", "out", "--json"));
  expect(await again()).toEqual([4, 0, 0]);
  writeFileSync(path("b.yaml"), "# a comment changes nothing\nf: z\nsize: 9");
  expect(await again()).toEqual([0, 4, 0]);
  writeFileSync(path("a.yaml"), SCENES["a.yaml"].replace("0.7:", "0.6:"));
  writeFileSync(path("out/b.png"), "damaged");
  expect(await again()).toEqual([2, 3, 0]);
});

test("bad scenes do not stop the rest, and no name is a formula in the CSV", async () => {
  const files = {
    "=1+1.yaml": "f: -z^2 + 1\nsize: 10",
    "bad.yaml": "f: z^(",
    "twin.json": '{"f":"z","size":2}',
    "twin.yaml": "f: z",
  };
  const { command, path } = workspace(files);
  const result = await command(
    "batch",
    ".",
    "missing.yaml",
    "--out",
    "out",
    "--sweep",
    "method=newton,halley",
    "--name",
    "{scene}-{method}",
  );
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("bad.yaml:1:6:") });
  expect(result.stdout).toContain("4 done, 0 up to date, 5 failed");
  const [header, first] = readFileSync(path("out/summary.csv"), "utf8")
    .split("\n")
    .map((line) => line.split(","));
  expect(Object.fromEntries(header.map((name, k) => [name, first[k]]))).toMatchObject({
    name: "'=1+1-newton",
    problem: "'-z^2 + 1",
    converged: "1",
    roots: "2",
  });
});

test("a summary that no batch wrote is left alone", async () => {
  const { command, path } = workspace({ "summary.tex": "mine" });
  expect((await command("batch", "-f", "z", "--size", "2", "-o", ".")).status).toBe(2);
  expect((await command("batch", "-f", "z", "--size", "2", "-o", "part")).status).toBe(0);
  expect((await command("merge", "part", "-o", ".")).status).toBe(2);
  expect(readFileSync(path("summary.tex"), "utf8")).toBe("mine");
});

test("tables and plots that the side thread makes are those of the first thread, and come in order", async () => {
  const { command, run, path } = workspace({
    "a.yaml": "f: z^3 - 1\nsize: 300\nbackend: reference",
    "b.yaml": "kind: table\nf: x^2 - 2\nstart: 1\ndigits: 60",
    "c.yaml": "kind: table\nf: x^2 - 2\nstart: 1\nmethod: nweton",
    "d.yaml": "equation: D[0.5](y) = -y\ninitial: 1\nt: [0, 1]\nfigure: { dpi: 100 }",
    "e.yaml": "f: z^2 - 1\nsize: 20",
    // Every thread runs this first, and the side thread notes how many jobs it hands over.
    "watch.cjs": `const { workerData, parentPort } = require("node:worker_threads");
      if (workerData?.orders) {
        const post = parentPort.postMessage.bind(parentPort);
        parentPort.postMessage = (news) => {
          if (news.files) require("node:fs").appendFileSync("delivered", "x");
          post(news);
        };
      }`,
  });
  const batch = ["batch", "*.yaml", "--format", "png,pdf,csv", "--json", "--out"];
  // Within the tests' process there is no built command for a side thread to run.
  const alone = await command(...batch, "alone");
  const shared = run(process.execPath, [CLI, ...batch, "shared"], { NODE_OPTIONS: "--require ./watch.cjs" });
  expect(shared).toMatchObject({ status: 2, stderr: expect.stringContaining("c.yaml:4:") });
  expect(JSON.parse(shared.stdout)).toEqual(JSON.parse(alone.stdout));
  expect(contentsOf(path("shared"))).toEqual(contentsOf(path("alone")));
  expect(existsSync(path("delivered"))).toBe(availableParallelism() > 1);
});
