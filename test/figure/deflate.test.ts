import { deflateSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { collect } from "../../src/figure/formats/bytes.ts";
import { deflate as deflateRuns } from "../../src/figure/formats/deflate/deflate.ts";
import { huffmanCode } from "../../src/figure/formats/deflate/huffman.ts";
import { Runs } from "../../src/figure/formats/deflate/runs.ts";
import { zlibStream } from "../../src/figure/formats/zlib-stream.ts";
import { draw } from "../../src/node.ts";
import { decodePng } from "../support/png.ts";
import { runs } from "../support/random.ts";

function deflate(rows, hasZeros) {
  const piece = new Runs();
  for (const row of rows) {
    if (hasZeros) piece.addZero();
    piece.addRow(Int32Array.from(row));
  }
  return deflateRuns(piece);
}

/** zlib checks the checksum too. */
async function survives(pieces, hasZeros) {
  const bytesOf = (row) => [...(hasZeros ? [0] : []), ...row.flatMap((color) => [color >> 16, color >> 8, color])];
  const stream = await collect(zlibStream(pieces.map((rows) => deflate(rows, hasZeros))));
  return inflateSync(stream).equals(Buffer.from(pieces.flat().flatMap(bytesOf)));
}

const tabulate = (width, height, colorAt) =>
  Array.from({ length: height }, (_, i) => Array.from({ length: width }, (_, j) => colorAt(j, i)));
const noise = (j, i) => Math.floor(2 ** 24 * Math.abs((Math.sin(j + 7919 * i) * 43758.5453) % 1));

test("zlib reads any rows back", async () => {
  const color = fc.constantFrom(0, 1, 0x010000, 0xffffff, 0x123456);
  const length = fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 83, max: 88 }), fc.nat(400));
  const row = fc
    .array(fc.tuple(color, length), { minLength: 1 })
    .map((stretches) => stretches.flatMap(([one, count]) => Array(count).fill(one)));
  // Rows that recur give the long matches.
  const piece = fc.array(row, { minLength: 1, maxLength: 3 }).chain((rows) => fc.array(fc.constantFrom(...rows)));
  await fc.assert(fc.asyncProperty(fc.array(piece, { maxLength: 3 }), fc.boolean(), survives), runs(150));
});

test.each([
  ["noise, in several blocks", 300, 100, noise],
  ["one column", 1, 40000, (j, i) => noise(j, i) % 3],
  ["rows just within reach of each other", 10922, 3, (j) => noise(j, 0)],
  ["rows just out of reach", 10923, 3, (j) => noise(j, 0)],
  ["the largest sums of the checksum", 65536, 9, () => 0xffffff],
])("zlib reads back %s", async (_, width, height, colorAt) => {
  for (const hasZeros of [false, true]) expect(await survives([tabulate(width, height, colorAt)], hasZeros)).toBe(true);
});

test("a piece's bytes do not depend on the pieces before", () => {
  const rows = tabulate(200, 50, (j, i) => noise(j >> 2, i >> 1) % 5);
  const first = deflate(rows, true);
  deflate(tabulate(300, 100, noise), false);
  expect(deflate(rows, true)).toEqual(first);
});

test("a code is complete and within its length, however skewed the counts", () => {
  const { lengths } = huffmanCode(
    Int32Array.from({ length: 19 }, (_, k) => 2 ** k),
    7,
  );
  expect(Math.max(...lengths)).toBeLessThanOrEqual(7);
  expect([...lengths].reduce((sum, length) => sum + 2 ** -length, 0)).toBe(1);
});

test.each([
  ["shaded basins", { f: "z^3 - 1" }],
  ["a plane that is nearly all black", { map: "z^2 - 1", x: [-2, 2], y: [-2, 2] }],
])("a PNG of %s is no larger than zlib would make it", async (_, scene) => {
  const png = await draw({ ...scene, size: 500 });
  const headerAndScene = 300;
  expect(png.length).toBeLessThan(deflateSync(decodePng(png).lines).length + headerAndScene);
});
