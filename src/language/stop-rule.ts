export const STOPS = ["root", "step", "residual", "either"] as const;

/** The label of a pixel that reached no root. */
export const OUTCOMES = { limit: -1, escaped: -2, singular: -3, stalled: -4 } as const;

/** The label of a pixel with nothing to follow, such as a parameter at which no critical point is real. */
export const ABSENT = -5;

/** When an orbit ends, and how close to a root it must then be. */
export interface StopRule {
  readonly stop: (typeof STOPS)[number];
  readonly maxIter: number;
  readonly tol: number;
  readonly rootRadius: number;
  readonly escapeRadius: number | undefined;
  /** A non-finite step from beyond this distance is an overflow, and so an escape. From within, it is a singularity. */
  readonly farRadius: number;
  /**
   * Instead of a list of roots. With `anyRoot`, Newton's correction stands for the distance, and the label is 0.
   * With `none` only the limit or a breakdown ends an orbit, and one that breaks down on a root has stalled.
   */
  readonly goal?: "anyRoot" | "none";
}

/** An orbit that ends with a Newton correction shorter than this may be at a root that is not known yet. */
export const candidateRadius = (rule: StopRule): number => 1.5 * (rule.stop === "root" ? rule.tol : rule.rootRadius);
