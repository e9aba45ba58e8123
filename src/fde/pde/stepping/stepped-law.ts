import { differentiate } from "../../../language/differentiate.ts";
import { addMultiple } from "../../../numbers/least-squares.ts";
import { multiplyReal } from "../../../numbers/sparse/matrix.ts";
import type { Problem } from "../../problem/problem.ts";
import { finiteOn, type Law } from "../space/laws.ts";
import type { Column, SiteFormula } from "../space/sites.ts";
import { addRows, type Space, scatter } from "../space/space.ts";
import type { SplitOperator } from "./history.ts";

/** A part of a law's formula that is free of the unknown. It has a slot of its own, to be blended as the terms are. */
interface Datum {
  readonly slot: number;
  readonly formula: SiteFormula;
  /** These are the values at the old level. At the start there are none if they are not finite. */
  old: Float64Array | undefined;
}

/**
 * A law R(z_1, z_2, ..., data) = 0 during the steps. With the coefficients v at the new level, term k has the value
 * z_k = D_k (newWeight_k v + past_k), where D_k is the matrix of its derivative in space.
 */
export class SteppedLaw {
  readonly isLinear: boolean;
  /** Whether the law is linear with coefficients that do not depend on the time. */
  readonly hasFixedJacobian: boolean;
  private readonly law: Law;
  private readonly space: Space;
  private readonly residual: SiteFormula;
  /** ∂R/∂z_k for each term k. */
  private readonly slopes: readonly SiteFormula[];
  private readonly data: readonly Datum[];
  private readonly columns: Column[] = [];
  private operators: readonly SplitOperator[] = [];

  constructor({ evaluator, interval }: Problem, space: Space, law: Law) {
    const { slots } = evaluator;
    const { rest, parts } = evaluator.hoisted(law.formula);
    this.law = law;
    this.space = space;
    this.residual = law.sites.compile(rest);
    this.slopes = law.terms.map(({ slot }) => law.sites.compile(differentiate(rest, slot)));
    this.data = parts.map((part) => {
      const formula = law.sites.compile(part.formula);
      const atStart = formula([interval[0]]);
      return { slot: part.slot, formula, old: atStart.every(Number.isFinite) ? atStart : undefined };
    });
    this.isLinear = law.terms.every(({ coefficient }) => slots.termsIn(coefficient).length === 0);
    this.hasFixedJacobian = this.isLinear && law.terms.every(({ coefficient }) => !slots.hasTime(coefficient));
  }

  /** Prepares the step to a time. `newShare` is that time's share in the data, and each term has one operator. */
  beginStep(time: number, newShare: number, operators: readonly SplitOperator[]): void {
    this.operators = operators;
    for (const datum of this.data) {
      const values = finiteOn(this.space.nodes, this.law.rows, datum.formula([time]), "the problem", time);
      const old = datum.old ?? values;
      this.columns[datum.slot] =
        newShare < 1 ? values.map((value, j) => newShare * value + (1 - newShare) * old[j]) : values;
      datum.old = values;
    }
  }

  /** Writes R, for a guess at the new level, into this law's rows of a vector. */
  writeResidual(target: Float64Array, guess: Float64Array): void {
    const { law, space } = this;
    for (const [k, term] of law.terms.entries()) {
      const { newWeight, past } = this.operators[k];
      const coefficients = addMultiple(past.slice(), newWeight, guess);
      const atAllRows = multiplyReal(space.pattern, space.weights.get(term.space) as Float64Array, coefficients);
      this.columns[term.slot] = new Float64Array(law.rows.length).map((_, j) => atAllRows[law.rows[j]]);
    }
    scatter(target, law, this.residual(this.columns));
  }

  /** Adds ∂R/∂v = sum_k diag(∂R/∂z_k) newWeight_k D_k to a matrix, at the guess of the last residual. */
  addJacobian(target: Float64Array): void {
    for (const [k, term] of this.law.terms.entries()) {
      addRows(target, this.space, this.law, term.space, this.slopes[k](this.columns), this.operators[k].newWeight);
    }
  }
}
