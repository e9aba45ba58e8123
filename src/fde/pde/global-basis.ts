import { dot, LeastSquares } from "../../numbers/least-squares.ts";
import { type Domain, lengthOf, type Position } from "../problem/domain.ts";
import type { Problem } from "../problem/problem.ts";
import { AXES } from "../problem/slots.ts";
import { type Cloud, cellsOfNodes, cloudFrom, cloudOf } from "./cloud.ts";
import { finiteOn, type Law, lawsOn } from "./laws.ts";
import { positionOf } from "./neighbours.ts";
import { axesOf, monomial, radial } from "./radial.ts";

/** Of each of some functions, a derivative at a position. */
export type Functions = (position: Position, letters: string) => Float64Array;

/** The multiquadrics' width and the sines' half period, in lengths of the domain's longest side. */
const WIDTH = { line: 0.5, plane: 0.7, sines: 3.5 };
/** Of the lifts' coefficients, beside the size of their matrix. Any less, and rounding takes over. */
const PRICE = 2.5e-16;
const [SINES, BOUNDARY_CELLS] = [12, 72];

/** Chebyshev's points on an interval, a spiral in a star, and otherwise an even sequence of irrational steps. */
function centresOf(domain: Domain, n: number): Position[] {
  const { box, radius, level, nodes } = domain;
  const inBox = (shares: Position): Position => box.map((ends, axis) => ends[0] + shares[axis] * lengthOf(ends));
  if (box.length === 1)
    return Array.from({ length: n }, (_, k) => inBox([(1 - Math.cos((Math.PI * (k + 0.5)) / n)) / 2]));
  if (radius)
    return Array.from({ length: n }, (_, k) => {
      const angle = (k * Math.PI * (3 - Math.sqrt(5))) % (2 * Math.PI);
      return [Math.cos, Math.sin].map((along) => along(angle) * radius(angle) * Math.sqrt((k + 0.5) / n));
    });
  if (nodes) {
    const inside = nodes.filter((row) => !row.slice(2).some(Boolean));
    return [...inside.keys()]
      .sort((a, b) => ((a * 0.618034) % 1) - ((b * 0.618034) % 1))
      .slice(0, n)
      .map((k) => inside[k].slice(0, 2));
  }
  const centres: Position[] = [];
  for (let k = 1; centres.length < n && k < 1000 * n; k++) {
    const position = inBox([0.7548776662, 0.5698402911].map((stride) => (0.5 + k * stride) % 1));
    if (!level || level(position) < 0) centres.push(position);
  }
  return centres;
}

/** Multiquadrics over the whole domain, from which lifts take away their boundary values (Hu and others, CMES 138(2), 2024). */
export class GlobalBasis {
  readonly centres: Cloud;
  readonly boundary: Cloud;
  readonly conditions: readonly Law[];
  readonly lifts: Functions;
  private readonly factors: Float64Array[][];
  private readonly fit: LeastSquares;
  private readonly radials: Functions;
  private readonly removed: Float64Array[];

  constructor(problem: Problem, n: number) {
    const domain = problem.space as Domain;
    const [isLine, side] = [domain.box.length === 1, Math.max(...domain.box.map(lengthOf))];
    const centres = centresOf(domain, n);
    this.centres = cloudFrom(centres.map((position) => ({ position })));
    const { nodes, normals } = cloudOf(domain, domain.nodes ? cellsOfNodes(domain) : isLine ? 4 : BOUNDARY_CELLS);
    const edge = cloudFrom(
      normals.flatMap((normal, row) => (normal ? { position: positionOf(nodes, row), normal } : [])),
    );
    const laws = lawsOn(problem, edge);
    [this.boundary, this.conditions] = [{ ...edge, normals: laws.normals }, laws.all.slice(1)];
    this.factors = this.conditions.map(({ terms, sites, rows }) =>
      terms.map(({ coefficient }) =>
        finiteOn(edge.nodes, rows, sites.compile(coefficient)([]), "a boundary condition"),
      ),
    );

    const shape = problem.scene.settings?.shape ?? 1 / (side * WIDTH[isLine ? "line" : "plane"]);
    this.radials = (position, letters) =>
      Float64Array.from(centres, (centre) =>
        radial(
          "mq",
          shape,
          position.map((part, axis) => part - centre[axis]),
          axesOf(letters),
        ),
      );
    const centred = (position: Position): Position =>
      domain.box.map(([from, to], axis) => position[axis] - (from + to) / 2);
    const powers =
      (exponents: number[]): Functions =>
      (position, letters) =>
        Float64Array.from(exponents, (exponent) => monomial([exponent], centred(position), axesOf(letters)));
    const sines: Functions = (position, letters) => {
      const [across, up] = centred(position).map((part, axis) => {
        const [order, half] = [letters.split(AXES[axis]).length - 1, WIDTH.sines * side];
        return Array.from({ length: SINES }, (_, k) => {
          const rate = ((k + 1) * Math.PI) / (2 * half);
          return rate ** order * Math.sin(rate * (part + half) + (order * Math.PI) / 2);
        });
      });
      return Float64Array.from(across.flatMap((first) => up.map((second) => first * second)));
    };
    // No straight line meets two conditions on the slope alone.
    const isStraight = isLine && new LeastSquares(this.onBoundary(powers([0, 1])), 1e-3).rank === 2;
    this.lifts = isLine ? powers(isStraight ? [0, 1] : [0, 1, 2, 3]) : sines;
    const columns = this.onBoundary(this.lifts);
    this.fit = LeastSquares.damped(
      columns,
      PRICE * Math.sqrt(columns.reduce((sum, column) => sum + dot(column, column), 0)),
    );
    this.removed = this.onBoundary(this.radials).map((values) => this.liftOf(values));
  }

  /** They meet the conditions with zero data. */
  readonly functions: Functions = (position, letters) => {
    const lifts = this.lifts(position, letters);
    return this.radials(position, letters).map((value, k) => value - dot(this.removed[k], lifts));
  };

  /** The coefficients of the lifts that have these values under the conditions. */
  liftOf(values: Float64Array): Float64Array {
    return this.fit.solve(values).values;
  }

  /** For each function, what the conditions' terms make of it at the boundary nodes. */
  onBoundary(functions: Functions): Float64Array[] {
    const { nodes, normals } = this.boundary;
    const columns = Array.from(functions(positionOf(nodes, 0), ""), () => new Float64Array(normals.length));
    for (const [law, { terms, rows }] of this.conditions.entries())
      for (const [term, { space }] of terms.entries())
        for (const [j, row] of rows.entries()) {
          const parts =
            space === "n"
              ? (normals[row] ?? []).map((part, axis) => [AXES[axis], part] as const)
              : [[space, 1] as const];
          for (const [letters, part] of parts)
            for (const [k, value] of functions(positionOf(nodes, row), letters).entries())
              columns[k][row] += this.factors[law][term][j] * part * value;
        }
    return columns;
  }
}
