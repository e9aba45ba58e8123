import { LIMITS } from "../limits.ts";
import { type Expr, integerValue, type Operator } from "./expression.ts";
import { InputError } from "./input-error.ts";
import type { Scheme } from "./scheme.ts";

export type Shape = "number" | "vector" | "matrix";

/** Throws unless the scheme makes sense for a system, where iterates are vectors and derivatives are matrices. */
export function checkSuitsSystems(scheme: Scheme): void {
  const locals = new Map<string, Shape>([
    ["x", "vector"],
    ["prev", "vector"],
  ]);
  for (const { name, value } of scheme) locals.set(name, shapeOf(value, locals));
  const result = locals.get("next");
  if (result !== "vector") refuse(scheme[scheme.length - 1].value, `"next" must be a vector, but this is a ${result}`);
}

function refuse(expr: Expr, reason: string): never {
  throw new InputError(`in a system, ${reason}`, expr.place ?? ["steps"]);
}

export function shapeOf(expr: Expr, locals: ReadonlyMap<string, Shape>): Shape {
  const demand = (args: readonly Expr[], shape: Shape, what: string): void => {
    for (const arg of args) {
      const actual = shapeOf(arg, locals);
      if (actual !== shape) refuse(arg, `${what} takes a ${shape}, but this is a ${actual}`);
    }
  };
  switch (expr.kind) {
    case "local":
      return locals.get(expr.name) ?? "number";
    case "identity":
      return "matrix";
    case "negate":
      return shapeOf(expr.args[0], locals);
    case "call":
      demand(expr.args, "number", expr.name);
      return "number";
    case "f":
      if (expr.order > 1) refuse(expr, "there are no derivatives beyond the Jacobian; use f[x, y], or one unknown");
      demand(expr.args, "vector", "f");
      return expr.order === 0 ? "vector" : "matrix";
    case "divided":
      demand(expr.args, "vector", "a divided difference");
      return "matrix";
    case "fractional":
      return refuse(expr, "there is no fractional derivative; give f as one formula in z");
    case "binary":
      return combine(expr, expr.operator, shapeOf(expr.args[0], locals), shapeOf(expr.args[1], locals));
    default:
      return "number";
  }
}

function combine(expr: Expr & { kind: "binary" }, operator: Operator, left: Shape, right: Shape): Shape {
  switch (operator) {
    case "+":
    case "-": {
      if (left === right) return left;
      const fix = left !== "vector" && right !== "vector" ? "; multiply the number by I" : "";
      return refuse(expr, `a ${left} and a ${right} cannot be added${fix}`);
    }
    case "*":
      if (right === "number") return left;
      if (left !== "vector") return right;
      return refuse(expr, `a vector cannot multiply a ${right}; a matrix acts from the left, as in A * v`);
    case "/":
      if (right === "number") return left;
      return refuse(expr, `nothing can be divided by a ${right}; write a linear solve, as in f'(x) \\ f(x)`);
    case "\\":
      if (left === "vector") return refuse(expr, "the left of \\ must be a matrix or a number, not a vector");
      return right === "number" ? left : right;
    case "^":
      if (right === "number" && left === "number") return left;
      if (left === "matrix" && Math.abs(integerValue(expr.args[1]) ?? Infinity) <= LIMITS.matrixPower) return left;
      return refuse(expr, `only numbers have powers, and matrices whole ones up to ${LIMITS.matrixPower}`);
  }
}
