import type { Point } from "../../numbers/point.ts";
import type { Size } from "../../scene/view.ts";
import type { Starts } from "../backends/starts.ts";

/** A rectangle of a picture's pixels. Its first row is counted from the bottom. */
export interface Area {
  readonly column: number;
  readonly row: number;
  readonly width: number;
  readonly height: number;
}

/** A number of pixels to the right, and a number upwards. */
export type Offset = readonly [columns: number, rows: number];

export const NO_AREA: Area = { column: 0, row: 0, width: 0, height: 0 };

export const wholeArea = ([width, height]: Size): Area => ({ column: 0, row: 0, width, height });

export const pixelsIn = ({ width, height }: Area): number => width * height;

export const contains = ({ column, row, width, height }: Area, x: number, y: number): boolean =>
  x >= column && x < column + width && y >= row && y < row + height;

/** What is left of an area, and where, once the view has moved by an offset. */
export function areaAfterPan(area: Area, [right, up]: Offset, [columns, rows]: Size): Area {
  const column = Math.max(0, area.column - right);
  const row = Math.max(0, area.row - up);
  const width = Math.min(columns, area.column + area.width - right) - column;
  const height = Math.min(rows, area.row + area.height - up) - row;
  return width > 0 && height > 0 ? { column, row, width, height } : NO_AREA;
}

/** The smallest area that holds both. */
export function joinedAreas(a: Area, b: Area): Area {
  if (pixelsIn(a) === 0) return b;
  const column = Math.min(a.column, b.column);
  const row = Math.min(a.row, b.row);
  const width = Math.max(a.column + a.width, b.column + b.width) - column;
  const height = Math.max(a.row + a.height, b.row + b.height) - row;
  return { column, row, width, height };
}

/**
 * A strip of about so many pixels along that side of `known` which is nearest to the pixel `focus`. Together they are a
 * rectangle again. If nothing is known it is a square about the focus, and if all is known there is none.
 */
export function nextStrip(known: Area, size: Size, focus: Point, pixels: number): Area | undefined {
  if (known.width === 0) return squareAbout(focus, size, pixels);
  const { column, row, width, height } = known;
  const right = column + width;
  const top = row + height;
  const columnsOf = (room: number): number => Math.min(room, Math.ceil(pixels / height));
  const rowsOf = (room: number): number => Math.min(room, Math.ceil(pixels / width));
  const sides = [
    { distance: top - focus[1], strip: { ...known, row: top, height: rowsOf(size[1] - top) } },
    { distance: focus[1] - row, strip: { ...known, row: row - rowsOf(row), height: rowsOf(row) } },
    { distance: right - focus[0], strip: { ...known, column: right, width: columnsOf(size[0] - right) } },
    { distance: focus[0] - column, strip: { ...known, column: column - columnsOf(column), width: columnsOf(column) } },
  ];
  return sides.sort((a, b) => a.distance - b.distance).find(({ strip }) => pixelsIn(strip) > 0)?.strip;
}

function squareAbout([x, y]: Point, [columns, rows]: Size, pixels: number): Area {
  const width = Math.min(columns, Math.ceil(Math.max(Math.sqrt(pixels), pixels / rows)));
  const height = Math.min(rows, Math.ceil(pixels / width));
  const begin = (middle: number, length: number, room: number): number =>
    Math.max(0, Math.min(Math.round(middle - length / 2), room - length));
  return { column: begin(x, width, columns), row: begin(y, height, rows), width, height };
}

/** The part of a grid that lies in an area. */
export function startsIn({ x, y, exact }: Starts, { column, row, width, height }: Area): Starts {
  return {
    x: x.slice(column, column + width),
    y: y.slice(row, row + height),
    isGrid: true,
    exact: exact && { x: exact.x.slice(column, column + width), y: exact.y.slice(row, row + height) },
  };
}
