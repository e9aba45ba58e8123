import type { Point } from "../numbers/point.ts";
import type { Range } from "../scene/view.ts";

export interface Parameter {
  readonly name: string;
  readonly tex: string;
  /** The real and the imaginary part. */
  readonly value: Point;
  /** Whether the problem has it, and not only the method. */
  readonly isInProblem: boolean;
  /** The value has to lie above the first and at most at the second, as the order of a fractional derivative does. */
  readonly range?: Range;
}

/** The problem and the method of a scene, as they were understood. */
export interface Description {
  readonly isSystem: boolean;
  /** The catalogue's name of the method, if it is from there. */
  readonly method?: string;
  /** Whether a step uses the iterate before. Such a method is no map of the plane, and cannot be analysed. */
  readonly hasMemory?: boolean;
  /** The parameters that are in use. */
  readonly params: readonly Parameter[];
  /** The equations and the method's steps, one line each. */
  readonly tex: { readonly problem: readonly string[]; readonly steps: readonly string[] };
  /** Where the orbits of a parameter picture start, at the value that the parameter has in `params`. */
  readonly starts: readonly Point[];
}
