import { differentiate } from "../../language/differentiate.ts";
import type { Expr } from "../../language/expression.ts";
import { LIMITS } from "../../limits.ts";
import { addMultiple, dot, LeastSquares } from "../../numbers/least-squares.ts";
import { largest } from "../../numbers/lu.ts";
import { solveByNewtonWithPauses } from "../newton.ts";
import type { Domain, Position } from "../problem/domain.ts";
import type { Problem } from "../problem/problem.ts";
import { SPACE } from "../problem/slots.ts";
import { linearTerms, notLinear } from "../requirements.ts";
import { type SolverRun, sizeOf } from "../solver.ts";
import { brief, SolverError, TooLargeError } from "../solver-error.ts";
import { cellsOfNodes, cloudOf } from "./cloud.ts";
import { type Functions, GlobalBasis } from "./global-basis.ts";
import { finiteOn, sitesAt } from "./laws.ts";
import { positionOf } from "./neighbours.ts";
import { powerRule } from "./powers.ts";
import { axesOf } from "./radial.ts";
import type { Column } from "./sites.ts";
import { onNodes, scatter } from "./space.ts";

const MAX_NEWTON = 15;
/** By dimension: the cells of the grid on which the solution is given. */
const OUTPUT_CELLS = [100, 24];

export function profileFunctions({ profiles, evaluator, interval }: Problem): Functions {
  const known = new Map<string, ((time: number, ...position: number[]) => number)[]>();
  const along = (profile: Expr, letters: string): Expr =>
    axesOf(letters).reduce((formula, axis) => differentiate(formula, SPACE + axis), profile);
  return (position, letters) => {
    if (!known.has(letters))
      known.set(
        letters,
        profiles.map((profile) => evaluator.ofVariables(along(profile, letters))),
      );
    return Float64Array.from(known.get(letters) ?? [], (at) => at(interval[0], ...position));
  };
}

/** The whole interval at once: the initial profiles, plus powers of the time with global functions and lifts as their coefficients. */
export function byMuntzPowers(problem: Problem, powersFor: (n: number) => number): SolverRun {
  const {
    scene,
    times,
    orders: [top],
    interval: [from, to],
  } = problem;
  const { sigma = 0.3, iterations } = scene.settings ?? {};
  const [domain, span, terms, profiles] = [
    problem.space as Domain,
    to - from,
    linearTerms(problem),
    profileFunctions(problem),
  ];
  /** Of (t/span)^power. */
  const inTime = (power: number, order: number, time: number): number => {
    const factor = powerRule(power, order);
    return factor && (factor * (time / span) ** (power - order)) / span ** order;
  };

  return async (n, pause, { onProgress }) => {
    const exponents = Array.from({ length: powersFor(n) }, (_, m) => top + sigma * m);
    if (exponents.length * n > LIMITS.denseUnknowns)
      throw new TooLargeError(
        `${n} centres with ${exponents.length} powers are too many for a dense system; lower them, or use rbf-theta`,
      );
    const instants = Array.from(
      { length: 2 * exponents.length },
      (_, j) => (span * (1 - Math.cos(((j + 0.5) * Math.PI) / (2 * exponents.length)))) / 2,
    );
    const powersAt = (time: number, order: number): Float64Array =>
      Float64Array.from(exponents, (power) => inTime(power, order, time));
    const startsAt = (time: number, order: number): Float64Array =>
      Float64Array.from(problem.profiles, (_, k) => span ** k * inTime(k, order, time));
    const basis = new GlobalBasis(problem, n);
    const count = basis.centres.normals.length;

    const ofProfiles = basis.onBoundary(profiles);
    /** What the lifts have to supply on the boundary. */
    const lackAt = (time: number): Float64Array => {
      const data = new Float64Array(basis.boundary.normals.length);
      for (const law of basis.conditions) scatter(data, law, law.sites.compile(law.formula)([from + time]));
      for (const [k, factor] of startsAt(time, 0).entries()) addMultiple(data, factor, ofProfiles[k]);
      return finiteOn(basis.boundary.nodes, undefined, data, "a boundary condition", from + time).map(
        (value) => -value,
      );
    };
    const lacks = instants.map(lackAt);
    const timeFit = new LeastSquares(
      exponents.map((power) => Float64Array.from(instants, (time) => inTime(power, 0, time))),
      1e-12,
    );
    const fitted = basis.boundary.normals.map((_, row) => timeFit.solve(lacks.map((lack) => lack[row])).values);
    const lifted = exponents.map((_, m) => basis.liftOf(Float64Array.from(fitted, (values) => values[m])));

    /** At a position: the profiles, each power's lift, and the functions. */
    const partsAt = (position: Position, letters: string): Float64Array[] => {
      const lifts = basis.lifts(position, letters);
      return [
        profiles(position, letters),
        Float64Array.from(lifted, (own) => dot(own, lifts)),
        basis.functions(position, letters),
      ];
    };
    const valueIn = ([start, lifts, functions]: Float64Array[], q: Float64Array, time: number, order: number): number =>
      dot(start, startsAt(time, order)) +
      dot(
        powersAt(time, order),
        lifts.map((lift, m) => lift + dot(functions, q.subarray(m * count))),
      );

    const rows = instants.flatMap((time) => Array.from({ length: count }, (_, centre) => ({ time, centre })));
    const sites = sitesAt(
      problem,
      basis.centres.nodes,
      rows.map(({ centre }) => centre),
    );
    const [residualOf, ...slopesOf] = [problem.formulas[0], ...terms.map(({ coefficient }) => coefficient)].map(
      (formula) => sites.compile(formula),
    );
    const partsFor = (letters: string): Float64Array[][] =>
      basis.centres.normals.map((_, centre) => partsAt(positionOf(basis.centres.nodes, centre), letters));
    const [parts, plain] = [terms.map(({ space }) => partsFor(space)), partsFor("")];
    let q: Float64Array = new Float64Array(count * exponents.length);
    const passes = notLinear(problem) ? (iterations ?? MAX_NEWTON) : 1;
    let change = Infinity;
    let changeBefore = Infinity;
    const correct = (pass: number): boolean => {
      onProgress?.((pass - 1) / Math.min(passes, Math.max(pass, 4)));
      const columns: Column[] = [Float64Array.from(rows, ({ time }) => from + time)];
      for (const [k, { slot, order }] of terms.entries())
        columns[slot] = Float64Array.from(rows, ({ time, centre }) => valueIn(parts[k][centre], q, time, order));
      const right = residualOf(columns).map((value) => -value);
      if (pass === 1)
        finiteOn(
          basis.centres.nodes,
          rows.map(({ centre }) => centre),
          right,
          "the equation",
        );
      const matrix = Array.from(q, () => new Float64Array(rows.length));
      for (const [k, { order }] of terms.entries()) {
        const slopes = slopesOf[k](columns);
        for (const [row, { time, centre }] of rows.entries())
          for (const [m, factor] of powersAt(time, order).entries())
            for (let i = 0; i < count; i++) matrix[m * count + i][row] += slopes[row] * factor * parts[k][centre][2][i];
      }
      for (const [k, column] of matrix.entries()) addMultiple(right, q[k], column);
      const [old, atEnd] = [q, (own: Float64Array): number[] => plain.map((one) => valueIn(one, own, span, 0))];
      q = new LeastSquares(matrix, 1e-15).solve(right).values;
      const [was, now] = [atEnd(old), atEnd(q)];
      changeBefore = change;
      change = largest(now.map((value, k) => value - was[k])) / (largest(now) || 1);
      return right.every(Number.isFinite);
    };
    const hasConverged = (pass: number): boolean => {
      if (iterations || passes === 1) return pass === passes;
      // The system is so ill-conditioned that the changes stop falling well above rounding.
      return change < 1e-9 || (change < 1e-4 && change > changeBefore / 4);
    };
    const isSolved = await solveByNewtonWithPauses({ correct, hasConverged }, passes, pause);
    if (!isSolved) throw new SolverError("Newton's method fails on the whole interval; end sooner, or use rbf-theta");

    const { nodes } = cloudOf(domain, domain.nodes ? cellsOfNodes(domain) : OUTPUT_CELLS[domain.box.length - 1]);
    const atNodes = Array.from(nodes[0], (_, node) => partsAt(positionOf(nodes, node), ""));
    const values = times.map((time) =>
      finiteOn(
        nodes,
        undefined,
        Float64Array.from(atNodes, (one) => valueIn(one, q, time - from, 0)),
        "the solution",
      ),
    );
    const [reached] = basis.onBoundary((position, letters) =>
      Float64Array.of(valueIn(partsAt(position, letters).with(0, new Float64Array()), q, span, 0)),
    );
    const miss = largest(addMultiple(reached, -1, lackAt(span)));
    const warnings =
      miss > 1e-3 * sizeOf(values)
        ? [
            `the result misses the boundary data by ${brief(miss, 2)}, which smooth functions over the whole domain cannot follow; use rbf-theta`,
          ]
        : [];
    return { ...onNodes(nodes, values), warnings };
  };
}
