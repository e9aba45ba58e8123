export const STOPS = ["root", "step", "residual", "either"] as const;

/** The label of a pixel that reached no root. */
export const OUTCOMES = { limit: -1, escaped: -2, singular: -3, stalled: -4 } as const;

/** When an orbit ends, and how close to a root it must then be. */
export interface StopRule {
  readonly stop: (typeof STOPS)[number];
  readonly maxIter: number;
  readonly tol: number;
  readonly rootRadius: number;
  readonly escapeRadius: number | undefined;
  /** A non-finite step from beyond this distance is an overflow, and so an escape. From within, it is a singularity. */
  readonly farRadius: number;
}

/** An orbit that ends with a Newton correction shorter than this may be at a root that is not known yet. */
export const candidateRadius = (rule: StopRule): number => 1.5 * (rule.stop === "root" ? rule.tol : rule.rootRadius);
