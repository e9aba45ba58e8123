import { readFileSync } from "node:fs";
import { InputError } from "../language/input-error.ts";

const HEADERS = ["x,nx", "x,y,nx,ny", "x,y,z,nx,ny,nz"];

/** A header, and then a line for each node. Inside the domain the normal is 0 or left out. */
export function readNodes(path: string): number[][] {
  const refuse = (reason: string): InputError => new InputError(reason, ["domain"]);
  let text: string;
  try {
    text = readFileSync(path, "utf8");
  } catch {
    throw refuse(`${path} cannot be read; check its name`);
  }
  const lines = text.split(/\r\n?|\n/).map((line, k) => ({
    number: k + 1,
    cells: line
      .trim()
      .split(/\s*[,;\t]\s*| +/)
      .map((cell) => cell.replace(/^"(.*)"$/, "$1")),
  }));
  const [header, ...rows] = lines.filter(({ cells }) => cells.some(Boolean) && !cells[0].startsWith("#"));
  const dimension = HEADERS.indexOf(header?.cells.join().toLowerCase().replaceAll("_", "")) + 1;
  if (dimension === 0) throw refuse(`${path}:${header?.number ?? 1}: expected the header ${HEADERS.join(" or ")}`);
  return rows.map(({ number, cells }) => {
    const values = cells.map((cell, k) => (cell === "" && k < dimension ? Number.NaN : Number(cell)));
    if (![dimension, 2 * dimension].includes(values.length) || !values.every(Number.isFinite))
      throw refuse(
        `${path}:${number}: expected ${dimension} coordinates, and on the boundary as many numbers for the normal`,
      );
    return values.slice(dimension).some(Boolean) ? values : values.slice(0, dimension);
  });
}
