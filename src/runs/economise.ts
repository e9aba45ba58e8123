import {
  binary,
  children,
  type Expr,
  integerValue,
  mapChildren,
  negate,
  type Operator,
  withoutPlaces,
} from "../language/expression.ts";
import type { Assignment, Scheme } from "../language/scheme.ts";
import { type Shape, shapeOf } from "../language/shapes.ts";

/** A step of a scheme in which each has one operation. */
export interface Step extends Assignment {
  readonly shape: Shape;
  readonly argumentShapes: readonly Shape[];
}

/**
 * The scheme as one would program it: nothing is computed twice, and a product or quotient of matrices that only meets a
 * vector is applied to it factor by factor. That saves n^3 operations, and is how papers count the cost.
 */
export function economise(scheme: Scheme, isSystem: boolean): Step[] {
  const builder = new StepBuilder(isSystem);
  for (const { name, value } of scheme) builder.assign(name, value);
  return builder.finish();
}

class StepBuilder {
  private readonly isSystem: boolean;
  /** The steps by their names, in the order in which they are computed. */
  private readonly steps = new Map<string, Step>();
  /** The name of the step that computes an operation, by the text of that operation. */
  private readonly names = new Map<string, string>();
  private readonly shapes = new Map<string, Shape>([
    ["x", "vector"],
    ["prev", "vector"],
  ]);
  /** What each of the scheme's own names stands for. */
  private readonly locals = new Map<string, Expr>();
  private readonly costly = new Map<Expr, boolean>();

  constructor(isSystem: boolean) {
    this.isSystem = isSystem;
  }

  assign(name: string, value: Expr): void {
    this.locals.set(name, this.lower(value));
  }

  /** Gives the steps that `next` depends on, and `next` itself. */
  finish(): Step[] {
    const next = this.locals.get("next") as Expr;
    const needed = new Set(next.kind === "local" ? [next.name] : []);
    // The loop also visits the names that it adds.
    for (const name of needed) {
      const step = this.steps.get(name);
      for (const arg of step ? children(step.value) : []) if (arg.kind === "local") needed.add(arg.name);
    }
    const steps = [...this.steps.values()].filter(({ name }) => needed.has(name));
    return [...steps, { name: "next", value: next, shape: this.shapeOf(next), argumentShapes: [] }];
  }

  /** Turns a tree into steps, and gives what stands for its value. */
  private lower(expr: Expr): Expr {
    if (expr.kind === "local") return this.locals.get(expr.name) ?? expr;
    // A whole exponent stays as it is written, where the shapes look for it.
    if (integerValue(expr) !== undefined) return expr;
    const value = mapChildren(expr, (child) => this.lower(child));
    const meetsVector = value.kind === "binary" && value.operator === "*" && this.shapeOf(value.args[1]) === "vector";
    return meetsVector ? this.apply(...value.args) : this.step(value);
  }

  /** Gives the name of the step for an operation whose arguments are steps already, and adds that step if it is new. */
  private step(value: Expr): Expr {
    if (!("args" in value)) return value;
    const key = JSON.stringify(value, withoutPlaces);
    const name = this.names.get(key) ?? `#${this.names.size}`;
    if (!this.steps.has(name)) {
      const shape = this.shapeOf(value);
      this.names.set(key, name);
      this.shapes.set(name, shape);
      this.steps.set(name, { name, value, shape, argumentShapes: value.args.map((arg) => this.shapeOf(arg)) });
    }
    return { kind: "local", name };
  }

  private operate(operator: Operator, left: Expr, right: Expr): Expr {
    return this.step(binary(operator, left, right));
  }

  /** Multiplies a vector by a matrix or a number, without forming a matrix that is costly. */
  private apply(matrix: Expr, vector: Expr): Expr {
    const value = this.definitionOf(matrix);
    if (value.kind === "identity") return vector;
    if (value.kind === "negate" && this.isCostly(matrix)) return this.step(negate(this.apply(value.args[0], vector)));
    if (value.kind === "binary" && (this.isCostly(matrix) || this.isMultipleOfIdentity(matrix)))
      return this.applyByParts(value.operator, ...value.args, vector);
    return this.operate("*", matrix, vector);
  }

  /** Uses (A + B) v = A v + B v, (A B) v = A (B v), and their like. */
  private applyByParts(operator: Operator, left: Expr, right: Expr, vector: Expr): Expr {
    switch (operator) {
      case "+":
      case "-":
        return this.operate(operator, this.apply(left, vector), this.apply(right, vector));
      case "*":
        return this.apply(left, this.apply(right, vector));
      case "/":
        return this.operate("/", this.apply(left, vector), right);
      case "\\":
        return this.operate("\\", left, this.apply(right, vector));
      case "^":
        return this.applyPower(left, integerValue(right) ?? 0, vector);
    }
  }

  private applyPower(matrix: Expr, exponent: number, vector: Expr): Expr {
    let result = vector;
    for (let k = 0; k < Math.abs(exponent); k++) {
      result = exponent > 0 ? this.apply(matrix, result) : this.operate("\\", matrix, result);
    }
    return result;
  }

  /** Whether forming this matrix takes a product or a solve of matrices. */
  private isCostly(matrix: Expr): boolean {
    const value = this.definitionOf(matrix);
    if (this.shapeOf(matrix) !== "matrix" || (value.kind !== "binary" && value.kind !== "negate")) return false;
    const isCostly =
      this.costly.get(value) ?? (this.isProductOfMatrices(value) || value.args.some((arg) => this.isCostly(arg)));
    this.costly.set(value, isCostly);
    return isCostly;
  }

  private isProductOfMatrices(value: Expr): boolean {
    if (value.kind !== "binary" || this.shapeOf(value.args[0]) !== "matrix") return false;
    if (value.operator === "*") return this.shapeOf(value.args[1]) === "matrix";
    return value.operator === "^" || value.operator === "\\";
  }

  private isMultipleOfIdentity(matrix: Expr): boolean {
    if (this.shapeOf(matrix) === "number") return false;
    return children(this.definitionOf(matrix)).every(
      (arg) => arg.kind === "identity" || this.shapeOf(arg) === "number",
    );
  }

  private definitionOf(expr: Expr): Expr {
    const step = expr.kind === "local" ? this.steps.get(expr.name) : undefined;
    return step?.value ?? expr;
  }

  private shapeOf(expr: Expr): Shape {
    return this.isSystem ? shapeOf(expr, this.shapes) : "number";
  }
}
