import { type Domain, lengthOf, type Position } from "../problem/domain.ts";
import { evenly } from "../solver.ts";
import { SolverError } from "../solver-error.ts";
import { distanceOf, type Nodes, nearest, positionOf } from "./neighbours.ts";

export interface Cloud {
  readonly nodes: Nodes;
  /** Outward and of length 1, for the nodes on the boundary. */
  readonly normals: readonly (Position | undefined)[];
}

interface Node {
  readonly position: Position;
  readonly normal?: Position;
}

/** In cells: how near a node may be to one that is added on a curved boundary. */
const CLEARANCE = { inside: 0.4, along: 0.55 };

export function cloudFrom(list: readonly Node[]): Cloud {
  const sorted = list.toSorted((a, b) => a.position.reduce((order, part, axis) => order || part - b.position[axis], 0));
  const unit = (vector: Position): Position => vector.map((part) => part / Math.hypot(...vector));
  return {
    nodes: sorted[0].position.map((_, axis) => Float64Array.from(sorted, ({ position }) => position[axis])),
    normals: sorted.map(({ normal }) => (normal?.some(Boolean) ? unit(normal) : undefined)),
  };
}

/** What a grid with as many nodes would have. */
export const cellsOfNodes = ({ nodes = [], box }: Domain): number =>
  Math.max(2, Math.round(nodes.length ** (1 / box.length)) - 1);

/** With n cells along the longest side. The user's own nodes are thinned if they are more than that. */
export function cloudOf(domain: Domain, n: number): Cloud {
  const { box, nodes, level } = domain;
  if (nodes) {
    const own = cloudFrom(nodes.map((row) => ({ position: row.slice(0, box.length), normal: row.slice(box.length) })));
    const ratio = cellsOfNodes(domain) / n;
    const gapAt = (position: Position): number =>
      distanceOf(position, positionOf(own.nodes, nearest(own.nodes, position, 2)[1]));
    return ratio <= 1 ? own : thinned(own, (position) => 0.9 * ratio * gapAt(position));
  }
  const cell = Math.max(...box.map(lengthOf)) / n;
  const lines = box.map((ends) => [...evenly(ends, Math.max(Math.min(n, 4), Math.round(lengthOf(ends) / cell)))]);
  const grid = lines.reduce<number[][]>(
    (all, line) => all.flatMap((start) => line.map((part) => [...start, part])),
    [[]],
  );
  // At a corner it is one side's, where a condition's data are those of that side.
  const sideNormal = (position: Position): Position | undefined => {
    const side = box.findIndex((ends, axis) => ends.includes(position[axis]));
    return side < 0 ? undefined : box.map((ends, axis) => (axis === side ? 2 * ends.indexOf(position[axis]) - 1 : 0));
  };
  if (!level) return cloudFrom(grid.map((position) => ({ position, normal: sideNormal(position) })));

  const slopeAt = (position: Position): Position =>
    position.map(
      (part, axis) =>
        (level(position.with(axis, part + 1e-5 * cell)) - level(position.with(axis, part - 1e-5 * cell))) / 2e-5,
    );
  const isOn = (position: Position): boolean => Math.abs(level(position)) <= 1e-9 * Math.hypot(...slopeAt(position));
  const list = grid.flatMap((position): Node[] => {
    if (isOn(position)) return [{ position, normal: slopeAt(position) }];
    if (!(level(position) < 0)) return [];
    const outside = lines
      .flatMap((line, axis) =>
        [-1, 1].flatMap((step) =>
          line
            .slice(Math.max(0, line.indexOf(position[axis]) + step))
            .slice(0, 1)
            .map((part) => position.with(axis, part)),
        ),
      )
      .filter((other) => !(level(other) < 0) && !isOn(other));
    const crossings = outside.map((other) => crossing(level, position, other));
    return [
      { position, normal: sideNormal(position) },
      ...crossings.map((at) => ({ position: at, normal: slopeAt(at) })),
    ];
  });
  if (!list.some(({ normal }) => !normal))
    throw new SolverError("no node lies inside the domain; check where, or raise n");
  const spacing = Math.min(...lines.map((line) => line[1] - line[0]));
  return thinned(cloudFrom(list), (_, isInside) => spacing * CLEARANCE[isInside ? "inside" : "along"]);
}

function crossing(level: (position: Position) => number, inside: Position, outside: Position): Position {
  for (let k = 0; k < 52; k++) {
    const middle = inside.map((part, axis) => (part + outside[axis]) / 2);
    if (level(middle) < 0) inside = middle;
    else outside = middle;
  }
  return inside;
}

/** A node stays unless one that has stayed is too near. Those on the boundary come first. */
function thinned({ nodes, normals }: Cloud, clearance: (position: Position, isInside: boolean) => number): Cloud {
  const kept = new Set<number>();
  for (const node of [...normals.keys()].sort((a, b) => Number(!normals[a]) - Number(!normals[b]))) {
    const position = positionOf(nodes, node);
    const least = clearance(position, !normals[node]);
    const isCrowded = (other: number): boolean =>
      kept.has(other) && distanceOf(position, positionOf(nodes, other)) < least;
    if (!nearest(nodes, position, 5 * 2 ** nodes.length).some(isCrowded)) kept.add(node);
  }
  return cloudFrom([...kept].map((node) => ({ position: positionOf(nodes, node), normal: normals[node] })));
}
