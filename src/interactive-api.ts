// What `dynplane/interactive` exports on every platform. Its entry points add what needs a device.

export type { Letter } from "./figure/page/markup.ts";
export { chooseTicks, type Ticks } from "./figure/page/ticks.ts";
export type { PlacedCurve } from "./figure/planes/curves.ts";
export type { FillOptions } from "./interactive/diagram-explorer.ts";
export type { ExploreOptions, PixelFate } from "./interactive/explorer.ts";
export { type Inspection, inspect } from "./interactive/inspect.ts";
export type { Orbit } from "./interactive/orbit.ts";
export type { ColorScale } from "./interactive/painter.ts";
export type { Patch, Piece, PiecePlace, ResidentPixels } from "./interactive/patch.ts";
export type { Shown } from "./interactive/shown.ts";
export type { ShowOptions } from "./interactive/viewer.ts";
export type { Viewer } from "./library.ts";
export { Decimal } from "./numbers/decimal.ts";
export type { Parameter } from "./plane/description.ts";
export type { LegendEntry } from "./plane/look.ts";
