import type { Pair } from "./frame.ts";

/** Reports an element's size in device pixels, exactly where the browser tells it. Gives the function that stops it. */
export function measure(element: Element, onSize: (size: Pair) => void): () => void {
  const observer = new ResizeObserver(([{ contentRect, devicePixelContentBoxSize }]) => {
    const rounded = [contentRect.width, contentRect.height].map((length) => Math.round(length * devicePixelRatio));
    const exact = devicePixelContentBoxSize?.[0];
    // Device emulation scales the page and not this box.
    const [width, height] =
      exact && Math.abs(exact.inlineSize - rounded[0]) <= 2 ? [exact.inlineSize, exact.blockSize] : rounded;
    if (width > 0 && height > 0) onSize([width, height]);
  });
  try {
    observer.observe(element, { box: "device-pixel-content-box" });
  } catch {
    observer.observe(element);
  }
  return () => observer.disconnect();
}
