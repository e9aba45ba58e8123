import { type Expr, hasUnknown, mapChildren, number } from "../../language/expression.ts";
import type { FunctionName } from "../../numbers/arithmetic.ts";
import { real64 } from "../../numbers/float64.ts";
import { evaluateFormula } from "../../reference/formulas.ts";
import { type PlainFunction, type Slots, SPACE, TIME } from "./slots.ts";

/** A formula as a function of the values of the slots. */
export type Compiled = (values: Float64Array) => number;

export type OfVariables = (time: number, ...point: number[]) => number;

/** Turns a problem's trees into closures, which is ten times as fast as walking them and runs no text as code. */
export class Evaluator {
  readonly slots: Slots;
  readonly parameters: ReadonlyMap<string, number>;

  constructor(slots: Slots, parameters: ReadonlyMap<string, number>) {
    this.slots = slots;
    this.parameters = parameters;
  }

  /** The value of a formula, if it reads no slot. */
  constant(expr: Expr): number | undefined {
    return hasUnknown(expr)
      ? undefined
      : evaluateFormula({ arithmetic: real64, parameters: this.parameters }, expr, []);
  }

  /** Drops the terms that a parameter of 0 switches off. */
  withoutZeros(expr: Expr): Expr {
    const node = mapChildren(expr, (child) => this.withoutZeros(child));
    const vanishes = hasUnknown(node) && factorsOf(node).some((factor) => this.constant(factor) === 0);
    return vanishes ? number(0) : node;
  }

  /** A formula as a function of the independent variables, with every term at 0. */
  ofVariables(expr: Expr): OfVariables {
    const compiled = this.compile(expr);
    const values = this.slots.values();
    return (time, x = 0, y = 0, z = 0) => {
      values[TIME] = time;
      values[SPACE] = x;
      values[SPACE + 1] = y;
      values[SPACE + 2] = z;
      return compiled(values);
    };
  }

  /** Gives slots to the parts without terms, for a formula that is evaluated again and again at one place and time. */
  hoisted(expr: Expr): { rest: Expr; parts: { slot: number; formula: Expr }[] } {
    const parts: { slot: number; formula: Expr }[] = [];
    const hoist = (node: Expr): Expr => {
      if (this.slots.termsIn(node).length > 0) return mapChildren(node, hoist);
      if (!hasUnknown(node)) return node;
      const slot = this.slots.spare();
      parts.push({ slot, formula: node });
      return { kind: "unknown", index: slot };
    };
    return { rest: hoist(expr), parts };
  }

  compile(expr: Expr): Compiled {
    const fixed = this.constant(expr);
    if (fixed !== undefined) return () => fixed;
    if (expr.kind === "unknown") return this.compileSlot(expr.index);
    const args = ("args" in expr ? expr.args : []).map((arg) => this.compile(arg));
    const [a, b] = args;
    if (expr.kind === "call") {
      const apply = realFunction(expr.name);
      return args.length > 1 ? (values) => apply(...args.map((arg) => arg(values))) : (values) => apply(a(values));
    }
    // Only a negation is left beside the binary operations.
    if (expr.kind !== "binary") return (values) => -a(values);
    switch (expr.operator) {
      case "+":
        return (values) => a(values) + b(values);
      case "-":
        return (values) => a(values) - b(values);
      case "*":
        return (values) => a(values) * b(values);
      case "^":
        return power(a, b, this.constant(expr.args[1]));
      default:
        return (values) => a(values) / b(values);
    }
  }

  private compileSlot(index: number): Compiled {
    const slot = this.slots.list[index];
    if (slot.kind !== "call") return (values) => values[index];
    const args = slot.args.map((arg) => this.compile(arg));
    return (values) => slot.apply(...args.map((arg) => arg(values)));
  }
}

/** The operands that make a product or a quotient 0 if they are. */
function factorsOf(expr: Expr): readonly Expr[] {
  if (expr.kind !== "binary") return [];
  if (expr.operator === "*") return expr.args;
  return expr.operator === "/" ? [expr.args[0]] : [];
}

export const realFunction = (name: FunctionName): PlainFunction =>
  name in Math ? Math[name as "sin"] : (...args) => real64.call(name, args);

/** Squares and cubes are common, and products are much quicker than a power. */
function power(base: Compiled, exponent: Compiled, fixed: number | undefined): Compiled {
  if (fixed !== 2 && fixed !== 3) return (values) => base(values) ** exponent(values);
  return (values) => {
    const x = base(values);
    return fixed === 2 ? x * x : x * x * x;
  };
}
