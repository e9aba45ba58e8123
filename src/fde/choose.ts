import { nodesOf } from "../language/expression.ts";
import { InputError } from "../language/input-error.ts";
import { anyOf } from "../language/suggest.ts";
import { idleInSolver } from "../scene/idle-keys.ts";
import { ALL_SOLVERS, ORDINARY_SOLVERS, PARTIAL_SOLVERS } from "./catalogue.ts";
import { hasSpike, watchingData } from "./missed-features.ts";
import { laplaceHyperbola } from "./ode/laplace-hyperbola.ts";
import { homotopy } from "./pde/solvers.ts";
import type { Problem } from "./problem/problem.ts";
import type { Candidate, Solver } from "./solver.ts";

/** For more points than this, steps are quicker than a contour for each. */
const MANY_POINTS = 2000;

/** What counts against a solver. Each outweighs all those below it together. */
const DEMERITS = { ignoresBoundary: 8, sizeOutOfRange: 4, unsuitedContour: 2, idleKey: 1 };

interface Refusal {
  readonly solver: Solver;
  /** Words that can follow "since". */
  readonly reason: string;
}

/** The named solver, or those that fit in the order in which `auto` tries them. */
export function candidatesFor(problem: Problem): Candidate[] {
  const { fitting, refusals } = askSolvers(problem);
  const named = ALL_SOLVERS.find(({ name }) => name === problem.scene.solver);
  if (named) {
    const candidate = fitting.find(({ solver }) => solver === named);
    if (candidate) return [candidate];
    const otherKind = `it is ${problem.space ? "a partial" : "an ordinary"} differential equation`;
    const reason = refusals.find(({ solver }) => solver === named)?.reason ?? otherKind;
    const fix = fitting.length > 0 ? `use ${anyOf(fitting.map(({ solver }) => solver))}` : "no other solver can either";
    throw new InputError(`${named.name} cannot take this problem, since ${reason}; ${fix}`, ["solver"]);
  }
  // The homotopy series ignores the boundary, so it runs only when it is named.
  if (fitting.every(({ solver }) => solver === homotopy)) {
    const hint = fitting.length > 0 ? "; homotopy sums its series, if you name it" : "";
    throw new InputError(`no solver takes this problem: ${summarise(refusals)}${hint}`, ["equation"]);
  }
  return ranked(fitting, problem);
}

/** Asks each solver for the problem's kind of equation whether it can take the problem. */
function askSolvers(problem: Problem): { fitting: Candidate[]; refusals: Refusal[] } {
  const fitting: Candidate[] = [];
  const refusals: Refusal[] = [];
  for (const solver of problem.space ? PARTIAL_SOLVERS : ORDINARY_SOLVERS) {
    const answer = solver.prepare(problem);
    if (typeof answer === "string") {
      refusals.push({ solver, reason: answer });
      continue;
    }
    const sizes = typeof solver.sizes === "function" ? solver.sizes(problem) : solver.sizes;
    // A contour's points are only where its values are wanted, so nothing is lost between them.
    const run = solver === laplaceHyperbola ? answer : watchingData(problem, answer);
    fitting.push({ solver, sizes, run });
  }
  return { fitting, refusals };
}

/** Gives each reason once, with the solvers that share it. */
function summarise(refusals: readonly Refusal[]): string {
  const reasons = [...new Set(refusals.map(({ reason }) => reason))];
  const clauses = reasons.map((reason) => {
    const solvers = refusals.filter((refusal) => refusal.reason === reason).map(({ solver }) => solver);
    return `not ${anyOf(solvers)}, since ${reason}`;
  });
  return clauses.join("; ");
}

/** Solvers with equal demerits keep the order of the catalogue. */
function ranked(fitting: readonly Candidate[], problem: Problem): Candidate[] {
  const wanted = [problem.scene.n ?? []].flat();
  const hasContour = fitting.some(({ solver }) => solver === laplaceHyperbola);
  // A contour's convolution needs a smooth source, and a contour has no order for a list of n to measure.
  const isRough = hasContour && (mayBeRough(problem) || hasSpike(problem));
  const isContourUnsuited = isRough || wanted.length > 1 || wanted[0] > MANY_POINTS;

  const demeritsOf = ({ solver, sizes }: Candidate): number => {
    let sum = 0;
    if (solver === homotopy) sum += DEMERITS.ignoresBoundary;
    if (wanted.some((n) => n > sizes.most || n < sizes.least)) sum += DEMERITS.sizeOutOfRange;
    if (solver === laplaceHyperbola && isContourUnsuited) sum += DEMERITS.unsuitedContour;
    // Whoever gives a key of some solvers means one of them.
    if (idleInSolver(problem.scene, solver, ALL_SOLVERS).length > 0) sum += DEMERITS.idleKey;
    return sum;
  };
  return fitting.toSorted((a, b) => demeritsOf(a) - demeritsOf(b));
}

const mayBeRough = ({ formulas, functions }: Problem): boolean =>
  functions.size > 0 || nodesOf(formulas).some((node) => node.kind === "call" && node.name === "abs");

/** Says why `auto` arrived at a solver, after the ones that it tried and passed over. */
export function describeChoice(problem: Problem, solver: Solver, passedOver: readonly Solver[]): string {
  const { unknowns, orders } = problem;
  const ofOrder = `of order ${[...new Set(orders)].join(" and ")}`;
  const inUnknowns = unknowns.length > 1 ? ` in ${unknowns.length} unknowns` : "";
  const failures = passedOver.map(({ name }) => `, since ${name} fell short`).join("");
  return `the ${solver.title}, for ${classOf(problem)} ${ofOrder}${inUnknowns}${failures}`;
}

function classOf({ space, initial }: Problem): string {
  if (space) return "a partial differential equation";
  return initial ? "an initial value problem" : "a boundary value problem";
}
