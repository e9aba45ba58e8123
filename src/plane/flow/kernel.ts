import { Graph } from "../../kernel/compile/graph.ts";
import type { Precision, Value } from "../../kernel/compile/ir.ts";
import type { Kernel, Target } from "../../kernel/compile/kernel.ts";
import { FormulaLowering } from "../../kernel/compile/lower-formula.ts";
import { OrbitLowering } from "../../kernel/compile/lower-orbit.ts";
import { ProblemLowering } from "../../kernel/compile/lower-problem.ts";
import { column, identityMatrix, type Matrix, mapMatrix, product } from "../../kernel/compile/matrices.ts";
import { Pairs } from "../../kernel/compile/pairs.ts";
import { schedule } from "../../kernel/compile/schedule.ts";
import { STATE_SIZE, type Task, VARIED_INPUT } from "../../kernel/compile/task.ts";
import { ownWeightName } from "./weights.ts";

/** Of Newton's correction, relative to the points. The error that is left is about its square. */
const TOLERANCE = { f32: 3e-4, f64: 1e-6 };

/**
 * The state is a block's second point and then its first, and the varied inputs are what the past gives the first and the
 * second. `start` gives the slopes at the first and the second, `step` is one of Newton's, and `finish` the second's label.
 */
export function flowKernel(task: Task, precision: Precision, { expansions }: Target): Kernel {
  const g = new Graph(precision, expansions);
  const c = new Pairs(g);
  const domain = { isSystem: true, complexParameters: new Set<string>(), varied: undefined };
  const formulas = new FormulaLowering(c, domain);
  const problem = new ProblemLowering(formulas, task.iteration);
  const vectorAt = (index: number): Matrix => column([0, 1].map((k) => c.pair(g.input(index + k))));
  const [points, known] = [
    [vectorAt(2), vectorAt(0)],
    [vectorAt(VARIED_INPUT), vectorAt(VARIED_INPUT + 2)],
  ];
  const slopes = points.map((point) => column(problem.value(point.flat())));
  const jacobians = points.map((point) => problem.derivative(point.flat()));

  const plus = (a: Matrix, b: Matrix): Matrix => mapMatrix(a, (entry, i, j) => c.add(entry, b[i][j]));
  const minus = (a: Matrix, b: Matrix): Matrix => mapMatrix(a, (entry, i, j) => c.sub(entry, b[i][j]));
  const weighted = (row: number, point: number, matrices: readonly Matrix[]): Matrix =>
    mapMatrix(matrices[point], (entry, i) => c.mul(formulas.parameter(ownWeightName(i, row, point)), entry));
  // Without pivots: a block on the diagonal is singular only where the steps are too long to follow the flow anyway.
  const inverse = ([[p, q], [r, s]]: Matrix): Matrix =>
    mapMatrix(
      [
        [s, c.neg(q)],
        [c.neg(r), p],
      ],
      (entry) => c.div(entry, c.sub(c.mul(p, s), c.mul(q, r))),
    );
  const misses = [0, 1].map((row) =>
    minus(plus(known[row], plus(weighted(row, 0, slopes), weighted(row, 1, slopes))), points[row]),
  );
  const identity = identityMatrix(c, 2);
  const upper = inverse(minus(identity, weighted(0, 0, jacobians)));
  const [passed, alone] = [weighted(0, 1, jacobians), misses[0]].map((matrix) => product(c, upper, matrix));
  const below = weighted(1, 0, jacobians);
  const lower = inverse(minus(minus(identity, weighted(1, 1, jacobians)), product(c, below, passed)));
  const second = product(c, lower, plus(misses[1], product(c, below, alone)));
  const first = plus(alone, product(c, passed, second));

  const parts = (...vectors: Matrix[]): Value[] => vectors.flat(2).map(({ re }) => re);
  const size = (values: readonly Value[]): Value => values.map((value) => g.abs(value)).reduce((a, b) => g.add(a, b));
  const [next, correction] = [parts(plus(points[1], second), plus(points[0], first)), size(parts(first, second))];
  const isSmall = g.op(
    "le",
    correction,
    g.mul(TOLERANCE[g.format.word], size([...next.slice(0, 2), ...parts(known[1])])),
  );
  const [start, step, finish, settle] = [
    parts(...slopes),
    [...next, g.pixelCondition(g.or(isSmall, g.op("nonfinite", correction)))],
    new OrbitLowering(g, domain, task).settle(),
    [],
  ].map(schedule);
  const fixed = [...new Set([start, step, finish].flatMap((section) => section.fixed))];
  return {
    precision,
    stateSize: STATE_SIZE,
    isVaried: false,
    mirrors: [false, false],
    start,
    step,
    finish,
    settle,
    fixed,
    wideUniforms: [],
  };
}
