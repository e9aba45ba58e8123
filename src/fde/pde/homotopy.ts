import { binary, type Expr, nodesOf, number } from "../../language/expression.ts";
import { largest } from "../../numbers/lu.ts";
import { overGamma } from "../../numbers/special/gamma.ts";
import { derivativeOf, over, TAYLOR_FUNCTIONS, type Taylor } from "../../numbers/taylor.ts";
import { type ExponentialTerm, exponentialTerms } from "../exponential-terms.ts";
import type { Domain } from "../problem/domain.ts";
import type { LinearTerm } from "../problem/linear-terms.ts";
import type { Problem } from "../problem/problem.ts";
import type { Term } from "../problem/slots.ts";
import { hasOther, linearTerms, notSingle, quoted } from "../requirements.ts";
import { evenly, type Solver, type SolverRun, sizeOf } from "../solver.ts";
import { brief, SolverError } from "../solver-error.ts";
import { stehfest } from "./inversion.ts";
import { lawsOn } from "./laws.ts";
import { powerRule } from "./powers.ts";
import { addProduct, addSeries, addTerm, type Series, seriesOf, taylorOf } from "./series.ts";
import type { Column } from "./sites.ts";
import { onNodes } from "./space.ts";

const [CELLS, STEHFEST_NODES, MAX_DEGREE] = [50, 16, 8];
/** Of the solution's size. */
const MISSED = 1e-3;

/** The equation as a polynomial in its terms, with sums of c(x) t^p exp(rate t) as its other leaves. */
interface Polynomial {
  readonly tree: Expr;
  readonly leaves: ReadonlyMap<Expr, readonly ExponentialTerm[] | undefined>;
}

/** After Javidi and Ahmad, Advances in Difference Equations 2013, 375. */
export const homotopy: Solver = {
  name: "homotopy",
  title: "homotopy series",
  sizes: { unit: "corrections", least: 1, usual: 10, plenty: 20, most: 60 },
  keys: ["contour", "inversion"],
  prepare(problem) {
    const { space, evaluator, orders, formulas, profiles } = problem;
    if (!space?.isBox || space.box.length > 1) return "its domain is no interval";
    const reason = notSingle(problem) ?? hasOther(problem, ({ family }) => family === "caputo");
    if (reason) return reason;
    const [lead, rival] = linearTerms(problem)
      .filter(({ order }) => order === orders[0])
      .sort((a, b) => a.space.length - b.space.length);
    if (lead.space || rival) return `it has the term ${quoted(rival ?? lead)}`;
    if (evaluator.slots.hasTime(lead.coefficient) || evaluator.slots.termsIn(lead.coefficient).length > 0)
      return `the coefficient of ${quoted(lead)} depends on more than x`;
    const isRough = (node: Expr): boolean =>
      node.kind === "call" && !(node.name in TAYLOR_FUNCTIONS) && evaluator.constant(node) === undefined;
    if (
      nodesOf([formulas[0], ...profiles]).some(isRough) ||
      [formulas[0], ...profiles].some((tree) => evaluator.slots.hasCall(tree))
    )
      return "it has a function whose Taylor series is not known here";
    const polynomial = polynomialOf(problem);
    if (!polynomial) return "it is no polynomial in the unknown";
    if ([...polynomial.leaves.values()].includes(undefined)) return "its data are no sums of c(x) t^p exp(k t)";
    return runner(problem, polynomial, lead);
  },
};

function polynomialOf({ evaluator, formulas, interval }: Problem): Polynomial | undefined {
  const leaves = new Map<Expr, readonly ExponentialTerm[] | undefined>();
  const hasTerms = (expr: Expr): boolean => evaluator.slots.termsIn(expr).length > 0;
  const rewrite = (expr: Expr): Expr | undefined => {
    if (!hasTerms(expr)) leaves.set(expr, exponentialTerms(expr, evaluator, interval[0]));
    if (!hasTerms(expr) || expr.kind === "unknown") return expr;
    if (expr.kind === "negate") return rewrite(binary("*", number(-1), expr.args[0]));
    if (expr.kind !== "binary") return undefined;
    const [left, right] = expr.args;
    if (expr.operator === "/")
      return hasTerms(right) ? undefined : rewrite(binary("*", left, binary("/", number(1), right)));
    if (expr.operator === "^") {
      const degree = evaluator.constant(right) ?? 0;
      const isWhole = Number.isInteger(degree) && degree >= 1 && degree <= MAX_DEGREE;
      return isWhole
        ? rewrite(
            Array<Expr>(degree)
              .fill(left)
              .reduce((all, one) => binary("*", all, one)),
          )
        : undefined;
    }
    const [a, b] = expr.args.map(rewrite);
    return a && b && binary(expr.operator, a, b);
  };
  const tree = rewrite(formulas[0]);
  return tree && { tree, leaves };
}

function applied({ order, space }: Pick<Term, "order" | "space">, series: Series): Series {
  const result: Series = new Map();
  for (const [power, values] of series)
    addTerm(result, power - order, powerRule(power, order), [...space].reduce(derivativeOf, values));
  return result;
}

/** The first term and n corrections, near one x. */
function termsAt(problem: Problem, { tree, leaves }: Polynomial, lead: LinearTerm, x: number, n: number): Series[] {
  const { evaluator, interval, terms } = problem;
  const length = 2 + n * Math.max(...terms.map(({ space }) => space.length));
  const taylor = (expr: Expr): Taylor => taylorOf(expr, evaluator, interval[0], x, length);
  const data = new Map(
    [...leaves].map(([leaf, table = []]) => [leaf, seriesOf(table, taylor, interval[1] - interval[0])]),
  );
  /** The coefficients of a tree in the homotopy's parameter, when the unknown has these. */
  const grader = (unknown: readonly Series[]): ((expr: Expr, grade: number) => Series) => {
    const known = new Map<Expr, Series[]>();
    const compute = (expr: Expr, grade: number): Series => {
      const sum: Series = new Map();
      if (data.has(expr)) return (grade === 0 && data.get(expr)) || sum;
      if (expr.kind !== "binary") {
        const [term] = evaluator.slots.termsIn(expr);
        return term.slot === lead.slot ? sum : applied(term, unknown[grade] ?? sum);
      }
      const [a, b] = expr.args;
      if (expr.operator !== "*")
        return addSeries(addSeries(sum, 1, at(a, grade)), expr.operator === "+" ? 1 : -1, at(b, grade));
      for (let k = 0; k <= grade; k++) addProduct(sum, at(a, k), at(b, grade - k));
      return sum;
    };
    const at = (expr: Expr, grade: number): Series => {
      const list = known.get(expr) ?? [];
      known.set(expr, list);
      list[grade] ??= compute(expr, grade);
      return list[grade];
    };
    return at;
  };
  const leading = taylor(lead.coefficient).map((value) => -value);
  const integrated = (series: Series): Series =>
    applied(
      { order: -lead.order, space: "" },
      new Map([...series].map(([power, values]) => [power, over(values, leading)])),
    );

  const source = grader([])(tree, 0);
  const found = [
    problem.profiles.reduce(
      (sum, profile, k) => addTerm(sum, k, overGamma(k + 1), taylor(profile)),
      integrated(source),
    ),
  ];
  const gradeOf = grader(found);
  for (let k = 0; k < n; k++)
    found.push(integrated(k > 0 ? gradeOf(tree, k) : addSeries(new Map(gradeOf(tree, 0)), -1, source)));
  return found;
}

function runner(problem: Problem, polynomial: Polynomial, lead: LinearTerm): SolverRun {
  const {
    scene,
    times,
    conditions,
    interval: [from],
  } = problem;
  const points = evenly((problem.space as Domain).box[0], CELLS);
  const rule = scene.settings?.inversion === "stehfest" ? stehfest(scene.contour ?? STEHFEST_NODES)(1, 0) : undefined;
  /** What the rule makes of t^power at t = 1. Without one the series is summed as it stands, which is exact. */
  const gainOf = (power: number): number =>
    rule
      ? rule.reduce((sum, { point, weight }) => sum + weight.re * point.re ** (-power - 1), 0) / overGamma(power + 1)
      : 1;
  const sumAt = (list: readonly Series[], time: number, gain = gainOf): number =>
    list
      .flatMap((series) => [...series])
      .reduce((sum, [power, [value]]) => sum + value * gain(power) * (time - from) ** power, 0);

  return async (n, pause, { onProgress }) => {
    const all: Series[][] = [];
    for (const x of points) {
      await pause();
      onProgress?.(all.length / points.length);
      all.push(termsAt(problem, polynomial, lead, x, n));
    }
    const [values, shorter] = [n + 1, n].map((count) =>
      times.map((time) => points.map((_, k) => sumAt(all[k].slice(0, count), time))),
    );
    const broken = points.find((_, k) => values.some((row) => !Number.isFinite(row[k])));
    if (broken !== undefined)
      throw new SolverError(`the series has no finite value at x = ${brief(broken)}; lower n, or use another solver`);

    const ends = { nodes: [Float64Array.of(points[0], points[CELLS])], normals: [[-1], [1]] };
    const misses = (conditions.length > 0 ? lawsOn(problem, ends).all.slice(1) : []).flatMap(
      ({ terms, rows, sites, formula }) =>
        times.flatMap((time) => {
          const columns: Column[] = [time];
          for (const { slot, order, space } of terms)
            columns[slot] = Float64Array.from(rows, (end) => {
              const sign = space === "n" ? ends.normals[end][0] : 1;
              return (
                sign *
                sumAt(
                  all[end * CELLS].map((series) => applied({ order, space }, series)),
                  time,
                )
              );
            });
          return [...sites.compile(formula)(columns)];
        }),
    );
    const [miss, size] = [largest(misses), sizeOf(values)];
    const last = sizeOf(values.map((row, k) => row.map((value, i) => value - shorter[k][i])));
    const spoilt = sizeOf(times.map((time, k) => values[k].map((value, i) => value - sumAt(all[i], time, () => 1))));
    const warnings = [
      !(miss <= MISSED * size) &&
        `the series ignores the boundary data, and misses them by ${brief(miss, 2)}, so it does not solve this problem; use auto`,
      last > MISSED * size &&
        `the last term of the series has the size ${brief(last, 2)}; raise n, or if that grows, use auto`,
      spoilt > MISSED * size &&
        `Stehfest's rule is ${brief(spoilt, 2)} from the sum of the series; remove inversion from settings`,
    ].filter((warning) => warning !== false);
    return { ...onNodes([points], values), check: { by: "the last term", values: shorter }, warnings };
  };
}
