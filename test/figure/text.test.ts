// A user's names and titles are data wherever they go. The tests of each format have a title with its special signs too.
import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { draw, formatTable, InputError, readScene, solve } from "../../src/node.ts";
import { workspace } from "../support/cli.ts";

test.each([
  "f: !!js/function 'function () { process.exit(7) }'",
  "f: process.exit(7)",
  "f: z\nparams: { '__proto__': 1 }",
  "f: z\n__proto__: { size: 1 }",
  "f: z\nparams: { 'a); evil(': 1 }",
  "f: z\nmethod: constructor",
  `f: z\nfigure: { palette: ['red" onload="alert(1)'] }`,
  "f: z\nfigure: { palette: constructor }",
])("%j is refused", async (text) => {
  await expect(readScene(text).then(draw)).rejects.toThrow(InputError);
});

const HOSTILE = "=1+1</text><script>]]> ) Tj (a) run \\input{/a} \\write18 | %%EOF";

test("a title is inert in SVG and PostScript", async () => {
  const scene = { f: "z", size: 2, figure: { width: "30cm", dpi: 20, title: HOSTILE } };
  const [svg, eps] = await Promise.all(
    ["svg", "eps"].map(async (format) => Buffer.from(await draw(scene, { format })).toString()),
  );
  expect(svg).not.toMatch(/<script|]]>/);
  expect(svg).toContain("&lt;script");
  expect(eps).not.toMatch(/\(a\) run/);
  expect(eps.match(/%%EOF/g)).toHaveLength(1);
});

test("a label is inert in CSV, LaTeX, Markdown and the terminal", async () => {
  const solution = await solve({
    f: "z - 1",
    start: 0,
    methods: [{ label: `${HOSTILE}\n\x1b[2J`, method: "king" }, "newton"],
  });
  expect(formatTable(solution, "csv")).toContain(`"'=1+1`);
  for (const format of ["latex", "text"]) expect(formatTable(solution, format)).toContain("write18");
  expect(formatTable(solution, "latex")).not.toMatch(/\\input|\\write|[^\\]%%/);
  expect(formatTable(solution, "markdown")).toContain("\\<script\\>");
  expect(formatTable(solution, "text")).not.toContain("\x1b");
});

test("a scene cannot write outside the output folder", async () => {
  const names = [
    "../up",
    "/tmp/dynplane-escaped",
    "a/../../up",
    "..\\up",
    ".dynplane/plan",
    "link/up",
    "{label}/{label}",
  ];
  const scenes = names.map((name, k) => [`${k}.json`, JSON.stringify({ f: "z", size: 2, name, label: "../a" })]);
  const { command, folder, path } = workspace(Object.fromEntries(scenes));
  mkdirSync(path("out"));
  symlinkSync("..", path("out/link"));
  const { stdout } = await command("batch", ...scenes.map(([name]) => name), "--out", "out");
  expect(stdout).toContain("1 done, 0 up to date, 6 failed");
  expect(readdirSync(folder)).toEqual([...scenes.map(([name]) => name), "out"]);
  expect([existsSync(path("out/over_a/over_a.png")), existsSync("/tmp/dynplane-escaped.png")]).toEqual([true, false]);
});
