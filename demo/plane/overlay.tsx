// What is drawn over the canvas. Places are in shares of the pane.

import { computed } from "@preact/signals";
import { Decimal } from "dynplane/interactive";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Pair } from "../pair.ts";
import { variedParameter } from "../params.ts";
import { comparesMethods, settled } from "../state/store.ts";
import type { InspectedScene } from "../worker/protocol.ts";
import { VISITS } from "./flight.ts";
import { exactPoint, placementOf, type Region, sharesOf } from "./frame.ts";
import { MARKS, markedSets } from "./marks.ts";
import { activePane, box, MIDDLE, pointer } from "./navigation.ts";
import { ORBITS } from "./orbits.ts";
import { curvePath, dotsPath, orbitPath } from "./paths.ts";
import { SCREENS } from "./screen.ts";
import { MarkSymbol, type SymbolName } from "./symbols.tsx";

const MAX_ROOT_MARKS = 200;
/** These sizes are in CSS pixels. */
const RADII = { start: 5, iterate: 2.5, chosen: 6, sight: 7 };
const CURVE_WIDTHS = { named: 1.5, unnamed: 0.75 };

const isComparison = computed(() => comparesMethods(settled.value));

const isInside = (place: Pair): boolean => place.every((share) => share >= 0 && share <= 1);
const inPercent = (share: number): string => `${100 * share}%`;

export function Overlay({ pane }: { pane: number }): JSX.Element {
  return (
    <svg class="overlay" aria-hidden="true">
      <Curves pane={pane} />
      <VisitedAttractor pane={pane} />
      <OrbitsAndMarks pane={pane} />
      {pane === 0 && <ChosenValue />}
      <PointerMarks pane={pane} />
    </svg>
  );
}

/** The curves are in shares of the picture that they came with, which may have moved since. */
function Curves({ pane }: { pane: number }): JSX.Element | null {
  const screen = SCREENS[pane];
  const visible = screen.region.value;
  const curves = screen.shown.value?.curves;
  const paths = useMemo(() => curves?.map(({ lines }) => curvePath(lines)), [curves]);
  if (!visible || !screen.shownRegion || !curves?.length) return null;
  const { left, top, width, height } = placementOf(screen.shownRegion, visible);
  return (
    <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
      <g transform={`matrix(${width} 0 0 ${height} ${left} ${top})`}>
        {curves.map(({ color, name }, k) => (
          <path
            class="curve"
            d={paths?.[k]}
            stroke={`rgb(${color})`}
            stroke-width={name ? CURVE_WIDTHS.named : CURVE_WIDTHS.unnamed}
          />
        ))}
      </g>
    </svg>
  );
}

/** A chaotic set is drawn as its iterates, and any other attractor gets a ring about each point. */
function VisitedAttractor({ pane }: { pane: number }): JSX.Element | null {
  const visit = VISITS[pane].value;
  const visible = visit && SCREENS[pane].region.value;
  if (!visit || !visible) return null;
  if (visit.attractor.type !== "chaotic") {
    return <>{visit.points.map((point) => markOf("visited", sharesOf(visible, exactPoint(point))))}</>;
  }
  // The iterates are in float64, and far too many to place in decimals in every frame.
  const [x, y, width] = [visible.x, visible.y, visible.width].map((length) => length.toNumber());
  const places = visit.points.map(([u, v]): Pair => [0.5 + (u - x) / width, 0.5 - (v - y) / width / visible.ratio]);
  const path = dotsPath(places.filter(isInside));
  return (
    <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
      <path class="chaos-edge" d={path} />
      <path class="chaos" d={path} />
    </svg>
  );
}

function OrbitsAndMarks({ pane }: { pane: number }): JSX.Element | null {
  const visible = SCREENS[pane].region.value;
  const inspected = settled.value?.panes[pane];
  if (!visible || !inspected) return null;
  const orbits = ORBITS[pane].value.map(({ points }) => points.map((point) => sharesOf(visible, point)));
  const path = orbits.map(orbitPath).join("");
  return (
    <>
      <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
        <path class="orbit-edge" d={path} />
        <path class="orbit" d={path} />
      </svg>
      {MARKS[pane].value.map(({ set, point }) => markOf(set, sharesOf(visible, point)))}
      {markedRoots(pane, inspected).map((root) => markOf("roots", sharesOf(visible, root)))}
      {orbits.flatMap((places) =>
        places.map((place, k) => dot("iterate", k === 0 ? RADII.start : RADII.iterate, place)),
      )}
    </>
  );
}

function markedRoots(pane: number, { scene, inspection }: InspectedScene): Pair<Decimal>[] {
  if (inspection.vary || !markedSets(scene).includes("roots")) return [];
  const attractors = SCREENS[pane].shown.value?.report.attractors ?? [];
  const roots = attractors.filter(({ type, points }) => type === "root" && points.length === 1);
  return roots.slice(0, MAX_ROOT_MARKS).map(({ points: [point] }) => exactPoint(point));
}

function markOf(name: SymbolName, place: Pair): JSX.Element | null {
  if (!isInside(place)) return null;
  const [x, y] = place.map(inPercent);
  return <MarkSymbol name={name} x={x} y={y} />;
}

function dot(className: string, radius: number, place: Pair): JSX.Element | null {
  if (!isInside(place)) return null;
  const [x, y] = place.map(inPercent);
  return <circle class={className} cx={x} cy={y} r={radius} />;
}

/** The value that the linked plane goes back to when the pointer leaves. */
function ChosenValue(): JSX.Element | null {
  const picture = settled.value?.panes[0];
  const visible = SCREENS[0].region.value;
  if (!picture || !visible) return null;
  const point = chosenPoint(picture, visible);
  const place = point && sharesOf(visible, point);
  if (!place || !isInside(place)) return null;

  const axes = picture.inspection.vary?.axes;
  const [x, y] = place.map(inPercent);
  function shape(className: string): JSX.Element {
    if (axes === "x") return <line class={className} x1={x} x2={x} y2="100%" />;
    if (axes === "y") return <line class={className} y1={y} y2={y} x2="100%" />;
    return <circle class={className} cx={x} cy={y} r={RADII.chosen} />;
  }
  return (
    <>
      {shape("chosen-edge")}
      {shape("chosen")}
    </>
  );
}

/** A real value is a line, for which its point in the middle of the view stands. */
function chosenPoint({ scene, inspection }: InspectedScene, visible: Region): Pair<Decimal> | undefined {
  const { vary } = inspection;
  const parameter = variedParameter(inspection);
  if (!vary || !parameter) return undefined;
  // What was typed may have more digits than the inspection's value.
  const typed = [scene.params?.[vary.name]].flat();
  const [re, im] = parameter.value.map((part, k) => Decimal.parse(String(typed[k])) ?? Decimal.from(part));
  if (vary.axes === "x") return [re, visible.y];
  if (vary.axes === "y") return [visible.x, re];
  return [re, im];
}

function PointerMarks({ pane }: { pane: number }): JSX.Element {
  if (box.value && (isComparison.value || activePane.value === pane)) return zoomBox(box.value);
  // The sight shows the same place in the other pane, and the middle to someone at the keyboard.
  const place = isComparison.value ? pointer.value : undefined;
  const [cx, cy] = (place ?? MIDDLE).map(inPercent);
  return <circle class={place ? "sight pointed" : "sight"} cx={cx} cy={cy} r={RADII.sight} />;
}

function zoomBox([[u0, v0], [u1, v1]]: Pair<Pair>): JSX.Element {
  return (
    <rect
      class="box"
      x={inPercent(Math.min(u0, u1))}
      y={inPercent(Math.min(v0, v1))}
      width={inPercent(Math.abs(u1 - u0))}
      height={inPercent(Math.abs(v1 - v0))}
    />
  );
}
