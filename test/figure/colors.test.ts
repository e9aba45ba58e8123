import { differenceCiede2000, filterDeficiencyDeuter, filterDeficiencyProt, filterDeficiencyTrit, lab65 } from "culori";
import { expect, test } from "vitest";
import { resolvePalette } from "../../src/figure/palettes.ts";
import { draw, render } from "../../src/node.ts";
import { decodePng } from "../support/png.ts";

const picture = async (subject, figure) => decodePng(await draw(subject, { figure }));

async function colorsOf(name, count) {
  const palette = await resolvePalette(name);
  const colors = [[0, 0, 0], ...Array.from({ length: count }, (_, slot) => palette.ofSlot(slot))];
  return colors.map(([r, g, b]) => ({ mode: "rgb", r: r / 255, g: g / 255, b: b / 255 }));
}

const leastGap = (colors, gap) => Math.min(...colors.flatMap((a, i) => colors.slice(0, i).map((b) => gap(a, b))));

test.each(["default", "paper", ["red"]])("%j keeps 20 roots and black apart", async (name) => {
  expect(leastGap(await colorsOf(name, 20), differenceCiede2000())).toBeGreaterThan(5);
});

test.each([filterDeficiencyDeuter, filterDeficiencyProt, filterDeficiencyTrit])(
  "the default survives a dichromacy",
  async (filter) => {
    expect(leastGap((await colorsOf("default", 20)).map(filter(1)), differenceCiede2000())).toBeGreaterThan(7);
  },
);

test.each([
  [4, 15],
  [20, 3],
])("%i greys differ in lightness by %i", async (count, gap) => {
  expect(leastGap(await colorsOf("greyscale", count), (a, b) => Math.abs(lab65(a).l - lab65(b).l))).toBeGreaterThan(
    gap,
  );
});

test("a user's colours go to the roots in order", async () => {
  const { at } = await picture({ f: "z^2 - 1", size: 4 }, { palette: ["red", "#0000ff"], shading: false });
  expect([at(3, 0), at(0, 0)]).toEqual([
    [255, 0, 0],
    [0, 0, 255],
  ]);
});

test.each([
  ["z^3 - 1", [1.2, 0.1]],
  ["sin(z)", [40.9, 0.1]],
])("in %s a start has one colour in every view, with black in it or not", async (f, center) => {
  const [wide, narrow] = await Promise.all(
    [60, 1e-3].map((width) => picture({ f, center, width, size: 51, maxIter: 8 })),
  );
  expect(wide.lines.includes(Buffer.alloc(9))).toBe(true);
  expect(narrow.at(25, 25)).toEqual(wide.at(25, 25));
  expect(narrow.at(25, 25)).not.toEqual([0, 0, 0]);
});

test("panels give a root that they share one colour, and other roots others", async () => {
  const palette = ["red", "lime", "blue"];
  const panels = [{ f: "z^2 - 1" }, { f: "(z + 1)(z - 3)" }];
  const { at, width, height } = await picture(
    { panels, x: [-2, 4], size: 20 },
    { palette, shading: false, axes: false, dpi: 50 },
  );
  const colors = [0.05, 0.4, 0.55, 0.95].map((share) => at(Math.round(share * width), height - 20));
  expect(colors).toEqual([
    [0, 255, 0],
    [255, 0, 0],
    [0, 255, 0],
    [0, 0, 255],
  ]);
});

test("a palette for counts runs over the range, and leaves no root black", async () => {
  const { at } = await picture(
    { f: "z^2 - 1", x: [0, 2], y: [-1, 1], size: 3 },
    { palette: "viridis", iterationRange: [1, 3] },
  );
  expect([at(0, 1), at(1, 1), at(2, 1)]).toEqual([
    [0, 0, 0],
    [0x44, 0x01, 0x54],
    [0xfd, 0xe7, 0x25],
  ]);
});

test("a plane is recoloured as it stands, and not computed again", async () => {
  const plane = await render({ f: "z^3 - 1", size: 30 });
  plane.label.fill(1);
  const { lines } = await picture(plane, { palette: ["red", "white"], shading: false });
  expect(lines.filter((byte) => byte === 255)).toHaveLength(30 * 30 * 3);
});
