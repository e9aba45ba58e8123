import { expect, onTestFinished, test, vi } from "vitest";
import { Pace } from "../../src/interactive/pace.ts";
import { Viewer } from "../../src/interactive/viewer.ts";
import { joinedAreas, NO_AREA, nextStrip } from "../../src/kernel/tiles/area.ts";
import { createViewer, Decimal, render } from "../../src/node.ts";
import { studio } from "../../src/platform/node/studio.ts";
import { SLOW } from "../support/slow.ts";

const [WIDTH, HEIGHT] = [160, 120];

/** A viewer on WebAssembly, and the number of starts that its kernels have been given. The clock goes by that number. */
function countingViewer(millisecondsPerStart = 0) {
  const counted = { starts: 0 };
  const clock = vi.spyOn(performance, "now").mockImplementation(() => counted.starts * millisecondsPerStart);
  onTestFinished(() => clock.mockRestore());
  const counting = (engine) => ({
    ...engine,
    run(tile) {
      counted.starts += tile.count;
      return engine.run(tile);
    },
  });
  const engines = async (...args) => {
    const { inline, threaded } = await studio.backends.wasm.engines(...args);
    return { inline: counting(inline), threaded: counting(threaded) };
  };
  return { viewer: new Viewer(Object.create(studio.backends, { wasm: { value: { engines } } })), counted };
}

/** The pieces, and the counts of the last picture that they make up. */
async function explore(viewer, scene, options = {}) {
  const pieces = [];
  const shown = await viewer.explore(scene, { ...options, onPiece: (piece) => pieces.push(piece) });
  const iterations = new Int32Array(WIDTH * HEIGHT);
  for (const piece of pieces.filter(({ picture }) => picture === pieces.at(-1).picture))
    for (const [k, count] of piece.iterations.entries())
      iterations[(piece.row + Math.floor(k / piece.width)) * WIDTH + piece.column + (k % piece.width)] = count;
  return { pieces, iterations, report: shown?.report };
}

function panned(scene, right, up) {
  const pixel = Decimal.from(scene.width).times(1 / WIDTH);
  const center = [right, up].map((pixels, axis) => Decimal.from(scene.center[axis]).plus(pixel.times(pixels)).toJSON());
  return { ...scene, center };
}

const BASE = { size: [WIDTH, HEIGHT], grid: "centers", backend: "wasm", figure: { iterationRange: [0, 200] } };
const CUBIC = { ...BASE, f: "z^3 - 1", center: [0.31, 0.17], width: 4 };
const DEEP = { ...CUBIC, center: ["-0.79370052598409973737585281963615", 0], width: "4e-17", maxIter: 400 };
const shareEqual = (a, b) => a.filter((value, k) => value === b[k]).length / a.length;

test.each([
  ["a polynomial", CUBIC],
  ["roots that orbits reveal", { ...CUBIC, f: "sin(z)", center: [1.3, 0.2] }],
  ["a deep view", DEEP],
])("a pan over %s computes only the new strips, and gives the plane that render does", async (_, scene) => {
  const { viewer, counted } = countingViewer();
  await explore(viewer, scene);
  counted.starts = 0;
  const moved = panned(scene, 10, -4);
  const { iterations, report } = await explore(viewer, moved);
  const strips = WIDTH * HEIGHT - (WIDTH - 10) * (HEIGHT - 4);
  expect(counted.starts).toBeGreaterThanOrEqual(strips);
  // An orbit that reveals a root is followed twice.
  expect(counted.starts).toBeLessThan(1.2 * strips);

  const plane = await render(moved);
  expect(shareEqual(iterations, plane.iterations)).toBeGreaterThan(0.999);
  expect(report.converged).toBeCloseTo(plane.report.converged, 3);
  expect(report.attractors[0].share).toBeCloseTo(plane.report.attractors[0].share, 3);
  expect((await viewer.read(7, 3)).iterations).toBe(plane.iterations[3 * WIDTH + 7]);
  expect(await viewer.read(WIDTH, 3)).toBeUndefined();
});

test("a long drag at depth is right beyond the reach of its first head start", SLOW, async () => {
  const scene = { ...DEEP, width: "4e-30", maxIter: 600, backend: "auto" };
  const viewer = createViewer();
  await explore(viewer, scene);
  for (const right of [20, 120]) {
    const { iterations, report } = await explore(viewer, panned(scene, right, 5));
    const plane = await render(panned(scene, right, 5));
    expect(report.precision).toBe("multiprecision");
    expect(shareEqual(iterations, plane.iterations)).toBeGreaterThan(0.999);
  }
});

test.each([
  ["half a pixel", panned(CUBIC, 10.5, 0)],
  ["a slight zoom", { ...CUBIC, width: 4.01 }],
  ["another tolerance", { ...CUBIC, tol: 1e-9 }],
])("nothing is kept after %s", async (_, next) => {
  const { viewer } = countingViewer();
  await explore(viewer, CUBIC);
  const { iterations } = await explore(viewer, next);
  expect(shareEqual(iterations, (await render(next)).iterations)).toBeGreaterThan(0.999);
});

test("a view that has left its trial behind gets a new one, and still keeps its pixels", async () => {
  const { viewer, counted } = countingViewer();
  await explore(viewer, CUBIC);
  counted.starts = 0;
  const { report } = await explore(viewer, panned(CUBIC, 48, 0));
  expect(counted.starts).toBeGreaterThan(48 * HEIGHT);
  expect(counted.starts).toBeLessThan(WIDTH * HEIGHT);
  expect(report.agreement).toBe(1);
});

test("drafts keep the shading of the last picture, and the picture at rest gets its own", async () => {
  const scene = { ...DEEP, width: "1e-6", figure: { iterationRange: "auto" } };
  const closer = { ...scene, width: "3e-7" };
  const { viewer } = countingViewer();
  const { shading } = (await explore(viewer, scene)).pieces.at(-1);
  const draft = await explore(viewer, closer, { isMoving: true });
  expect([...new Set(draft.pieces.map((piece) => `${piece.shading} ${piece.isFinal}`))]).toEqual([`${shading} false`]);
  expect(draft.report).toBeUndefined();
  const own = (await explore(countingViewer().viewer, closer)).pieces.at(-1).shading;
  expect(own).not.toBe(shading);
  expect((await explore(viewer, closer)).pieces.at(-1).shading).toBe(own);
});

test("a slow picture grows from the focus, in pieces that make up the plane", async () => {
  const { viewer } = countingViewer(0.05);
  await explore(viewer, CUBIC);
  const closer = { ...CUBIC, width: 3 };
  const { pieces, iterations } = await explore(viewer, closer, { focus: [1, 0] });
  const final = pieces.filter(({ isFinal }) => isFinal);
  expect(final.length).toBeGreaterThan(3);
  expect([final[0].column + final[0].width, final[0].row]).toEqual([WIDTH, 0]);
  expect(final[0].width).toBeLessThan(WIDTH / 2);
  expect(shareEqual(iterations, (await render(closer)).iterations)).toBeGreaterThan(0.999);
});

test("strips grow from the focus, and cover each pixel once", () => {
  const covered = new Uint8Array(WIDTH * HEIGHT);
  const order = [];
  let known = NO_AREA;
  const next = () => nextStrip(known, [WIDTH, HEIGHT], [130, 20], 400);
  for (let strip = next(); strip; strip = next()) {
    const { column, row, width, height } = strip;
    for (let k = 0; k < width * height; k++) covered[(row + Math.floor(k / width)) * WIDTH + column + (k % width)]++;
    known = joinedAreas(known, strip);
    order.push(strip);
  }
  expect(new Set(covered)).toEqual(new Set([1]));
  expect([order[0], order.at(-1).column]).toEqual([{ column: 120, row: 10, width: 20, height: 20 }, 0]);
});

test("a device's latency does not count as the cost of its pixels", async () => {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const pace = new Pace();
  let pixels = 1000;
  for (let piece = 0; piece < 30; piece++) {
    // An answer takes 100 ms, and a pixel a microsecond. Each piece is meant to be 30 ms of work.
    await pace.timing(pixels, 0.1, async () => (now += 100 + pixels / 1000));
    pixels = 0.03 / pace.secondsPerPixel;
  }
  expect(pixels).toBeCloseTo(30000, -2);
});
