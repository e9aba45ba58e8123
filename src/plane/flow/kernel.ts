import { Graph } from "../../kernel/compile/graph.ts";
import type { Precision, Value } from "../../kernel/compile/ir.ts";
import { type Kernel, plainKernel, type Target } from "../../kernel/compile/kernel.ts";
import { EquationLowering } from "../../kernel/compile/lower-equations.ts";
import { FormulaLowering } from "../../kernel/compile/lower-formula.ts";
import { column, identityMatrix, type Matrix, mapMatrix, product } from "../../kernel/compile/matrices.ts";
import { type Pair, Pairs } from "../../kernel/compile/pairs.ts";
import { schedule } from "../../kernel/compile/schedule.ts";
import { StopTests } from "../../kernel/compile/stop-tests.ts";
import { type Ending, STATE_SIZE, VARIED_INPUT } from "../../kernel/compile/task.ts";
import type { Expr } from "../../language/expression.ts";
import { OUTCOMES } from "../../language/stop-rule.ts";
import { ownWeightName } from "./weights.ts";

/** Newton's method stops at a correction of this size, relative to the points. The error that is left is about its square. */
const TOLERANCE = { f32: 3e-4, f64: 1e-6 };

/** One thing for each of the two new points of a block. */
type Both = readonly [first: Matrix, second: Matrix];

/**
 * The kernel of one block of the scheme of Kumar and Agrawal, Signal Processing 86, 2602 (2006). The block's two new
 * points solve
 *
 *   x_r = known_r + W_r0 F(x_0) + W_r1 F(x_1),   r = 0, 1,
 *
 * where known_r is what the past gives, and the W are diagonal matrices of weights. The state is x_1 and then x_0, and the
 * varied inputs are known_0 and known_1. `start` gives F(x_0) and F(x_1), `step` is one step of Newton's method, and
 * `finish` gives the label of x_1.
 */
export function flowKernel(
  equations: readonly Expr[],
  ending: Ending,
  precision: Precision,
  { expansions }: Target,
): Kernel {
  const g = new Graph(precision, expansions);
  const c = new Pairs(g);
  const domain = { isSystem: true, complexParameters: new Set<string>(), varied: undefined };
  const formulas = new FormulaLowering(c, domain);
  const problem = new EquationLowering(formulas, equations);

  const vectorAt = (index: number): Matrix => column([c.pair(g.input(index)), c.pair(g.input(index + 1))]);
  const points: Both = [vectorAt(2), vectorAt(0)];
  const known: Both = [vectorAt(VARIED_INPUT), vectorAt(VARIED_INPUT + 2)];
  const slopes = points.map((point) => column(problem.value(point.flat())));
  const jacobians = points.map((point) => problem.derivative(point.flat()));

  const residual = (row: number): Matrix => {
    const own = plus(c, weighted(formulas, row, 0, slopes), weighted(formulas, row, 1, slopes));
    return minus(c, plus(c, known[row], own), points[row]);
  };
  const [first, second] = newtonCorrections(formulas, jacobians, [residual(0), residual(1)]);
  const nextSecond = plus(c, points[1], second);
  const nextFirst = plus(c, points[0], first);

  const correction = sumOfSizes(g, valuesOf(first, second));
  const scale = sumOfSizes(g, valuesOf(nextSecond, known[1]));
  const isSmall = g.op("le", correction, g.mul(TOLERANCE[g.format.word], scale));
  const ends = g.pixelCondition(g.or(isSmall, g.op("nonfinite", correction)));

  const start = schedule(valuesOf(...slopes));
  const step = schedule([...valuesOf(nextSecond, nextFirst), ends]);
  const finish = schedule([labelOf(c, ending, c.pair(g.input(0), g.input(1)))]);
  return plainKernel({ precision, stateSize: STATE_SIZE, isVaried: false, start, step, finish });
}

/** The label of the equilibrium that the point is near. Away from them it is the limit's, unless the point is lost. */
function labelOf(c: Pairs, ending: Ending, point: Pair): Value {
  const g = c.graph;
  const tests = new StopTests(c, ending);
  const isBroken = tests.isBroken(point);
  const unsettled = g.select(tests.hasEscaped(point), OUTCOMES.escaped, OUTCOMES.limit);
  const label = g.select(tests.isNearRoot(point, "tol"), tests.nearestRoot(point).index, unsettled);
  return g.select(isBroken, OUTCOMES.singular, label);
}

/**
 * With J_p = F'(x_p), the corrections d solve
 *
 *   (I - W_00 J_0) d_0 -      W_01 J_1  d_1 = residual_0
 *      - W_10 J_0  d_0 + (I - W_11 J_1) d_1 = residual_1.
 *
 * The first row gives d_0 = uncoupled + coupling d_1, which leaves the Schur complement for d_1. There are no pivots: a
 * block on the diagonal is singular only where the steps are too long to follow the flow anyway.
 */
function newtonCorrections(formulas: FormulaLowering, jacobians: readonly Matrix[], residuals: Both): Both {
  const c = formulas.pairs;
  const block = (row: number, point: number): Matrix => weighted(formulas, row, point, jacobians);
  const identity = identityMatrix(c, 2);
  const firstInverse = inverse(c, minus(c, identity, block(0, 0)));
  const coupling = product(c, firstInverse, block(0, 1));
  const uncoupled = product(c, firstInverse, residuals[0]);
  const below = block(1, 0);
  const complement = minus(c, minus(c, identity, block(1, 1)), product(c, below, coupling));
  const second = product(c, inverse(c, complement), plus(c, residuals[1], product(c, below, uncoupled)));
  const first = plus(c, uncoupled, product(c, coupling, second));
  return [first, second];
}

/** W_(row, point) times the slope or the Jacobian at that point. */
function weighted(formulas: FormulaLowering, row: number, point: number, atPoints: readonly Matrix[]): Matrix {
  return mapMatrix(atPoints[point], (entry, unknown) =>
    formulas.pairs.mul(formulas.parameter(ownWeightName(unknown, row, point)), entry),
  );
}

/** The inverse of a 2 by 2 matrix is its adjugate over its determinant. */
function inverse(c: Pairs, [[p, q], [r, s]]: Matrix): Matrix {
  const adjugate = [
    [s, c.neg(q)],
    [c.neg(r), p],
  ];
  const determinant = c.sub(c.mul(p, s), c.mul(q, r));
  return mapMatrix(adjugate, (entry) => c.div(entry, determinant));
}

const plus = (c: Pairs, a: Matrix, b: Matrix): Matrix => mapMatrix(a, (entry, i, j) => c.add(entry, b[i][j]));
const minus = (c: Pairs, a: Matrix, b: Matrix): Matrix => mapMatrix(a, (entry, i, j) => c.sub(entry, b[i][j]));

/** The entries of real vectors, in one list. */
const valuesOf = (...vectors: Matrix[]): Value[] => vectors.flat(2).map(({ re }) => re);

const sumOfSizes = (g: Graph, values: readonly Value[]): Value =>
  values.map((value) => g.abs(value)).reduce((a, b) => g.add(a, b));
