import { blockWeights } from "../../fde/ode/block-weights.ts";
import type { Table } from "../../kernel/compile/inputs.ts";
import type { FlowSystem } from "./system.ts";

/** The vectors that WebAssembly takes at once. */
export const INTERLEAVE = 2;

/**
 * A row has the weights of the odd and of the even slope of a block of its age, and those of the first slope in the block of
 * its number. Each is four numbers: for x and y at the first new point, then at the second. The rest is room for slopes.
 */
export const COLUMNS = { odd: 0, even: 4, start: 8, slopes: 12, length: 12 + 4 * INTERLEAVE };

export function weightTable({ orders, duration, steps }: FlowSystem): Table {
  const parts = orders.map((order) => ({ ...blockWeights(order, steps / 2), scale: (duration / steps) ** order }));
  return Array.from({ length: steps / 2 }, (_, row) => [
    ...[0, 1, 2].flatMap((which) =>
      [0, 1].flatMap((point) =>
        parts.map(({ kernel, start, scale }) => scale * (kernel.weights[which] ?? start)[point][row]),
      ),
    ),
    ...Array(COLUMNS.length - COLUMNS.slopes).fill(0),
  ]);
}

/** No typed name has a space. */
export const ownWeightName = (unknown: number, row: number, point: number): string =>
  `own ${unknown} ${2 * row + point}`;

/** Of a block's own slopes, by name. */
export const ownWeights = ({ orders, duration, steps }: FlowSystem): [string, number][] =>
  orders.flatMap((order, unknown) =>
    blockWeights(order, steps / 2).own.map((weight, k): [string, number] => [
      ownWeightName(unknown, k >> 1, k & 1),
      weight * (duration / steps) ** order,
    ]),
  );
