// The words that the charts of ordinary and of partial equations share.

import type { EquationReport } from "../../fde/solution.ts";
import { InputError } from "../../language/input-error.ts";

export const errorName = ({ error }: EquationReport): string => (error ? "error" : "estimated error");

export const logErrorLabel = (report: EquationReport): string => `log$_{10}$ |${errorName(report)}|`;

/** A line's name says what it shows, and which solution of a sweep it belongs to. Either may be empty. */
export const lineName = (what: string, solution: string): string =>
  what && solution ? `${what}, ${solution}` : what || solution;

export const noErrorsToPlot = (): InputError =>
  new InputError("a plot of the error needs exact or the estimate; remove estimate: false", ["plot"]);
