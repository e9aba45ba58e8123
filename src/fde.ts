// Fractional differential equations. It is an entry point of its own, so that a page that only renders bundles no solver.

import type { SolveEquation } from "./fde/equation.ts";
import { solveGiven } from "./fde/library.ts";
import { type Complex, complex } from "./numbers/complex.ts";
import { gammaP as complexGammaP } from "./numbers/special/incomplete-gamma.ts";
import { mittagLeffler as complexMittagLeffler } from "./numbers/special/mittag-leffler.ts";
import { browserBackends } from "./platform/browser/backends.ts";

export type { Equation, EquationOptions } from "./fde/equation.ts";
export type {
  ConvergenceRow,
  EquationDomain,
  EquationErrors,
  EquationField,
  EquationReport,
  EquationSolution,
  SolverName,
} from "./fde/solution.ts";
export { SolverError } from "./fde/solver-error.ts";
export { type ConvergenceFormat, formatConvergence } from "./figure/equations/table.ts";
export { InputError } from "./language/input-error.ts";
export type { Complex };

export const solveEquation: SolveEquation = (equation, options) => solveGiven(browserBackends(), equation, options);

/** The sum of z^k / Γ(a k + b), for a > 0 and |b| <= 100. It is NaN where ten digits cannot be promised. */
export function mittagLeffler(a: number, b: number, z: number): number;
export function mittagLeffler(a: number, b: number, z: Complex): Complex;
export function mittagLeffler(a: number, b: number, z: number | Complex): number | Complex {
  if (z === undefined) throw new TypeError("mittagLeffler takes a, b and z; for the usual function, b is 1");
  const value = complexMittagLeffler(complex(a), complex(b), typeof z === "number" ? complex(z) : z);
  return typeof z === "number" ? value.re : value;
}

/** The regularised lower incomplete gamma function. It is NaN where it is not real. */
export function gammaP(a: number, x: number): number {
  const { re, im } = complexGammaP(complex(a), complex(x));
  return im === 0 ? re : Number.NaN;
}
