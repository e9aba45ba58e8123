import { InputError } from "../../language/input-error.ts";
import { LIMITS } from "../../limits.ts";
import type { LegendEntry } from "../../plane/look.ts";
import { type ExactView, type Size, spanOf } from "../../scene/view.ts";
import type { Mark, Page, Picture, Rect } from "../formats/page.ts";
import type { Raster } from "../pixels/raster.ts";
import { type PageStyle, type Style, scaleOf } from "../style.ts";
import { Axis, border, ColorBar, exactRange } from "./axes.ts";
import { layOutLegend } from "./legend.ts";
import { drawOverlays, type Overlays } from "./overlays.ts";
import { LINE_HEIGHT, type Line, placeLine, type Typesetter } from "./typesetter.ts";

/** What a panel shows, once its plane is known. */
export interface PanelContent {
  readonly isInclusive: boolean;
  readonly overlays: Overlays;
  readonly legend?: readonly LegendEntry[];
  raster(): Raster;
}

/** What surrounds one plane, and how much room it takes on each side. It is known before the plane is. */
export class Surround {
  /** Height over width. */
  readonly aspect: number;
  readonly axes: readonly Axis[];
  readonly bar: ColorBar | undefined;
  readonly caption: readonly Line[];
  readonly margins: Readonly<Record<"left" | "right" | "top" | "bottom", number>>;

  /** A second axis in any panel narrows them all. */
  constructor(
    type: Typesetter,
    page: PageStyle,
    style: Style,
    view: ExactView,
    letter: string | undefined,
    sharesSecondAxis: boolean,
  ) {
    const em = type.size;
    const cell = cellWidth(page);
    const trueAspect = spanOf(view.y).over(spanOf(view.x));
    // Both axes have the same scale, unless that would leave a sliver.
    const isSliver = !(trueAspect >= 0.2 && trueAspect <= 5);
    this.aspect = style.aspect ?? (isSliver ? 1 : trueAspect);
    const { palette, look } = style;
    const second = look.curves?.secondAxis;
    // A second axis takes the place of the colour bar, and a tint needs none.
    const hasBar = style.axes && palette.kind === "counts" && !second && !look.tint && style.bar !== false;
    const roomLeft = style.axes ? 5 * em : 0;
    const roomRight = hasBar || sharesSecondAxis ? 5 * em : 0;
    const length = Math.max(em, cell - roomLeft - roomRight);
    const height = length * this.aspect;
    const x = style.axes ? new Axis(type, "bottom", view.x, style.labels[0], length, style.scales?.x) : undefined;
    const y =
      x && style.hasYAxis ? new Axis(type, "left", view.y, style.labels[1], height, style.scales?.y) : undefined;
    const right =
      x &&
      second &&
      new Axis(type, "right", exactRange(second.range), { path: [second.key], text: second.label }, 2 * height);
    this.axes = [x, y, right].filter((axis) => axis !== undefined);
    this.bar = hasBar ? new ColorBar(type, palette, scaleOf(style), height) : undefined;
    const gap = style.title ? " " : "";
    const tag = type.plain(letter ? `(${letter})${gap}` : "");
    const title = style.title ? type.letters(style.title) : [];
    this.caption = type.paragraph([...tag, ...title], length);
    this.margins = {
      left: Math.max(y?.depth ?? 0, x?.overhang ?? 0),
      right: Math.max(this.bar?.depth ?? right?.depth ?? 0, x?.overhang ?? 0),
      top: Math.max(blockHeight(this.caption, em), style.axes ? em / 2 : 0),
      bottom: x?.depth ?? 0,
    };
  }
}

const gutter = (page: PageStyle): number => page.fontSize;
const cellWidth = (page: PageStyle): number => (page.width + gutter(page)) / page.columns - gutter(page);
const blockHeight = (lines: readonly Line[], em: number): number =>
  lines.length > 0 ? (lines.length * LINE_HEIGHT + 0.3) * em : 0;

const centredBlock = (lines: readonly Line[], x: number, bottom: number, em: number): Mark[] =>
  lines.flatMap((line, k) => placeLine(line, x, bottom - (0.6 + (lines.length - 1 - k) * LINE_HEIGHT) * em, 0.5));

/** Panels in rows. All have the same margins, so that their frames line up and are equally wide. */
export class Layout {
  private readonly type: Typesetter;
  private readonly style: PageStyle;
  private readonly surrounds: readonly Surround[];
  private readonly title: readonly Line[];
  private readonly pixel: number;
  private readonly left: number;
  private readonly frameWidth: number;

  constructor(type: Typesetter, style: PageStyle, surrounds: readonly Surround[]) {
    this.type = type;
    this.style = style;
    this.surrounds = surrounds;
    this.title = style.title ? type.paragraph(type.letters(style.title), style.width) : [];
    this.pixel = style.width / Math.round((style.width * style.dpi) / 72);
    this.left = most(surrounds, "left");
    this.frameWidth =
      this.pixel * Math.floor((cellWidth(style) - this.left - most(surrounds, "right")) / this.pixel + 1e-6);
    if (this.frameWidth < Math.max(this.pixel, surrounds[0].axes.length * type.size)) {
      throw new InputError(
        "the axes leave no room for the plane; use a larger width, a smaller fontSize or fewer columns",
        ["figure", "width"],
      );
    }
    if (surrounds.some((_, k) => this.framePixels(k)[1] > LIMITS.side)) {
      throw new InputError(
        `the figure would be more than ${LIMITS.side} pixels high; lower the width, the dpi or the aspect`,
        ["figure"],
      );
    }
  }

  /** The size at which a panel's plane is printed. */
  framePixels(panel: number): Size {
    const across = Math.round(this.frameWidth / this.pixel);
    return [across, Math.max(1, Math.round(across * this.surrounds[panel].aspect))];
  }

  /** That size in points. */
  frameSize(panel: number): Size {
    return [this.frameWidth, this.pixel * this.framePixels(panel)[1]];
  }

  page(contents: readonly PanelContent[]): Page {
    const { type, style, pixel } = this;
    const em = type.size;
    const snap = (length: number): number => pixel * Math.round(length / pixel);
    const pictures: Picture[] = [];
    let bottom = blockHeight(this.title, em);
    const marks = centredBlock(this.title, style.width / 2, bottom, em);

    for (let first = 0; first < contents.length; first += style.columns) {
      const row = this.surrounds.slice(first, first + style.columns);
      const top = snap(bottom + (first > 0 ? gutter(style) : 0) + most(row, "top"));
      row.forEach(({ axes, bar, caption, margins }, column) => {
        const { isInclusive, raster, overlays, legend } = contents[first + column];
        const cellLeft = column * (cellWidth(style) + gutter(style));
        const height = pixel * this.framePixels(first + column)[1];
        const frame: Rect = {
          x: pixel * Math.floor((cellLeft + this.left) / pixel + 1e-6),
          y: top,
          width: this.frameWidth,
          height,
        };
        const middle = frame.x + frame.width / 2;
        const scale = bar?.draw(frame, snap);
        pictures.push({ frame, isInclusive, raster }, ...(scale ? [scale.picture] : []));
        marks.push(...centredBlock(caption, middle, top, em), ...(axes.length > 0 ? [border(frame, em)] : []));
        marks.push(...axes.flatMap((axis) => axis.marks(frame)), ...(scale?.marks ?? []));
        for (const shape of drawOverlays(overlays, frame, em)) marks.push(shape);

        const key = legend && layOutLegend(type, legend, cellWidth(style) - em / 4);
        marks.push(...(key?.marks(cellLeft + em / 8, middle, top + height + margins.bottom) ?? []));
        bottom = Math.max(bottom, top + height + margins.bottom + (key?.height ?? 0));
      });
    }
    const pixels = [style.width, bottom].map((length) => Math.ceil(length / pixel - 1e-6)) as [number, number];
    return { width: style.width, height: pixels[1] * pixel, pixels, dpi: style.dpi, pictures, marks };
  }
}

const most = (surrounds: readonly Surround[], side: keyof Surround["margins"]): number =>
  Math.max(...surrounds.map(({ margins }) => margins[side]));
