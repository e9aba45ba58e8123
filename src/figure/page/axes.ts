import { BLACK } from "../../color.ts";
import type { Source } from "../../language/input-error.ts";
import { withMinusSign } from "../../language/minus-sign.ts";
import { Decimal } from "../../numbers/decimal.ts";
import type { Point } from "../../numbers/point.ts";
import { type Range, spanOf } from "../../scene/view.ts";
import type { Mark, Picture, Rect, Shape } from "../formats/page.ts";
import type { CountPalette } from "../palettes.ts";
import { rgbRaster } from "../pixels/raster.ts";
import type { scaleOf } from "../style.ts";
import type { Letter } from "./markup.ts";
import { categoryTicks, chooseTicks, type Scale, type Ticks } from "./ticks.ts";
import { CAP_HEIGHT, LINE_HEIGHT, type Line, placeLine, type Typesetter } from "./typesetter.ts";

// These lengths are in ems, so that a poster's figure keeps its proportions. At 8 pt a rule is 0.5 pt.
export const RULE = 1 / 16;
const TICK = 0.35;
const GAP = 0.3;
/** An axis starts by trying one tick in so many ems. */
const TICK_SPACING = 5;
/** A label may be this wide, however short its axis is. */
const MIN_LABEL_WIDTH = 8;
/** The baseline of the label's line that is nearest to the frame is this far out, by which end of its letters faces it. */
const LABEL_BASELINE = { feetInwards: 0.3, headsInwards: 0.9 };

const MAX_TICKS = 8;
/** The side may turn out as short as this share of the length that was expected. */
const LEAST_SHARE_OF_LENGTH = 0.8;

type Side = "bottom" | "left" | "right";

/** A tick whose number has been set. */
interface SetTick {
  readonly share: number;
  readonly line: Line;
}

export const rules = (lines: Point[][], width: number, isClosed = false): Shape => ({
  kind: "shape",
  lines,
  isClosed,
  stroke: { color: BLACK, width },
});

export function corners({ x, y, width, height }: Rect): Point[] {
  return [
    [x, y],
    [x + width, y],
    [x + width, y + height],
    [x, y + height],
  ];
}

export const border = (frame: Rect, em: number): Shape => rules([corners(frame)], RULE * em, true);

/** The ticks, their numbers and the label along one side of a frame. */
export class Axis {
  /** How far it reaches from its side of the frame. */
  readonly depth: number;
  /** How far its numbers reach beyond the ends of that side. */
  readonly overhang: number;
  private readonly side: Side;
  private readonly em: number;
  private readonly ticks: SetTick[];
  private readonly label: Line[];
  private readonly numbersDepth: number;

  /** `length` is about how long the side will be. */
  constructor(type: Typesetter, side: Side, range: Range<Decimal>, label: Source, length: number, scale?: Scale) {
    const em = type.size;
    this.side = side;
    this.em = em;
    const { chosen, ticks } = this.fitTicks(type, range, length, scale);
    this.ticks = ticks;
    this.label = type.paragraph(labelWithUnits(type, label, chosen), Math.max(length, MIN_LABEL_WIDTH * em));

    const numbersAcross = side === "bottom" ? CAP_HEIGHT * em : Math.max(...ticks.map(({ line }) => line.width));
    this.numbersDepth = (TICK + GAP) * em + numbersAcross;
    this.depth = this.numbersDepth + (GAP + this.label.length * LINE_HEIGHT) * em;
    const beyondEnd = ({ share, line }: SetTick): number =>
      this.extentOf(line) / 2 - Math.min(share, 1 - share) * length * LEAST_SHARE_OF_LENGTH;
    this.overhang = Math.max(RULE * em, ...ticks.map(beyondEnd));
  }

  marks(frame: Rect): Mark[] {
    const tickLines = this.ticks.map(({ share }) => [
      this.pointAt(frame, share, 0),
      this.pointAt(frame, share, TICK * this.em),
    ]);
    return [
      rules(tickLines, RULE * this.em),
      ...this.ticks.flatMap((tick) => this.placeNumber(frame, tick)),
      ...this.label.flatMap((line, k) => this.placeLabelLine(frame, line, k)),
    ];
  }

  /** Tries fewer and fewer ticks, until their numbers are an em apart. */
  private fitTicks(
    type: Typesetter,
    range: Range<Decimal>,
    length: number,
    scale: Scale | undefined,
  ): { chosen: Ticks; ticks: SetTick[] } {
    const most = scale === "whole" ? spanOf(range).toNumber() : MAX_TICKS;
    let count = Math.max(2, Math.min(length / (TICK_SPACING * this.em), most));
    let stride = 1;
    const hasCategories = typeof scale === "object";
    while (true) {
      const chosen = hasCategories ? categoryTicks(scale, stride) : chooseTicks(range, count);
      const ticks = chosen.ticks.map(({ share, text }) => ({ share, line: type.line(type.plain(text)) }));
      if (hasCategories) stride++;
      else count--;
      const canBeFewer = count >= 1 && ticks.length > 1;
      if (!canBeFewer || !this.areCrowded(ticks, length)) return { chosen, ticks };
    }
  }

  private areCrowded(ticks: readonly SetTick[], length: number): boolean {
    const spacing = (ticks[1].share - ticks[0].share) * length;
    return spacing < Math.max(...ticks.map(({ line }) => this.extentOf(line))) + this.em;
  }

  /** How much of the side's length a number takes. */
  private extentOf(line: Line): number {
    return this.side === "bottom" ? line.width : this.em;
  }

  /** The point at this share of the side, and so far outside the frame. */
  private pointAt(frame: Rect, share: number, out: number): Point {
    if (this.side === "bottom") return [frame.x + share * frame.width, frame.y + frame.height + out];
    const x = this.side === "left" ? frame.x - out : frame.x + frame.width + out;
    return [x, frame.y + (1 - share) * frame.height];
  }

  private placeNumber(frame: Rect, { share, line }: SetTick): Mark[] {
    const { side, em } = this;
    const [x, y] = this.pointAt(frame, share, (TICK + GAP) * em);
    if (side === "bottom") return placeLine(line, x, y + CAP_HEIGHT * em, 0.5);
    return placeLine(line, x, y + (CAP_HEIGHT * em) / 2, side === "left" ? 1 : 0);
  }

  /** Beside the frame a label reads upwards, so on the left its last line is the nearest. */
  private placeLabelLine(frame: Rect, line: Line, index: number): Mark[] {
    const baseline =
      this.side === "left"
        ? (this.label.length - 1 - index) * LINE_HEIGHT + LABEL_BASELINE.feetInwards
        : index * LINE_HEIGHT + LABEL_BASELINE.headsInwards;
    const [x, y] = this.pointAt(frame, 0.5, this.numbersDepth + (GAP + baseline) * this.em);
    return placeLine(line, x, y, 0.5, this.side !== "bottom");
  }
}

/** The label says exactly what the numbers on the axis are, such as (Re z + 0.7937) × 10⁹. */
function labelWithUnits(type: Typesetter, label: Source, { offset, exponent }: Ticks): Letter[] {
  const typed = type.letters(label);
  if (!offset && !exponent) return typed;
  const name = typed.length > 0 ? typed : type.plain("value");
  const shifted = offset ? [...name, ...type.plain(` ${withMinusSign(offset)}`)] : name;
  if (!exponent) return shifted;
  const factor = type.letters({ path: label.path, text: ` × 10^{${exponent}}` });
  return offset ? [...type.plain("("), ...shifted, ...type.plain(")"), ...factor] : [...shifted, ...factor];
}

export const exactRange = ([low, high]: Range): Range<Decimal> => [Decimal.from(low), Decimal.from(high)];

/** The bar's distance from the frame and its width, in ems. */
const BAR = { gap: 0.8, width: 1 };
const BAR_COLORS = 256;

/** The scale of a palette for counts, to the right of a frame. */
export class ColorBar {
  readonly depth: number;
  private readonly axis: Axis;
  private readonly palette: CountPalette;
  private readonly em: number;

  constructor(
    type: Typesetter,
    palette: CountPalette,
    { range, label, isWhole }: ReturnType<typeof scaleOf>,
    length: number,
  ) {
    const source = { path: ["figure"], text: label };
    this.axis = new Axis(type, "right", exactRange(range), source, length, isWhole ? "whole" : undefined);
    this.palette = palette;
    this.em = type.size;
    this.depth = (BAR.gap + BAR.width) * this.em + this.axis.depth;
  }

  draw(beside: Rect, snap: (length: number) => number): { picture: Picture; marks: Mark[] } {
    const frame = { ...beside, x: snap(beside.x + beside.width + BAR.gap * this.em), width: snap(BAR.width * this.em) };
    const fromTop = Array.from({ length: BAR_COLORS }, (_, k) => this.palette.at(1 - k / (BAR_COLORS - 1)));
    const rgb = Uint8Array.from(fromTop.flat());
    const picture = { frame, isInclusive: true, raster: () => rgbRaster(1, BAR_COLORS, () => rgb) };
    return { picture, marks: [border(frame, this.em), ...this.axis.marks(frame)] };
  }
}
