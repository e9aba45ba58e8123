import { computed } from "@preact/signals";
import { Decimal } from "dynplane";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { comparesMethods, settled } from "../state/store.ts";
import { type Pair, placeOf, sharesOf } from "./frame.ts";
import { MARKS, markedSets } from "./marks.ts";
import { activePane, box, MIDDLE, pointer } from "./navigation.ts";
import { ORBITS } from "./orbits.ts";
import { SCREENS } from "./screen.ts";

const isPair = computed(() => comparesMethods(settled.value));

const reach = ([u, v]: Pair): number => Math.hypot(u - 0.5, v - 0.5);
const isInside = (point: Pair): boolean => point.every((share) => share >= 0 && share <= 1);
const inPercent = (share: number): string => `${100 * share}%`;

/** As much of a segment as can be in sight. It is measured from the nearer end, since the other may be 1e100 views away. */
function shortened(a: Pair, b: Pair): Pair<Pair> | undefined {
  const [near, far] = reach(a) <= reach(b) ? [a, b] : [b, a];
  const part = Math.min(1, (reach(near) + 1) / Math.hypot(far[0] - near[0], far[1] - near[1]));
  const end: Pair = [near[0] + part * (far[0] - near[0]), near[1] + part * (far[1] - near[1])];
  return reach(near) < 100 && Number.isFinite(reach(end)) ? [near, end] : undefined;
}

/** Curves, orbits, markers and the zoom box, over the canvas. */
export function Overlay({ pane }: { pane: number }): JSX.Element {
  return (
    <svg class="overlay" aria-hidden="true">
      <Curves pane={pane} />
      <Marks pane={pane} />
      {pane === 0 && <ChosenValue />}
      <PointerMarks pane={pane} />
    </svg>
  );
}

function Marks({ pane }: { pane: number }): JSX.Element | null {
  const { region, shown } = SCREENS[pane];
  const [visible, scene] = [region.value, settled.value?.panes[pane]?.scene];
  if (!visible || !scene) return null;
  const orbits = ORBITS[pane].value.map(({ points }) => points.map((point) => sharesOf(visible, point)));
  const segments = orbits.flatMap((points) => points.slice(1).map((point, k) => shortened(points[k], point)));
  const path = segments.flatMap((ends) => (ends ? `M${ends[0]}L${ends[1]}` : [])).join("");
  const roots =
    markedSets(scene).includes("roots") && !settled.value?.panes[pane].inspection.vary
      ? (shown.value?.report.attractors ?? []).filter(({ type, points }) => type === "root" && points.length === 1)
      : [];
  const markers = roots.map(({ points: [[x, y]] }) => sharesOf(visible, [Decimal.from(x), Decimal.from(y)]));
  const dot = (name: string, radius: number, point: Pair): JSX.Element | false =>
    isInside(point) && <circle class={name} cx={inPercent(point[0])} cy={inPercent(point[1])} r={radius} />;
  return (
    <>
      <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
        <path class="orbit-edge" d={path} />
        <path class="orbit" d={path} />
      </svg>
      {markers.slice(0, 200).map((point) => dot("root", 4, point))}
      {MARKS[pane].value.map(({ set, point }) => {
        const place = sharesOf(visible, point);
        if (set !== "critical") return dot(set === "fixed" ? "root" : "attractor", set === "fixed" ? 4 : 2, place);
        return (
          isInside(place) && (
            <rect class="root critical" x={inPercent(place[0])} y={inPercent(place[1])} width={10} height={10} />
          )
        );
      })}
      {orbits.flatMap((points) => points.map((point, k) => dot("iterate", k === 0 ? 5 : 2.5, point)))}
    </>
  );
}

/** They are in shares of the picture that they came with, which may have moved since. */
function Curves({ pane }: { pane: number }): JSX.Element | null {
  const screen = SCREENS[pane];
  const [visible, curves] = [screen.region.value, screen.shown.value?.curves];
  const paths = useMemo(
    () =>
      curves?.map(({ lines }) =>
        lines
          .map(
            (line) =>
              `M${line.map(([u, v]) => `${u.toFixed(5)},${(1 - Math.max(-1, Math.min(v, 2))).toFixed(5)}`).join("L")}`,
          )
          .join(""),
      ),
    [curves],
  );
  if (!visible || !screen.shownRegion || !curves?.length) return null;
  const { left, top, width, height } = placeOf(screen.shownRegion, visible);
  return (
    <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
      <g transform={`matrix(${width} 0 0 ${height} ${left} ${top})`}>
        {curves.map(({ color, name }, k) => (
          <path class="curve" d={paths?.[k]} stroke={`rgb(${color})`} stroke-width={name ? 1.5 : 0.75} />
        ))}
      </g>
    </svg>
  );
}

/** The value that the linked plane goes back to when the pointer leaves. */
function ChosenValue(): JSX.Element | null {
  const [state, visible] = [settled.value, SCREENS[0].region.value];
  const { vary, params } = state?.panes[0].inspection ?? {};
  const parameter = params?.find(({ name }) => name === vary?.name);
  if (!visible || !vary || !parameter) return null;
  const typed = [state?.panes[0].scene.params?.[vary.name]].flat();
  const [re, im] = parameter.value.map((part, k) => Decimal.parse(String(typed[k])) ?? Decimal.from(part));
  const [u, v] = sharesOf(visible, vary.axes === "y" ? [visible.x, re] : [re, vary.axes === "x" ? visible.y : im]);
  if (!isInside([u, v])) return null;
  const [x, y] = [u, v].map(inPercent);
  const shape = (name: string): JSX.Element =>
    vary.axes === "xy" ? (
      <circle class={name} cx={x} cy={y} r={6} />
    ) : vary.axes === "x" ? (
      <line class={name} x1={x} x2={x} y2="100%" />
    ) : (
      <line class={name} y1={y} y2={y} x2="100%" />
    );
  return (
    <>
      {shape("chosen-edge")}
      {shape("chosen")}
    </>
  );
}

function PointerMarks({ pane }: { pane: number }): JSX.Element | null {
  if (box.value && (isPair.value || activePane.value === pane)) {
    const [[u0, v0], [u1, v1]] = box.value;
    const [x, y, width, height] = [Math.min(u0, u1), Math.min(v0, v1), Math.abs(u1 - u0), Math.abs(v1 - v0)].map(
      inPercent,
    );
    return <rect class="box" {...{ x, y, width, height }} />;
  }
  // It shows the same place in the other pane, and the middle to someone at the keyboard.
  const place = isPair.value ? pointer.value : undefined;
  const [cx, cy] = (place ?? MIDDLE).map(inPercent);
  return <circle class={place ? "sight pointed" : "sight"} cx={cx} cy={cy} r={7} />;
}
