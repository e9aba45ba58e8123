import { expect, test } from "vitest";
import { isShared, leaseSharedMemory, returnSharedMemory } from "../../src/kernel/threads/shared-memory.ts";
import { packedFates } from "../../src/kernel/tiles/packed.ts";
import { draw, render } from "../../src/node.ts";
import { pixelsOf } from "../../src/plane/packed-plane.ts";
import { decodePng } from "../support/png.ts";

test.each([
  [128, 255, 2],
  [129, 255, 5],
  [128, 256, 5],
  [Infinity, 1_000_000, 8],
])("%d labels and %d iterations take %d bytes a pixel, and the largest of each fit", (labels, maxIter, bytes) => {
  const { label, iterations } = packedFates(3, { labels, maxIter, forThreads: false });
  const highest = Math.min(labels, 1e6) - 1;
  label.set([highest, -5, highest]);
  iterations.fill(maxIter);
  expect([...label, ...iterations]).toEqual([highest, -5, highest, maxIter, maxIter, maxIter]);
  expect(label.BYTES_PER_ELEMENT + iterations.BYTES_PER_ELEMENT).toBe(bytes);
});

test("a plane stays packed until its arrays are read, and those are plain memory of the program's own", async () => {
  // Newton's method takes the right half plane to 1, which is the first root.
  const plane = await render({ f: "z^2 - 1", size: [1500, 5000], x: [-1, 2], backend: "wasm", precision: "f64" });
  await draw(plane);
  expect(plane.report.basinEntropy).toBeGreaterThanOrEqual(0);
  expect([pixelsOf(plane).label.constructor, isShared(pixelsOf(plane).label)]).toEqual([Int8Array, true]);

  const { label, iterations } = structuredClone(plane, { transfer: [plane.label.buffer] });
  expect([label.constructor, iterations.constructor, isShared(iterations)]).toEqual([Int32Array, Int32Array, false]);
  expect([...label.subarray(0, 1500)]).toEqual(Array.from(plane.x, (x) => (x > 0 ? 0 : 1)));
});

test("a program's changes to the arrays are drawn", async () => {
  const plane = await render({ f: "z^2 - 1", size: 8 });
  expect(decodePng(await draw(plane)).at(0, 0)).not.toEqual([0, 0, 0]);
  plane.label.fill(-1);
  expect(decodePng(await draw(plane)).at(0, 0)).toEqual([0, 0, 0]);
});

test("shared memory is used again only after it has been returned", () => {
  const bytes = 12_345;
  const first = new Uint8Array(leaseSharedMemory(bytes)).fill(1);
  const second = new Uint8Array(leaseSharedMemory(bytes)).fill(2);
  expect(first[0]).toBe(1);
  returnSharedMemory(second);
  returnSharedMemory(second);
  const again = [0, 1].map(() => new Uint8Array(leaseSharedMemory(bytes))[0]);
  expect(again.filter((byte) => byte === 2)).toHaveLength(1);
});
