import type { PlainTile } from "../cpu/program.ts";
import { INTEGER_BYTES, PARAMETERS, type Parameter } from "./layout.ts";
import type { Workspace } from "./workspace.ts";

/** A kernel lists whole groups, with this for the lanes that leave no mark. */
export const NO_MARK = -1;

interface MarkingRun {
  readonly maxIter: number;
  readonly markedIterations: number;
  readonly tile: PlainTile;
  readonly space: Workspace;
  run(...args: number[]): void;
}

/** The bytes that the list of a tile's marks may take. */
export const roomForMarks = ({ count }: PlainTile, markedIterations = 0): number =>
  count * markedIterations * INTEGER_BYTES;

/**
 * Runs a kernel that leaves marks, in one round. It lists those of the iterations after `begin` from the address `label`
 * on, and stores the address at which the list ends at `totals`.
 */
export function collectMarks({ maxIter, markedIterations, tile, space, run }: MarkingRun): Int32Array {
  const { first, count } = tile;
  for (const [k, column] of tile.columns.entries()) space.columns[k].set(column.subarray(first, first + count));
  const [x, y, variedX, variedY] = space.columns.map((column) => column.byteOffset);
  const args: Partial<Record<Parameter, number>> = {
    ...space.tables,
    count,
    begin: maxIter - markedIterations,
    maxIter,
    x,
    y,
    variedX,
    variedY,
    label: space.spare,
    totals: space.totals.byteOffset,
  };
  run(...PARAMETERS.map((name) => args[name] ?? 0));

  const list = new Int32Array(space.all.buffer, space.spare, (space.totals[0] - space.spare) / INTEGER_BYTES);
  let kept = 0;
  for (let k = 0; k < list.length; k++) if (list[k] !== NO_MARK) list[kept++] = list[k];
  return list.slice(0, kept);
}
