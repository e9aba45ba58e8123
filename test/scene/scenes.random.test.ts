import fc from "fast-check";
import { expect, test } from "vitest";
import { addressOf, workspaceAt } from "../../demo/state/address.ts";
import { sceneMarker } from "../../src/figure/formats/scenes/embedded-scene.ts";
import { readScene, writeScene } from "../../src/node.ts";
import { sceneJson } from "../../src/scene/scene.ts";
import { runs } from "../support/random.ts";

const AWKWARD = [
  ..."\"'“”‘’:#,-[]{}&*!|>%@`\\\t\n \u00a0=",
  "yes",
  "null",
  "1e3",
  "0x1",
  "a",
  ": ",
  "\\frac",
  "\\beta",
];
const text = fc.oneof(fc.string({ unit: fc.constantFrom(...AWKWARD) }), fc.string({ unit: "grapheme" }));
const quantity = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
  fc.bigInt(10n ** 25n, 10n ** 60n).map((digits) => `0.${digits}1`),
  fc.constantFrom("1+2i", "-3/5", "1e-400"),
);
const pair = fc.tuple(quantity, quantity);
const some = (keys) => fc.record(keys, { requiredKeys: [], noNullPrototype: true });
const plane = {
  f: fc.oneof(text, fc.tuple(text, text)),
  steps: text,
  name: text,
  center: pair,
  width: quantity,
  maxIter: fc.integer({ min: 1, max: 1e6 }),
  stop: fc.constantFrom("root", "step"),
  label: text,
  params: some({ alpha: quantity, c1: pair, N: quantity }),
  figure: some({
    title: text,
    legend: fc.boolean(),
    labels: fc.tuple(text, text),
    palette: fc.tuple(text),
    orbits: fc.array(pair, { maxLength: 2 }),
  }),
};
const scenes = some({ ...plane, panels: fc.array(some(plane), { minLength: 1, maxLength: 2 }) });

test.each([
  ["YAML", async (scene) => readScene(Buffer.from(await writeScene(scene)))],
  ["a figure", (scene) => readScene(Buffer.from(`%PDF ${sceneMarker(sceneJson(scene))}`))],
  ["an address", (scene) => ({ ...workspaceAt(addressOf({ scene })).scene, version: undefined })],
])("a scene comes back whole from %s", async (_, roundTrip) => {
  await fc.assert(
    fc.asyncProperty(scenes, async (scene) => {
      expect(await roundTrip(scene)).toEqual(scene);
    }),
    runs(300),
  );
});
