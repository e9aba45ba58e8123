import type { ConvergenceRow, EquationReport } from "../../fde/solution.ts";
import { InputError } from "../../language/input-error.ts";
import { checkFormat } from "../check-format.ts";
import { csvText } from "../csv-text.ts";
import { type Cell, numberCell, TABLE_WRITERS } from "../formats/table.ts";

const FORMATS = ["text", "markdown", "latex", "csv"] as const;
export type ConvergenceFormat = (typeof FORMATS)[number];

/** The errors and observed orders of a solution whose n is a list. */
export function formatConvergence({ report }: { report: EquationReport }, format: ConvergenceFormat = "text"): string {
  checkFormat(format, FORMATS);
  return format === "csv" ? asCsv(report) : convergenceTable([{ name: "", report }], format);
}

function rowsOf({ convergence = [] }: EquationReport): readonly ConvergenceRow[] {
  if (convergence.length > 0) return convergence;
  throw new InputError("a convergence table needs several runs; give n as a list, such as [20, 40, 80]", ["n"]);
}

const hasFinalError = ({ finalError }: ConvergenceRow): boolean => finalError !== undefined;

/** The heads are the fields of the report's rows. The first row has no order, so that cell is empty. */
function asCsv(report: EquationReport): string {
  const rows = rowsOf(report);
  const fields: (keyof ConvergenceRow)[] = ["n", "error", "order"];
  if (rows.every(hasFinalError)) fields.push("finalError", "finalOrder");
  return csvText([fields, ...rows.map((row) => fields.map((field) => row[field]))]);
}

/** Several solutions are groups of rows, each under its name. */
export function convergenceTable(
  named: readonly { name: string; report: EquationReport }[],
  format: keyof typeof TABLE_WRITERS,
): string {
  const groups = named.map(({ report }) => rowsOf(report));
  const hasNames = named.length > 1;
  const hasFinalErrors = groups.flat().every(hasFinalError);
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
