import type { ConvergenceRow, EquationReport } from "../../fde/solution.ts";
import { InputError } from "../../language/input-error.ts";
import { type Cell, numberCell, TABLE_WRITERS } from "../formats/table.ts";

export type ConvergenceFormat = keyof typeof TABLE_WRITERS;

/** Several solutions are groups of rows, each under its name. */
export function convergenceTable(
  named: readonly { name: string; report: EquationReport }[],
  format: ConvergenceFormat,
): string {
  const groups = named.map(({ report }) => report.convergence ?? []);
  if (groups.some((rows) => rows.length === 0))
    throw new InputError("a convergence table needs several runs; give n as a list, such as [20, 40, 80]", ["n"]);
  const [hasNames, hasEnd] = [named.length > 1, groups.flat().every(({ finalError }) => finalError !== undefined)];
  const what = named.every(({ report }) => report.error) ? "error" : "estimated error";
  const pair = (error = 0, order: number | null = null): Cell[] => [
    numberCell(error.toExponential(3)),
    order === null ? { text: "-", tex: "--" } : numberCell(order.toFixed(2)),
  ];
  const cellsOf = (row: ConvergenceRow, name: string): Cell[] => [
    ...(hasNames ? [{ text: name }] : []),
    ...[{ text: String(row.n) }, ...pair(row.error, row.order)],
    ...(hasEnd ? pair(row.finalError, row.finalOrder) : []),
  ];
  const heads = [`largest ${what}`, "order", ...(hasEnd ? ["at the end", "order"] : [])];
  return TABLE_WRITERS[format]({
    note: "",
    columns: [
      ...(hasNames ? [{ text: "" }] : []),
      { text: "n", tex: "$n$", isNumeric: true },
      ...heads.map((text) => ({ text, tex: text[0].toUpperCase() + text.slice(1), isNumeric: true })),
    ],
    groups: groups.map((rows, k) => rows.map((row, j) => cellsOf(row, j === 0 ? named[k].name : ""))),
  });
}

/** The errors and observed orders of a solution whose n is a list. */
export function formatConvergence({ report }: { report: EquationReport }, format: ConvergenceFormat = "text"): string {
  if (Object.hasOwn(TABLE_WRITERS, format)) return convergenceTable([{ name: "", report }], format);
  throw new InputError(`expected one of ${Object.keys(TABLE_WRITERS).join(", ")}, but got "${format}"`, ["format"]);
}
