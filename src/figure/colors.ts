import type { Attractor } from "../plane/report.ts";

export type Rgb = readonly [red: number, green: number, blue: number];

/** Okabe and Ito's colours for colour-blind readers ("Color Universal Design", 2002), without their black. */
const PALETTE: readonly Rgb[] = [
  [230, 159, 0],
  [86, 180, 233],
  [0, 158, 115],
  [213, 94, 0],
  [204, 121, 167],
  [240, 228, 66],
  [0, 114, 178],
];

function fromHue(turns: number, saturation: number): Rgb {
  const channel = (phase: number): number =>
    240 * (1 - (saturation * (1 - Math.cos(2 * Math.PI * (turns - phase)))) / 2);
  return [channel(0), channel(1 / 3), channel(2 / 3)];
}

export function attractorColor({ paletteIndex, points: [[x, y]] }: Pick<Attractor, "paletteIndex" | "points">): Rgb {
  if (paletteIndex !== null) return PALETTE[paletteIndex] ?? fromHue(paletteIndex * 0.381966, 0.7);
  // Continuous, so that the last digits of a root do not matter. The rates part roots that are 1, pi or 2 pi apart.
  return fromHue(17.3 * x + 20.57 * y, 0.7 + 0.2 * Math.sin(7.1 * x + 3.3 * y));
}

/** Depends on the count alone, so that a colour means the same in every view. It never reaches black. */
export const brightness = (iterations: number): number => 0.25 + 0.75 / (1 + (iterations - 1) / 10);
