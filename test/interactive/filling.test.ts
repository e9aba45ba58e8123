import { expect, test } from "vitest";
import { shadeByDensity } from "../../src/interactive/density.ts";
import { createViewer } from "../../src/node.ts";

const HENON = { kind: "attractor", map: ["1 - 1.4 x^2 + y", "0.3 x"], start: [0, 0], maxIter: 100, backend: "wasm" };
const CLOSE = { ...HENON, center: [0.63, 0.19], width: 0.05, size: 40 };

const sum = (values) => values.reduce((a, b) => a + b, 0);

/** The red of each pixel, from the top row down, of a picture in blue on white. */
function reds(counts, size, keepsColumns = false) {
  const rgba = new Uint8ClampedArray(4 * counts.length).fill(255);
  shadeByDensity(rgba, { counts: Int32Array.from(counts), size, keepsColumns }, [0, 0, 255], [255, 255, 255]);
  return [...rgba].filter((_, k) => k % 4 === 0);
}

test("a viewer fills the last diagram, and says how many iterates it holds", async () => {
  const viewer = createViewer();
  const pieces = [];
  const onPiece = (piece) => pieces.push(piece);
  const { report } = await viewer.explore(CLOSE, { onPiece });
  expect(pieces.map(({ iterates }) => iterates)).toEqual([report.iterates]);
  await viewer.fill({ onPiece });
  const { iterates, iterations, label } = pieces.at(-1);
  expect(iterates).toBe(sum(iterations));
  expect(iterates).toBeGreaterThan(256 * label.filter((one) => one === 0).length);
  expect(iterates).toBeGreaterThan(10 * report.iterates);

  // A thin draft would empty the screen, so the next view comes only at rest.
  const closer = { ...CLOSE, width: 0.04 };
  pieces.length = 0;
  expect(await viewer.explore(closer, { onPiece, isMoving: true })).toBeUndefined();
  expect(pieces).toEqual([]);
  await viewer.explore(closer, { onPiece });
  expect(pieces[0].iterates).toBeGreaterThanOrEqual(20_000);
});

test.each([
  ["a number of seeds", { ...CLOSE, seeds: 10 }],
  ["a plane of pixels", { f: "z^3 - 1", size: 20, backend: "wasm" }],
])("there is nothing to fill after %s", async (_, scene) => {
  const viewer = createViewer();
  await viewer.explore(CLOSE, { onPiece() {} });
  await viewer.explore(scene, { onPiece() {} });
  const pieces = [];
  await viewer.fill({ onPiece: (piece) => pieces.push(piece) });
  expect(pieces).toEqual([]);
});

test("denser pixels are darker, and empty ones keep the background", () => {
  const [dense, middling, empty, sparse] = reds([0, 20, 400, 100], [2, 2]);
  expect(empty).toBe(255);
  expect([sparse < empty, middling < sparse, dense < middling]).toEqual([true, true, true]);
});

test("a thin picture is smoothed, but never across the columns of a bifurcation diagram", () => {
  const counts = Array.from({ length: 900 }, (_, k) => Number(k === 465 || k === 375));
  const columnsInked = (shades) => new Set(shades.flatMap((red, k) => (red < 255 ? [k % 30] : []))).size;
  expect(columnsInked(reds(counts, [30, 30]))).toBeGreaterThan(10);
  expect(columnsInked(reds(counts, [30, 30], true))).toBe(1);
});
