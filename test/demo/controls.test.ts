import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { onStep, usualEnds, withEnd } from "../../demo/controls/slider-ends.ts";
import { isPictureKind } from "../../demo/kinds.ts";
import { VelocityTracker } from "../../demo/plane/velocity.ts";
import { inspect, panelsOf, readScene } from "../../src/node.ts";

test("a slider's end takes the other along when it passes it, and keeps within the parameter's range", () => {
  expect(usualEnds(73.25, undefined)).toEqual([-100, 100]);
  expect(withEnd([-100, 100], "low", -73.5)).toEqual([-73.5, 100]);
  expect(withEnd([-2, 2], "high", -72.5)).toEqual([-76.5, -72.5]);
  expect(withEnd([0.5, 0.9], "low", -1, [0, 1])).toEqual([0.001, 0.9]);
  expect(withEnd([0.5, 0.9], "low", 3, [0, 1])).toBeUndefined();
  expect(withEnd([0, 1], "low", Number.NaN)).toBeUndefined();
});

test("a slider's values have the digits that its ends and the fineness of the drag call for", () => {
  expect(onStep(-73.254321, [-100, 100])).toBe(-73.3);
  expect(onStep(-73.254321, [-73.5, -72.5])).toBe(-73.254);
  expect(onStep(-73.254321, [-73.5, -72.5], 0.1)).toBe(-73.2543);
  expect(onStep(-80, [-73.5, -72.5])).toBe(-73.5);
});

test("a drag has a velocity only if it is let go in motion", () => {
  const tracker = new VelocityTracker();
  for (let time = 0; time <= 400; time += 20) tracker.add([time < 200 ? 0 : time, -time / 2], time);
  expect(tracker.atRelease(400)).toEqual([1, -0.5]);
  expect(tracker.atRelease(500)).toBeUndefined();
});

const EXAMPLES = JSON.parse(readFileSync("demo/gallery/contents.json", "utf8")).flatMap(({ examples }) => examples);

async function panelsOfExample(name) {
  const file = [`demo/gallery/${name}.yaml`, `examples/${name}.yaml`].find(existsSync);
  return panelsOf(await readScene(readFileSync(file, "utf8"), name));
}

test("the gallery has every picture of the papers, and a thumbnail for each example and for no other", async () => {
  const figures = readdirSync("examples", { recursive: true })
    .map((path) => /^(\w+\/fig\d+)\.yaml$/.exec(path.replaceAll("\\", "/"))?.[1])
    .filter((name) => name !== undefined);
  const kindIn = (name) => /^kind: (\S+)/m.exec(readFileSync(`examples/${name}.yaml`, "utf8"))?.[1] ?? "basins";
  const names = EXAMPLES.map(({ scene }) => scene);
  const pictures = figures.filter((name) => isPictureKind(kindIn(name)));
  expect(names.filter((name) => name.includes("/fig")).sort()).toEqual(pictures.sort());
  expect(readdirSync("demo/gallery/thumbnails").sort()).toEqual(
    names.map((name) => `${name.replace("/", "-")}.webp`).sort(),
  );
  for (const { scene, panel = 0 } of EXAMPLES) expect((await panelsOfExample(scene))[panel], scene).toBeDefined();
});

test("the gallery begins with a parameter plane, a strange attractor and a deep zoom", async () => {
  const scenes = await Promise.all(EXAMPLES.slice(0, 3).map(async ({ scene }) => (await panelsOfExample(scene))[0]));
  const inspections = await Promise.all(scenes.map(inspect));
  expect(inspections.map(({ kind }) => kind)).toEqual(["parameter", "attractor", "basins"]);
  expect(Number(scenes[2].width)).toBeLessThan(1e-20);
});
