import { type Expr, isOperation, withoutPlaces } from "../language/expression.ts";
import type { Iteration } from "../language/iteration.ts";
import { Decimal } from "../numbers/decimal.ts";
import { economise, type Step } from "./economise.ts";

export interface Counts {
  /** Values of f at different points. The ends of a divided difference are among them. */
  readonly functions: number;
  /** Jacobians, and derivatives of any order, fractional ones included. */
  readonly derivatives: number;
  /** Only those of a system are counted. */
  readonly dividedDifferences: number;
  readonly factorizations: number;
  /** Each right-hand side counts as one. */
  readonly solves: number;
}

export interface Costs {
  /** What one iteration does. */
  readonly counts: Counts;
  /** Whether the first iteration evaluates f once more, at its own `prev`. */
  readonly startsTwice: boolean;
  /** Products and quotients in one iteration, without those by a number. */
  readonly products: number;
  /** Evaluations of scalar functions in one iteration. */
  readonly evaluations: number;
}

/**
 * The costs for n unknowns. The steps are counted as `economise` leaves them, which is how they are run.
 *
 * An LU factorization takes (n^3 - n) / 3 products and quotients. A pair of triangular solves, a matrix times a vector and
 * the quotients of a divided difference take n^2 each. F is n scalar functions and its Jacobian n^2. A one-sided divided
 * difference needs n (n - 1) beside the values at its ends, and a symmetric one twice as many.
 */
export function costsOf({ rule, isSystem, dividedDifference }: Iteration, n: number): Costs {
  const steps = "map" in rule ? [] : economise(rule.scheme, isSystem);
  const points = new Set(steps.filter(needsValues).flatMap(argumentsOf));
  // The value at `prev` is known from the iteration before.
  const startsTwice = points.has("x") && points.has("prev");
  if (startsTwice) points.delete("prev");
  const solves = steps.filter(isSolve);
  const counts = {
    functions: "map" in rule ? 1 : points.size,
    derivatives: steps.filter(isDerivative).length,
    dividedDifferences: isSystem ? steps.filter(({ value }) => value.kind === "divided").length : 0,
    factorizations: new Set(solves.map((step) => argumentsOf(step)[0])).size,
    solves: countColumns(solves, n),
  };
  const matrixVectorProducts = countColumns(steps.filter(isMatrixProduct), n);
  const oneSidedDifferences = counts.dividedDifferences * (dividedDifference === "symmetric" ? 2 : 1);
  return {
    counts,
    startsTwice,
    products:
      (counts.factorizations * (n ** 3 - n)) / 3 +
      (counts.solves + matrixVectorProducts + counts.dividedDifferences) * n ** 2,
    evaluations: counts.functions * n + counts.derivatives * n ** 2 + oneSidedDifferences * n * (n - 1),
  };
}

const needsValues = ({ value }: Step): boolean => value.kind === "divided" || (value.kind === "f" && value.order === 0);

const isDerivative = ({ value }: Step): boolean =>
  value.kind === "fractional" || (value.kind === "f" && value.order > 0);

const isSolve = ({ value, argumentShapes: [left] }: Step): boolean => left === "matrix" && isOperation(value, "\\");

const isMatrixProduct = ({ value, argumentShapes: [left, right] }: Step): boolean =>
  left === "matrix" && (isOperation(value, "^") || (isOperation(value, "*") && right !== "number"));

/** A step that gives a matrix costs as much as n that give a vector. */
const countColumns = (steps: readonly Step[], n: number): number =>
  steps.reduce((sum, { shape }) => sum + (shape === "matrix" ? n : 1), 0);

const argumentsOf = ({ value }: Step): string[] => ("args" in value ? value.args.map(keyOf) : []);

/** Two arguments with one key are one point, wherever they were typed and however a number is spelled. */
function keyOf(expr: Expr): string {
  if (expr.kind === "local") return expr.name;
  if (expr.kind === "number") return String(Decimal.parse(expr.text) ?? expr.text);
  if (expr.kind === "negate") return `-${keyOf(expr.args[0])}`;
  return JSON.stringify(expr, withoutPlaces);
}
