import { type Expr, integerValue, nodesOf } from "../../language/expression.ts";
import type { Scheme } from "../../language/scheme.ts";
import type { FormulaLowering } from "./lower-formula.ts";
import type { ProblemLowering } from "./lower-problem.ts";
import { column, identityMatrix, isNumber, type Matrix, mapMatrix, product, solve } from "./matrices.ts";
import type { Pair, Pairs } from "./pairs.ts";

/**
 * The next iterate as values of the graph. The scheme's shapes have been checked. `asPoint` may put a shorter form in the
 * place of a point at which the problem is evaluated.
 */
export function lowerScheme(
  formulas: FormulaLowering,
  problem: ProblemLowering,
  scheme: Scheme,
  state: { x: readonly Pair[]; prev: readonly Pair[] },
  asPoint: (coordinate: Pair) => Pair,
): Pair[] {
  const c = formulas.pairs;
  const identity = identityMatrix(c, state.x.length);
  const locals = new Map([
    ["x", column(state.x)],
    ["prev", column(state.prev)],
  ]);

  const binary = ({ operator, args }: Expr & { kind: "binary" }): Matrix => {
    const [left, right] = args.map(lower);
    if (isNumber(left)) return mapMatrix(right, (entry) => formulas.operate(operator, left[0][0], entry));
    if (operator === "\\") {
      // A number on the right stands for that multiple of the identity.
      const rightSide = isNumber(right) ? mapMatrix(identity, (entry) => c.mul(entry, right[0][0])) : right;
      return solve(c, left, rightSide);
    }
    if (operator === "^") return matrixPower(c, left, integerValue(args[1]) ?? 0, identity);
    if (operator === "*" && !isNumber(right)) return product(c, left, right);
    return mapMatrix(left, (entry, i, j) =>
      formulas.operate(operator, entry, isNumber(right) ? right[0][0] : right[i][j]),
    );
  };

  const lower = (expr: Expr): Matrix => {
    switch (expr.kind) {
      case "local":
        return locals.get(expr.name) ?? [];
      case "identity":
        return identity;
      case "negate":
        return mapMatrix(lower(expr.args[0]), c.neg);
      case "binary":
        return binary(expr);
      case "call":
        return [[formulas.call(expr.name, expr.args.flatMap(entries))]];
      case "f": {
        const point = entries(expr.args[0]);
        return expr.order === 0 ? column(problem.value(point)) : problem.derivative(point, expr.order);
      }
      case "divided":
        return problem.dividedDifference(entries(expr.args[0]), entries(expr.args[1]));
      case "fractional":
        return [[problem.fractionalDerivative(entries(expr.args[0])[0])]];
      default:
        return [[formulas.lower(expr, [])]];
    }
  };
  const entries = (expr: Expr): Pair[] => lower(expr).flat();

  const points = namesOfPoints(scheme);
  for (const { name, value } of scheme) {
    const asWritten = lower(value);
    locals.set(name, points.has(name) ? mapMatrix(asWritten, asPoint) : asWritten);
  }
  return entries({ kind: "local", name: "next" });
}

/** The locals that are arguments of f, of its derivatives or of its divided differences. */
function namesOfPoints(scheme: Scheme): Set<string> {
  const nodes = nodesOf(scheme.map(({ value }) => value));
  const args = nodes.flatMap((node) => (node.kind === "f" || node.kind === "divided" ? node.args : []));
  return new Set(args.flatMap((arg) => (arg.kind === "local" ? [arg.name] : [])));
}

function matrixPower(c: Pairs, base: Matrix, exponent: number, identity: Matrix): Matrix {
  const factor = exponent < 0 ? solve(c, base, identity) : base;
  let power = identity;
  for (let k = 0; k < Math.abs(exponent); k++) power = product(c, factor, power);
  return power;
}
