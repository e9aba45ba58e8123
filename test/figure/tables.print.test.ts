import { resolve } from "node:path";
import { expect, test } from "vitest";
import { TITLE, workspace } from "../support/cli.ts";

test("tables compile, fit the page, and keep a user's text as text", async () => {
  const labelled = {
    f: "x^2 + 1",
    starts: ["1+i", 0],
    methods: [{ label: TITLE, method: "king" }, "newton"],
    history: true,
  };
  const inputs = ["a", "b", "c", "d"].map((name) => String.raw`\noindent\input{${name}}\par\clearpage`).join("");
  const { command, run } = workspace({
    "own.json": JSON.stringify({ ...labelled, table: { columns: ["iterations", "step", "root"] } }),
    "main.tex": String.raw`\documentclass{article}\usepackage{booktabs}\textwidth=17cm\oddsidemargin=0pt\begin{document}${inputs}\end{document}`,
  });
  const scenes = ["mcct/table7", "conformable/table2", "caputo/table2"].map((name) => resolve(`examples/${name}.yaml`));
  for (const [k, scene] of [...scenes, "own.json"].entries())
    expect((await command("solve", scene, "-o", `${"abcd"[k]}.tex`)).status).toBe(0);
  const { status, stdout } = run("pdflatex", ["-interaction=nonstopmode", "-halt-on-error", "main.tex"]);
  expect([status, stdout.includes("Overfull")]).toEqual([0, false]);
  const text = run("pdftotext", ["-layout", "main.pdf", "-"]).stdout;
  expect(text).toMatch(/2\.4926 × 10−50/);
  expect(text).toContain("left the domain");
  expect(text).toMatch(/a.b & 50% <x> \\y \(/);
});
