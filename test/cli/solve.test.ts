import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "../support/cli.ts";

const NEWTON = ["solve", "-f", "x^2-2", "--start", "1", "--iterations", "3", "--columns", "iterations,step,root"];

test("--json has the interface's fields, and nothing else is on stdout", async () => {
  const line =
    "solve -f x1^2-1 -f x2^2-1 -m mcct --start 0.9,0.9 --digits 200 --tol 1e-100 --divided-difference yx --json";
  const { stdout, status } = await workspace().command(...line.split(" "));
  const run = {
    method: "mcct",
    params: { alpha: 0 },
    outcome: "converged",
    iterations: 3,
    step: "4.1410e-41",
    acoc: 6.0329,
  };
  expect([status, JSON.parse(stdout).runs]).toMatchObject([0, [{ ...run, x: ["1.0", "1.0"], residual: "0" }]]);
});

test("each format has the numbers as its readers want them", async () => {
  const { command, path } = workspace();
  const files = ["tex", "md", "csv"].flatMap((extension) => ["-o", `a.${extension}`]);
  expect((await command(...NEWTON, ...files)).stdout).toBe(
    "x^2-2, from 1\n\nmethod  iterations       step  x\nnewton           3  2.4510e-3  1.41422\n",
  );
  const [tex, md, csv] = ["tex", "md", "csv"].map((extension) => readFileSync(path(`a.${extension}`), "utf8"));
  expect(tex).toContain(String.raw`newton & 3 & $2.4510\times 10^{-3}$ & $1.41422$ \\`);
  expect(md).toContain("| --- | ---: | ---: | --- |\n| newton | 3 | 2.4510e-3 | 1.41422 |");
  const [heads, cells] = csv
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  expect(Number(cells[heads.indexOf("re")])).toBeCloseTo(577 / 408, 15);
});

test("repeated options are lists, and one replaces a file's list", async () => {
  const { command } = workspace({ "a.yaml": "{ f: x^2-2, starts: [1, 2], methods: [newton, halley] }" });
  const runsOf = async (...args) =>
    JSON.parse((await command("solve", "a.yaml", "--json", ...args)).stdout).runs.map(
      ({ method, start }) => `${method} ${start}`,
    );
  expect(await runsOf("-m", "king,traub", "-m", "secant", "--start", "-3")).toEqual([
    "king -3",
    "traub -3",
    "secant -3",
  ]);
  expect(await runsOf("-m", "king", "--start", "4", "--start", "5")).toEqual(["king 4", "king 5"]);
});

test("a mistake in an entry is shown in the file", async () => {
  const { stderr, status } = await workspace({
    "a.yaml": "start: 1\nproblems:\n  - f: x^2-2\n  - f: sinn(x)\n",
  }).command("solve", "a.yaml");
  expect([status, stderr.split(":", 3)]).toEqual([2, ["a.yaml", "4", "8"]]);
});

test.each([
  "--kind residuals -f x^3-10 -m fnm --start 2.5 --sweep alpha=0.5,0.9",
  "--kind iteration-counts -f x^3-10 -m newton,halley --start 2.5 --start 9",
  "--kind efficiency -m newton,traub,mcct",
])("the plot of %s carries a scene that draws it again", async (line) => {
  const { command, path } = workspace();
  expect(await command("render", ...line.split(" "), "--dpi", "60", "-o", "a.png")).toMatchObject({ status: 0 });
  expect((await command("render", "a.png", "-o", "b.png")).status).toBe(0);
  expect(readFileSync(path("b.png")).equals(readFileSync(path("a.png")))).toBe(true);
});

test("the efficiency index counts the cost of the steps", async () => {
  const { stdout } = await workspace().command(
    ..."render --kind efficiency -m newton,c6-1 --cost products -x 2,4 --json".split(" "),
  );
  // As in Algorithms 16(3), 163 (2023).
  const indices = [
    (n) => 2 ** (1 / (n ** 3 / 3 + n ** 2 - n / 3)),
    (n) => 6 ** (1 / ((2 * n ** 3) / 3 + 5 * n ** 2 - (2 * n) / 3)),
  ];
  expect(JSON.parse(stdout).plots[0].series.map(({ points }) => points)).toEqual(
    indices.map((index) => [2, 3, 4].map((n) => [n, expect.closeTo(index(n), 12)])),
  );
});

test("a batch writes tables and plots, each with all of its sweep", async () => {
  const keys = "f: x^3-10, start: 3, method: king, sweep: { beta: [0, 1] }";
  const { command, path } = workspace({
    "a.yaml": `{ kind: table, ${keys} }`,
    "b.yaml": `{ kind: residuals, ${keys}, figure: { dpi: 50 } }`,
  });
  const batch = async () => JSON.parse((await command("batch", "a.yaml", "b.yaml", "--out", "out", "--json")).stdout);
  expect((await batch()).figures.map(({ files }) => files)).toEqual([["a.tex", "a.csv", "a.md"], ["b.png"]]);
  expect(readFileSync(path("out/a.csv"), "utf8").trim().split("\n")).toHaveLength(3);
  expect((await batch()).skipped).toBe(2);
});
