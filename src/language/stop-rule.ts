export const STOPS = ["root", "step", "residual", "either"] as const;
export type Stop = (typeof STOPS)[number];

/** What a stop rule may watch after the step to x_k: the `distance` from x_k to a root, |x_k - x_(k-1)|, or |f(x_k)|. */
export type Watched = "distance" | "step" | "residual";

const WATCHED: Readonly<Record<Stop, readonly Watched[]>> = {
  root: ["distance"],
  step: ["step"],
  residual: ["residual"],
  either: ["step", "residual"],
};

/** The quantities that a stop rule compares with `tol`, the cheapest first. */
export const watchedBy = (stop: Stop): readonly Watched[] => WATCHED[stop];

/**
 * A rule fires as soon as one of the quantities that it watches is below `tol`. The caller measures them in its own
 * arithmetic: `verdictIfBelowTol` says how the orbit ends, or gives undefined for a quantity that is not yet below.
 */
export function applyStopRule<Verdict>(
  stop: Stop,
  verdictIfBelowTol: (quantity: Watched) => Verdict | undefined,
): Verdict | undefined {
  for (const quantity of WATCHED[stop]) {
    const verdict = verdictIfBelowTol(quantity);
    if (verdict !== undefined) return verdict;
  }
  return undefined;
}

/** The label of a pixel that reached no root. */
export const OUTCOMES = { limit: -1, escaped: -2, singular: -3, stalled: -4 } as const;

/** The label of a pixel with nothing to follow, such as a parameter at which no critical point is real. */
export const ABSENT = -5;

/** When an orbit ends, and how close to a root it must then be. */
export interface StopRule {
  readonly stop: Stop;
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
