import type { PlaneSource } from "../../plane/source.ts";
import type { Band } from "../pixels/band.ts";
import { areVisible, type Radii } from "../pixels/dots.ts";
import type { BandMaker, Raster, RowRange } from "../pixels/raster.ts";
import { inkSupply, type PlaneColors } from "./coloring.ts";

/** The raster has one pixel a sample, with y upwards. Only a plane that is kept can have dots. */
export function paintPlane(source: PlaneSource, colors: PlaneColors, radii: Radii = [0, 0]): Raster {
  const { width, height } = source;
  const reader = source.read();
  const inksFor = inkSupply(colors, (label) => source.rootOf(label));

  async function band([from, to]: RowRange, maker: BandMaker): Promise<Band> {
    const margin = Math.floor(radii[1]);
    const top = Math.max(0, from - margin);
    const loan = await reader.borrow(top, Math.min(height, to + margin));
    maker.afterwards(loan.giveBack);
    const pieces = loan.pieces.map(({ label, iterations }) => ({
      label: maker.handOver(label),
      iterations: maker.handOver(iterations),
    }));
    const common = { width, height: to - from, inks: inksFor(source.labelCount) };
    if (!areVisible(radii)) return { kind: "plane", ...common, pieces };
    return { kind: "dots", ...common, fates: pieces[0], rowsAbove: from - top, radii };
  }
  return { width, height, band };
}
