import { decodeText } from "../figure/formats/scenes/decode-text.ts";
import { InputError } from "../language/input-error.ts";
import { readInput } from "../platform/node/read-input.ts";
import { numberOrText } from "./key-options.ts";

/** Without the empty cells that a spreadsheet leaves at the end. */
function cellsOf(line: string, separator: string | RegExp): string[] {
  // A decimal comma in quotes parts nothing.
  const cells = line
    .replace(/(?<=^|,)"(-?\d*),(\d+(?:e[-+]?\d+)?)"(?=,|$)/gi, "$1.$2")
    .split(separator)
    .map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}

function numberIn(cell: string): number {
  const value = numberOrText(cell.replaceAll("−", "-").replace(",", "."));
  return typeof value === "number" ? value : Number.NaN;
}

const separatorOf = (line: string): string | RegExp => /[;\t,|]/.exec(line)?.[0] ?? / +/;

/** Any title, a header, and then a line for each node. Inside the domain the normal is 0 or left out. */
export function readNodes(path: string): number[][] {
  const lines = decodeText(path, readInput(path), "a list of nodes")
    .split("\n")
    .map((line) => line.replace(/^ +/, ""));
  const namesIn = (line: string): string[] => cellsOf(line.toLowerCase().replaceAll("_", ""), separatorOf(line));
  const header = lines.findIndex((line) => namesIn(line).includes("x"));
  const [names, separator] = [namesIn(lines[header] ?? ""), separatorOf(lines[header] ?? "")];
  const axes = ["x", "y", "z"].slice(0, names.includes("z") ? 3 : names.includes("y") ? 2 : 1);
  const columns = [...axes, ...axes.map((axis) => `n${axis}`)].map((name) => names.indexOf(name));
  if (columns.includes(-1))
    throw new InputError("expected a header such as x,y,nx,ny, with the coordinates and the outward normal", [], path);
  return lines.flatMap((line, k) => {
    // A spreadsheet's #REF! is no comment.
    const cells = k <= header || line.startsWith("# ") ? [] : cellsOf(line, separator);
    if (cells.length === 0) return [];
    const typed = columns.map((column) => cells[column] ?? "");
    const given = typed.slice(axes.length).some(Boolean) ? typed : typed.slice(0, axes.length);
    const values = given.map(numberIn);
    const bad = values.findIndex((value) => !Number.isFinite(value));
    const refuse = (reason: string): InputError => new InputError(reason, [], `${path}:${k + 1}`);
    if (cells.length > names.length)
      throw refuse("this line has more cells than the header; for decimal commas, part the cells with semicolons");
    if (bad >= 0) throw refuse(`expected a number for ${names[columns[bad]]}, but got "${given[bad].slice(0, 40)}"`);
    return [values.slice(axes.length).some(Boolean) ? values : values.slice(0, axes.length)];
  });
}
