import { LeastSquares } from "../../../numbers/least-squares.ts";
import type { SolverSettings } from "../../../scene/scene.ts";
import type { Domain, Position } from "../../problem/domain.ts";
import { SolverError } from "../../solver-error.ts";
import { LocalFit } from "./local-fit.ts";
import { distanceOf, type Nodes, nearest, offsetFrom, positionOf } from "./neighbours.ts";
import { type KernelName, monomial, monomials } from "./radial.ts";

/** The nodes of a stencil and the degree of its polynomial, in one, two and three dimensions. */
const DEFAULTS = [
  { stencil: 9, degree: 4 },
  { stencil: 37, degree: 4 },
  { stencil: 57, degree: 3 },
];
/** Off a line, the default degree is lowered until there are at most this many monomials for each node. */
const MONOMIALS_PER_NODE = 0.7;
/** The shape is chosen to give the kernel's matrix this condition number. */
const AIMED_CONDITION = { withPolynomial: 3e9, without: 3e12 };
/** The range in which the shape times the nodes' spacing is sought. */
const SHAPE_SEARCH = { flattest: 1e-6, sharpest: 10, bisections: 14 };
/** A monomial that adds less than this to the others is not determined. Distinct nodes on a line determine all. */
const RANK_CUTOFF = { line: 1e-3 ** 3, otherwise: 1e-3 };
/** A stencil that determines no polynomial grows by this factor at a time, up to a multiple of its size. */
const GROWTH = { factor: 1.25, most: 4 };
/** Where the boundary hides some neighbours, this many times as many are searched. */
const WIDER_SEARCH = 4;
/** A segment is tested at these shares of its length, and may leave the domain by this share. */
const CHORD = { tested: [0.25, 0.5, 0.75], slack: 0.06 };
/** On a grid most stencils are copies of a few. On scattered nodes none is, and their factors would fill the memory. */
const KEPT_FITS = 400;

export interface Stencil {
  /** The indices of its nodes, rising. */
  readonly members: readonly number[];
  readonly fit: LocalFit;
}

interface Neighbourhood {
  readonly members: readonly number[];
  /** The members' positions, less that of the centre. */
  readonly offsets: readonly Position[];
  /** The local distance between nodes. On a grid it is one cell. */
  readonly spacing: number;
}

/** Chooses each node's neighbours, and the radial functions and the polynomial that are fitted on them. */
export class Stencils {
  /** The condition number of the kernel's matrix in the middle of the domain. */
  readonly condition: number;
  private readonly nodes: Nodes;
  /** If this is set, a stencil takes only the nodes that its centre sees within the domain. */
  private readonly level: Domain["level"];
  private readonly size: number;
  private readonly kernel: KernelName;
  private readonly exponents: number[][];
  private readonly shapeAt: (spacing: number) => number;
  private readonly fits = new Map<string, LocalFit | undefined>();

  constructor(nodes: Nodes, settings: SolverSettings = {}, level?: Domain["level"]) {
    const { stencil, kernel = "mq", shape, degree } = settings;
    const dimension = nodes.length;
    this.nodes = nodes;
    this.kernel = kernel;
    // Across a notch or a hole the solution need not go on smoothly. The papers take no care of that, so a given
    // stencil, which is how their figures are reproduced, takes none either.
    this.level = stencil === undefined ? level : undefined;
    this.size = Math.min(stencil ?? defaultSize(dimension, degree), nodes[0].length);
    this.exponents = degree === "none" ? [] : monomials(dimension, degree ?? defaultDegree(dimension, this.size));

    const centroid = nodes.map((axis) => axis.reduce((sum, part) => sum + part) / axis.length);
    const [middleNode] = nearest(nodes, centroid, 1);
    const middle = this.neighbourhoodOf(middleNode, this.size);
    const conditionAt = (tried: number): number => new LocalFit(middle.offsets, kernel, tried, []).condition();
    if (shape === undefined) {
      const aim = degree === "none" ? AIMED_CONDITION.without : AIMED_CONDITION.withPolynomial;
      const shapeTimesSpacing = flattestShape(conditionAt, aim, middle.spacing) * middle.spacing;
      this.shapeAt = (spacing) => shapeTimesSpacing / spacing;
    } else {
      this.shapeAt = () => shape;
    }
    this.condition = conditionAt(this.shapeAt(middle.spacing));
  }

  /** The stencil of a node. It grows until its nodes determine the polynomial. */
  around(node: number): Stencil {
    for (let size = this.size; ; size = Math.ceil(GROWTH.factor * size)) {
      const neighbourhood = this.neighbourhoodOf(node, size);
      const fit = this.sharedFitOn(neighbourhood);
      if (fit) return { members: neighbourhood.members, fit };
      if (size > Math.min(GROWTH.most * this.size, this.nodes[0].length))
        throw new SolverError(
          `the nodes around (${positionOf(this.nodes, node)}) determine no polynomial of this degree; use more nodes, or lower degree in settings`,
        );
    }
  }

  private neighbourhoodOf(node: number, size: number): Neighbourhood {
    const { nodes, level } = this;
    const centre = positionOf(nodes, node);
    const isSeen = (other: number): boolean => !level || staysInside(level, centre, positionOf(nodes, other));
    let members = nearest(nodes, centre, size);
    if (!members.every(isSeen)) {
      const candidates = nearest(nodes, centre, WIDER_SEARCH * size);
      members = candidates.filter(isSeen).slice(0, size);
    }
    // On a grid, the centre is followed by two neighbours along each axis.
    const lastAdjacent = members[Math.min(2 * centre.length, members.length - 1)];
    const spacing = distanceOf(centre, positionOf(nodes, lastAdjacent));
    members.sort((a, b) => a - b);
    const offsets = members.map((member) => offsetFrom(centre, positionOf(nodes, member)));
    return { members, offsets, spacing };
  }

  /** Neighbourhoods that are equal but for rounding share one fit. */
  private sharedFitOn(neighbourhood: Neighbourhood): LocalFit | undefined {
    const key = neighbourhood.offsets.flat().map(Math.fround).join();
    if (this.fits.has(key)) return this.fits.get(key);
    const fit = this.fitOn(neighbourhood);
    if (this.fits.size < KEPT_FITS) this.fits.set(key, fit);
    return fit;
  }

  /** There is no fit if the monomials are dependent on these nodes. */
  private fitOn({ offsets, spacing }: Neighbourhood): LocalFit | undefined {
    const columns = this.exponents.map((exponents) =>
      Float64Array.from(offsets, (offset) => monomial(exponents, offset)),
    );
    const cutoff = this.nodes.length === 1 ? RANK_CUTOFF.line : RANK_CUTOFF.otherwise;
    const hasFullRank = columns.length === 0 || new LeastSquares(columns, cutoff).rank === columns.length;
    return hasFullRank ? new LocalFit(offsets, this.kernel, this.shapeAt(spacing), this.exponents) : undefined;
  }
}

/** A given degree gets more than twice as many nodes as it has monomials. */
function defaultSize(dimension: number, degree: SolverSettings["degree"]): number {
  const { stencil } = DEFAULTS[dimension - 1];
  return typeof degree === "number" ? Math.max(stencil, 2 * monomials(dimension, degree).length + 1) : stencil;
}

function defaultDegree(dimension: number, stencilSize: number): number {
  const mostMonomials = dimension === 1 ? stencilSize : stencilSize * MONOMIALS_PER_NODE;
  let { degree } = DEFAULTS[dimension - 1];
  while (monomials(dimension, degree).length > mostMonomials) degree--;
  return degree;
}

/** A flatter kernel is more accurate and worse conditioned. This bisects log(shape) for the flattest within the aim. */
function flattestShape(conditionAt: (shape: number) => number, aim: number, spacing: number): number {
  let flat = SHAPE_SEARCH.flattest / spacing;
  let sharp = SHAPE_SEARCH.sharpest / spacing;
  for (let k = 0; k < SHAPE_SEARCH.bisections; k++) {
    const middle = Math.sqrt(flat * sharp);
    if (conditionAt(middle) > aim) flat = middle;
    else sharp = middle;
  }
  return sharp;
}

/** Whether a segment stays in the domain, but for the little by which a chord leaves a curved boundary. */
function staysInside(level: NonNullable<Domain["level"]>, a: Position, b: Position): boolean {
  const slack = CHORD.slack * distanceOf(a, b);
  const isNearlyInside = (point: Position): boolean =>
    point.some(
      (part, axis) => level(point.with(axis, part - slack)) <= 0 || level(point.with(axis, part + slack)) <= 0,
    );
  return CHORD.tested.every((share) => {
    const point = a.map((part, axis) => part + share * (b[axis] - part));
    const isOutside = level(point) > 0;
    return !isOutside || isNearlyInside(point);
  });
}
