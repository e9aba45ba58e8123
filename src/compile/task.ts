import type { Iteration } from "../language/iteration.ts";
import type { StopRule } from "../language/stop-rule.ts";
import type { Complex } from "../numbers/complex.ts";

/** What to compute at each start. */
export interface Task {
  readonly iteration: Iteration;
  /** The iteration's parameters, evaluated. */
  readonly parameters: ReadonlyMap<string, Complex>;
  readonly rule: StopRule;
  /** Whether the list of roots may be incomplete, so that orbits must tell where they end. */
  readonly withEnds: boolean;
  /** The most roots that a tile will bring, and the most different x coordinates among them. */
  readonly slots: { readonly roots: number; readonly abscissas: number };
}
