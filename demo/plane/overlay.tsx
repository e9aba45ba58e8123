import { computed } from "@preact/signals";
import { Decimal } from "dynplane";
import type { JSX } from "preact";
import { settled } from "../state/store.ts";
import { figureOf } from "../state/workspace.ts";
import { type Pair, sharesOf } from "./frame.ts";
import { box, MIDDLE, pointer } from "./navigation.ts";
import { ORBITS } from "./orbits.ts";
import { SCREENS } from "./screen.ts";

const isPair = computed(() => settled.value?.panes.length === 2);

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

/** Orbits, the roots' markers and the zoom box, over the canvas. */
export function Overlay({ pane }: { pane: number }): JSX.Element {
  return (
    <svg class="overlay" aria-hidden="true">
      <Marks pane={pane} />
      <PointerMarks />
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
  const roots = figureOf(scene).markers ? (shown.value?.report.attractors ?? []) : [];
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
      {orbits.flatMap((points) => points.map((point, k) => dot("iterate", k === 0 ? 5 : 2.5, point)))}
    </>
  );
}

function PointerMarks(): JSX.Element | null {
  if (box.value) {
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
