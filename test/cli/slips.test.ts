// Input that has a meaning, though probably not the one that was meant.
import { expect, test } from "vitest";
import { draw, render } from "../../src/node.ts";
import { workspace } from "../support/cli.ts";

const TRAUB = "y=x-f(x)/f'(x);next=y-f(y)/f'(x)";

test.each([
  ["solve --start 1,5", 0, "one complex number"],
  ["solve --start 1 -m king -p beta=0 -p beta=2", 0, "-p gives beta more than once"],
  ["solve --start 1 --steps y=x-f(x);z=y/2;next=y", 0, '"z" is assigned and never used'],
  ["solve --start 1 --steps next=x --steps next=2x", 0, "several methods go under methods"],
  ["solve --start 1 --tol 10-3", 2, "write 1e-3"],
  ["solve --start 1 --steps next=x-inv(f'(x))*f(x)", 2, "A \\ v"],
  [
    "solve --start 1 -m newton --steps next=\\frac{x}{2}",
    2,
    '--steps: a number, a name or a bracket is missing before "\\"; steps take no LaTeX',
  ],
  ["render --size 2 -m newton -m halley", 0, "only the last -m"],
  ["render --size 2 --width 84 --dpi 50", 0, "write 84mm"],
  ["render --size 2 --derivative riemann-liouville --iterations 9", 0, /derivative has no effect.*maxIter/s],
])("%s", async (line, status, message) => {
  expect(await workspace().command(...line.split(" "), "-f", "x^2-2")).toMatchObject({
    status,
    stderr: typeof message === "string" ? expect.stringContaining(message) : expect.stringMatching(message),
  });
});

test.each([[["a.yaml", "-m", "steps,newton,traub"]], [["-f", "x^2-2", "--steps", TRAUB, "-m", "newton,traub"]]])(
  "one's own method stands beside the catalogue's with %j",
  async (args) => {
    const { command } = workspace({ "a.yaml": `f: x^2 - 2\nsteps: ${TRAUB}` });
    const { runs } = JSON.parse(
      (await command("solve", ...args, "--start", "1", "--iterations", "1", "--json")).stdout,
    );
    expect(runs.map(({ method, x }) => [method, Number(x[0])])).toEqual([
      ["steps", 1.375],
      ["newton", 1.5],
      ["traub", 1.375],
    ]);
  },
);

test("a centre may be a complex number", async () => {
  const { stdout } = await workspace().command(
    "render",
    "-f",
    "z",
    "--size",
    "2",
    "--center",
    "-1+3i",
    "--width",
    "2",
    "--json",
  );
  expect(JSON.parse(stdout).view).toEqual({ x: [-2, 0], y: [2, 4] });
});

test("a program is told of what it puts in the wrong argument", async () => {
  await expect(draw({ f: "z", size: 2 }, "pdf")).rejects.toThrow('write { format: "pdf" }');
  expect((await render({ f: "z", size: 2 }, { maxIter: 3 })).report.warnings).toEqual([
    expect.stringContaining("maxIter"),
  ]);
});
