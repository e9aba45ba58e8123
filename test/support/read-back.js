/** Runs in the worker that draws. From then on the global `bytesRead` counts all that comes back from a GPU. */
export function countBytesRead() {
  globalThis.bytesRead = 0;
  const watch = (owner, name, bytesOf) => {
    const original = owner?.[name];
    if (!original) return;
    owner[name] = function (...args) {
      globalThis.bytesRead += bytesOf(this, ...args);
      return original.apply(this, args);
    };
  };
  const gl = WebGL2RenderingContext.prototype;
  const bytesOfTexel = (context, type) => (type === context.UNSIGNED_BYTE ? 4 : 16);
  watch(globalThis.GPUBuffer?.prototype, "mapAsync", (buffer, _mode, offset = 0, size = buffer.size - offset) => size);
  watch(
    gl,
    "readPixels",
    (context, _x, _y, width, height, _format, type) => width * height * bytesOfTexel(context, type),
  );
  watch(OffscreenCanvasRenderingContext2D.prototype, "getImageData", (_, _x, _y, width, height) => 4 * width * height);
}
