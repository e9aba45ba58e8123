import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { workspace } from "../support/cli.ts";

const reportOf = (result) => JSON.parse(result.stdout);

test("options override a scene file, key by key", async () => {
  const { command } = workspace({
    "a.yaml": "f: z^2 - c\nmethod: mcct\nparams: { c: 4, alpha: 2 }\nx: [0, 8]\ny: [-1, 1]\nsize: 9",
  });
  const report = reportOf(
    await command("render", "a.yaml", "-m", "king", "-p", "c=9", "--width", "2", "--size", "6x3", "--json"),
  );
  expect(report).toMatchObject({ size: [6, 3], view: { x: [3, 5], y: [-0.5, 0.5] }, warnings: [] });
  expect(report.attractors).toMatchObject([
    { points: [[3, 0]], share: 1 },
    { points: [[-3, 0]], share: 0, meanIterations: null },
  ]);
});

test("a system, negative ranges and listed roots are given as options", async () => {
  const args = [
    "-f",
    "x^2-1",
    "-f",
    "y^2-1",
    "-x",
    "-2,-1",
    "-y",
    "-3,3",
    "--roots",
    "-1,1;-1,-1",
    "--size",
    "10",
    "--json",
  ];
  expect(reportOf(await workspace().command("render", ...args)).attractors.map(({ share }) => share)).toEqual([
    0.5, 0.5,
  ]);
});

test("a mistake in a file is shown in its line", async () => {
  const { command } = workspace({ "fig2.yaml": "method: mcct\nparams: { alpha: 1 }\nf: z^3 - aplha z\n" });
  expect(await command("render", "fig2.yaml")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: 'fig2.yaml:3:10: unknown name "aplha"; did you mean "alpha"?\n  f: z^3 - aplha z\n           ^^^^^\n',
  });
});

describe("bad input ends with 2, names its place, and touches no file", () => {
  test.each([
    ["f: z\nsteps: |\n  y = x\n  next = y - f(y\n", [], "s.yaml:4:15:"],
    ["f: z\nsteps:\n  - y = x\n  - next = q\n", [], "s.yaml:4:12:"],
    ['{"f": ["x1", "x2 + x3"]}', [], "s.yaml:1:20:"],
    ["f: z\nmax_iter: 5\n", [], 's.yaml:2:1: unknown key "max_iter"; did you mean "maxIter"?'],
    ["f: z\nf: z\n", [], "s.yaml:2:1:"],
    ["f: @(z) z\n", [], "single quotes"],
    ['f: "\\frac{z}{2}"', [], "s.yaml:1:5: a backslash in double quotes"],
    ["f: z", ["-x", "-2", "2"], "with a comma"],
    ["", [], "s.yaml: a scene is a set of keys"],
    ["f: [x1, x2]\nmethod: halley\n", [], "s.yaml:2:9: halley is for one unknown"],
    ["f: z", ["-f", "z^3-(1"], '-f: this "(" is never closed'],
    ["f: z", ["--size", "-5"], "--size: expected a whole number"],
    ["f: z", ["-p", "alpha"], "-p: expected NAME=VALUE"],
    ["f: z", ["-m", "mcct", "-p", "alpha=0,5"], "-p alpha: a comma"],
    ["f: z", ["--data", "missing/a.npz"], '--data: the folder "missing" does not exist'],
    ["f: z", ["--data", "a.txt"], "--data:"],
    ["f: z", ["--sise", "3"], "--size"],
  ])("%j %j", async (scene, options, message) => {
    const { command, folder, path } = workspace({ "s.yaml": scene, "a.png": "earlier" });
    const result = await command("render", "s.yaml", "-o", "a.png", ...options);
    expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
    expect(readdirSync(folder)).toEqual(["a.png", "s.yaml"]);
    expect(readFileSync(path("a.png"), "utf8")).toBe("earlier");
  });
});

test("methods lists the catalogue, and shows one entry's steps and source", async () => {
  const { command } = workspace();
  expect(reportOf(await command("methods", "--json"))).toHaveLength(33);
  expect((await command("methods", "ACTV")).stdout).toMatch(/D = f\[x, y\].*doi:10\.3390\/a16030163/s);
  expect(await command("methods", "mct")).toMatchObject({ status: 2, stderr: expect.stringContaining('"mcct"') });
});

test("an option that makes panels alike is warned of, and --width serves the view and the figure at once", async () => {
  const { command } = workspace({ "a.yaml": "f: z - c\npanels: [{ params: { c: 1 } }, { params: { c: 2 } }]" });
  const [first] = reportOf(
    await command(
      "render",
      "a.yaml",
      "-p",
      "c=0",
      "--width",
      "2in",
      "--width",
      "6",
      "--dpi",
      "20",
      "--no-axes",
      "--json",
    ),
  ).panels;
  expect(first).toMatchObject({
    size: [18, 18],
    view: { x: [-3, 3] },
    warnings: [expect.stringContaining("the panels differ in c")],
  });
});
