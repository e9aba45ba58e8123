import { BLACK } from "../../color.ts";
import { InputError } from "../../language/input-error.ts";
import type { LegendEntry } from "../../plane/look.ts";
import type { Mark } from "../formats/page.ts";
import { corners, RULE } from "./axes.ts";
import { symbol } from "./overlays.ts";
import { CAP_HEIGHT, LINE_HEIGHT, type Line, placeLine, type Typesetter } from "./typesetter.ts";

// These lengths are in ems.
const SWATCH = 0.85;
const AFTER_SWATCH = 0.4;
const BEFORE_SHARE = 0.6;
const GUTTER = 1.6;
const FIRST_BASELINE = 1.3;
const PADDING = 0.5;

/** Rounding never claims all or nothing. */
function percent(share: number): string {
  if (share > 0 && share < 0.0005) return "<0.1%";
  return share < 1 && share >= 0.9995 ? ">99.9%" : `${(100 * share).toFixed(1)}%`;
}

export interface Legend {
  readonly height: number;
  /** The legend lies below `top`, and is centred on `centre` as far as the room from `left` on allows. */
  marks(left: number, centre: number, top: number): Mark[];
}

/** An entry whose texts have been set. */
interface SetEntry extends Pick<LegendEntry, "color" | "shape"> {
  readonly name: Line;
  readonly share: Line;
}

/** The entries run down as many columns as fit. */
export function layOutLegend(type: Typesetter, content: readonly LegendEntry[], width: number): Legend {
  const em = type.size;
  const entries: SetEntry[] = content.map(({ color, shape, name, share }) => ({
    color,
    shape,
    name: type.line(type.plain(name)),
    share: type.line(type.plain(share === undefined ? "" : percent(share))),
  }));
  const indent = (SWATCH + AFTER_SWATCH) * em;
  const gutter = GUTTER * em;
  const { columnWidth, linesEach } = fitColumn(entries, indent, em, width);
  const pitch = columnWidth + gutter;
  const columnsThatFit = Math.max(1, Math.floor((width + gutter) / pitch));
  const rows = Math.ceil(entries.length / columnsThatFit);
  const totalWidth = Math.ceil(entries.length / rows) * pitch - gutter;

  function marks(left: number, centre: number, top: number): Mark[] {
    const start = Math.max(left, Math.min(centre - totalWidth / 2, left + width - totalWidth));
    return entries.flatMap((entry, k) => {
      const x = start + Math.floor(k / rows) * pitch;
      const baseline = top + (FIRST_BASELINE + (k % rows) * linesEach * LINE_HEIGHT) * em;
      return [
        ...swatch(entry, x, baseline, em),
        ...placeLine(entry.name, x + indent, baseline, 0),
        ...placeLine(entry.share, x + columnWidth, baseline + (linesEach - 1) * LINE_HEIGHT * em, 1),
      ];
    });
  }
  return { height: (rows * linesEach * LINE_HEIGHT + PADDING) * em, marks };
}

/** A share stands beside its name if there is room, and otherwise below it. */
function fitColumn(
  entries: readonly SetEntry[],
  indent: number,
  em: number,
  room: number,
): { columnWidth: number; linesEach: number } {
  const widestName = Math.max(...entries.map(({ name }) => name.width));
  const widestShare = Math.max(...entries.map(({ share }) => share.width));
  const sideBySide = indent + widestName + BEFORE_SHARE * em + widestShare;
  if (sideBySide <= room) return { columnWidth: sideBySide, linesEach: 1 };
  const stacked = indent + Math.max(widestName, widestShare);
  if (stacked > room) {
    const fix = "use a larger width, a smaller fontSize or fewer columns";
    throw new InputError(`the legend is wider than its panel; ${fix}`, ["figure", "legend"]);
  }
  return { columnWidth: stacked, linesEach: 2 };
}

/** The entry's marker, or a square of its colour. It is centred on the height of a capital letter. */
function swatch({ color, shape }: SetEntry, x: number, baseline: number, em: number): Mark[] {
  if (!color) return [];
  if (shape) return symbol([x + (SWATCH / 2) * em, baseline - (CAP_HEIGHT / 2) * em], shape, color, em);
  const side = SWATCH * em;
  const square = corners({ x, y: baseline - ((CAP_HEIGHT + SWATCH) / 2) * em, width: side, height: side });
  const stroke = { color: BLACK, width: RULE * em * 0.75 };
  return [{ kind: "shape", lines: [square], isClosed: true, fill: color, stroke }];
}
