import type { Source } from "../../language/input-error.ts";
import { Decimal } from "../../numbers/decimal.ts";
import type { Point } from "../../numbers/point.ts";
import { type Range, spanOf } from "../../scene/view.ts";
import { BLACK, type Mark, type Picture, type Rect, type Shape } from "../formats/page.ts";
import type { CountPalette } from "../palettes.ts";
import type { scaleOf } from "../style.ts";
import type { Letter } from "./markup.ts";
import { categoryTicks, chooseTicks, type Scale, type Ticks, withMinusSign } from "./ticks.ts";
import { CAP_HEIGHT, LINE_HEIGHT, type Line, placeLine, type Typesetter } from "./typesetter.ts";

// In ems, so that a poster's figure keeps its proportions. At 8 pt a rule is 0.5 pt.
export const RULE = 1 / 16;
const TICK = 0.35;
const GAP = 0.3;

type Side = "bottom" | "left" | "right";

export const rules = (lines: Point[][], width: number, isClosed = false): Shape => ({
  kind: "shape",
  lines,
  isClosed,
  stroke: { color: BLACK, width },
});

export function corners({ x, y, width, height }: Rect): Point[] {
  const [left, right, top, bottom] = [x, x + width, y, y + height];
  return [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
}

export const border = (frame: Rect, em: number): Shape => rules([corners(frame)], RULE * em, true);

/** The ticks, their numbers and the label along one side of a frame. */
export class Axis {
  /** How far it reaches from its side of the frame, and beyond that side's ends. */
  readonly depth: number;
  readonly overhang: number;
  private readonly side: Side;
  private readonly em: number;
  private readonly ticks: { share: number; line: Line }[];
  private readonly label: Line[];
  private readonly numbersDepth: number;

  /** `length` is about how long the side will be. */
  constructor(type: Typesetter, side: Side, range: Range<Decimal>, label: Source, length: number, scale?: Scale) {
    const em = type.size;
    [this.side, this.em] = [side, em];
    const extent = (line: Line): number => (side === "bottom" ? line.width : em);
    let chosen: Ticks;
    let count = Math.max(2, Math.min(length / (5 * em), scale === "whole" ? spanOf(range).toNumber() : 8));
    let stride = 0;
    do {
      chosen = typeof scale === "object" ? categoryTicks(scale, ++stride) : chooseTicks(range, Math.max(1, count--));
      this.ticks = chosen.ticks.map(({ share, text }) => ({ share, line: type.line(type.plain(text)) }));
    } while (
      count >= 1 &&
      this.ticks.length > 1 &&
      (this.ticks[1].share - this.ticks[0].share) * length <
        Math.max(...this.ticks.map(({ line }) => extent(line))) + em
    );

    this.label = type.paragraph(labelWithUnits(type, label, chosen), Math.max(length, 8 * em));
    this.numbersDepth =
      (TICK + GAP) * em + (side === "bottom" ? CAP_HEIGHT * em : Math.max(...this.ticks.map(({ line }) => line.width)));
    this.depth = this.numbersDepth + (this.label.length > 0 ? (GAP + this.label.length * LINE_HEIGHT) * em : GAP * em);
    const beyond = ({ share, line }: (typeof this.ticks)[number]): number =>
      extent(line) / 2 - Math.min(share, 1 - share) * length * 0.8;
    this.overhang = Math.max(RULE * em, ...this.ticks.map(beyond));
  }

  marks(frame: Rect): Mark[] {
    const { side, em } = this;
    const at = (share: number, out: number): Point => {
      if (side === "bottom") return [frame.x + share * frame.width, frame.y + frame.height + out];
      return [side === "left" ? frame.x - out : frame.x + frame.width + out, frame.y + (1 - share) * frame.height];
    };
    const numbers = this.ticks.flatMap(({ share, line }) => {
      const [x, y] = at(share, (TICK + GAP) * em);
      if (side === "bottom") return placeLine(line, x, y + CAP_HEIGHT * em, 0.5);
      return placeLine(line, x, y + (CAP_HEIGHT * em) / 2, side === "left" ? 1 : 0);
    });
    const label = this.label.flatMap((line, k) => {
      const baseline = side === "left" ? (this.label.length - 1 - k) * LINE_HEIGHT + 0.3 : k * LINE_HEIGHT + 0.9;
      return placeLine(line, ...at(0.5, this.numbersDepth + (GAP + baseline) * em), 0.5, side !== "bottom");
    });
    return [
      rules(
        this.ticks.map(({ share }) => [at(share, 0), at(share, TICK * em)]),
        RULE * em,
      ),
      ...numbers,
      ...label,
    ];
  }
}

/** Such as (Re z + 0.7937) × 10⁹, which is exactly what the numbers on the axis are. */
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

const BAR = { gap: 0.8, width: 1 };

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
    this.axis = new Axis(
      type,
      "right",
      exactRange(range),
      { path: ["figure"], text: label },
      length,
      isWhole ? "whole" : undefined,
    );
    [this.palette, this.em] = [palette, type.size];
    this.depth = (BAR.gap + BAR.width) * this.em + this.axis.depth;
  }

  draw(beside: Rect, snap: (length: number) => number): { picture: Picture; marks: Mark[] } {
    const frame = { ...beside, x: snap(beside.x + beside.width + BAR.gap * this.em), width: snap(BAR.width * this.em) };
    const colors = Uint8Array.from(Array.from({ length: 256 }, (_, k) => this.palette.at(1 - k / 255)).flat());
    const picture = { frame, isInclusive: true, raster: () => ({ width: 1, height: 256, bands: [colors] }) };
    return { picture, marks: [border(frame, this.em), ...this.axis.marks(frame)] };
  }
}
