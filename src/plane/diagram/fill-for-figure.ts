import type { RenderOptions } from "../../progress.ts";
import type { Diagram } from "../kinds/kind.ts";
import type { Dots } from "./dots.ts";
import type { Filling } from "./filling.ts";

/** A render stops after so many iterations, however thin its picture is. */
export const ITERATION_BOUND = 6e9;

/** A picture that covers less than this at the bound gets a warning. */
const THIN_COVERAGE = 0.25;

/** If a picture may have to be filled, its listed orbits count as this share of the work. */
export const LISTED_SHARE = 0.1;

/** How near a picture is to being well filled, which it is from 1 on. */
export type Fullness = (dots: Dots) => number;

/** Goes on until the picture is well filled or the bound is reached. Gives what that changes in the report. */
export async function fillForFigure(
  filling: Filling,
  fullness: Fullness,
  { signal, onProgress }: RenderOptions,
  bound = ITERATION_BOUND,
): Promise<Partial<Diagram["facts"]>> {
  const { dots } = filling;
  let done = 0;
  const onTile = (): void => {
    done = Math.min(1, Math.max(done, filling.iterations / bound, fullness(dots)));
    onProgress?.(LISTED_SHARE + (1 - LISTED_SHARE) * done);
  };
  await filling.run({ bound, isFilled: () => fullness(dots) >= 1, onTile, signal });

  const { iterations, whereabouts } = filling;
  const isThin = iterations >= bound && fullness(dots) < 1 && dots.coverage < THIN_COVERAGE;
  const warning = `the view is still thin at the bound of ${bound.toExponential()} iterations, with ${dots.count} iterates in it; widen it, or lower size`;
  return {
    ...(whereabouts && { backend: whereabouts.backend, device: whereabouts.device }),
    iterations,
    iterationBound: bound,
    warnings: isThin ? [warning] : [],
  };
}
