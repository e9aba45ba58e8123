import { describe, expect, test } from "vitest";
import { collect } from "../../src/figure/formats/bytes.ts";
import { encodeFigure } from "../../src/figure/formats/figure-formats.ts";
import { parseMarkup } from "../../src/figure/page/markup.ts";
import { chooseTicks } from "../../src/figure/page/ticks.ts";
import { createDrawing } from "../../src/figure/planes/drawing.ts";
import { draw, InputError } from "../../src/node.ts";
import { Decimal } from "../../src/numbers/decimal.ts";
import { studio } from "../../src/platform/node/studio.ts";
import { compose, createLayer } from "../../src/scene/layers.ts";
import { decodePng } from "../support/png.ts";
import { SLOW } from "../support/slow.ts";

const drawingOf = async (scene, options) =>
  createDrawing(studio, await compose(createLayer(scene), []), { readings: 1, ...options });
const textsOf = ({ marks }) =>
  marks.flatMap((mark) => (mark.kind === "text" ? [mark.runs.map((run) => run.text).join("")] : []));

test.each([
  ["a_b & 50% <x> \\y (", "a_b & 50% <x> \\y ("],
  ["fig_2 costs $5", "fig_2 costs $5"],
  ["\\alpha x_1 z^{-2} z³", "α x↓1 z↑−↑2 z↑3"],
  ["$\\Gamma_{ab}^2 - \\mathrm{x}$ \\$", "Γ↓a/↓b/↑2 − x $"],
])("the label %j", (text, expected) => {
  const letters = parseMarkup({ path: [], text });
  const arrows = { 1: "↑", 0: "", "-1": "↓" };
  const spelt = letters.map(
    ({ character, rise, isItalic }) => arrows[Math.sign(rise)] + character + (isItalic ? "/" : ""),
  );
  expect(spelt.join("")).toBe(expected);
});

test.each([
  [[-2, 2], ["−2", "−1", "0", "1", "2"], undefined, 0],
  [[0.1, 0.3], ["0.10", "0.15", "0.20", "0.25", "0.30"], undefined, 0],
  [[0, 4e6], ["0", "1", "2", "3", "4"], undefined, -6],
  [[-0.5 - 2.5e-9, -0.5 + 2.5e-9], ["−2", "−1", "0", "1", "2"], "+ 0.5", 9],
])("the ticks of %j", (range, texts, offset, exponent) => {
  const chosen = chooseTicks(range.map(Decimal.from), 4);
  expect({ ...chosen, ticks: chosen.ticks.map(({ text }) => text) }).toEqual({ ticks: texts, offset, exponent });
});

test("with a width and no size, the plane has one sample a printed pixel", async () => {
  const { page, reports } = await drawingOf({
    f: "z^2 - 1",
    x: [-2, 2],
    y: [-1, 1],
    figure: { width: "2in", dpi: 200 },
  });
  const { frame } = page.pictures[0];
  expect(page.pixels[0]).toBe(400);
  expect((await reports())[0].size).toEqual(
    [frame.width, frame.height].map((points) => expect.closeTo((points * 200) / 72, 6)),
  );
  expect(frame.height / frame.width).toBeCloseTo(0.5, 2);
});

describe.each(["inclusive", "centers"])("on a grid of %s", (grid) => {
  test.each([40, 333, 2000])("a boundary and a marker lie at their ticks with %i samples", async (size) => {
    const figure = {
      width: "2in",
      dpi: 200,
      palette: ["red", "blue"],
      shading: false,
      markers: [{ at: [2, 1], color: "lime" }],
    };
    const { page } = await drawingOf({ f: "z^2 - 1", x: [-1, 3], y: [-2, 2], size, grid, figure });
    const { at } = decodePng(await collect(encodeFigure(page, "png", studio.toolkit)));
    const { x, y, width, height } = page.pictures[0].frame;
    const colorAt = (u, v) =>
      at(Math.floor(((x + (width * (u + 1)) / 4) * 200) / 72), Math.floor(((y + (height * (2 - v)) / 4) * 200) / 72));
    const margin = 2.1 / size + 0.02;
    expect([colorAt(-margin, 0.3), colorAt(margin, 0.3), colorAt(2, 1)]).toEqual([
      [0, 0, 255],
      [255, 0, 0],
      [0, 255, 0],
    ]);
  });
});

test("panels are lettered, and each has its legend", async () => {
  const panels = [{ figure: { title: "one" } }, { f: ["x^2 - 4", "y - 1"], x: [-1, 3] }];
  const { page } = await drawingOf({ f: "z^2 + 1", size: 100, panels, figure: { title: "Both", legend: true } });
  expect(page.width).toBeCloseTo((174 * 72) / 25.4, 10);
  expect(textsOf(page)).toEqual(
    expect.arrayContaining(["Both", "(a) one", "(b)", "i", "−i", "50.0%", "(2, 1)", "75.0%", "Re z", "x2"]),
  );
});

test("supersampling averages light over each pixel", async () => {
  const figure = { palette: ["white", "black"], shading: false, supersample: 4 };
  const { at, width } = decodePng(await draw({ f: "z^2 - 1", x: [-2, 2], size: 5, figure }));
  // Half of white's light is 188 in sRGB.
  expect([width, at(1, 0)[0], at(2, 0)[0], at(3, 0)[0]]).toEqual([5, 0, 188, 255]);
});

test("a plane that is streamed gives the pixels and the report of one in memory", SLOW, async () => {
  // Left to choose, the two runs could end on different back ends, which the report would name.
  const scene = { f: "sin(z)", x: [-9, 9], y: [-1, 1], size: [4100, 4100], maxIter: 3, tol: 0.05, backend: "wasm" };
  const results = [];
  for (const keepsPlanes of [false, true]) {
    // A plane stays in memory if its arrays are wanted too.
    const { page, panels, reports } = await drawingOf(scene, { dataFormats: keepsPlanes ? ["npz"] : [] });
    const { lines } = decodePng(await collect(encodeFigure(page, "png", studio.toolkit)));
    const [{ seconds: _, attractors, ...report }] = await reports();
    expect(panels[0].plane !== undefined).toBe(keepsPlanes);
    results.push({ lines, report, shares: attractors.map(({ share }) => share) });
  }
  expect(results[0].lines.equals(results[1].lines)).toBe(true);
  expect([results[0].report, results[0].shares]).toEqual([results[1].report, results[1].shares]);
});

test.each([
  [{ width: 84 }, "width"],
  [{ width: "5mm" }, "width"],
  [{ width: "900cm" }, "width"],
  [{ titel: "x" }, "titel"],
  [{ title: "根" }, "title"],
  [{ title: "$\\alhpa$" }, "title"],
  [{ palette: "virdis" }, "palette"],
  [{ palette: ["red", "bleu"] }, "palette"],
  [{ orbits: [1, 2] }, "orbits"],
])("%j is refused", async (figure, key) => {
  const error = await draw({ f: "z", size: 2, figure }).catch((reason) => reason);
  expect(error).toBeInstanceOf(InputError);
  expect(error.path.slice(0, 2)).toEqual(["figure", key]);
});

test("a title takes the scene's values, and scripts stack", async () => {
  const figure = { title: "{method}, $x_{c}^{2} = {c}$ {other}", axes: false };
  const { page } = await drawingOf({ f: "z - c", method: "halley", params: { c: -1.5 }, size: 2, figure });
  expect(textsOf(page)).toEqual(["halley, xc2 = −1.5 {other}"]);
  const [below, above] = page.marks[0].runs.filter(({ dy }) => dy !== 0);
  expect(above.dx).toBe(below.dx);
});

test("a legend wraps to stay on a narrow page, and is refused where it cannot", async () => {
  const scene = (width) => ({ f: "z^3 - 1", size: 9, figure: { width, axes: false, legend: true } });
  const { page } = await drawingOf(scene("25mm"));
  const shares = page.marks.filter((mark) => mark.kind === "text" && mark.runs[0].text.endsWith("%"));
  expect(shares.length).toBeGreaterThanOrEqual(3);
  // The shortest, such as "1.2%", is 2.28 ems wide.
  expect(Math.max(...shares.map(({ x }) => x)) + 2.28 * 8).toBeLessThan(page.width);
  await expect(drawingOf(scene("12mm"))).rejects.toThrow("wider than its panel");
});
