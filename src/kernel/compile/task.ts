import type { Iteration } from "../../language/iteration.ts";
import type { StopRule } from "../../language/stop-rule.ts";
import type { Complex } from "../../numbers/complex.ts";
import type { ListedRoot } from "../../reference/precise.ts";
import type { Slots } from "./slots.ts";

/** What to compute at each start. */
export interface Task {
  readonly iteration: Iteration;
  /** The iteration's parameters, evaluated. */
  readonly parameters: ReadonlyMap<string, Complex>;
  /** The parameters that the kernel has an imaginary part for. */
  readonly complexParameters: readonly string[];
  /** The parameter whose value comes with each start. */
  readonly varied?: string;
  readonly rule: StopRule;
  readonly listedRoots: readonly ListedRoot[];
  /** Whether the list of roots may be incomplete, so that orbits must tell where they end. Without a goal, all do. */
  readonly withEnds: boolean;
  readonly slots: Slots;
}

/** What tells that an orbit has ended, whatever moves it. */
export type Ending = Pick<Task, "rule" | "slots">;

/** An orbit's state is the newest iterate and the one before. In double words, the four low words follow. */
export const STATE_SIZE = 4;

/** The inputs of the varied parameter's two parts, which every section has. Their low words are `STATE_SIZE` further on. */
export const VARIED_INPUT = 2 * STATE_SIZE;
