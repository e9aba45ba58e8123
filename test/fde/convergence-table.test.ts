import { expect, test } from "vitest";
import { formatConvergence, solveEquation } from "../../src/fde-node.ts";

const DECAY = { equation: "y' = -y", initial: 1, t: [0, 1], exact: "exp(-t)", n: [10, 20] };
const HEAT = { equation: "u_t = u_xx", domain: { x: [0, 1] }, initial: "sin(pi x)", boundary: "u = 0", t: [0, 0.1] };

test.each([
  [DECAY, ["n", "error", "order", "finalError", "finalOrder"]],
  [{ ...HEAT, n: [10, 20] }, ["n", "error", "order"]],
])("the CSV of %j has the numbers of the report", async (scene, fields) => {
  const solution = await solveEquation(scene);
  const [head, ...lines] = formatConvergence(solution, "csv").trimEnd().split("\n");
  const cellOf = (value) => (value === null ? "" : String(Number(value.toPrecision(12))));
  expect(head).toBe(fields.join());
  expect(lines).toEqual(solution.report.convergence.map((row) => fields.map((field) => cellOf(row[field])).join()));
  expect(lines).toHaveLength(2);
});

test("one run, or an unknown format, is refused with its fix", async () => {
  const solution = await solveEquation({ ...DECAY, n: 10 });
  expect(() => formatConvergence(solution, "csv")).toThrow(/^n: .* give n as a list/);
  expect(() => formatConvergence(solution, "html")).toThrow('one of text, markdown, latex, csv, but got "html"');
});
