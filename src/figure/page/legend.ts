import { InputError } from "../../language/input-error.ts";
import { BLACK, type Mark } from "../formats/page.ts";
import type { LegendEntry } from "../planes/legend-entries.ts";
import { corners, RULE } from "./axes.ts";
import { symbol } from "./overlays.ts";
import { CAP_HEIGHT, LINE_HEIGHT, placeLine, type Typesetter } from "./typesetter.ts";

const SWATCH = 0.85;

/** Rounding never claims all or nothing. */
function percent(share: number): string {
  if (share > 0 && share < 0.0005) return "<0.1%";
  return share < 1 && share >= 0.9995 ? ">99.9%" : `${(100 * share).toFixed(1)}%`;
}

export interface Legend {
  readonly height: number;
  /** Below `top`, and centred on `centre` as far as the room from `left` on allows. */
  marks(left: number, centre: number, top: number): Mark[];
}

/** In as many columns as fit. */
export function layOutLegend(type: Typesetter, content: readonly LegendEntry[], width: number): Legend {
  const em = type.size;
  const entries = content.map(({ color, shape, name, share }) => {
    return {
      color,
      shape,
      name: type.line(type.plain(name)),
      share: type.line(type.plain(share === undefined ? "" : percent(share))),
    };
  });
  const [indent, gutter] = [(SWATCH + 0.4) * em, 1.6 * em];
  const widest = (key: "name" | "share"): number => Math.max(...entries.map((entry) => entry[key].width));
  const oneLine = indent + widest("name") + 0.6 * em + widest("share");
  const linesEach = oneLine <= width ? 1 : 2;
  const columnWidth = linesEach === 1 ? oneLine : indent + Math.max(widest("name"), widest("share"));
  if (columnWidth > width) {
    const fix = "use a larger width, a smaller fontSize or fewer columns";
    throw new InputError(`the legend is wider than its panel; ${fix}`, ["figure", "legend"]);
  }
  const rows = Math.ceil(entries.length / Math.max(1, Math.floor((width + gutter) / (columnWidth + gutter))));
  const total = Math.ceil(entries.length / rows) * (columnWidth + gutter) - gutter;
  const start = (left: number, centre: number): number =>
    Math.max(left, Math.min(centre - total / 2, left + width - total));
  return {
    height: (rows * linesEach * LINE_HEIGHT + 0.5) * em,
    marks: (left, centre, top) =>
      entries.flatMap(({ color, shape, name, share }, k): Mark[] => {
        const x = start(left, centre) + Math.floor(k / rows) * (columnWidth + gutter);
        const baseline = top + (1.3 + (k % rows) * linesEach * LINE_HEIGHT) * em;
        const square = corners({
          x,
          y: baseline - ((CAP_HEIGHT + SWATCH) / 2) * em,
          width: SWATCH * em,
          height: SWATCH * em,
        });
        const stroke = { color: BLACK, width: RULE * em * 0.75 };
        const swatch: Mark[] = color ? [{ kind: "shape", lines: [square], isClosed: true, fill: color, stroke }] : [];
        const middle = [x + (SWATCH / 2) * em, baseline - (CAP_HEIGHT / 2) * em] as const;
        return [
          ...(color && shape ? symbol(middle, shape, color, em) : swatch),
          ...placeLine(name, x + indent, baseline, 0),
          ...placeLine(share, x + columnWidth, baseline + (linesEach - 1) * LINE_HEIGHT * em, 1),
        ];
      }),
  };
}
