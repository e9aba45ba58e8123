import { binary, type Expr, integerValue, mapChildren, negate } from "../language/expression.ts";
import type { Assignment, Scheme } from "../language/scheme.ts";
import { type Shape, shapeOf } from "../language/shapes.ts";

/** A step of a scheme in which each has one operation. */
export interface Step extends Assignment {
  readonly shape: Shape;
  /** Those of its arguments. */
  readonly shapes: readonly Shape[];
}

/**
 * The scheme as one would program it: nothing is computed twice, and a product or quotient of matrices that only meets a
 * vector is applied to it factor by factor. That saves n^3 operations, and is how papers count the cost.
 */
export function economise(scheme: Scheme, isSystem: boolean): Step[] {
  const steps = new Map<string, Step>();
  const names = new Map<string, string>();
  const shapes = new Map<string, Shape>(["x", "prev"].map((name) => [name, isSystem ? "vector" : "number"]));
  const shapeAt = (expr: Expr): Shape => (isSystem ? shapeOf(expr, shapes) : "number");
  const definitionOf = (expr: Expr): Expr => (expr.kind === "local" && steps.get(expr.name)?.value) || expr;

  /** Its arguments have been made steps already. */
  function step(value: Expr): Expr {
    if (!("args" in value)) return value;
    const key = JSON.stringify(value, (name, part) => (name === "place" ? undefined : part));
    const name = names.get(key) ?? `#${names.size}`;
    names.set(key, name);
    shapes.set(name, shapeAt(value));
    steps.set(name, steps.get(name) ?? { name, value, shape: shapeAt(value), shapes: value.args.map(shapeAt) });
    return { kind: "local", name };
  }

  const costly = new Map<Expr, boolean>();
  /** Whether forming this matrix takes a product or a solve of matrices. */
  function isCostly(matrix: Expr): boolean {
    const value = definitionOf(matrix);
    if (shapeAt(matrix) !== "matrix" || (value.kind !== "binary" && value.kind !== "negate")) return false;
    const [left, right] = value.args.map(shapeAt);
    const isProduct =
      value.kind === "binary" &&
      left === "matrix" &&
      (value.operator === "^" || value.operator === "\\" || (value.operator === "*" && right === "matrix"));
    if (!costly.has(value)) costly.set(value, isProduct || value.args.some(isCostly));
    return costly.get(value) as boolean;
  }

  function applied(matrix: Expr, vector: Expr): Expr {
    const value = definitionOf(matrix);
    if (value.kind === "identity") return vector;
    const operate = (...parts: Parameters<typeof binary>): Expr => step(binary(...parts));
    const isMultipleOfIdentity =
      value.kind === "binary" && value.args.every((arg) => shapeAt(arg) === "number" || arg.kind === "identity");
    if (shapeAt(matrix) === "number" || !(isCostly(matrix) || isMultipleOfIdentity))
      return operate("*", matrix, vector);
    if (value.kind !== "binary") return step(negate(applied((value as Expr & { kind: "negate" }).args[0], vector)));
    const [left, right] = value.args;
    switch (value.operator) {
      case "+":
      case "-":
        return operate(value.operator, applied(left, vector), applied(right, vector));
      case "*":
        return applied(left, applied(right, vector));
      case "/":
        return operate("/", applied(left, vector), right);
      case "\\":
        return operate("\\", left, applied(right, vector));
      case "^": {
        const exponent = integerValue(right) ?? 0;
        return Array.from({ length: Math.abs(exponent) }).reduce<Expr>(
          (so) => (exponent > 0 ? applied(left, so) : operate("\\", left, so)),
          vector,
        );
      }
    }
  }

  const locals = new Map<string, Expr>();
  function lower(expr: Expr): Expr {
    if (expr.kind === "local") return locals.get(expr.name) ?? expr;
    // A whole exponent stays as it is written, where the shapes look for it.
    if (integerValue(expr) !== undefined) return expr;
    const value = mapChildren(expr, lower);
    const meetsVector = value.kind === "binary" && value.operator === "*" && shapeAt(value.args[1]) === "vector";
    return meetsVector ? applied(...value.args) : step(value);
  }
  for (const { name, value } of scheme) locals.set(name, lower(value));

  const next = locals.get("next") as Expr;
  const needed = new Set([next].map((value) => (value.kind === "local" ? value.name : "")));
  for (const name of needed)
    for (const arg of (steps.get(name)?.value as { args?: Expr[] } | undefined)?.args ?? [])
      if (arg.kind === "local") needed.add(arg.name);
  return [
    ...[...steps.values()].filter(({ name }) => needed.has(name)),
    { name: "next", value: next, shape: shapeAt(next), shapes: [] },
  ];
}
