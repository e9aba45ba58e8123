import type { Backends } from "../../kernel/backends/backends.ts";
import { type Found, type Path, pointsAlong } from "./along.ts";
import script from "./along.ts?script";
import type { MovingPoints } from "./points.ts";

/** Fewer values are not worth a message. */
const LEAST_PART = 2048;

/** Does the work of `pointsAlong` on all cores, since finding the points takes longer than following their orbits. */
export async function pointsAlongInThreads(backends: Backends, points: MovingPoints, path: Path): Promise<Found> {
  const { length } = path.re;
  if (!points.recipe || length < LEAST_PART) return pointsAlong(points, path);
  const share = Math.max(LEAST_PART, Math.ceil(length / backends.platform.cores));
  const whole = { counts: new Uint16Array(length), places: new Float64Array(2 * points.most * length) };

  async function findPart(from: number, to: number): Promise<void> {
    const part = {
      re: path.re.slice(from, to),
      im: path.im.slice(from, to),
      isNeighbour: path.isNeighbour.slice(from, to),
    };
    const { counts, places } = await backends
      .threads(script)
      .ask({ ...points.recipe, path: part }, [], () => pointsAlong(points, part));
    whole.counts.set(counts, from);
    whole.places.set(places, 2 * points.most * from);
  }

  // A part begins only where the roots are found afresh anyway, so that the result does not depend on the cores.
  const parts: Promise<void>[] = [];
  let from = 0;
  while (from < length) {
    const fresh = path.isNeighbour.indexOf(0, from + share);
    const to = fresh < 0 ? length : fresh;
    parts.push(findPart(from, to));
    from = to;
  }
  await Promise.all(parts);
  return whole;
}
