import type { Expr } from "../language/expression.ts";
import type { Iteration } from "../language/iteration.ts";
import { economise, type Step } from "./economise.ts";

export interface Counts {
  /** Of f, at different points. The ends of a divided difference are among them. */
  readonly functions: number;
  /** Jacobians, and derivatives of any order, fractional ones included. */
  readonly derivatives: number;
  /** Of a system. */
  readonly dividedDifferences: number;
  readonly factorizations: number;
  /** Right-hand sides. */
  readonly solves: number;
}

export interface Costs {
  /** Of one iteration. */
  readonly counts: Counts;
  /** Whether the first iteration evaluates f once more, at its own `prev`. */
  readonly startsTwice: boolean;
  /** Products and quotients in one iteration, without those by a number. */
  readonly products: number;
  /** Of single functions in one iteration. */
  readonly evaluations: number;
}

/** For n unknowns. It counts the steps as `economise` leaves them, which is how they are run. */
export function costsOf({ rule, isSystem, dividedDifference }: Iteration, n: number): Costs {
  const steps = "map" in rule ? [] : economise(rule.scheme, isSystem);
  const argumentsOf = ({ value }: Step): string[] => ("args" in value ? value.args.map(keyOf) : []);
  const having = (test: (value: Expr, step: Step) => boolean): Step[] => steps.filter((step) => test(step.value, step));
  const operating = (operators: string): Step[] =>
    having(
      (value, { shapes }) => value.kind === "binary" && operators.includes(value.operator) && shapes[0] === "matrix",
    );
  const columnsOf = ({ shape }: Step): number => (shape === "matrix" ? n : 1);
  const total = (chosen: readonly Step[], amount: (step: Step) => number): number =>
    chosen.reduce((sum, step) => sum + amount(step), 0);

  const differences = having(({ kind }) => kind === "divided");
  const points = new Set(
    [...having((value) => value.kind === "f" && value.order === 0), ...differences].flatMap(argumentsOf),
  );
  // The iterate before has had its value in the iteration before.
  const startsTwice = points.has("x") && points.delete("prev");
  const solving = operating("\\");
  const counts = {
    functions: "map" in rule ? 1 : points.size,
    derivatives: having((value) => value.kind === "fractional" || (value.kind === "f" && value.order > 0)).length,
    dividedDifferences: isSystem ? differences.length : 0,
    factorizations: new Set(solving.map((step) => argumentsOf(step)[0])).size,
    solves: total(solving, columnsOf),
  };
  const walks = counts.dividedDifferences * (dividedDifference === "symmetric" ? 2 : 1);
  const multiplying = operating("*^").filter(
    ({ value, shapes }) => shapes[1] !== "number" || (value.kind === "binary" && value.operator === "^"),
  );
  return {
    counts,
    startsTwice,
    products:
      (counts.factorizations * (n ** 3 - n)) / 3 +
      (counts.solves + total(multiplying, columnsOf) + counts.dividedDifferences) * n ** 2,
    evaluations: counts.functions * n + counts.derivatives * n ** 2 + walks * n * (n - 1),
  };
}

const keyOf = (expr: Expr): string =>
  expr.kind === "local" ? expr.name : JSON.stringify({ ...expr, place: undefined });
