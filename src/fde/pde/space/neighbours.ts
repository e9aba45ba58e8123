import type { Position } from "../../problem/domain.ts";

/** The coordinates of some nodes, one array for each axis. The nodes are sorted by x. */
export type Nodes = readonly Float64Array[];

export const positionOf = (nodes: Nodes, node: number): number[] => nodes.map((axis) => axis[node]);

export const offsetFrom = (origin: Position, position: Position): Position =>
  position.map((part, axis) => part - origin[axis]);

export const distanceOf = (a: Position, b: Position): number => Math.hypot(...offsetFrom(b, a));

/**
 * The `count` nodes that are nearest to a position, the nearest first. The search moves outwards in x until x alone is
 * too far. Squared distances are rounded to float32, so that the ties of a grid fall alike everywhere.
 */
export function nearest(nodes: Nodes, position: Position, count: number): number[] {
  const [xs] = nodes;
  const [x] = position;
  const found: number[] = [];
  const squares: number[] = [];
  let right = firstNotBelow(xs, x);
  let left = right - 1;
  while (left >= 0 || right < xs.length) {
    const goesLeft = right >= xs.length || (left >= 0 && x - xs[left] < xs[right] - x);
    const node = goesLeft ? left : right;
    if (goesLeft) left--;
    else right++;

    const worst = found.length < count ? Infinity : squares[count - 1];
    if (Math.fround((xs[node] - x) ** 2) > worst) break;
    let sum = 0;
    for (let axis = 0; axis < nodes.length; axis++) sum += (nodes[axis][node] - position[axis]) ** 2;
    const square = Math.fround(sum);
    if (square > worst) continue;
    insertByDistance(found, squares, count, node, square);
  }
  return found;
}

/** The index of the first of some rising values that is at least x, by bisection. */
function firstNotBelow(values: Float64Array, x: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Keeps at most `count` nodes in the order of their squared distances. In a tie the lower index comes first. */
function insertByDistance(found: number[], squares: number[], count: number, node: number, square: number): void {
  let place = found.length;
  while (place > 0) {
    const before = place - 1;
    const comesFirst = square < squares[before] || (square === squares[before] && node < found[before]);
    if (!comesFirst) break;
    if (place < count) {
      found[place] = found[before];
      squares[place] = squares[before];
    }
    place = before;
  }
  if (place === count) return;
  found[place] = node;
  squares[place] = square;
}
