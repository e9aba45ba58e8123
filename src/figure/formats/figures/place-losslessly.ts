import { type Raster, resample } from "../../pixels/raster.ts";
import { type Page, type Picture, pixelsOf, type Rect } from "../page.ts";

/**
 * A picture for a vector format: every sample is kept, and `area` is to be clipped to the frame. Viewers smooth an image
 * whatever it asks of them, so each sample is repeated until the pixels are as fine as the page's.
 */
export function placeLosslessly(page: Page, picture: Picture): { raster: Raster; area: Rect } {
  const { frame } = picture;
  const source = picture.raster();
  const repeated = (samples: number, length: number): number =>
    samples * Math.max(1, Math.ceil(pixelsOf(page, length) / samples));
  // Where the outer samples lie on the edge, half of each is outside the frame.
  const overhang = (samples: number, length: number): number =>
    picture.isInclusive && samples > 1 ? length / (samples - 1) / 2 : 0;
  const dx = overhang(source.width, frame.width);
  const dy = overhang(source.height, frame.height);
  return {
    raster: resample(source, repeated(source.width, frame.width), repeated(source.height, frame.height)),
    area: { x: frame.x - dx, y: frame.y - dy, width: frame.width + 2 * dx, height: frame.height + 2 * dy },
  };
}
