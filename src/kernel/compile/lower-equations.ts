import { differentiate } from "../../language/differentiate.ts";
import type { Expr } from "../../language/expression.ts";
import type { FormulaLowering } from "./lower-formula.ts";
import type { Matrix } from "./matrices.ts";
import type { Pair } from "./pairs.ts";

/** The values and derivatives of as many formulas as there are unknowns. */
export class EquationLowering {
  protected readonly formulas: FormulaLowering;
  private readonly equations: readonly Expr[];
  private readonly partials: Expr[][];

  constructor(formulas: FormulaLowering, equations: readonly Expr[]) {
    this.formulas = formulas;
    this.equations = equations;
    this.partials = equations.map((equation) => equations.map((_, j) => differentiate(equation, j)));
  }

  value(point: readonly Pair[]): Pair[] {
    return this.equations.map((equation) => this.formulas.lower(equation, point));
  }

  /** The Jacobian, or for one unknown a derivative of any order. */
  derivative(point: readonly Pair[], order = 1): Matrix {
    const repeated = (expr: Expr, times: number): Expr =>
      times === 0 ? expr : repeated(differentiate(expr, 0), times - 1);
    return this.partials.map((row) => row.map((partial) => this.formulas.lower(repeated(partial, order - 1), point)));
  }
}
