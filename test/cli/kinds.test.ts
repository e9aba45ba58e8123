import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "../support/cli.ts";
import { testEach } from "../support/slow.ts";

const LINES = [
  "--kind parameter -f z^2-1 -m mcct --branch each",
  "--kind parameter-line -f z^2-1 -m actv -x -76,-6",
  "--kind bifurcation --map r*x*(1-x) --vary r -x 3,4 --lyapunov -1,1 --legend",
  "--kind attractor --map 1-1.4x^2+y --map 0.3x --start 0,0 --seeds 5 --highlight 9",
  "--kind stability -f z^2-1 -m king --legend",
  "--kind stability-line -f z^2-1 -m king --logarithmic --legend",
  "--kind convergence -f z^3-1 -m fnm",
  "-f z^3-2z+2 --attractors all --markers critical,fixed,attractors --orbits critical --legend",
];

testEach(LINES)("the figure of %s carries a scene that draws it again", async (line) => {
  const { command, path } = workspace();
  expect(await command("render", ...line.split(" "), "--size", "40", "--dpi", "60", "-o", "a.png")).toMatchObject({
    status: 0,
  });
  expect((await command("render", "a.png", "-o", "b.png")).status).toBe(0);
  expect(readFileSync(path("b.png")).equals(readFileSync(path("a.png")))).toBe(true);
});

test("a batch sweeps branches, and a parameter that has a key's name", async () => {
  const { command, path } = workspace({
    "a.yaml": "{ kind: parameter, f: z^2-1, method: mcct, size: 20, sweep: { branch: [1, 3] } }",
    "b.yaml": "{ f: z^2 - spread, size: 20, sweep: { spread: [4] } }",
  });
  expect((await command("batch", "a.yaml", "b.yaml", "--out", "out")).status).toBe(0);
  const lines = readFileSync(path("out/summary.csv"), "utf8").trim().split("\n");
  expect(lines.map((line) => line.split(",").slice(3, 6).join())).toEqual([
    "method,alpha,spread",
    "mcct,varied,",
    "mcct,varied,",
    "newton,,4",
  ]);
});
