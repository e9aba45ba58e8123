import { LeastSquares } from "../../numbers/least-squares.ts";
import { factorise, substitute } from "../../numbers/lu.ts";
import type { SolverSettings } from "../../scene/scene.ts";
import type { Domain, Position } from "../problem/domain.ts";
import { SolverError } from "../solver-error.ts";
import { distanceOf, type Nodes, nearest, positionOf } from "./neighbours.ts";
import { axesOf, type KernelName, monomial, monomials, radial } from "./radial.ts";

/** By dimension. */
const USUAL = [
  { stencil: 9, degree: 4 },
  { stencil: 37, degree: 4 },
  { stencil: 57, degree: 3 },
];
/** Of the kernel's matrix, which the shape is chosen for: with a polynomial, and without. */
const CONDITION = { usual: 3e9, plain: 3e12 };

const minus = (a: Position, b: Position): Position => a.map((part, axis) => part - b[axis]);

/** Whether a segment does, but for the little by which a chord leaves a curved boundary. */
function staysInside(level: NonNullable<Domain["level"]>, a: Position, b: Position): boolean {
  return [0.25, 0.5, 0.75].every((share) => {
    const on = a.map((part, axis) => part + share * (b[axis] - part));
    const reach = 0.06 * distanceOf(a, b);
    return (
      !(level(on) > 0) ||
      on.some((part, axis) => [-reach, reach].some((step) => level(on.with(axis, part + step)) <= 0))
    );
  });
}

/** Interpolation on some nodes around a centre, by radial functions and a polynomial. */
export class LocalFit {
  private readonly offsets: readonly Position[];
  private readonly basis: (offset: Position, axes?: readonly number[]) => Float64Array;
  private readonly matrix: Float64Array;
  private readonly order: Int32Array;
  private readonly known = new Map<string, Float64Array>();

  constructor(offsets: readonly Position[], kernel: KernelName, shape: number, exponents: readonly number[][]) {
    const radius = Math.max(...offsets.map((offset) => Math.hypot(...offset)));
    const [count, size, moved] = [offsets.length, offsets.length + exponents.length, [...offsets[0]]];
    this.offsets = offsets;
    this.basis = (offset, axes = []) => {
      const [values, scaled] = [new Float64Array(size), offset.map((part) => part / radius)];
      for (let j = 0; j < count; j++) {
        for (let axis = 0; axis < moved.length; axis++) moved[axis] = offset[axis] - offsets[j][axis];
        values[j] = radial(kernel, shape, moved, axes);
      }
      for (let j = count; j < size; j++)
        values[j] = monomial(exponents[j - count], scaled, axes) / radius ** axes.length;
      return values;
    };
    this.matrix = new Float64Array(size * size);
    for (const [i, offset] of offsets.entries()) {
      const row = this.basis(offset);
      for (let j = 0; j < size; j++) this.matrix[i * size + j] = this.matrix[j * size + i] = row[j];
    }
    this.order = factorise(this.matrix, size).order;
  }

  /** Of the nodes' values in a derivative at the centre. */
  weights(letters: string): Float64Array {
    const weights =
      this.known.get(letters) ??
      this.solve(
        this.basis(
          this.offsets[0].map(() => 0),
          axesOf(letters),
        ),
      ).slice(0, this.offsets.length);
    this.known.set(letters, weights);
    return weights;
  }

  through(values: readonly number[]): (offset: Position) => number {
    const coefficients = this.solve(Float64Array.from(this.order, (_, k) => values[k] ?? 0));
    return (offset) => this.basis(offset).reduce((sum, value, k) => sum + value * coefficients[k], 0);
  }

  /** By two steps of the power method on the inverse, from a vector that alternates irregularly. */
  condition(): number {
    const once = this.solve(Float64Array.from(this.order, (_, k) => Math.sin(2.4 * k * k + 1)));
    const growth = Math.hypot(...this.solve(once.slice())) / Math.hypot(...once);
    return growth * this.basis(this.offsets[0]).reduce((sum, value) => sum + Math.abs(value), 0) || Infinity;
  }

  private solve(right: Float64Array): Float64Array {
    return substitute(this.matrix, this.order, right);
  }
}

export interface Stencil {
  /** Rising. */
  readonly members: readonly number[];
  readonly fit: LocalFit;
}

/** On a grid most stencils are copies of a few. On scattered nodes none is, and their factors would fill the memory. */
const KEPT_FITS = 400;

export class Stencils {
  /** Of the kernel's matrix in the middle of the domain. */
  readonly condition: number;
  private readonly nodes: Nodes;
  private readonly sees?: (a: Position, b: Position) => boolean;
  private readonly count: number;
  private readonly kernel: KernelName;
  private readonly exponents: number[][];
  private readonly shapeAt: (gap: number) => number;
  private readonly fits = new Map<string, LocalFit | undefined>();

  constructor(nodes: Nodes, { stencil, kernel = "mq", shape, degree }: SolverSettings = {}, level?: Domain["level"]) {
    // Across a notch or a hole the solution need not go on smoothly. The papers, which give the stencil, take no care of that.
    if (level && stencil === undefined) this.sees = (a, b) => staysInside(level, a, b);
    const [dimension, usual] = [nodes.length, USUAL[nodes.length - 1]];
    [this.nodes, this.kernel] = [nodes, kernel];
    const wanted =
      stencil ??
      (typeof degree === "number"
        ? Math.max(usual.stencil, 2 * monomials(dimension, degree).length + 1)
        : usual.stencil);
    this.count = Math.min(wanted, nodes[0].length);
    let highest = degree === "none" ? -1 : (degree ?? usual.degree);
    while (degree === undefined && monomials(dimension, highest).length > this.count * (dimension > 1 ? 0.7 : 1))
      highest--;
    this.exponents = monomials(dimension, highest);

    const [middle] = nearest(
      nodes,
      nodes.map((axis) => axis.reduce((sum, part) => sum + part) / axis.length),
      1,
    );
    const { offsets, gap } = this.near(middle, this.count);
    const conditionAt = (tried: number): number => new LocalFit(offsets, kernel, tried, []).condition();
    let [flat, sharp] = [1e-6 / gap, 10 / gap];
    for (let k = 0; k < 14 && !shape; k++) {
      const tried = Math.sqrt(flat * sharp);
      if (conditionAt(tried) > CONDITION[degree === "none" ? "plain" : "usual"]) flat = tried;
      else sharp = tried;
    }
    this.shapeAt = (own) => shape ?? (sharp * gap) / own;
    this.condition = conditionAt(this.shapeAt(gap));
  }

  /** It grows until its nodes determine the polynomial. */
  around(node: number): Stencil {
    for (let count = this.count; ; count = Math.ceil(1.25 * count)) {
      const { members, offsets, gap } = this.near(node, count);
      const key = offsets.flat().map(Math.fround).join();
      const fit = this.fits.has(key) ? this.fits.get(key) : this.fitOn(offsets, gap);
      if (this.fits.size < KEPT_FITS) this.fits.set(key, fit);
      if (fit) return { members, fit };
      if (count > Math.min(4 * this.count, this.nodes[0].length))
        throw new SolverError(
          `the nodes around (${positionOf(this.nodes, node)}) determine no polynomial of this degree; use more nodes, or lower degree in settings`,
        );
    }
  }

  private near(node: number, count: number): { members: number[]; offsets: Position[]; gap: number } {
    const centre = positionOf(this.nodes, node);
    const isSeen = (other: number): boolean => this.sees?.(centre, positionOf(this.nodes, other)) ?? true;
    let members = nearest(this.nodes, centre, count);
    if (!members.every(isSeen))
      members = nearest(this.nodes, centre, 4 * count)
        .filter(isSeen)
        .slice(0, count);
    const gap = distanceOf(centre, positionOf(this.nodes, members[Math.min(2 * centre.length, members.length - 1)]));
    members.sort((a, b) => a - b);
    return { members, gap, offsets: members.map((member) => minus(positionOf(this.nodes, member), centre)) };
  }

  private fitOn(offsets: readonly Position[], gap: number): LocalFit | undefined {
    const columns = this.exponents.map((exponents) =>
      Float64Array.from(offsets, (offset) => monomial(exponents, offset)),
    );
    const isFull =
      columns.length === 0 ||
      new LeastSquares(columns, 1e-3 ** (this.nodes.length > 1 ? 1 : 3)).rank === columns.length;
    return isFull ? new LocalFit(offsets, this.kernel, this.shapeAt(gap), this.exponents) : undefined;
  }
}

/** Between the nodes, from the stencil of the nearest. */
export function interpolation(
  nodes: Nodes,
  rows: readonly Float64Array[],
  level?: Domain["level"],
): (row: number, ...position: number[]) => number {
  let stencils: Stencils | undefined;
  const known = new Map<number, ((offset: Position) => number)[]>();
  return (row, ...position) => {
    const [node] = nearest(nodes, position, 1);
    const offset = minus(position, positionOf(nodes, node));
    if (!offset.some(Boolean)) return rows[row][node];
    if (!known.has(node)) {
      stencils ??= new Stencils(nodes, {}, level);
      const { members, fit } = stencils.around(node);
      // Positions are asked for in order, so the earliest is no longer needed.
      if (known.size > 5 * KEPT_FITS) known.delete(known.keys().next().value as number);
      known.set(
        node,
        rows.map((values) => fit.through(members.map((member) => values[member]))),
      );
    }
    return known.get(node)?.[row](offset) ?? Number.NaN;
  };
}
