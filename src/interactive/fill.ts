import { type Area, joinedAreas, nextStrip } from "../kernel/tiles/area.ts";
import type { Point } from "../numbers/point.ts";
import { sizeOf } from "../scene/view.ts";
import type { Sheet } from "./sheet.ts";

/**
 * Fills the rest of a sheet in areas of about `pixels()`, several at a time, and yields each when it is done. They grow
 * from `focus`, in shares of the view. Without one they are whole rows from the middle, since that is where the eye is.
 */
export async function* fillOutwards(
  sheet: Sheet,
  focus: Point | undefined,
  pixels: () => number,
): AsyncGenerator<Area> {
  const size = sizeOf(sheet.plan.scene);
  const [width, height] = size;
  const [u, v] = focus ?? [0.5, 0.5];
  const middleLine = { column: 0, row: height >> 1, width, height: 0 };
  let begun = focus || pixels() >= width * height ? sheet.known : middleLine;
  const underWay: Promise<Area>[] = [];
  const beginMore = (): void => {
    while (underWay.length < sheet.source.concurrency) {
      const area = nextStrip(begun, size, [u * width, v * height], pixels());
      if (!area) return;
      begun = joinedAreas(begun, area);
      const filled = sheet.fill(area).then(() => area);
      // If an earlier area fails first, nobody is left to hear of this one.
      filled.catch(() => undefined);
      underWay.push(filled);
    }
  };
  for (beginMore(); underWay.length > 0; beginMore()) {
    const area = await underWay[0];
    underWay.shift();
    sheet.known = joinedAreas(sheet.known, area);
    yield area;
  }
}
