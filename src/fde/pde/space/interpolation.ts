import type { Domain, Position } from "../../problem/domain.ts";
import { type Nodes, nearest, offsetFrom, positionOf } from "./neighbours.ts";
import { Stencils } from "./stencils.ts";

/** The number of nodes whose interpolants are kept. */
const KEPT_NODES = 2000;

type Interpolant = (offset: Position) => number;

/** Extends rows of values at the nodes to any position, by the fit on the stencil of the nearest node. */
export function interpolation(
  nodes: Nodes,
  rows: readonly Float64Array[],
  level?: Domain["level"],
): (row: number, ...position: number[]) => number {
  let stencils: Stencils | undefined;
  const kept = new Map<number, Interpolant[]>();

  function interpolantsAround(node: number): Interpolant[] {
    const known = kept.get(node);
    if (known) return known;
    stencils ??= new Stencils(nodes, {}, level);
    const { members, fit } = stencils.around(node);
    const interpolants = rows.map((values) => fit.through(members.map((member) => values[member])));
    if (kept.size > KEPT_NODES) {
      // Positions are asked for in order, so the earliest node will not be needed again.
      const [earliest] = kept.keys();
      kept.delete(earliest);
    }
    kept.set(node, interpolants);
    return interpolants;
  }

  return (row, ...position) => {
    const [node] = nearest(nodes, position, 1);
    const offset = offsetFrom(positionOf(nodes, node), position);
    const isAtNode = !offset.some(Boolean);
    return isAtNode ? rows[row][node] : interpolantsAround(node)[row](offset);
  };
}
