import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { readScene } from "../../src/node.ts";
import { workspace } from "../support/cli.ts";
import { decodePng } from "../support/png.ts";
import { all, testEach } from "../support/slow.ts";

const RELAXATION = "equation: D[0.5](y) = -y\ninitial: [1]\nt: [0, 1]\nexact: exp(t) (1 - erf(sqrt(t)))\n";
/** e erfc(1) */
const END = 0.427583576155807;

test("a scene gives its values as JSON and as CSV, and a figure that carries it", async () => {
  const { command, path } = workspace({ "a.yaml": RELAXATION });
  const { status, stdout, stderr } = await command(
    "fde",
    "a.yaml",
    "-n",
    "10",
    "--json",
    "--data",
    "a.csv",
    "-o",
    "a.png",
  );
  expect([status, stderr]).toEqual([0, ""]);
  const report = JSON.parse(stdout);
  expect(report).toMatchObject({ solver: "laplace-hyperbola", n: 10, warnings: [] });
  expect(report.columns.y.at(-1)).toBeCloseTo(END, 11);
  const lines = readFileSync(path("a.csv"), "utf8").trimEnd().split("\n");
  expect([lines[0], lines[1], lines.length]).toEqual(["t,y", "0,1", 12]);
  expect(lines[11].split(",").map(Number)).toEqual([1, report.columns.y[10]]);
  expect(await readScene(readFileSync(path("a.png")))).toMatchObject({ equation: "D[0.5](y) = -y", n: 10 });
  expect((await command("fde", "a.png", "-o", "b.png")).status).toBe(0);
  expect(readFileSync(path("b.png")).equals(readFileSync(path("a.png")))).toBe(true);
});

test("a list of n gives a table of orders", async () => {
  const { command, path } = workspace({ "a.yaml": RELAXATION });
  expect((await command("fde", "a.yaml", "-n", "10,20,40", "-o", "a.tex")).stdout).toMatch(/40 .* 5\.058e-5 +1\.50/);
  expect(readFileSync(path("a.tex"), "utf8")).toContain("$5.058\\times 10^{-5}$ & $1.50$");
});

test("a sweep gives a column for each value", async () => {
  const { command, path } = workspace();
  await command("fde", "-e", "D[a](y) = -y", "--initial", "1", "-t", "0,1", "--sweep", "a=0.5,1", "--data", "a.csv");
  const lines = readFileSync(path("a.csv"), "utf8").trimEnd().split("\n");
  expect(lines[0]).toBe("t,y_1,y_2");
  expect(lines.at(-1).split(",").map(Number)).toEqual([1, END, 1 / Math.E].map((value) => expect.closeTo(value, 10)));
});

test("bad input ends with 2 and names its place, a blow-up ends with 1, and neither writes a file", async () => {
  const { command, folder } = workspace({ "a.yaml": RELAXATION.replace("-y", "-y + q") });
  expect(await command("fde", "a.yaml", "--data", "a.csv")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("a.yaml:1:28"),
  });
  expect(await command("fde", "-e", "y' = y^2", "--initial", "1", "-t", "0,2", "--data", "a.csv")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/after t = 0\.99/),
  });
  expect(readdirSync(folder)).toEqual(["a.yaml"]);
});

const PLATE = [
  "-e",
  "D[0.5](u) = Lap(u) + t^0.5/gamma(1.5)",
  "--initial",
  "x - 2y",
  "--boundary",
  "u = t + x - 2y",
  "-t",
  "0,1",
];

test("a partial equation gives its nodes at chosen times", async () => {
  const { command, path } = workspace();
  const keys = [
    "--domain",
    "0,1",
    "--domain",
    "y=0,2",
    "-n",
    "10",
    "--times",
    "0.5,1",
    "--settings",
    "stencil=21,degree=2",
  ];
  expect(await command("fde", ...PLATE, ...keys, "--data", "a.csv")).toMatchObject({ status: 0, stderr: "" });
  const [header, ...lines] = readFileSync(path("a.csv"), "utf8").trimEnd().split("\n");
  expect([header, lines.length]).toEqual(["t,x,y,u", 2 * 6 * 11]);
  for (const [t, x, y, u] of lines.map((line) => line.split(",").map(Number))) expect(u).toBeCloseTo(t + x - 2 * y, 7);
});

test("a file of nodes is a domain, also as a spreadsheet saves it, and a bad line of it is named", async () => {
  const grid = [0, 1, 2, 3, 4, 5, 6];
  const side = (k) => Number(k === 6) - Number(k === 0);
  const text = `x,y,nx,ny\r\n${grid.flatMap((i) => grid.map((j) => [i + 0.1 * Math.sin(i * j), j, side(i), side(j)])).join("\r\n")}`;
  const { command } = workspace({
    "a.csv": text,
    "b.csv": text.replace("0,2,-1,0", "#REF!,2,-1,0"),
    "c.csv": Buffer.from(`\ufeffA plate\n\n${text.replaceAll(",", ";").replaceAll(".", ",")}\n;;;`, "utf16le"),
  });
  const { columns } = JSON.parse((await command("fde", ...PLATE, "--domain", "a.csv", "--json")).stdout);
  expect(columns.u).toHaveLength(grid.length ** 2);
  expect(columns.u).toEqual(columns.x.map((x, k) => expect.closeTo(1 + x - 2 * columns.y[k], 7)));
  expect(JSON.parse((await command("fde", ...PLATE, "--domain", "c.csv", "--json")).stdout).columns).toEqual(columns);
  expect(await command("fde", ...PLATE, "--domain", "b.csv")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("b.csv:4:"),
  });
});

test("a map has the colours of its values, and is white outside the domain", async () => {
  const { command, path } = workspace();
  const domain = ["--domain", "0,1;0,1;where=x<0.5 or y<0.5", "-n", "12"];
  expect(
    (await command("fde", ...PLATE, ...domain, "--no-axes", "--width", "1in", "--dpi", "100", "-o", "a.png")).status,
  ).toBe(0);
  const { at } = decodePng(readFileSync(path("a.png")));
  // Viridis runs from #440154 to #fde725.
  const near = (color) => color.map((part) => expect.closeTo(part, -1.3));
  expect([at(0, 0), at(99, 99), at(80, 20)].map((color) => [...color])).toEqual(
    [
      [68, 1, 84],
      [253, 231, 37],
      [255, 255, 255],
    ].map(near),
  );
});

test("a batch draws equations and flows", async () => {
  const flow = readFileSync("examples/equations/duffing-basins.yaml", "utf8").replace("512", "40");
  const { command, path } = workspace({ "a.yaml": RELAXATION, "b.yaml": flow });
  expect((await command("batch", "a.yaml", "b.yaml", "--out", "out")).status).toBe(0);
  expect(readdirSync(path("out"))).toEqual(expect.arrayContaining(["a.png", "b.png", "summary.csv"]));
});

testEach(readdirSync("examples/equations"), all)("the example %s is drawn without a warning", async (name) => {
  const { command, folder } = workspace();
  const verb = name.includes("basins") ? "render" : "fde";
  const { status, stderr } = await command(verb, resolve("examples/equations", name), "-o", "a.pdf");
  expect([status, stderr.match(/warning.*/)?.[0], readdirSync(folder)]).toEqual([0, undefined, ["a.pdf"]]);
});

/** With all that it imports before it runs. */
function textOf(entry) {
  const loaded = new Set([entry]);
  const read = (name) => readFileSync(`dist/${name}`, "utf8");
  for (const name of loaded)
    for (const [, next] of read(name).matchAll(/^(?:import|export) (?:.* from )?"\.\/(.*)";$/gm)) loaded.add(next);
  return [...loaded].map(read).join();
}

test.each(["readEquations", "blockWeights"])("the renderer's entry point does not load %s", (name) => {
  expect(["fde.js", "index.js"].map((entry) => textOf(entry).includes(`function ${name}(`))).toEqual([true, false]);
});
