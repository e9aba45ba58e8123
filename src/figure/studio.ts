// What every maker of a figure is given, and what it gives back.

import type { Backends } from "../kernel/backends/backends.ts";
import type { Plane } from "../plane/report.ts";
import type { RenderOptions } from "../progress.ts";
import type { Chunks } from "./formats/bytes.ts";
import type { Page } from "./formats/page.ts";
import type { Toolkit } from "./formats/toolkit.ts";

/** The devices and the drawing tools of a platform. */
export interface Studio {
  readonly backends: Backends;
  readonly toolkit: Toolkit;
}

export const DATA_FORMATS = ["npz", "mat", "csv"] as const;
export type DataFormat = (typeof DATA_FORMATS)[number];

export interface FigureOptions extends RenderOptions {
  /** How many files will be made of the page. */
  readonly readings: number;
  /** The data files that will be asked for. A figure that cannot give one refuses before it computes. */
  readonly dataFormats?: readonly DataFormat[];
  /** It is used instead of computing, if it is the plane that a panel shows. */
  readonly earlier?: Plane;
}

export interface FigureFiles {
  readonly page: Page;
  /** The contents of a data file. */
  data(format: DataFormat): Chunks;
}
