import { blockWeights } from "../../fde/ode/block-weights.ts";
import type { Table } from "../../kernel/compile/inputs.ts";
import type { FlowSystem } from "./system.ts";

/** WebAssembly takes so many vectors at once. */
export const INTERLEAVE = 2;

/**
 * Where the parts of a row begin. In row r, `odd` and `even` are the weights of the two slopes of a block that is followed
 * by r others in the past, and `start` is the weight of the initial slope in block r. Each is four numbers: for x and y
 * at the first new point, then at the second. The rest is room in which WebAssembly keeps the slopes of block r.
 */
export const COLUMNS = { odd: 0, even: 4, start: 8, slopes: 12, length: 12 + 4 * INTERLEAVE };

export type WeightName = "odd" | "even" | "start";

/** A block has four entries: x and y at its first point, then at its second. */
export const ENTRIES = [0, 1, 2, 3];
export const AXES = [0, 1];
export const axisOf = (entry: number): number => entry % 2;

/** The entry whose weights serve this one. With one order, y uses those of x, which halves the loads. */
export const weightEntry = (entry: number, hasOneOrder: boolean): number =>
  hasOneOrder ? entry - axisOf(entry) : entry;

/** The weights of `blockWeights` are for a step of 1, so each is multiplied by h^order. */
export function weightTable({ orders, duration, steps }: FlowSystem): Table {
  const blocks = steps / 2;
  const unknowns = orders.map((order) => {
    const { kernel, start } = blockWeights(order, blocks);
    const [odd, even] = kernel.weights;
    return { odd, even, start, scale: (duration / steps) ** order };
  });
  const entries = (part: WeightName, row: number): number[] =>
    [0, 1].flatMap((point) => unknowns.map((unknown) => unknown.scale * unknown[part][point][row]));
  const room: number[] = Array(COLUMNS.length - COLUMNS.slopes).fill(0);
  return Array.from({ length: blocks }, (_, row) => [
    ...entries("odd", row),
    ...entries("even", row),
    ...entries("start", row),
    ...room,
  ]);
}

/** The parameter that weighs the slope at `point` in the equation of `row`. No typed name has a space, so none clashes. */
export const ownWeightName = (unknown: number, row: number, point: number): string =>
  `own ${unknown} ${2 * row + point}`;

/** The weights of a block's own slopes, by name. */
export const ownWeights = ({ orders, duration, steps }: FlowSystem): [string, number][] =>
  orders.flatMap((order, unknown) =>
    blockWeights(order, steps / 2).own.map((weight, k): [string, number] => [
      ownWeightName(unknown, Math.floor(k / 2), k % 2),
      weight * (duration / steps) ** order,
    ]),
  );
