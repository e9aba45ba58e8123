// What users stored with a release opens whole in every later one.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { readScene } from "../../dist/node.js";
import { workspace } from "../support/cli.ts";
import { decodePng } from "../support/png.ts";

const stored = (name) => resolve("test/fixtures/release-1", name);
const pixelsOf = (path) => decodePng(readFileSync(path)).lines;

test.each(["figure.png", "figure.tiff", "figure.pdf", "figure.eps", "figure.svg", "figure.npz", "scene.yaml"])(
  "the stored %s gives the stored picture",
  async (name) => {
    const { command, path } = workspace();
    expect(await command("render", stored(name), "-o", "new.png")).toMatchObject({ status: 0, stderr: "" });
    expect(pixelsOf(path("new.png")).equals(pixelsOf(stored("figure.png")))).toBe(true);
  },
);

test("the built command draws the stored picture too", () => {
  const { dynplane, path } = workspace();
  expect(dynplane("render", stored("figure.png"), "-o", "new.png")).toMatchObject({ status: 0, stderr: "" });
  expect(pixelsOf(path("new.png")).equals(pixelsOf(stored("figure.png")))).toBe(true);
});

test.each(["png", "tiff", "pdf", "eps", "svg"])("the stored .%s file has every key of its scene", async (format) => {
  const { center: _center, width: _width, ...keys } = await readScene(readFileSync(stored("scene.yaml")));
  expect(await readScene(readFileSync(stored(`figure.${format}`)))).toEqual({
    ...keys,
    version: 1,
    x: [-1.4, 1.6],
    y: [-1.75, 1.25],
  });
});
