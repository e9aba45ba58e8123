import { dot, LeastSquares } from "../../../numbers/least-squares.ts";
import { type Domain, lengthOf, type Position } from "../../problem/domain.ts";
import type { Problem } from "../../problem/problem.ts";
import { AXES } from "../../problem/slots.ts";
import { type Cloud, cellsOfNodes, cloudFrom, cloudOf } from "../space/cloud.ts";
import { finiteOn, type Law, lawsOn } from "../space/laws.ts";
import { offsetFrom, positionOf } from "../space/neighbours.ts";
import { axesOf, type Functions, monomial, radial } from "../space/radial.ts";
import { centresOf } from "./centres.ts";

/** The multiquadrics' width, in lengths of the domain's longest side. */
const WIDTH = { line: 0.5, plane: 0.7 };
/** The lifts in a plane have this many sines along each axis. They vanish `reach` longest sides from the middle. */
const SINES = { count: 12, reach: 3.5 };
/** The price on the lifts' coefficients, as a share of their matrix's norm. With any less, rounding takes over. */
const DAMPING = 2.5e-16;
/** The cells of the grid whose boundary nodes are used. A line has just its two ends, however many it has. */
const BOUNDARY_CELLS = { line: 4, plane: 72 };
/** Conditions that tell 1 from x by less than this do not determine a straight line. */
const STRAIGHT_CUTOFF = 1e-3;

/**
 * Functions over the whole domain that meet the boundary conditions B u = 0, after Hu and others, CMES 138(2), 2024:
 *
 *     φ_i = ψ_i - lift(B ψ_i),
 *
 * where ψ_i is the multiquadric around centre i, and lift(b) is a sum of smooth functions, the lifts, such that
 * B lift(b) = b.
 */
export class GlobalBasis {
  readonly centres: Cloud;
  readonly boundary: Cloud;
  readonly conditions: readonly Law[];
  readonly lifts: Functions;
  /** The coefficient of each term of each condition, at that condition's rows. */
  private readonly termCoefficients: Float64Array[][];
  private readonly liftFit: LeastSquares;
  private readonly multiquadrics: Functions;
  /** The coefficients of lift(B ψ_i) for each centre i. */
  private readonly multiquadricLifts: Float64Array[];

  constructor(problem: Problem, n: number) {
    const domain = problem.space as Domain;
    const isLine = domain.box.length === 1;
    const centres = centresOf(domain, n);
    this.centres = cloudFrom(centres.map((position) => ({ position })));

    const boundary = boundaryOf(domain);
    const { conditions, normals } = lawsOn(problem, boundary);
    this.boundary = { nodes: boundary.nodes, normals };
    this.conditions = conditions;
    this.termCoefficients = conditions.map(({ terms, sites, rows }) =>
      terms.map(({ coefficient }) =>
        finiteOn(boundary.nodes, rows, sites.compile(coefficient)([]), "a boundary condition"),
      ),
    );

    this.lifts = isLine ? this.liftsOnLine(domain) : sineProducts(domain);
    const columns = this.onBoundary(this.lifts);
    const norm = Math.sqrt(columns.reduce((sum, column) => sum + dot(column, column), 0));
    this.liftFit = LeastSquares.damped(columns, DAMPING * norm);

    const width = longestSideOf(domain) * (isLine ? WIDTH.line : WIDTH.plane);
    this.multiquadrics = multiquadricsAround(centres, problem.scene.settings?.shape ?? 1 / width);
    this.multiquadricLifts = this.onBoundary(this.multiquadrics).map((values) => this.liftOf(values));
  }

  /** The functions φ_i. */
  readonly functions: Functions = (position, letters) => {
    const lifts = this.lifts(position, letters);
    return this.multiquadrics(position, letters).map((value, i) => value - dot(this.multiquadricLifts[i], lifts));
  };

  /** The coefficients of lift(b), for the values b at the boundary nodes. */
  liftOf(values: Float64Array): Float64Array {
    return this.liftFit.solve(values).values;
  }

  /** B f at the boundary nodes, for each function f. */
  onBoundary(functions: Functions): Float64Array[] {
    const { nodes, normals } = this.boundary;
    const count = functions(positionOf(nodes, 0), "").length;
    const columns = Array.from({ length: count }, () => new Float64Array(normals.length));
    const addDerivative = (row: number, letters: string, factor: number): void => {
      const values = functions(positionOf(nodes, row), letters);
      for (let k = 0; k < count; k++) columns[k][row] += factor * values[k];
    };
    const addTerm = (rows: readonly number[], letters: string, coefficients: Float64Array): void => {
      for (const [j, row] of rows.entries()) {
        if (letters === "n") {
          const normal = normals[row] ?? [];
          for (const [axis, part] of normal.entries()) addDerivative(row, AXES[axis], coefficients[j] * part);
        } else {
          addDerivative(row, letters, coefficients[j]);
        }
      }
    };
    for (const [condition, { terms, rows }] of this.conditions.entries()) {
      const coefficientsByTerm = this.termCoefficients[condition];
      for (const [term, { space }] of terms.entries()) addTerm(rows, space, coefficientsByTerm[term]);
    }
    return columns;
  }

  /** Straight lines if they can meet the two conditions, and otherwise cubics. No line meets two on the slope alone. */
  private liftsOnLine(domain: Domain): Functions {
    const straight = powersUpTo(domain, 1);
    const { rank } = new LeastSquares(this.onBoundary(straight), STRAIGHT_CUTOFF);
    return rank === 2 ? straight : powersUpTo(domain, 3);
  }
}

const longestSideOf = ({ box }: Domain): number => Math.max(...box.map(lengthOf));

const fromMiddle = ({ box }: Domain, position: Position): Position =>
  box.map(([from, to], axis) => position[axis] - (from + to) / 2);

function boundaryOf(domain: Domain): Cloud {
  const gridCells = domain.box.length === 1 ? BOUNDARY_CELLS.line : BOUNDARY_CELLS.plane;
  const { nodes, normals } = cloudOf(domain, domain.nodes ? cellsOfNodes(domain) : gridCells);
  return cloudFrom(normals.flatMap((normal, row) => (normal ? [{ position: positionOf(nodes, row), normal }] : [])));
}

function multiquadricsAround(centres: readonly Position[], shape: number): Functions {
  return (position, letters) => {
    const axes = axesOf(letters);
    return Float64Array.from(centres, (centre) => radial("mq", shape, offsetFrom(centre, position), axes));
  };
}

/** The powers 1, x, ..., x^degree, with x counted from the middle of the interval. */
function powersUpTo(domain: Domain, degree: number): Functions {
  return (position, letters) =>
    Float64Array.from({ length: degree + 1 }, (_, exponent) =>
      monomial([exponent], fromMiddle(domain, position), axesOf(letters)),
    );
}

/** The products s_j(x) s_k(y) of s_k(x) = sin(k π (x + β) / 2β), with x and y counted from the middle of the box. */
function sineProducts(domain: Domain): Functions {
  const beta = SINES.reach * longestSideOf(domain);
  // Derivative m of sin(r x) is r^m sin(r x + m π/2).
  const sinesAt = (x: number, m: number): number[] =>
    Array.from({ length: SINES.count }, (_, k) => {
      const rate = ((k + 1) * Math.PI) / (2 * beta);
      return rate ** m * Math.sin(rate * (x + beta) + (m * Math.PI) / 2);
    });
  return (position, letters) => {
    const [x, y] = fromMiddle(domain, position);
    const orderIn = (axis: string): number => [...letters].filter((letter) => letter === axis).length;
    const inX = sinesAt(x, orderIn("x"));
    const inY = sinesAt(y, orderIn("y"));
    return Float64Array.from(inX.flatMap((first) => inY.map((second) => first * second)));
  };
}
