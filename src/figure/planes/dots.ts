import type { PackedFates } from "../../kernel/backends/engine.ts";
import type { Size } from "../../scene/view.ts";

/** Grows each marked sample into a dot, since one printed pixel can hardly be seen. The radii are in samples. */
export function thickened(
  fates: PackedFates,
  [width, height]: Size,
  [across, up]: readonly [number, number],
): PackedFates {
  if (across < 1 && up < 1) return fates;
  const label = fates.label.slice();
  const iterations = fates.iterations.slice();
  // How far a dot reaches to each side, by the distance from its middle row.
  const reaches = Array.from({ length: Math.floor(up) + 1 }, (_, dy) =>
    Math.floor(across * Math.sqrt(1 - (dy / Math.max(up, 1)) ** 2)),
  );
  fates.label.forEach((own, pixel) => {
    if (own < 0) return;
    const x = pixel % width;
    const y = Math.floor(pixel / width);
    for (let i = Math.max(0, y + 1 - reaches.length); i < Math.min(height, y + reaches.length); i++) {
      const reach = reaches[Math.abs(i - y)];
      for (let at = i * width + Math.max(0, x - reach); at <= i * width + Math.min(width - 1, x + reach); at++) {
        label[at] = Math.max(label[at], own);
        iterations[at] = Math.max(iterations[at], fates.iterations[pixel]);
      }
    }
  });
  return { label, iterations };
}
