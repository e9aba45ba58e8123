import { nodesOf } from "../language/expression.ts";
import { InputError } from "../language/input-error.ts";
import { hasSpike, watchingData } from "./missed-features.ts";
import { block } from "./ode/block.ts";
import { boundarySpline } from "./ode/boundary-spline.ts";
import { halfPowerSpline } from "./ode/half-power-spline.ts";
import { laplaceHyperbola } from "./ode/laplace-hyperbola.ts";
import { numerov } from "./ode/numerov.ts";
import { quadraticSpline } from "./ode/quadratic-spline.ts";
import { bSpline, homotopy, rbfHyperbola, rbfMuntz, rbfStehfest, rbfTalbot, rbfTheta } from "./pde/solvers.ts";
import type { Problem } from "./problem/problem.ts";
import type { Candidate, Solver } from "./solver.ts";

/** From the most accurate on a problem of its class. */
const ORDINARY = [laplaceHyperbola, block, halfPowerSpline, quadraticSpline, boundarySpline];
const PARTIAL = [rbfTalbot, rbfHyperbola, numerov, rbfTheta, bSpline, rbfMuntz, rbfStehfest, homotopy];
const SOLVERS = [...ORDINARY, ...PARTIAL];
/** For more points than this, steps are quicker than a contour for each. */
const MANY_POINTS = 2000;

const listed = (names: readonly string[]): string =>
  names.length > 1 ? `${names.slice(0, -1).join(", ")} or ${names.at(-1)}` : names[0];

/** The named solver, or those that fit in the order in which `auto` tries them. */
export function candidatesFor(problem: Problem): Candidate[] {
  const { solver: name = "auto", n = [] } = problem.scene;
  const own = problem.space ? PARTIAL : ORDINARY;
  const otherKind = `it is ${problem.space ? "a partial" : "an ordinary"} differential equation`;
  const verdicts = SOLVERS.map((solver) => {
    const run = own.includes(solver) ? solver.prepare(problem) : otherKind;
    const sizes = typeof solver.sizes === "function" ? solver.sizes(problem) : solver.sizes;
    // A contour's points are only where its values are wanted.
    return {
      solver,
      sizes,
      run: typeof run === "string" || solver === laplaceHyperbola ? run : watchingData(problem, run),
    };
  });
  const fitting = verdicts.filter((verdict): verdict is Candidate => typeof verdict.run !== "string");
  const named = verdicts.find(({ solver }) => solver.name === name);
  if (named && typeof named.run !== "string") return [named as Candidate];
  if (named) {
    const fix =
      fitting.length > 0 ? `use ${listed(fitting.map(({ solver }) => solver.name))}` : "no other solver can either";
    throw new InputError(`${name} cannot take this problem, since ${named.run}; ${fix}`, ["solver"]);
  }
  // It ignores the boundary, so it runs only when it is named.
  if (fitting.every(({ solver }) => solver === homotopy)) {
    const relevant = verdicts.filter(({ solver, run }) => own.includes(solver) && typeof run === "string");
    const reasons = [...new Set(relevant.map(({ run }) => run))].map(
      (reason) =>
        `not ${listed(relevant.filter(({ run }) => run === reason).map(({ solver }) => solver.name))}, since ${reason}`,
    );
    throw new InputError(
      `no solver takes this problem: ${reasons.join("; ")}${fitting.length > 0 ? "; homotopy sums its series, if you name it" : ""}`,
      ["equation"],
    );
  }

  const [sizes, isRough] = [
    [n].flat(),
    fitting[0].solver === laplaceHyperbola && (mayBeRough(problem) || hasSpike(problem)),
  ];
  const demerits = ({ solver, sizes: { least, most } }: Candidate): number =>
    2 * Number(sizes.some((size) => size > most || size < least)) +
    4 * Number(solver === homotopy) +
    // Whoever gives a key of some solvers means one of them.
    0.5 * Number(idleKeyWarnings(problem, solver).length > 0) +
    // A contour has no order to measure, and its convolution needs a smooth source.
    Number(solver === laplaceHyperbola && (sizes.length > 1 || sizes[0] > MANY_POINTS || isRough));
  return fitting.toSorted((a, b) => demerits(a) - demerits(b));
}

const mayBeRough = ({ formulas, functions }: Problem): boolean =>
  functions.size > 0 || nodesOf(formulas).some((node) => node.kind === "call" && node.name === "abs");

/** What decides the choice. */
export function describeProblem({ space, unknowns, initial, orders }: Problem): string {
  const kind = space
    ? "a partial differential equation"
    : initial
      ? "an initial value problem"
      : "a boundary value problem";
  return `${kind} of order ${[...new Set(orders)].join(" and ")}${unknowns.length > 1 ? ` in ${unknowns.length} unknowns` : ""}`;
}

/** The keys that only other solvers read. */
export function idleKeyWarnings({ scene }: Problem, chosen: Solver): string[] {
  const given = Object.entries({ ...scene, iterations: undefined, ...scene.settings }).filter(
    ([, value]) => value !== undefined,
  );
  return given.flatMap(([key]) => {
    const readers = SOLVERS.filter(({ keys = [] }) => keys.some((one) => one === key));
    const names = listed(readers.map(({ name }) => name));
    return readers.length === 0 || readers.includes(chosen)
      ? []
      : `${key} has no effect on ${chosen.name}; it is for ${names}`;
  });
}
