import type { PackedFates } from "../../kernel/backends/engine.ts";

/** How far a dot reaches from its sample, in samples. */
export type Radii = readonly [across: number, up: number];

export const areVisible = ([across, up]: Radii): boolean => across >= 1 || up >= 1;

/** Grows each marked sample into a dot, since one printed pixel can hardly be seen. */
export function thickened(fates: PackedFates, width: number, radii: Radii): PackedFates {
  if (!areVisible(radii)) return fates;
  const [across, up] = radii;
  const height = fates.label.length / width;
  const label = fates.label.slice();
  const iterations = fates.iterations.slice();
  // How far a dot reaches to each side, by the distance from its middle row.
  const reaches = Array.from({ length: Math.floor(up) + 1 }, (_, dy) =>
    Math.floor(across * Math.sqrt(1 - (dy / Math.max(up, 1)) ** 2)),
  );
  for (let pixel = 0; pixel < label.length; pixel++) {
    const own = fates.label[pixel];
    if (own < 0) continue;
    const count = fates.iterations[pixel];
    const x = pixel % width;
    const y = (pixel - x) / width;
    for (let i = Math.max(0, y + 1 - reaches.length); i < Math.min(height, y + reaches.length); i++) {
      const reach = reaches[Math.abs(i - y)];
      const last = i * width + Math.min(width - 1, x + reach);
      for (let at = i * width + Math.max(0, x - reach); at <= last; at++) {
        if (label[at] < own) label[at] = own;
        if (iterations[at] < count) iterations[at] = count;
      }
    }
  }
  return { label, iterations };
}
