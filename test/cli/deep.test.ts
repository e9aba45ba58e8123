import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Decimal } from "../../src/node.ts";
import { workspace } from "../support/cli.ts";
import { DEEP_VIEWS, expectLabels } from "../support/deep-views.ts";
import { decodePng } from "../support/png.ts";

const { scene, label } = DEEP_VIEWS[1];
// Without quotes, as people write numbers.
const YAML = `f: z^3 - 1\ncenter: [${scene.center}]\nwidth: 1e-24\nsize: [32, 24]\ngrid: centers\nmaxIter: ${scene.maxIter}`;
const rowsOf = (path) =>
  readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));

test("a deep view keeps its digits through a file, a figure, an option and a table", async () => {
  const { command, path } = workspace({ "deep.yaml": YAML });
  expect((await command("render", "deep.yaml", "-o", "a.png", "--data", "a.csv")).status).toBe(0);
  const rows = rowsOf(path("a.csv"));
  expectLabels(
    rows.map((row) => Number(row[2])),
    label,
  );
  expect(Decimal.from(rows[1][0]).minus(Decimal.from(rows[0][0])).toNumber()).toBe(1e-24 / 32);

  await command("render", "a.png", "-o", "b.png");
  expect(readFileSync(path("b.png")).equals(readFileSync(path("a.png")))).toBe(true);
  const { x } = JSON.parse((await command("render", "a.png", "--width", "2e-24", "--json")).stdout).exactView;
  expect(x).toEqual([-1e-24, 1e-24].map((half) => String(Decimal.from(scene.center[0]).plus(half))));
});

test("its picture is shaded from its own least count, and so is not dark", async () => {
  const { command, path } = workspace({ "deep.yaml": YAML });
  await command("render", "deep.yaml", "-o", "a.png");
  expect(decodePng(readFileSync(path("a.png"))).lines.reduce((most, part) => Math.max(most, part))).toBeGreaterThan(
    200,
  );
});

test("swept parameters keep their digits", async () => {
  const values = ["1.00000000000000000002", "1.00000000000000000004"];
  const { command, path } = workspace({
    "a.yaml": `f: z^2 - c\nparams: { c: 1 }\nsize: 4\nsweep: { c: [${values}] }`,
  });
  expect((await command("batch", "a.yaml", "--out", "figures")).status).toBe(0);
  for (const value of values) expect(readFileSync(path("figures/summary.csv"), "utf8")).toContain(`,${value},`);
});
