import { decodeText } from "../figure/formats/scenes/decode-text.ts";
import { InputError } from "../language/input-error.ts";
import { readInput } from "../platform/node/read-input.ts";
import { numberOrText } from "./option-values.ts";

type Separator = string | RegExp;

interface Header {
  /** Lines are counted from 0. */
  readonly index: number;
  readonly separator: Separator;
  readonly names: readonly string[];
  readonly dimension: number;
  /** The columns of the coordinates, and then those of the normal. */
  readonly columns: readonly number[];
}

const AXES = ["x", "y", "z"];
const QUOTED_DECIMAL_COMMA = /(?<=^|,)"(-?\d*),(\d+(?:e[-+]?\d+)?)"(?=,|$)/gi;
/** A message shows so many characters of a cell. */
const SHOWN_CHARACTERS = 40;

/** The file has any title, a header, and then a line for each node. Inside the domain the normal is 0 or left out. */
export function readNodes(path: string): number[][] {
  const text = decodeText(path, readInput(path), "a list of nodes");
  const lines = text.split("\n").map((line) => line.replace(/^ +/, ""));
  const header = findHeader(lines);
  if (!header)
    throw new InputError("expected a header such as x,y,nx,ny, with the coordinates and the outward normal", [], path);
  const nodes: number[][] = [];
  for (let k = header.index + 1; k < lines.length; k++) {
    // A comment needs the space, since a spreadsheet's #REF! is none.
    if (lines[k].startsWith("# ")) continue;
    const cells = cellsOf(lines[k], header.separator);
    if (cells.length > 0) nodes.push(nodeOf(cells, header, `${path}:${k + 1}`));
  }
  return nodes;
}

/** The header is the first line that names x. It must name every part of the normal too. */
function findHeader(lines: readonly string[]): Header | undefined {
  const index = lines.findIndex((line) => namesIn(line).includes("x"));
  if (index < 0) return undefined;
  const names = namesIn(lines[index]);
  const dimension = AXES.findLastIndex((axis) => names.includes(axis)) + 1;
  const axes = AXES.slice(0, dimension);
  const wanted = [...axes, ...axes.map((axis) => `n${axis}`)];
  if (!wanted.every((name) => names.includes(name))) return undefined;
  const columns = wanted.map((name) => names.indexOf(name));
  return { index, separator: separatorOf(lines[index]), names, dimension, columns };
}

/** Gives the coordinates, and after them the normal unless it is 0. `position` names the line in a message. */
function nodeOf(cells: readonly string[], { names, dimension, columns }: Header, position: string): number[] {
  if (cells.length > names.length) {
    const reason = "this line has more cells than the header; for decimal commas, part the cells with semicolons";
    throw new InputError(reason, [], position);
  }
  const numberAt = (column: number): number => {
    const cell = cells[column] ?? "";
    const value = numberOrText(cell.replaceAll("−", "-").replace(",", "."));
    if (typeof value === "number" && Number.isFinite(value)) return value;
    const reason = `expected a number for ${names[column]}, but got "${cell.slice(0, SHOWN_CHARACTERS)}"`;
    throw new InputError(reason, [], position);
  };
  const coordinates = columns.slice(0, dimension).map(numberAt);
  const normalColumns = columns.slice(dimension);
  if (normalColumns.every((column) => !cells[column])) return coordinates;
  const normal = normalColumns.map(numberAt);
  return normal.every((part) => part === 0) ? coordinates : [...coordinates, ...normal];
}

const separatorOf = (line: string): Separator => /[;\t,|]/.exec(line)?.[0] ?? / +/;

const namesIn = (line: string): string[] => cellsOf(line.toLowerCase().replaceAll("_", ""), separatorOf(line));

/** It drops the empty cells that a spreadsheet leaves at the end. */
function cellsOf(line: string, separator: Separator): string[] {
  const cells = line
    .replace(QUOTED_DECIMAL_COMMA, "$1.$2")
    .split(separator)
    .map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
  return cells.slice(0, cells.findLastIndex((cell) => cell !== "") + 1);
}
