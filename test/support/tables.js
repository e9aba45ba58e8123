// The papers' tables, run from the scenes in examples/ and set beside the values in the fixture.
import { readFileSync } from "node:fs";

const root = new URL("../../", import.meta.url);
export const { tables } = JSON.parse(readFileSync(new URL("test/fixtures/tables.json", root), "utf8"));

/** Of a size that may be far below float64's range. */
export function log10Of(size) {
  const [mantissa, exponent = 0] = String(size).split("e");
  return Math.log10(Number(mantissa)) + Number(exponent);
}

/** Each row of the fixture with its run. `library` is the package, from the source or as it is built. */
export async function runTable({ readScene, solve }, path, changes = () => ({})) {
  const scene = await readScene(readFileSync(new URL(`examples/${path}`, root)));
  const { runs } = await solve({ ...scene, table: { significant: 8 }, ...changes(scene) });
  const nameOf = (run) => (path.startsWith("mcct") ? `${run.problem}-${run.label}` : run.label);
  const isOf = (row, run) =>
    row.method
      ? run.method === row.method && run.params.alpha === row.alpha
      : row.name === nameOf(run) || row.name.replace(/^F\d-/, "") === run.label;
  if (runs.length !== tables[path].length) throw new Error(`${path} has ${runs.length} rows`);
  return tables[path].map((row) => ({ ...row, run: runs.find((run) => isOf(row, run)), digits: scene.digits }));
}

/** As the conformable paper names it. */
export const coarseOutcome = ({ outcome }) =>
  ["stalled", "diverged", "singular"].includes(outcome) ? "no root" : outcome;
