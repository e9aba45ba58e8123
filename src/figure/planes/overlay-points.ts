import type { Analysis, Place } from "../../analysis/analysis.ts";
import type { ExactPoint } from "../../numbers/decimal.ts";
import type { Point } from "../../numbers/point.ts";
import { exactly } from "../../plane/orbits/probe.ts";
import type { PlanePlan } from "../../plane/plan.ts";
import { exactPointOf } from "../../scene/quantities.ts";
import { sharesOf } from "../../scene/view.ts";
import type { Overlays } from "../page/overlays.ts";
import type { Marker, Site, Style } from "../style.ts";

/** The many points of a chaotic set are small dots. */
const CHAOTIC_DOT = { shape: "circle", scale: 0.4 } as const;

const isPoint = (place: Place): place is Point => place !== "infinity";

/** Where a figure's markers and orbits lie in its view, and what is to be said of them. */
export async function overlayPoints(
  style: Style,
  plan: PlanePlan,
  roots: readonly Point[],
  signal: AbortSignal | undefined,
): Promise<Omit<Overlays, "curves"> & { warnings: string[] }> {
  const { dynamics, scene, view } = plan;
  // Where an axis is a parameter, points of the dynamical plane have no place.
  const isDynamical = dynamics.varied === undefined;
  const markers = style.markers.filter(({ at }) => isDynamical || typeof at !== "string");
  const orbits = isDynamical ? style.orbits : [];
  const isShort = markers.length + orbits.length < style.markers.length + style.orbits.length;
  const warnings = isShort
    ? [`the kind ${scene.kind} has a parameter on an axis, so only markers given as [x, y] are drawn, and no orbits`]
    : [];
  if (markers.length + orbits.length === 0) return { markers: [], orbits: [], warnings };

  const needsAnalysis =
    markers.some(({ at }) => typeof at === "string" && at !== "roots") ||
    orbits.some(({ start }) => start === "critical");
  const analysis = needsAnalysis ? await dynamics.analysis(view, signal) : undefined;
  // A plane that labels the other attractors has warned of an incomplete analysis already.
  if (analysis && !analysis.complete && !plan.labelOthers) warnings.push(analysis.warnings[0]);
  const probe = await dynamics.probe(plan);
  const read = ({ typed, path }: Site): Promise<ExactPoint> => exactPointOf(typed, path, probe.digits);
  const place = (point: ExactPoint): Point => sharesOf(view, point);

  const placed = markers.map(async ({ at, ...look }) => {
    if (typeof at !== "string") return [{ ...look, at: place(await read(at)) }];
    if (at === "roots") return roots.map((root) => ({ ...look, at: place(probe.root(root)) }));
    return analysed(analysis as Analysis, at).map(({ point, isChaotic }) => ({
      ...look,
      ...(isChaotic && CHAOTIC_DOT),
      at: place(exactly(point)),
    }));
  });
  const followed = orbits.map(async ({ start, iterations, color }) => {
    const free = (analysis?.criticalPoints ?? []).filter((one) => one.free).map(({ point }) => point);
    const starts = start === "critical" ? free.filter(isPoint).map(exactly) : [await read(start)];
    if (starts.length === 0) warnings.push("there is no free critical point whose orbit could be drawn");
    return starts.map((point) => ({ points: probe.follow(point, roots, iterations).map(place), color }));
  });
  const [marks, lines] = await Promise.all([Promise.all(placed), Promise.all(followed)]);
  return { markers: marks.flat(), orbits: lines.flat(), warnings };
}

function analysed(
  { fixedPoints, criticalPoints, attractors }: Analysis,
  set: Marker["at"],
): { point: Point; isChaotic: boolean }[] {
  if (set === "attractors")
    return attractors.flatMap(({ type, points }) =>
      points.filter(isPoint).map((point) => ({ point, isChaotic: type === "chaotic" })),
    );
  const chosen = set === "fixed" ? fixedPoints : criticalPoints.filter(({ pole }) => !pole);
  return chosen
    .map(({ point }) => point)
    .filter(isPoint)
    .map((point) => ({ point, isChaotic: false }));
}
