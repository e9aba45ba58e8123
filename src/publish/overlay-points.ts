import type { Overlays } from "../figure/overlays.ts";
import type { Site, Style } from "../figure/style.ts";
import type { ExactPoint } from "../numbers/decimal.ts";
import type { Point } from "../numbers/point.ts";
import { probeOf } from "../plane/probe.ts";
import type { Setup } from "../plane/setup.ts";
import { exactPointOf } from "../scene/quantities.ts";
import { sharesOf } from "../scene/view.ts";

/** Where a figure's markers and orbits lie in its view. */
export async function overlayPoints(
  { markers, orbits }: Style,
  setup: Setup,
  roots: readonly Point[],
): Promise<Overlays> {
  if (markers.length + orbits.length === 0) return { markers: [], orbits: [] };
  const probe = await probeOf(setup);
  const read = ({ typed, path }: Site): Promise<ExactPoint> => exactPointOf(typed, path, probe.digits);
  const place = (point: ExactPoint): Point => sharesOf(setup.view, point);
  const placed = markers.map(async ({ at, ...look }) =>
    (at === "roots" ? roots.map(probe.root) : [await read(at)]).map((point) => ({ ...look, at: place(point) })),
  );
  const followed = orbits.map(async ({ start, iterations, color }) => ({
    points: probe.follow(await read(start), roots, iterations).map(place),
    color,
  }));
  const [marks, lines] = await Promise.all([Promise.all(placed), Promise.all(followed)]);
  return { markers: marks.flat(), orbits: lines };
}
