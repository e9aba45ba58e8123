import { type Domain, lengthOf, type Position } from "../../problem/domain.ts";
import { emptyDomainError } from "../space/cloud.ts";
import { kroneckerPoint } from "../space/kronecker.ts";

/** Steps of 1/φ modulo 1, where φ is the golden ratio, spread evenly over an interval. */
const GOLDEN_STRIDE = 0.618034;
/** The search ends after this many points for each centre, since a domain may fill almost none of its box. */
const TRIES_PER_CENTRE = 1000;

/** Up to n well spread points inside a domain of one or two dimensions. */
export function centresOf(domain: Domain, n: number): Position[] {
  if (domain.box.length === 1) return chebyshevPoints(domain, n);
  if (domain.radius) return goldenSpiral(domain.radius, n);
  if (domain.nodes) return someInnerNodes(domain.nodes, n);
  return kroneckerPoints(domain, n);
}

const inBox = ({ box }: Domain, shares: Position): Position =>
  box.map((ends, axis) => ends[0] + shares[axis] * lengthOf(ends));

/** The roots of Chebyshev's polynomial T_n lie at the shares (1 - cos(π (k + 1/2) / n)) / 2 of the interval. */
function chebyshevPoints(domain: Domain, n: number): Position[] {
  return Array.from({ length: n }, (_, k) => inBox(domain, [(1 - Math.cos((Math.PI * (k + 0.5)) / n)) / 2]));
}

/** Point k has k times the golden angle π (3 - √5), and the share √((k + 1/2) / n) of the radius there. */
function goldenSpiral(radiusAt: (angle: number) => number, n: number): Position[] {
  return Array.from({ length: n }, (_, k) => {
    const angle = (k * Math.PI * (3 - Math.sqrt(5))) % (2 * Math.PI);
    const radius = radiusAt(angle);
    const share = Math.sqrt((k + 0.5) / n);
    return [Math.cos(angle) * radius * share, Math.sin(angle) * radius * share];
  });
}

/** The user's nodes without a normal, picked evenly from the whole list. */
function someInnerNodes(nodes: NonNullable<Domain["nodes"]>, n: number): Position[] {
  const inner = nodes.filter(([_x, _y, ...normal]) => !normal.some(Boolean));
  const rankOf = (k: number): number => (k * GOLDEN_STRIDE) % 1;
  const picked = [...inner.keys()].sort((a, b) => rankOf(a) - rankOf(b)).slice(0, n);
  return picked.map((k) => inner[k]).map(([x, y]) => [x, y]);
}

/** The first points of a Kronecker sequence that lie inside the domain. */
function kroneckerPoints(domain: Domain, n: number): Position[] {
  const centres: Position[] = [];
  for (let k = 1; centres.length < n && k < TRIES_PER_CENTRE * n; k++) {
    const position = kroneckerPoint(domain.box, k);
    if (!domain.level || domain.level(position) < 0) centres.push(position);
  }
  if (centres.length === 0) throw emptyDomainError();
  return centres;
}
