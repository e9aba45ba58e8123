import type { Pair } from "../pair.ts";

/** Rounding moves each edge of a box by at most a pixel. */
const MAX_ROUNDING_PIXELS = 2;

/** Reports an element's size in device pixels, exactly where the browser tells it. Gives the function that stops it. */
export function measure(element: Element, onSize: (size: Pair) => void): () => void {
  const observer = new ResizeObserver(([entry]) => {
    const [width, height] = deviceSizeOf(entry);
    if (width > 0 && height > 0) onSize([width, height]);
  });
  try {
    observer.observe(element, { box: "device-pixel-content-box" });
  } catch {
    // Not every browser knows that box.
    observer.observe(element);
  }
  return () => observer.disconnect();
}

function deviceSizeOf({ contentRect, devicePixelContentBoxSize }: ResizeObserverEntry): Pair {
  const width = Math.round(contentRect.width * devicePixelRatio);
  const height = Math.round(contentRect.height * devicePixelRatio);
  const exact = devicePixelContentBoxSize?.[0];
  // Device emulation scales the page and not this box.
  if (exact && Math.abs(exact.inlineSize - width) <= MAX_ROUNDING_PIXELS) return [exact.inlineSize, exact.blockSize];
  return [width, height];
}
