// Hand-written gpu.js kernels. Each returns 64 times the label, plus the count.

const KERNELS = {
  newton: `function () {
    let x = this.thread.x * this.constants.spacing - 2;
    let y = this.thread.y * this.constants.spacing - 2;
    let result = -64;
    for (let count = 1; count <= 50; count++) {
      const u = x * x - y * y;
      const v = 2 * x * y;
      const scale = 0.33333333 / (u * u + v * v);
      x = 0.66666667 * x + scale * u;
      y = 0.66666667 * y - scale * v;
      const height = Math.abs(y) - 0.8660254;
      if (Math.min((x - 1) * (x - 1) + y * y, (x + 0.5) * (x + 0.5) + height * height) < 0.000001) {
        result = count;
        break;
      }
    }
    return result < 0 || x > 0 ? result : result + (y > 0 ? 64 : 128);
  }`,
  mcct: `function () {
    let x = this.thread.x * this.constants.spacing - 2;
    let y = this.thread.y * this.constants.spacing - 2;
    let result = -64;
    for (let count = 1; count <= 50; count++) {
      const sx = x * x - y * y, sy = 2 * x * y;
      const dx = 4 * (sx * x - sy * y), dy = 4 * (sx * y + sy * x);
      const d = 1 / (dx * dx + dy * dy), ix = dx * d, iy = -dy * d;
      const ux = 0.75 * x + ix, uy = 0.75 * y + iy;
      const qx = ux * ux - uy * uy, qy = 2 * ux * uy;
      const cx = (x + ux) * (sx + qx) - (y + uy) * (sy + qy), cy = (x + ux) * (sy + qy) + (y + uy) * (sx + qx);
      const ex = 2 * cx - dx, ey = 2 * cy - dy, e = 1 / (ex * ex + ey * ey), jx = ex * e, jy = ey * e;
      const fx = qx * qx - qy * qy - 1, fy = 2 * qx * qy;
      const zx = ux - fx * jx - fy * jy, zy = uy - fy * jx + fx * jy;
      const px = zx * zx - zy * zy, py = 2 * zx * zy;
      const gx = px * px - py * py - 1, gy = 2 * px * py;
      const tx = 1 - cx * ix + cy * iy, ty = -cx * iy - cy * ix, c = 1 / (cx * cx + cy * cy);
      const wx = tx * ix - ty * iy + cx * c, wy = tx * iy + ty * ix - cy * c;
      x = zx - gx * wx + gy * wy;
      y = zy - gx * wy - gy * wx;
      const along = Math.max(Math.abs(x), Math.abs(y)) - 1, beside = Math.min(Math.abs(x), Math.abs(y));
      if (along * along + beside * beside < 0.000001) {
        result = count;
        break;
      }
    }
    return result < 0 ? result : result + (x + y > 0 ? 64 : 0) + (x - y > 0 ? 128 : 0);
  }`,
};

const MODES = [{ mode: "webasm" }, { mode: "webasm", asyncMode: true }, { mode: "headlessgl" }, { mode: "cpu" }];

/** In the mode that is fastest here. */
export async function gpujsContender(job, size) {
  const { GPU } = await import("gpu.js");
  const tried = [];
  for (const { mode, asyncMode = false } of MODES) {
    if (mode === "headlessgl" && !GPU.isHeadlessGLSupported) continue;
    const gpu = new GPU({ mode });
    const settings = { output: [size, size], constants: { spacing: 4 / (size - 1) }, asyncMode, precision: "single" };
    const kernel = gpu.createKernel(KERNELS[job], settings);
    const seconds = async () => {
      const began = performance.now();
      await kernel();
      return (performance.now() - began) / 1000;
    };
    const best = Math.min(await seconds(), await seconds(), await seconds());
    tried.push({ gpu, kernel, seconds, best, note: asyncMode ? `${mode}, threads` : mode });
  }
  const [{ gpu, kernel, seconds, note }, ...slower] = tried.sort((a, b) => a.best - b.best);
  for (const other of slower) await other.gpu.destroy();
  async function labels() {
    const all = new Int8Array(size * size);
    for (const [i, row] of (await kernel()).entries())
      all.set(
        row.map((value) => value >> 6),
        i * size,
      );
    return all;
  }
  return { seconds, labels, note, close: () => gpu.destroy() };
}
