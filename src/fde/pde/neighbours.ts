import type { Position } from "../problem/domain.ts";

/** For each axis, the coordinates of nodes that are sorted by the first. */
export type Nodes = readonly Float64Array[];

export const positionOf = (nodes: Nodes, node: number): number[] => nodes.map((axis) => axis[node]);

export const distanceOf = (a: Position, b: Position): number => Math.hypot(...a.map((part, axis) => part - b[axis]));

/** From the nearest on. Distances are rounded, so that the ties of a grid fall alike everywhere. */
export function nearest(nodes: Nodes, position: Position, count: number): number[] {
  const [xs] = nodes;
  let [low, high] = [0, xs.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (xs[middle] < position[0]) low = middle + 1;
    else high = middle;
  }
  const [found, squares]: number[][] = [[], []];
  for (let [left, right] = [low - 1, low]; left >= 0 || right < xs.length; ) {
    const node =
      right >= xs.length || (left >= 0 && position[0] - xs[left] < xs[right] - position[0]) ? left-- : right++;
    const worst = found.length < count ? Infinity : squares[count - 1];
    if (Math.fround((xs[node] - position[0]) ** 2) > worst) break;
    let sum = 0;
    for (let axis = 0; axis < nodes.length; axis++) sum += (nodes[axis][node] - position[axis]) ** 2;
    const square = Math.fround(sum);
    if (square > worst) continue;
    let k = found.length;
    for (; k > 0 && (squares[k - 1] > square || (squares[k - 1] === square && found[k - 1] > node)); k--) {
      if (k === count) continue;
      found[k] = found[k - 1];
      squares[k] = squares[k - 1];
    }
    if (k === count) continue;
    found[k] = node;
    squares[k] = square;
  }
  return found;
}
