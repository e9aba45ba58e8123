import { type Domain, lengthOf, type Position } from "../../problem/domain.ts";
import { evenly } from "../../solver.ts";
import { SolverError } from "../../solver-error.ts";
import { distanceOf, type Nodes, nearest, positionOf } from "./neighbours.ts";

/** The nodes that stand for a domain. */
export interface Cloud {
  readonly nodes: Nodes;
  /** A node on the boundary has an outward normal of length 1, and a node inside has none. */
  readonly normals: readonly (Position | undefined)[];
}

interface Node {
  readonly position: Position;
  readonly normal?: Position;
}

/** For each axis, the coordinates of a grid's lines. */
type GridLines = readonly (readonly number[])[];

/** A function that is below 0 inside the domain. */
type Level = NonNullable<Domain["level"]>;

/** A short side of the box still gets this many cells, if the longest has as many. */
const LEAST_CELLS = 4;
/** How near a node may be to one on a curved boundary, in cells. */
const CLEARANCE = { inside: 0.4, along: 0.55 };
/** In a thinned cloud of the user's nodes, two may be as near as this share of the wanted spacing. */
const THINNING_SLACK = 0.9;
/** A node counts as on a curved boundary if it is this near, in cells. */
const ON_BOUNDARY = 1e-9;
/** The step of the central differences that give a normal, in cells. */
const DIFFERENCE_STEP = 1e-5;
/** A bisection gains one bit at a time, and float64 has this many. */
const BISECTIONS = 52;

export const emptyDomainError = (): SolverError =>
  new SolverError("no node lies inside the domain; check where, or raise n");

/** Sorts the nodes, and scales their normals to length 1. A normal of zeros counts as none. */
export function cloudFrom(list: readonly Node[]): Cloud {
  const sorted = list.toSorted((a, b) => compareByAxes(a.position, b.position));
  const unit = (vector: Position): Position => vector.map((part) => part / Math.hypot(...vector));
  return {
    nodes: sorted[0].position.map((_, axis) => Float64Array.from(sorted, ({ position }) => position[axis])),
    normals: sorted.map(({ normal }) => (normal?.some(Boolean) ? unit(normal) : undefined)),
  };
}

/** Orders positions by x, then by y, then by z. */
const compareByAxes = (a: Position, b: Position): number => a.reduce((order, part, axis) => order || part - b[axis], 0);

/** The cells along one side of a grid that has as many nodes as the user gave. */
export const cellsOfNodes = ({ nodes = [], box }: Domain): number =>
  Math.max(2, Math.round(nodes.length ** (1 / box.length)) - 1);

/** The nodes of a domain, with n cells along its longest side. */
export function cloudOf(domain: Domain, n: number): Cloud {
  const { box, nodes, level } = domain;
  if (nodes) return givenCloud(nodes, box.length, cellsOfNodes(domain) / n);
  const cell = Math.max(...box.map(lengthOf)) / n;
  const lines = box.map((ends) => {
    const cells = Math.max(Math.min(n, LEAST_CELLS), Math.round(lengthOf(ends) / cell));
    return [...evenly(ends, cells)];
  });
  if (level) return shapedCloud(box, level, lines, cell);
  return cloudFrom(gridOf(lines).map((position) => ({ position, normal: sideNormal(box, position) })));
}

/** The user's own nodes, thinned if their spacing has to grow by a factor `coarsening` above 1. */
function givenCloud(rows: NonNullable<Domain["nodes"]>, dimension: number, coarsening: number): Cloud {
  const cloud = cloudFrom(rows.map((row) => ({ position: row.slice(0, dimension), normal: row.slice(dimension) })));
  if (coarsening <= 1) return cloud;
  return thinned(cloud, (position) => {
    // The nearest node is the one at the position itself.
    const [, neighbour] = nearest(cloud.nodes, position, 2);
    return THINNING_SLACK * coarsening * distanceOf(position, positionOf(cloud.nodes, neighbour));
  });
}

function gridOf(lines: GridLines): Position[] {
  let positions: Position[] = [[]];
  for (const line of lines) positions = positions.flatMap((start) => line.map((part) => [...start, part]));
  return positions;
}

/** The outward normal on a side of the box. A corner takes that of one side, so that this side's data hold there. */
function sideNormal(box: Domain["box"], position: Position): Position | undefined {
  const across = box.findIndex((ends, axis) => ends.includes(position[axis]));
  if (across < 0) return undefined;
  const [lowerEnd] = box[across];
  const outwards = position[across] === lowerEnd ? -1 : 1;
  return box.map((_, axis) => (axis === across ? outwards : 0));
}

/** The grid's nodes inside a shape, and the points at which the grid's lines leave it. */
function shapedCloud(box: Domain["box"], level: Level, lines: GridLines, cell: number): Cloud {
  const step = DIFFERENCE_STEP * cell;
  /** The level's change across one cell along each axis. It points outwards. */
  const gradientAt = (position: Position): Position =>
    position.map((part, axis) => {
      const change = level(position.with(axis, part + step)) - level(position.with(axis, part - step));
      return change / (2 * DIFFERENCE_STEP);
    });
  const isInside = (position: Position): boolean => level(position) < 0;
  const isOnBoundary = (position: Position): boolean =>
    Math.abs(level(position)) <= ON_BOUNDARY * Math.hypot(...gradientAt(position));
  const boundaryNode = (position: Position): Node => ({ position, normal: gradientAt(position) });

  const list: Node[] = [];
  for (const position of gridOf(lines)) {
    if (isOnBoundary(position)) {
      list.push(boundaryNode(position));
    } else if (isInside(position)) {
      list.push({ position, normal: sideNormal(box, position) });
      for (const other of gridNeighbours(lines, position)) {
        if (!isInside(other) && !isOnBoundary(other)) list.push(boundaryNode(crossing(level, position, other)));
      }
    }
  }
  if (list.every(({ normal }) => normal)) throw emptyDomainError();
  const spacing = Math.min(...lines.map(([first, second]) => second - first));
  return thinned(cloudFrom(list), (_, hasNormal) => spacing * (hasNormal ? CLEARANCE.along : CLEARANCE.inside));
}

/** The grid's nodes that are one step away along an axis. */
function gridNeighbours(lines: GridLines, position: Position): Position[] {
  const neighbours: Position[] = [];
  for (const [axis, line] of lines.entries()) {
    const index = line.indexOf(position[axis]);
    if (index > 0) neighbours.push(position.with(axis, line[index - 1]));
    if (index + 1 < line.length) neighbours.push(position.with(axis, line[index + 1]));
  }
  return neighbours;
}

/** The last point of a segment that is inside the domain, by bisection. */
function crossing(level: Level, inside: Position, outside: Position): Position {
  for (let k = 0; k < BISECTIONS; k++) {
    const middle = inside.map((part, axis) => (part + outside[axis]) / 2);
    if (level(middle) < 0) inside = middle;
    else outside = middle;
  }
  return inside;
}

/** A node stays unless one that has stayed is within its clearance. Those on the boundary come first. */
function thinned({ nodes, normals }: Cloud, clearanceAt: (position: Position, hasNormal: boolean) => number): Cloud {
  const all = [...normals.keys()];
  const boundaryFirst = [...all.filter((node) => normals[node]), ...all.filter((node) => !normals[node])];
  const searchedNeighbours = 5 * 2 ** nodes.length;
  const kept = new Set<number>();
  for (const node of boundaryFirst) {
    const position = positionOf(nodes, node);
    const clearance = clearanceAt(position, normals[node] !== undefined);
    const isTooNear = (other: number): boolean =>
      kept.has(other) && distanceOf(position, positionOf(nodes, other)) < clearance;
    if (!nearest(nodes, position, searchedNeighbours).some(isTooNear)) kept.add(node);
  }
  return cloudFrom([...kept].map((node) => ({ position: positionOf(nodes, node), normal: normals[node] })));
}
