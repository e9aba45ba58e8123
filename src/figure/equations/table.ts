import type { ConvergenceRow, EquationReport } from "../../fde/solution.ts";
import { InputError } from "../../language/input-error.ts";
import { type Cell, numberCell, TABLE_WRITERS } from "../formats/table.ts";

export type ConvergenceFormat = "text" | "markdown" | "latex";

/** The errors and observed orders of a solution whose n is a list. */
export function formatConvergence({ report }: { report: EquationReport }, format: ConvergenceFormat = "text"): string {
  if (Object.hasOwn(TABLE_WRITERS, format)) return convergenceTable([{ name: "", report }], format);
  throw new InputError(`expected one of ${Object.keys(TABLE_WRITERS).join(", ")}, but got "${format}"`, ["format"]);
}

/** Several solutions are groups of rows, each under its name. */
export function convergenceTable(
  named: readonly { name: string; report: EquationReport }[],
  format: ConvergenceFormat,
): string {
  const groups = named.map(({ report }) => report.convergence ?? []);
  if (groups.some((rows) => rows.length === 0))
    throw new InputError("a convergence table needs several runs; give n as a list, such as [20, 40, 80]", ["n"]);
  const hasNames = named.length > 1;
  const hasFinalErrors = groups.flat().every(({ finalError }) => finalError !== undefined);
  const error = named.every(({ report }) => report.error) ? "error" : "estimated error";

  const heads = [`largest ${error}`, "order"];
  if (hasFinalErrors) heads.push("at the end", "order");
  const columns = [{ text: "n", tex: "$n$", isNumeric: true }, ...heads.map(numericColumn)];
  const cellsOf = (row: ConvergenceRow, name: string): Cell[] => {
    const cells = [{ text: String(row.n) }, ...errorAndOrder(row.error, row.order)];
    if (hasFinalErrors) cells.push(...errorAndOrder(row.finalError, row.finalOrder));
    return hasNames ? [{ text: name }, ...cells] : cells;
  };
  return TABLE_WRITERS[format]({
    note: "",
    columns: hasNames ? [{ text: "" }, ...columns] : columns,
    groups: groups.map((rows, k) => rows.map((row, j) => cellsOf(row, j === 0 ? named[k].name : ""))),
  });
}

/** LaTeX's heads begin with a capital. */
const numericColumn = (text: string) => ({ text, tex: text[0].toUpperCase() + text.slice(1), isNumeric: true });

function errorAndOrder(error = 0, order: number | null = null): Cell[] {
  return [numberCell(error.toExponential(3)), order === null ? { text: "-", tex: "--" } : numberCell(order.toFixed(2))];
}
